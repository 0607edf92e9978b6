//! `shapcast compare`: one input under each dynamics.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Dynamics, Record, Sharing};
use shapcast_lowerbound::LowerBound;
use shapcast_metric::Rational;
use shapcast_verify::{Finding, Summary};

use crate::files::Files;
use crate::optimum::{Bounds, Effort, Ratio};
use crate::play::Session;
use crate::terminal::{note, print, print_json};
use crate::{Status, flags, input, lowerbound, outcome, sharing};

const DYNAMICS: [Dynamics; 3] = [Dynamics::EqP, Dynamics::NonEqP, Dynamics::TwoPhase];

/// Play one input under EQ-P, NON-EQ-P and two-phase dynamics, and print the ratios side by side
#[derive(Debug, clap::Args)]
#[command(mut_arg("file", |file| file.required(false).required_unless_present("lowerbound")))]
#[command(after_help = "\
Examples:
  shapcast compare --lowerbound 2..8
  shapcast compare --lowerbound 1..10 --csv > timing.csv
  shapcast compare berlin52.tsp --order random
  shapcast compare Abilene.gml --sharing links")]
pub(crate) struct Args {
    /// In place of a file, play G_m for each m from A to B, or for one m
    #[arg(long, value_name = "A..B", value_parser = parse_range, conflicts_with = "input")]
    lowerbound: Option<RangeInclusive<u32>>,
    #[command(flatten)]
    sharing: sharing::Args,
    /// Print CSV, with exact costs
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    input: Option<input::Args>,
    #[command(flatten)]
    play: flags::Play,
}

fn parse_range(text: &str) -> Result<RangeInclusive<u32>> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let [low, high] = [low, high.trim_start_matches('=')]
        .map(|end| end.parse().context("write a range such as 2..8"));
    let (range, most) = (low?..=high?, LowerBound::MAX_M);
    ensure!(
        !range.is_empty() && *range.start() >= 1 && *range.end() <= most,
        "give a rising range within 1..{most}"
    );
    Ok(range)
}

#[derive(Serialize)]
struct Row {
    m: Option<u32>,
    vertices: usize,
    mst: Rational,
    optimum: Option<Bounds>,
    optimum_confirmed: Option<Rational>,
    runs: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    dynamics: Dynamics,
    cost: Rational,
    ratio: f64,
    optimum_ratio: Option<Ratio>,
    equilibrium: bool,
    moves: u64,
    checked: &'static str,
    findings: Vec<Finding>,
}

impl Row {
    fn play(
        m: Option<u32>,
        effort: Effort,
        play: impl FnMut(Dynamics) -> Result<(Header, Summary)>,
    ) -> Result<Self> {
        let runs = DYNAMICS.into_iter().map(play).collect::<Result<Vec<_>>>()?;
        // All end with the same agents, so they have one optimum, which the cheapest run bounds best.
        let (header, cheapest) =
            runs.iter().min_by_key(|(_, summary)| summary.cost()).expect("there are three runs");
        let (optimum, unit) = (effort.solve(header, cheapest), header.network().unit());
        let cell = |(header, summary): &(Header, Summary)| Cell {
            dynamics: header.options().dynamics(),
            cost: unit.length(summary.cost()),
            ratio: summary.ratio().to_f64(),
            optimum_ratio: optimum.map(|optimum| Ratio::new(&optimum, summary.cost())),
            equilibrium: summary.is_equilibrium(),
            moves: summary.moves(),
            checked: outcome::extent(summary),
            findings: summary.findings().to_vec(),
        };
        Ok(Self {
            m,
            vertices: cheapest.vertices(),
            mst: unit.length(cheapest.mst()),
            optimum: optimum.map(|optimum| Bounds::new(&optimum, unit)),
            optimum_confirmed: optimum.map(|optimum| unit.length(optimum.confirmed())),
            runs: runs.iter().map(cell).collect(),
        })
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let rows = self.rows()?;
        let cells = || rows.iter().flat_map(|row| row.runs.iter().map(move |cell| (row, cell)));
        if cells().any(|(_, cell)| cell.checked != "all") {
            note("some runs had only their final state checked; `--check all` checks every move");
        }
        if self.json {
            #[derive(Serialize)]
            struct Table<'a> {
                sharing: Sharing,
                rows: &'a [Row],
            }
            print_json(&Table { sharing: self.sharing.sharing, rows: &rows })?;
        } else {
            print(if self.csv { csv(&rows) } else { table(&rows) })?;
            for (row, cell) in cells() {
                let place = row.m.map(|m| format!(" on G_{m}")).unwrap_or_default();
                cell.findings
                    .iter()
                    .for_each(|finding| eprintln!("{}{place}: {finding}", cell.dynamics));
            }
        }
        Ok(Status::of(cells().all(|(row, cell)| cell.findings.is_empty() && row.optimum.is_some())))
    }

    fn rows(&self) -> Result<Vec<Row>> {
        let options = |dynamics| {
            self.play.options().with_dynamics(dynamics).with_sharing(self.sharing.sharing)
        };
        if let Some(input) = &self.input {
            let scenario = input.load(self.play.options().seed(), &mut Files::default())?;
            self.sharing.add_to(self.play.options(), &scenario)?;
            let mut shortcuts = None;
            let (epochs, vertices) =
                (scenario.epochs().len() as u64, scenario.final_agents().len());
            let row = Row::play(None, self.effort, |dynamics| {
                let header = Header::of(&scenario, options(dynamics));
                let run = scenario.play(options(dynamics));
                let scope = self.play.quiet_scope(vertices, options(dynamics));
                let session = Session { header: &header, run, epochs, scope, trace: None };
                let summary = session.play(|record, game| {
                    if *record == Record::End && shortcuts.is_none() {
                        shortcuts = sharing::note_on_shortcuts(game);
                    }
                    Ok(())
                })?;
                Ok((header, summary))
            })?;
            shortcuts.into_iter().for_each(note);
            return Ok(vec![row]);
        }
        let row = |m| {
            let g = LowerBound::new(m)?;
            Row::play(Some(m), self.effort, |dynamics| {
                let scope = self
                    .play
                    .quiet_scope(lowerbound::checked_size(&g, dynamics), options(dynamics));
                lowerbound::play(&g, options(dynamics), scope, None)
            })
        };
        self.lowerbound.clone().into_iter().flatten().map(row).collect()
    }
}

fn table(rows: &[Row]) -> String {
    let lead = |m: &str, vertices: &str| {
        let m = if rows.iter().any(|row| row.m.is_some()) {
            format!("{m:>2}  ")
        } else {
            String::new()
        };
        format!("{m}{vertices:>8}")
    };
    let mut lines = vec![lead("", ""), lead("m", "vertices")];
    lines.extend(rows.iter().map(|row| lead(&or_blank(row.m), &row.vertices.to_string())));
    add_columns(&mut lines, "cost over MST", rows, |cell| format!("{:.4}", cell.ratio));
    add_columns(&mut lines, "cost over optimum", rows, |cell| {
        or_blank(cell.optimum_ratio.as_ref())
    });
    let mut text: String = lines.iter().map(|line| format!("{}\n", line.trim_end())).collect();
    if text.contains('*') {
        text += "\nA star marks a final state that is no equilibrium.\n";
    }
    if rows.iter().flat_map(|row| &row.optimum).any(|optimum| !optimum.is_exact()) {
        text += "\nA range stands where the optimum is not solved; more --effort may narrow it.\n";
    }
    text
}

/// Adds one yardstick to the lines of a table: its title, the dynamics, and a figure for each run.
fn add_columns(lines: &mut [String], title: &str, rows: &[Row], figure: fn(&Cell) -> String) {
    const LEAST_WIDTH: usize = 11;
    let figures = rows.iter().flat_map(|row| &row.runs).map(figure);
    let width = figures.map(|figure| figure.len() + 1).fold(LEAST_WIDTH, usize::max);
    // Each figure is followed by its star, or by a blank.
    lines[0] += &format!("{title:>0$} ", DYNAMICS.len() * (width + 1) - 1);
    lines[1].extend(DYNAMICS.map(|dynamics| format!("{:>width$} ", dynamics.name())));
    for (line, row) in lines[2..].iter_mut().zip(rows) {
        let star = |cell: &Cell| if cell.equilibrium { ' ' } else { '*' };
        line.extend(row.runs.iter().map(|cell| format!("{:>width$}{}", figure(cell), star(cell))));
    }
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// No field holds a user's text, so none needs quoting. New columns go last.
fn csv(rows: &[Row]) -> String {
    let names = DYNAMICS.map(|dynamics| dynamics.name().replace('-', "_"));
    let mut text = String::from("m,vertices,mst");
    text.extend(names.iter().map(|name| format!(",{name}_cost,{name}_ratio,{name}_equilibrium")));
    text += ",optimum_lower,optimum_upper";
    text.extend(
        names.iter().map(|name| format!(",{name}_optimum_ratio_lower,{name}_optimum_ratio_upper")),
    );
    for row in rows {
        text += &format!("\n{},{},{}", or_blank(row.m), row.vertices, row.mst);
        text.extend(row.runs.iter().map(|c| format!(",{},{},{}", c.cost, c.ratio, c.equilibrium)));
        let bounds =
            row.optimum.as_ref().map(|bounds| format!(",{},{}", bounds.lower, bounds.upper));
        text += bounds.as_deref().unwrap_or(",,");
        for cell in &row.runs {
            let range = cell
                .optimum_ratio
                .as_ref()
                .map(|ratio| format!(",{},{}", ratio.lower, ratio.upper));
            text += range.as_deref().unwrap_or(",,");
        }
    }
    text + "\n"
}
