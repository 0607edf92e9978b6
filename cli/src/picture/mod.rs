//! The picture commands: a replay page, drawings of one moment, and plots.

mod draw;
mod plot;
mod report;
mod subject;

use std::io::Write;
use std::path::Path;

use anyhow::Result;

use crate::files::{Content, Files, Output};
use crate::{Status, terminal};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Report(report::Args),
    Draw(draw::Args),
    Plot(plot::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status> {
        match self {
            Self::Report(args) => args.run(),
            Self::Draw(args) => args.run(),
            Self::Plot(args) => args.run(),
        }
    }
}

/// Where a picture goes: a file, or standard output for `-`.
struct Target(Option<Output>);

impl Target {
    fn open(path: &Path, content: Content, files: &mut Files) -> Result<Self> {
        Ok(Self((path != "-").then(|| files.create_for(content, path)).transpose()?))
    }

    fn write(self, picture: &str) -> Result<()> {
        let Some(mut output) = self.0 else { return terminal::print(picture) };
        output.write_all(picture.as_bytes())?;
        output.finish()
    }
}
