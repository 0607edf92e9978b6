//! `shapcast plot`: what `compare` or a sweep found, as SVG.

mod axes;
mod sweep;
mod timing;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use shapcast_metric::read::{Options, Source};
use shapcast_verify::sweep::Report;

use super::canvas::Canvas;
use super::{Target, extension, svg};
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
        let canvas = plot(&source).with_context(|| source.name().to_owned())?;
        target.write(&svg::write(&canvas))?;
        Ok(Status::Well)
    }
}

fn plot(source: &Source) -> Result<Canvas> {
    const MEND: &str = "give what `shapcast compare --lowerbound` prints with --csv or --json, or a sweep's report";
    let text = source.text();
    let json = serde_json::from_str::<serde_json::Value>(text).unwrap_or_default();
    if json["type"] == "sweep" {
        return Ok(sweep::plot(&Report::from_json(text)?));
    }
    let rows = match text.trim_start().starts_with('{') {
        true => timing::read_json(text),
        false => timing::read_csv(source),
    };
    rows.and_then(timing::plot).map_err(|error| anyhow::anyhow!("{error:#}; {MEND}"))
}
