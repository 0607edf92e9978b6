//! `shapcast check`, and the opening of traces.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use shapcast_dynamics::Dynamics;
use shapcast_dynamics::trace::{Header, Reader};
use shapcast_verify::{Checker, Scope};

use crate::flags::Checks;
use crate::input::Size;
use crate::terminal::note;
use crate::{Status, optimum, outcome};

/// By default an EQ-P trace is checked in full until it has revealed more vertices than this.
const THOROUGH: usize = 1000;

/// Judge a trace from any producer, from that file alone
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast check run.jsonl
  gzip -dc run.jsonl.gz | shapcast check - --json")]
pub(crate) struct Args {
    /// The trace, or - for standard input
    trace: PathBuf,
    /// Check every state, or the last one only [default: all, but under EQ-P final past 1000 vertices]
    #[arg(long, value_enum)]
    check: Option<Checks>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: optimum::Effort,
    #[command(flatten)]
    size: Size,
}

/// Opens a trace and reads its header. The path `-` is standard input.
pub(crate) fn open_trace(path: &Path, size: Size) -> Result<Reader<Box<dyn BufRead>>> {
    let input: Box<dyn BufRead> = if path == Path::new("-") {
        Box::new(std::io::stdin().lock())
    } else {
        Box::new(BufReader::new(
            File::open(path).with_context(|| format!("cannot read {}", path.display()))?,
        ))
    };
    let reader =
        Reader::with_limits(input, size.limits()).with_context(|| path.display().to_string())?;
    if let Some(closure) = reader.header().network().closure() {
        note(format!(
            "the matrix is no metric; its shortest paths are used, which changes {} pairs",
            closure.changed_pairs()
        ));
    }
    Ok(reader)
}

/// What to check in a trace. Unless a flag decides, EQ-P is checked in full up to `limit` vertices.
pub(crate) fn trace_scope(flag: Option<Checks>, header: &Header, limit: usize) -> Scope {
    match flag {
        Some(Checks::Final) => Scope::Final,
        None if header.options().dynamics() == Dynamics::EqP => Scope::UpTo(limit),
        _ => Scope::All,
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let mut reader = open_trace(&self.trace, self.size)?;
        let scope = trace_scope(self.check, reader.header(), THOROUGH);
        let mut checker = Checker::new(reader.header(), scope);
        while let Some(record) = reader.next() {
            checker.observe_at(
                reader.line(),
                &record.with_context(|| self.trace.display().to_string())?,
            );
        }
        let summary = checker.finish();
        if self.check.is_none() && !summary.is_thorough() {
            note(format!(
                "past {THOROUGH} vertices only the final state was checked in full; `--check all` judges \
                 every state"
            ));
        }
        outcome::report(reader.header(), &summary, self.effort, self.json)
    }
}
