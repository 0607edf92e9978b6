//! What `run` writes for other tools.

use anyhow::Result;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Game, Record};

use crate::files::Files;

#[derive(Debug, clap::Args)]
#[group(id = "export")]
pub(crate) struct Args {}

pub(crate) struct Export;

impl Export {
    pub(crate) fn open(_args: &Args, _header: &Header, _files: &mut Files) -> Result<Self> {
        Ok(Self)
    }

    /// Sees each record with the game just after it; [`Record::End`] finishes the files.
    pub(crate) fn observe(&mut self, _record: &Record, _game: &Game) -> Result<()> {
        Ok(())
    }
}
