//! The picture commands: a replay page, drawings of one moment, and plots.

mod draw;
mod plot;
mod report;
mod subject;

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

/// What a picture's file holds: its name, and the extensions that say so, the usual first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Content {
    name: &'static str,
    extensions: &'static [&'static str],
}

const SVG: Content = Content { name: "SVG", extensions: &["svg"] };

impl Content {
    /// Whether the name has an extension, and that is not one of this content's.
    fn is_belied_by(self, path: &Path) -> bool {
        let extension = extension(path);
        !extension.is_empty() && !self.extensions.contains(&&*extension)
    }
}

impl Target {
    fn open(path: &Path, content: Content, files: &mut Files) -> Result<Self> {
        let output = (path != "-").then(|| files.create(path)).transpose()?;
        if content.is_belied_by(path) {
            terminal::note(format!(
                "{} will hold {}, though its name says otherwise; end it in .{} for other programs to open it",
                path.display(),
                content.name,
                content.extensions[0]
            ));
        }
        Ok(Self(output))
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
