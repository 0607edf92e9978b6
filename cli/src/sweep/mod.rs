//! The commands that search for counterexamples, and those that explain the known ones.

mod findings;
mod merge;
mod verify;

use anyhow::Result;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Verify(verify::Args),
    Merge(merge::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status> {
        match self {
            Self::Verify(args) => args.run(),
            Self::Merge(args) => args.run(),
        }
    }
}
