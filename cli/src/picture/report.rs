//! `shapcast report`: a trace as one page that works offline.

use std::path::PathBuf;

use anyhow::{Context, Result};
use shapcast_draw::{Page, PageOptions, Trace};
use shapcast_verify::Scope;

use super::Target;
use crate::Status;
use crate::check::open_trace;
use crate::flags::Checks;
use crate::input::Size;
use crate::terminal::{note, progress};

/// Turn a trace into one page that replays it in a browser, offline
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Past 3,000 vertices or 50,000 records the page shows epochs only. It holds at most 10,000 vertices, \
100,000 epochs and 1,000,000 records. If a check fails, the page is written and the exit status is 1.

Examples:
  shapcast run berlin52.tsp --trace run.jsonl && shapcast report run.jsonl -o run.html
  gzip -dc big.jsonl.gz | shapcast report - -o big.html --epochs-only --check final")]
pub(crate) struct Args {
    /// The trace, or - for standard input
    trace: PathBuf,
    /// The page, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The page's heading [default: the trace's file name]
    #[arg(long)]
    title: Option<String>,
    /// Check every state, or the last one only [default: all, but under EQ-P final past 500 vertices]
    #[arg(long, value_parser = crate::flags::one_of::<Checks>())]
    check: Option<Checks>,
    /// Show only the end of each epoch
    #[arg(long)]
    epochs_only: bool,
    #[command(flatten)]
    size: Size,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let target = Target::open(&self.trace, &self.output)?;
        let trace = Trace::read(open_trace(&self.trace, self.size)?);
        let bar = progress(0, "records");
        let page = Page::with_progress(trace, &self.options(), |done, total| {
            bar.set_length(total);
            bar.set_position(done);
        });
        drop(bar);
        let page = page.with_context(|| self.trace.display().to_string())?;
        target.write(page.html())?;
        page.notes().iter().for_each(note);
        page.findings().iter().for_each(note);
        Ok(Status::of(page.findings().is_empty() && page.is_complete()))
    }

    fn options(&self) -> PageOptions {
        let mut options = PageOptions::default().with_epochs_only(self.epochs_only);
        let stem = self.trace.file_stem().filter(|&stem| stem != "-");
        if let Some(title) = self.title.clone().or(stem.map(|stem| stem.to_string_lossy().into())) {
            options = options.with_title(title);
        }
        match self.check {
            Some(Checks::All) => options.with_scope(Scope::All),
            Some(Checks::Final) => options.with_scope(Scope::Final),
            None => options,
        }
    }
}
