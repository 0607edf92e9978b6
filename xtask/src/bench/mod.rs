//! `cargo xtask bench`: speed and memory, as ratios within one run.

mod measure;
mod read;

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use measure::Measure;

/// Measure speed and memory, side by side in one run
#[derive(clap::Args)]
pub(crate) struct Args {}

/// What every benchmark is given.
struct Bench {
    program: PathBuf,
    /// A folder for generated files, removed afterwards.
    scratch: tempfile::TempDir,
}

impl Bench {
    /// Measures the release build of `shapcast` with these arguments.
    fn shapcast<S: AsRef<std::ffi::OsStr>>(
        &self,
        arguments: impl IntoIterator<Item = S>,
    ) -> Result<Measure> {
        Measure::of(Command::new(&self.program).args(arguments))
    }

    /// Prints one row of the table: the work, what was measured, and the target with whether it is met.
    fn row(&self, work: &str, measured: &str, target: Option<(&str, bool)>) {
        let target = target.map(|(target, is_met)| {
            format!("{target}: {}", if is_met { "met" } else { "NOT MET" })
        });
        println!("| {work} | {measured} | {} |", target.unwrap_or_default());
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let bench = Bench { program: crate::shell::shapcast()?, scratch: tempfile::tempdir()? };
        println!("| Work | Measured | Target |\n| --- | --- | --- |");
        let measure = bench.shapcast(["lowerbound", "20"])?;
        let is_met = measure.seconds <= 60.0
            && measure.megabytes < 1000.0
            && measure.stdout.contains(" 0 failed");
        bench.row(
            "`lowerbound 20`, played and checked",
            &measure.to_string(),
            Some(("a minute and 1 GB", is_met)),
        );
        std::fs::create_dir_all(bench.scratch.path())?;
        read::run(&bench)
    }
}
