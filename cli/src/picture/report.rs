//! `shapcast report`: a trace as one page that works offline.

use std::path::PathBuf;

use anyhow::{Context, Result};
use shapcast_draw::{Page, PageOptions};

use super::Target;
use super::subject::Subject;
use crate::Status;
use crate::files::{Content, Files};
use crate::terminal::{note, progress, tell};

/// Make one page that replays a trace, a scenario or a network in a browser, offline
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Past 3,000 vertices or 50,000 records the page shows epochs only. It holds at most 10,000 vertices, \
100,000 epochs and 1,000,000 records. If a check fails, the page is written and the exit status is 1.

Examples:
  shapcast report Abilene.gml --sharing links -o abilene.html
  shapcast report run.jsonl -o run.html
  gzip -dc big.jsonl.gz | shapcast report - -o big.html --epochs-only --check final")]
#[command(mut_arg("check", |check| check.help(
    "Check every state, or the last one only [default: all, but under EQ-P final past 500 vertices]"
)))]
pub(crate) struct Args {
    /// The page, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The page's heading [default: the name of FILE]
    #[arg(long)]
    title: Option<String>,
    /// Show only the end of each epoch
    #[arg(long)]
    epochs_only: bool,
    #[command(flatten)]
    subject: Subject,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let mut files = Files::default();
        let opened = self.subject.open(&mut files)?;
        let target = Target::open(&self.output, Content::HTML, &mut files)?;
        let bar = progress(0, "records");
        let show = |done, total| {
            bar.set_length(total);
            bar.set_position(done);
        };
        let page = opened.picture(|trace| Page::with_progress(trace, &self.options(), show));
        drop(bar);
        let page = page.with_context(|| self.subject.path().display().to_string())?;
        target.write(page.html())?;
        page.notes().iter().for_each(note);
        page.findings().iter().for_each(tell);
        Ok(Status::of(page.findings().is_empty() && page.is_complete()))
    }

    fn options(&self) -> PageOptions {
        let mut options = PageOptions::default().with_epochs_only(self.epochs_only);
        let stem = self.subject.path().file_stem().filter(|&stem| stem != "-");
        if let Some(title) = self.title.clone().or(stem.map(|stem| stem.to_string_lossy().into())) {
            options = options.with_title(title);
        }
        self.subject.scope().into_iter().fold(options, PageOptions::with_scope)
    }
}
