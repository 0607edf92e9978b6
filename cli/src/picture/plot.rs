//! `shapcast plot`: what `compare` or a sweep found, as SVG.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use shapcast_draw::Plot;
use shapcast_metric::read::Options;

use super::Target;
use crate::files::{Content, Files};
use crate::{Status, input};

/// Plot a table of figures or a sweep's report, as SVG
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast compare --lowerbound 1..10 --csv | shapcast plot - -o timing.svg
  shapcast compare Abilene.gml --json | shapcast plot - -o dynamics.svg
  shapcast run berlin52.tsp --epochs epochs.csv && shapcast plot epochs.csv -o epochs.svg
  shapcast verify --report sweep.json && shapcast plot sweep.json -o sweep.svg")]
pub(crate) struct Args {
    /// The CSV or JSON of `compare`, the table of `run --epochs`, a table of ratios by vertices, or a
    /// sweep's report; - is standard input
    file: PathBuf,
    /// The plot, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        ensure!(
            self.output.extension().is_none_or(|ending| ending.is_empty())
                || Content::SVG.fits(&self.output),
            "a plot is SVG, so end the name of {} in .svg",
            self.output.display()
        );
        let mut files = Files::default();
        let source = input::open(&self.file, &Options::new(), &mut files)?;
        let target = Target::open(&self.output, Content::SVG, &mut files)?;
        let plot = Plot::read(&source)?;
        target.write(&plot.svg())?;
        Ok(Status::Well)
    }
}
