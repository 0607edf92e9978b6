//! `shapcast info`.

/// Not built yet
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<crate::Status> {
        anyhow::bail!("`info` is not built yet")
    }
}
