//! Turning FILE into a scenario.

use std::path::PathBuf;

use anyhow::{Context, Result};
use shapcast_dynamics::Scenario;

use crate::files::Files;

/// The input of a command. `compare` relies on the group's id, and on `file` being its only required part.
#[derive(Debug, clap::Args)]
#[group(id = "input")]
pub(crate) struct Args {
    /// A scenario
    file: PathBuf,
}

impl Args {
    /// Reads the input, prints its notes, and protects every file that it read.
    pub(crate) fn load(&self, _seed: u64, files: &mut Files) -> Result<Scenario> {
        files.protect(&self.file);
        let read =
            || -> Result<_> { Ok(Scenario::from_json(&std::fs::read_to_string(&self.file)?)?) };
        read().with_context(|| self.file.display().to_string())
    }
}
