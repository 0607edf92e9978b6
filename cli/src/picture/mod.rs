//! The picture commands: a replay page, drawings of one moment, and plots.

mod draw;
mod plot;
mod report;

use std::io::Write;
use std::path::Path;

use anyhow::Result;

use crate::files::{Files, Output};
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
    fn open(input: &Path, output: &Path) -> Result<Self> {
        let mut files = Files::default();
        files.protect(input);
        Ok(Self((output != Path::new("-")).then(|| files.create(output)).transpose()?))
    }

    fn write(self, picture: &str) -> Result<()> {
        let Some(mut output) = self.0 else { return terminal::print(picture) };
        output.write_all(picture.as_bytes())?;
        output.finish()
    }
}

/// A path's extension in lower case, or nothing.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
