//! `shapcast plot`: what `compare` or a sweep found, as SVG.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use shapcast_draw::Plot;
use shapcast_metric::read::Options;

use super::{Target, extension};
use crate::files::Files;
use crate::{Status, input};

/// Plot the ratio against m from `compare`, or a sweep's coverage and ratios, as SVG
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast compare --lowerbound 1..10 --csv | shapcast plot - -o timing.svg
  shapcast verify --report sweep.json && shapcast plot sweep.json -o sweep.svg")]
pub(crate) struct Args {
    /// The CSV or JSON of `compare --lowerbound`, or a sweep's report, or - for standard input
    file: PathBuf,
    /// The plot, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        ensure!(
            matches!(&*extension(&self.output), "svg" | ""),
            "a plot is SVG, so end the name of {} in .svg",
            self.output.display()
        );
        let target = Target::open(&self.file, &self.output)?;
        let source = input::open(&self.file, &Options::new(), &mut Files::default())?;
        let plot = Plot::read(&source).with_context(|| source.name().to_owned())?;
        target.write(&plot.svg())?;
        Ok(Status::Well)
    }
}
