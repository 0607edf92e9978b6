//! `shapcast draw`: one moment of a trace as SVG, DOT or TikZ.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use shapcast_duals::Level;
use shapcast_metric::minimum_spanning_tree;

use super::canvas::Canvas;
use super::cast::Cast;
use super::figure::{Cuts, Figure};
use super::replay::{Act, Link, Replay};
use super::{Target, dot, extension, svg, text, tikz};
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
    #[arg(long, value_enum)]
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
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = parse_zoom)]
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

fn parse_level(text: &str) -> Result<Cuts> {
    if text == "overcharged" {
        return Ok(Cuts::Overcharged);
    }
    text.parse()
        .map(|j| Cuts::Level(Level::new(j)))
        .map_err(|_| anyhow!("give a whole number, or `overcharged`"))
}

fn parse_zoom(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|zoom| (0.25..=16.0).contains(zoom))
        .context("give a number from 0.25 to 16")
}

/// A trace, played as far as was asked.
struct Moment {
    replay: Replay,
    cast: Cast,
    epoch: u64,
    /// What the line that was asked for did, and the edges before it.
    change: Option<(Act, Vec<Link>)>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let format = self.format()?;
        let target = Target::open(&self.trace, &self.output)?;
        let mut moment = self.play()?;
        ensure!(
            self.level.is_none() || moment.replay.graph.is_none(),
            "a game on links has no cuts; leave out --level"
        );
        let before = moment.change.as_ref().map(|change| &change.1[..]);
        let mut figure =
            Figure::new(&mut moment.replay, before, &moment.cast, self.level, self.zoom);
        let unnamed = figure.nodes.iter().filter(|node| node.label.is_none()).count();
        if self.no_names {
            figure.nodes.iter_mut().for_each(|node| node.label = None);
        } else if unnamed > 0 {
            note(format!(
                "{unnamed} of {} names have no room; a larger --zoom shows more",
                figure.nodes.len()
            ));
        }
        if self.level.is_some() && !figure.is_tree {
            note("the paths form no tree at this moment, so no cut is charged");
        }
        let mut canvas = Canvas { title: self.caption(&moment), ..Canvas::default() };
        figure.paint(&mut canvas);
        if !self.no_caption {
            figure.caption(&mut canvas);
        }
        target.write(&match format {
            Format::Svg => svg::write(&canvas),
            Format::Tikz => tikz::write(&canvas),
            Format::Dot => dot::write(&figure, (!self.no_caption).then_some(&canvas.title)),
        })?;
        Ok(Status::Well)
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

    /// Reads the whole trace, since the layout is that of all its moments.
    fn play(&self) -> Result<Moment> {
        let (mut reader, file) = (open_trace(&self.trace, self.size)?, self.trace.display());
        let (replay, cast) = (Replay::new(reader.header())?, Cast::new(reader.header()));
        let (mut moment, mut last_epoch) = (Moment { replay, cast, epoch: 0, change: None }, 0);
        while let Some(record) = reader.next() {
            let (record, line) = (record.with_context(|| file.to_string())?, reader.line());
            moment.cast.observe(&record);
            last_epoch = record.epoch().unwrap_or(0).max(last_epoch);
            if self.line.is_some_and(|asked| line > asked)
                || self.epoch.is_some_and(|asked| last_epoch > asked)
            {
                continue;
            }
            let before = (self.line == Some(line)).then(|| moment.replay.links().0);
            let act = moment.replay.apply(&record).map_err(|_| {
                anyhow!(
                    "{file}: line {line}: this record is not possible; `shapcast check` says why, and \
                     `--line {}` draws the state before it",
                    line - 1
                )
            })?;
            (moment.epoch, moment.change) = (last_epoch, act.zip(before));
        }
        let last_line = reader.line();
        ensure!(
            self.line <= Some(last_line),
            "{file} ends at line {last_line}; give a --line up to that"
        );
        ensure!(
            self.epoch <= Some(last_epoch),
            "{file} ends at epoch {last_epoch}; give an --epoch up to that"
        );
        Ok(moment)
    }

    fn caption(&self, Moment { replay, epoch, change, .. }: &Moment) -> String {
        let when = match (change, self.line) {
            (Some((act, _)), _) => {
                let step = act.step.map(|step| format!(", step {step}")).unwrap_or_default();
                format!("Epoch {epoch}{step}: {}", act.text)
            }
            (None, _) if *epoch == 0 && self.line.is_some() => "Epoch 0".into(),
            (None, _) => format!("After epoch {epoch}"),
        };
        let mst = minimum_spanning_tree(&**replay.network.metric(), replay.revealed()).cost();
        let [cost, mst] =
            [replay.cost(), replay.network.unit().length(mst)].map(|length| text::short(&length));
        format!("{when}. Cost {cost}, MST {mst}.")
    }
}
