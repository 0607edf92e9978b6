//! `cargo xtask bench`: speed and memory, as ratios within one run.

mod engine;
pub(crate) mod job;
mod links;
mod measure;
pub(crate) mod read;

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use clap::ValueEnum;
use measure::Measure;

/// Measure speed and memory, side by side in one run
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Which benchmarks to run [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// A folder that holds TSPLIB's usa13509.tsp and pla85900.tsp
    #[arg(long, value_name = "FOLDER")]
    tsplib: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Points,
    Networks,
    Links,
    Million,
    Lowerbound,
    Sweep,
    Read,
}

/// What every benchmark is given.
struct Bench {
    program: PathBuf,
    /// A folder for generated files, removed afterwards.
    scratch: tempfile::TempDir,
}

impl Bench {
    /// Measures the release build of `shapcast` with these arguments.
    fn shapcast<S: AsRef<std::ffi::OsStr>>(
        &self,
        arguments: impl IntoIterator<Item = S>,
    ) -> Result<Measure> {
        Measure::of(Command::new(&self.program).args(arguments))
    }

    /// Prints one row of the table: the work, what was measured, and the target with whether it is met.
    fn row(&self, work: &str, measured: &str, target: Option<(&str, bool)>) {
        let target = target.map(|(target, is_met)| {
            format!("{target}: {}", if is_met { "met" } else { "NOT MET" })
        });
        println!("| {work} | {measured} | {} |", target.unwrap_or_default());
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let bench = Bench { program: crate::shell::shapcast()?, scratch: tempfile::tempdir()? };
        println!("| Work | Measured | Target |\n| --- | --- | --- |");
        let parts = if self.parts.is_empty() { Part::value_variants() } else { &self.parts };
        parts.iter().try_for_each(|part| match part {
            Part::Points => engine::points(&bench),
            Part::Networks => engine::networks(&bench, self.tsplib.as_deref()),
            Part::Links => links::run(&bench),
            Part::Million => engine::million(&bench),
            Part::Lowerbound => engine::lower_bound(&bench),
            Part::Sweep => engine::sweep(&bench),
            Part::Read => read::run(&bench),
        })
    }
}
