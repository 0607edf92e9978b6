//! The commands that search for counterexamples, and those that explain the known ones.

mod clock;
mod errata;
mod explore;
mod findings;
mod merge;
mod shrink;
mod verify;

use anyhow::Result;
pub(crate) use errata::erratum_of;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Verify(verify::Args),
    Merge(merge::Args),
    Shrink(shrink::Args),
    Explore(explore::Args),
    Errata(errata::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status> {
        match self {
            Self::Verify(args) => args.run(),
            Self::Merge(args) => args.run(),
            Self::Shrink(args) => args.run(),
            Self::Explore(args) => args.run(),
            Self::Errata(args) => args.run(),
        }
    }
}
