//! What a picture is of: a trace, or a scenario or a network that is played for it.

use std::io::{BufRead, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};
use serde::Deserialize;
use shapcast_draw::Trace;
use shapcast_dynamics::{Dynamics, Options, Scenario};
use shapcast_metric::read::{Format, Source};
use shapcast_verify::Scope;

use crate::check::{open_stream, read_trace};
use crate::files::Files;
use crate::{flags, input, sharing};

/// The flags that also mean something for a trace.
const FOR_TRACES: [&str; 3] = ["file", "no_limits", "check"];

/// The flags of `run` that decide a game.
#[derive(Debug, Args)]
#[command(mut_arg("file", |file| file.help(
    "A trace, or a scenario or a network to play as `run` does; - is standard input"
)))]
struct Flags {
    #[command(flatten)]
    input: input::Args,
    #[command(flatten)]
    play: flags::Play,
    /// When agents may move: after every epoch, only when the scenario asks, or at the end
    #[arg(long, default_value_t, value_parser = flags::named(Dynamics::ALL, Dynamics::name))]
    dynamics: Dynamics,
    #[command(flatten)]
    sharing: sharing::Args,
}

#[derive(Debug)]
pub(super) struct Subject {
    flags: Flags,
    /// A flag that was given, and that a trace would leave without effect.
    for_playing: Option<String>,
}

/// A subject that is read as far as a picture needs to start.
pub(super) enum Opened {
    Trace(Trace<'static>),
    Scenario(Scenario, Options),
}

impl Subject {
    pub(super) fn path(&self) -> &Path {
        self.flags.input.file()
    }

    pub(super) fn scope(&self) -> Option<Scope> {
        self.flags.play.asked_scope()
    }

    pub(super) fn set_format(&mut self, format: &str) {
        self.flags.input.set_format(format);
        self.for_playing = Some("format".into());
    }

    /// Tells a trace by its first line, since it may be too long to be read whole.
    pub(super) fn open(&self, files: &mut Files) -> Result<Opened> {
        let Flags { input, play, dynamics, sharing } = &self.flags;
        let path = self.path();
        files.protect(if path == "-" { Path::new("/dev/stdin") } else { path });
        let (mut rest, mut head) = (open_stream(path)?, Vec::new());
        let mut limited = (&mut rest).take(input.size().limits().bytes() as u64);
        while head.trim_ascii().is_empty() {
            let read = limited.read_until(b'\n', &mut head);
            if read.with_context(|| format!("cannot read {}", path.display()))? == 0 {
                break;
            }
        }
        let is_trace = is_header(&head);
        let stream = Cursor::new(head).chain(rest);
        if is_trace {
            return self.trace(stream);
        }
        let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
        let reading = input.options()?;
        let source = Source::from_reader(&name, stream, &reading)?;
        if source.format(&reading) == Ok(Format::Trace) {
            // It was packed, or its header is broken.
            return self.trace(Cursor::new(source.text().to_owned()));
        }
        let options = play.options().with_dynamics(*dynamics);
        let scenario = input.load_source(source, options.seed(), files)?;
        let options = sharing.add_to(options, &scenario)?;
        Ok(Opened::Scenario(scenario, options))
    }

    fn trace(&self, stream: impl BufRead + 'static) -> Result<Opened> {
        if let Some(flag) = &self.for_playing {
            bail!(
                "{} is a trace, which is played already; leave out --{flag}, or give the scenario or \
                 the network",
                self.path().display()
            );
        }
        Ok(Opened::Trace(Trace::read(read_trace(stream, self.path(), self.flags.input.size())?)))
    }
}

impl Opened {
    pub(super) fn picture<T>(self, make: impl FnOnce(Trace<'_>) -> T) -> T {
        match self {
            Self::Trace(trace) => make(trace),
            Self::Scenario(scenario, options) => make(Trace::play(&scenario, options)),
        }
    }
}

fn is_header(line: &[u8]) -> bool {
    #[derive(Deserialize)]
    struct Record {
        r#type: String,
    }
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    serde_json::from_slice::<Record>(line).is_ok_and(|record| record.r#type == "header")
}

// By hand, because only the matches know whether a flag was given or has its default.
impl FromArgMatches for Subject {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let own = Flags::augment_args(Command::new(""));
        let is_for_playing = |id: &str| {
            !FOR_TRACES.contains(&id) && matches.value_source(id) == Some(ValueSource::CommandLine)
        };
        let given = own.get_arguments().find(|flag| is_for_playing(flag.get_id().as_str()));
        let for_playing = given.and_then(|flag| flag.get_long()).map(str::to_owned);
        Ok(Self { flags: Flags::from_arg_matches(matches)?, for_playing })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|subject| *self = subject)
    }
}

impl Args for Subject {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}
