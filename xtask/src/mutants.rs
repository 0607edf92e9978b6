//! `cargo xtask mutants`.

/// Not built yet
#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        anyhow::bail!("`mutants` is not built yet")
    }
}
