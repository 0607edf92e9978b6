//! How the time and memory to read a file grow with its size.

use anyhow::Result;

use super::Bench;

pub(super) fn run(_bench: &Bench) -> Result<()> {
    anyhow::bail!("this benchmark is not built yet")
}
