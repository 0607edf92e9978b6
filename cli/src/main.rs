//! The `shapcast` program: its commands, and its exit status.

#![allow(clippy::print_stderr, reason = "notes and errors go to stderr")]

mod check;
mod compare;
mod equilibria;
mod export;
mod files;
mod flags;
mod info;
mod input;
mod instance;
mod lowerbound;
mod optimum;
mod outcome;
mod picture;
mod play;
mod run;
mod sharing;
mod sweep;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Play and check the online dynamics of broadcast games, exactly.
#[derive(Parser)]
#[command(name = "shapcast", version, max_term_width = 100, after_help = HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const HELP: &str = "\
Examples:
  shapcast run berlin52.tsp --trace run.jsonl   play a network, and check every lemma
  shapcast report run.jsonl -o run.html         watch it
  shapcast compare --lowerbound 2..8            see that timing matters
  shapcast verify                               search for a counterexample

Exit status: 0 all is well; 1 a check failed; 2 bad input or usage; 130 interrupted.";

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Check(check::Args),
    Lowerbound(lowerbound::Args),
    Compare(compare::Args),
    Equilibria(equilibria::Args),
    Instance(instance::Args),
    Info(info::Args),
    #[command(flatten)]
    Sweep(sweep::Command),
    #[command(flatten)]
    Picture(picture::Command),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  shapcast completions bash > ~/.local/share/bash-completion/completions/shapcast"
    )]
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
}

/// How a command that could do its work ended. An `Err` is bad input or usage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Well,
    CheckFailed,
}

impl Status {
    fn of(is_well: bool) -> Self {
        if is_well { Self::Well } else { Self::CheckFailed }
    }
}

fn main() -> ExitCode {
    let status = match Cli::parse().command {
        Command::Run(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Lowerbound(args) => args.run(),
        Command::Compare(args) => args.run(),
        Command::Equilibria(args) => args.run(),
        Command::Instance(args) => args.run(),
        Command::Info(args) => args.run(),
        Command::Sweep(command) => command.run(),
        Command::Picture(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "shapcast", &mut script);
            terminal::print(String::from_utf8_lossy(&script)).map(|()| Status::Well)
        }
    };
    match status {
        Ok(Status::Well) => ExitCode::SUCCESS,
        Ok(Status::CheckFailed) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(if error.is::<terminal::Interrupted>() { 130 } else { 2 })
        }
    }
}
