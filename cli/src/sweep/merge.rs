//! `shapcast merge`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use shapcast_verify::sweep::Report;

use super::findings::{self, read_report};
use crate::Status;
use crate::files::{Content, Files, note_misleading_name};

/// Join the reports of a sweep's shards, or print one report again
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast merge shard-*.json --report whole.json
  shapcast merge night.json --json")]
pub(crate) struct Args {
    /// The report of every shard, in any order
    #[arg(required = true, value_name = "REPORT")]
    shards: Vec<PathBuf>,
    /// Write the whole report to this new file
    #[arg(long, short = 'o', value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    verdict: findings::Args,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let shards = self.shards.iter().map(|path| read_report(path));
        let whole = Report::merge(shards.collect::<Result<Vec<_>>>()?)?;
        if let Some(path) = &self.report {
            note_misleading_name(path, Content::JSON);
            let text = whole.to_json();
            ensure!(
                findings::is_free_for(path, &text),
                "{} exists already; choose another name",
                path.display()
            );
            Files::default().write(path, text)?;
        }
        self.verdict.conclude(&whole)
    }
}
