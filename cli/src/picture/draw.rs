//! `shapcast draw`: one moment of a trace as SVG, DOT or TikZ.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use shapcast_draw::{Drawing, Trace, View};

use super::{Target, extension};
use crate::Status;
use crate::check::open_trace;
use crate::input::Size;
use crate::terminal::note;

/// Draw one moment of a trace as SVG, DOT or TikZ
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast draw run.jsonl -o final.svg
  shapcast draw run.jsonl --line 70 --level overcharged -o move.tex --no-caption
  shapcast draw run.jsonl --epoch 12 --level 7 --format dot -o - | dot -Tpdf > epoch.pdf")]
pub(crate) struct Args {
    /// The trace, or - for standard input
    trace: PathBuf,
    /// The drawing: .svg, .dot, .gv, .tex or .tikz, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format [default: by OUT's extension]
    #[arg(long, value_parser = crate::flags::one_of::<Format>())]
    format: Option<Format>,
    /// Draw the state after this line, and mark what the line changed; the header is line 1 [default: the end]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    line: Option<u64>,
    /// Draw the state at the end of this epoch
    #[arg(long, value_name = "N", conflicts_with = "line")]
    epoch: Option<u64>,
    /// Draw the cuts of level J, or with `overcharged` those of any level that are charged twice or more
    #[arg(long, value_name = "J", value_parser = parse_level, allow_negative_numbers = true)]
    level: Option<Cuts>,
    /// Spread the vertices by this factor, from 0.25 to 16; more names then find room
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    zoom: f64,
    /// Leave out the vertices' names
    #[arg(long)]
    no_names: bool,
    /// Leave out the caption and the key
    #[arg(long)]
    no_caption: bool,
    #[command(flatten)]
    size: Size,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Svg,
    Dot,
    Tikz,
}

#[derive(Clone, Copy, Debug)]
enum Cuts {
    Level(i16),
    Overcharged,
}

fn parse_level(text: &str) -> Result<Cuts> {
    if text == "overcharged" {
        return Ok(Cuts::Overcharged);
    }
    text.parse().ok().map(Cuts::Level).context("give a whole number, or `overcharged`")
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let (format, view) = (self.format()?, self.view()?);
        let target = Target::open(&self.trace, &self.output)?;
        let trace = Trace::read(open_trace(&self.trace, self.size)?);
        let drawing =
            Drawing::new(trace, view).with_context(|| self.trace.display().to_string())?;
        drawing.notes().iter().for_each(note);
        target.write(&match format {
            Format::Svg => drawing.svg(),
            Format::Dot => drawing.dot(),
            Format::Tikz => drawing.tikz(),
        })?;
        Ok(Status::Well)
    }

    fn view(&self) -> Result<View> {
        let view = View::default().with_names(!self.no_names).with_caption(!self.no_caption);
        let view = match (self.line, self.epoch) {
            (Some(line), _) => view.at_line(line),
            (None, Some(epoch)) => view.at_epoch(epoch),
            (None, None) => view,
        };
        let view = match self.level {
            Some(Cuts::Level(level)) => view.with_cuts(level),
            Some(Cuts::Overcharged) => view.with_overcharged_cuts(),
            None => view,
        };
        view.with_zoom(self.zoom).context("--zoom")
    }

    fn format(&self) -> Result<Format> {
        Ok(match (self.format, &*extension(&self.output)) {
            (Some(format), _) => format,
            (_, "svg") => Format::Svg,
            (_, "dot" | "gv") => Format::Dot,
            (_, "tex" | "tikz") => Format::Tikz,
            _ => bail!(
                "cannot tell the format of {}; end its name in .svg, .dot or .tex, or give --format",
                self.output.display()
            ),
        })
    }
}
