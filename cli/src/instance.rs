//! `shapcast instance`.

/// Not built yet
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<crate::Status> {
        anyhow::bail!("`instance` is not built yet")
    }
}
