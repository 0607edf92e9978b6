//! `shapcast equilibria`.

/// Not built yet
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<crate::Status> {
        anyhow::bail!("`equilibria` is not built yet")
    }
}
