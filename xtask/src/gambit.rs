//! `cargo xtask gambit`.

/// Not built yet
#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        anyhow::bail!("`gambit` is not built yet")
    }
}
