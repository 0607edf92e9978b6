//! `shapcast report`: a trace as one page that works offline.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use shapcast_dynamics::Record;

use super::cast::Cast;
use super::film::Film;
use super::{Target, svg, text};
use crate::Status;
use crate::check::{open_trace, trace_scope};
use crate::flags::Checks;
use crate::input::Size;
use crate::terminal::note;

/// By default an EQ-P trace is checked in full until it has revealed more vertices than this.
const THOROUGH: usize = 500;
/// Past either of these sizes, the page shows epochs only.
const DETAILED_VERTICES: usize = 3_000;
const DETAILED_RECORDS: usize = 50_000;
/// Past any of these sizes there is no page.
const MAX_VERTICES: usize = 10_000;
const MAX_EPOCHS: usize = 100_000;
const MAX_RECORDS: usize = 1_000_000;

/// The page's modules, each after those that it imports.
const SCRIPTS: [&str; 8] = [
    include_str!("page/exact.js"),
    include_str!("page/dom.js"),
    include_str!("page/model.js"),
    include_str!("page/shapes.js"),
    include_str!("page/stage.js"),
    include_str!("page/chart.js"),
    include_str!("page/panels.js"),
    include_str!("page/main.js"),
];

/// Turn a trace into one page that replays it in a browser, offline
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Past 3,000 vertices or 50,000 records the page shows epochs only. It holds at most 10,000 vertices, \
100,000 epochs and 1,000,000 records. If a check fails, the page is written and the exit status is 1.

Examples:
  shapcast run berlin52.tsp --trace run.jsonl && shapcast report run.jsonl -o run.html
  gzip -dc big.jsonl.gz | shapcast report - -o big.html --epochs-only --check final")]
pub(crate) struct Args {
    /// The trace, or - for standard input
    trace: PathBuf,
    /// The page, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The page's heading [default: the trace's file name]
    #[arg(long)]
    title: Option<String>,
    /// Check every state, or the last one only [default: all, but under EQ-P final past 500 vertices]
    #[arg(long, value_enum)]
    check: Option<Checks>,
    /// Show only the end of each epoch
    #[arg(long)]
    epochs_only: bool,
    #[command(flatten)]
    size: Size,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let target = Target::open(&self.trace, &self.output)?;
        let (mut reader, file) = (open_trace(&self.trace, self.size)?, self.trace.display());
        let (mut cast, mut records, mut epochs) = (Cast::new(reader.header()), Vec::new(), 0);
        while let Some(record) = reader.next() {
            let record = record.with_context(|| file.to_string())?;
            cast.observe(&record);
            epochs += usize::from(matches!(record, Record::Settled { .. } | Record::Close { .. }));
            records.push((reader.line(), record));
            let sizes = [
                (cast.vertices.len(), MAX_VERTICES, "vertices"),
                (epochs, MAX_EPOCHS, "epochs"),
                (records.len(), MAX_RECORDS, "records"),
            ];
            for (size, most, what) in sizes {
                ensure!(
                    size <= most,
                    "{file}: line {}: a page holds at most {} {what}; draw single moments with `shapcast draw`, \
                     or play a smaller run",
                    reader.line(),
                    text::count(most as u64)
                );
            }
        }
        let is_large = cast.vertices.len() > DETAILED_VERTICES || records.len() > DETAILED_RECORDS;
        if is_large && !self.epochs_only {
            note(format!(
                "past {DETAILED_VERTICES} vertices or {DETAILED_RECORDS} records the page shows epochs only"
            ));
        }
        let scope = trace_scope(self.check, reader.header(), THOROUGH);
        let film =
            Film::new(reader.header(), &cast, &records, scope, is_large || self.epochs_only)?;
        target.write(&page(&self.title(), &film)?)?;
        if self.check.is_none() && !film.is_thorough {
            note(&film.checked);
        }
        film.findings.iter().for_each(|finding| eprintln!("{finding}"));
        Ok(Status::of(film.findings.is_empty() && film.stopped.is_none()))
    }

    fn title(&self) -> String {
        let stem = self.trace.file_stem().filter(|&stem| stem != "-");
        let stem = stem.map_or("Replay".into(), |stem| stem.to_string_lossy());
        text::visible(self.title.as_deref().unwrap_or(&stem))
    }
}

fn page(title: &str, film: &Film) -> Result<String> {
    // The modules become one, so their imports go.
    let lines = SCRIPTS
        .iter()
        .flat_map(|script| script.lines())
        .filter(|line| !line.starts_with("import "));
    Ok(format!(
        include_str!("page/index.html"),
        title = svg::escape(title),
        style = include_str!("page/style.css"),
        // With no `<` in it, no name can end the element or open a comment.
        film = serde_json::to_string(film)?.replace('<', "\\u003c"),
        script = lines.collect::<Vec<_>>().join("\n"),
    ))
}
