//! The sweep commands.

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Not built yet
    Verify,
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<crate::Status> {
        anyhow::bail!("this command is not built yet")
    }
}
