//! `shapcast compare`: one input under each dynamics.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use shapcast_dynamics::Dynamics;
use shapcast_dynamics::trace::Header;
use shapcast_lowerbound::LowerBound;
use shapcast_metric::{Rational, Unit};
use shapcast_verify::{Finding, Summary};

use crate::files::Files;
use crate::play::Session;
use crate::terminal::{note, print, print_json};
use crate::{Status, flags, input, lowerbound, outcome};

const DYNAMICS: [Dynamics; 3] = [Dynamics::EqP, Dynamics::NonEqP, Dynamics::TwoPhase];

/// Play one input under EQ-P, NON-EQ-P and two-phase dynamics, and print the ratios side by side
#[derive(Debug, clap::Args)]
#[command(mut_arg("file", |file| file.required(false).required_unless_present("lowerbound")))]
#[command(after_help = "\
Examples:
  shapcast compare --lowerbound 2..8
  shapcast compare --lowerbound 1..10 --csv > timing.csv
  shapcast compare berlin52.tsp --order random")]
pub(crate) struct Args {
    /// In place of a file, play G_m for each m from A to B, or for one m
    #[arg(long, value_name = "A..B", value_parser = parse_range, conflicts_with = "input")]
    lowerbound: Option<RangeInclusive<u32>>,
    /// Print CSV, with exact costs
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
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
    runs: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    dynamics: Dynamics,
    cost: Rational,
    ratio: f64,
    equilibrium: bool,
    moves: u64,
    checked: &'static str,
    findings: Vec<Finding>,
}

impl Row {
    fn play(
        m: Option<u32>,
        unit: &Unit,
        mut play: impl FnMut(Dynamics) -> Result<Summary>,
    ) -> Result<Self> {
        let mut row = Self { m, vertices: 0, mst: Rational::ZERO, runs: Vec::new() };
        for dynamics in DYNAMICS {
            let summary = play(dynamics)?;
            (row.vertices, row.mst) = (summary.vertices(), unit.length(summary.mst()));
            row.runs.push(Cell {
                dynamics,
                cost: unit.length(summary.cost()),
                ratio: summary.ratio().to_f64(),
                equilibrium: summary.is_equilibrium(),
                moves: summary.moves(),
                checked: outcome::extent(&summary),
                findings: summary.findings().to_vec(),
            });
        }
        Ok(row)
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
                rows: &'a [Row],
            }
            print_json(&Table { rows: &rows })?;
        } else {
            print(if self.csv { csv(&rows) } else { table(&rows) })?;
            for (row, cell) in cells() {
                let place = row.m.map(|m| format!(" on G_{m}")).unwrap_or_default();
                cell.findings
                    .iter()
                    .for_each(|finding| eprintln!("{}{place}: {finding}", cell.dynamics));
            }
        }
        Ok(Status::of(cells().all(|(_, cell)| cell.findings.is_empty())))
    }

    fn rows(&self) -> Result<Vec<Row>> {
        let options = |dynamics| self.play.options().with_dynamics(dynamics);
        if let Some(input) = &self.input {
            let scenario = input.load(self.play.options().seed(), &mut Files::default())?;
            let (epochs, scope) = (
                scenario.epochs().len() as u64,
                self.play.quiet_scope(scenario.final_agents().len()),
            );
            return Ok(vec![Row::play(None, scenario.network().unit(), |dynamics| {
                let (header, run) =
                    (&Header::of(&scenario, options(dynamics)), scenario.play(options(dynamics)));
                Session { header, run, epochs, scope, trace: None }.play(|_, _| Ok(()))
            })?]);
        }
        let row = |m| {
            let g = LowerBound::new(m)?;
            Row::play(Some(m), g.network().unit(), |dynamics| {
                let scope = self.play.quiet_scope(lowerbound::checked_size(&g, dynamics));
                Ok(lowerbound::play(&g, options(dynamics), scope, None)?.1)
            })
        };
        self.lowerbound.clone().into_iter().flatten().map(row).collect()
    }
}

fn table(rows: &[Row]) -> String {
    let line = |m: Option<String>, vertices: &str, cells: Vec<String>| {
        let cells: String = cells.iter().map(|cell| format!("{cell:>12}")).collect();
        format!(
            "{}{vertices:>8}{}\n",
            m.map(|m| format!("{m:>2}  ")).unwrap_or_default(),
            cells.trim_end()
        )
    };
    let heads = DYNAMICS.iter().map(|dynamics| format!("{dynamics} ")).collect();
    let mut text = line(rows.iter().find_map(|row| row.m).map(|_| "m".into()), "vertices", heads);
    for row in rows {
        let cell =
            |cell: &Cell| format!("{:.4}{}", cell.ratio, if cell.equilibrium { ' ' } else { '*' });
        text += &line(
            row.m.map(|m| m.to_string()),
            &row.vertices.to_string(),
            row.runs.iter().map(cell).collect(),
        );
    }
    let star =
        if text.contains('*') { " A star marks a final state that is no equilibrium." } else { "" };
    format!("{text}\nEach figure is the final cost over the MST.{star}\n")
}

/// No field holds a user's text, so none needs quoting.
fn csv(rows: &[Row]) -> String {
    let names = DYNAMICS.map(|dynamics| dynamics.name().replace('-', "_"));
    let heads: String =
        names.iter().map(|name| format!(",{name}_cost,{name}_ratio,{name}_equilibrium")).collect();
    let line = |row: &Row| {
        let cells: String =
            row.runs.iter().map(|c| format!(",{},{},{}", c.cost, c.ratio, c.equilibrium)).collect();
        format!(
            "{},{},{}{cells}\n",
            row.m.map(|m| m.to_string()).unwrap_or_default(),
            row.vertices,
            row.mst
        )
    };
    format!("m,vertices,mst{heads}\n{}", rows.iter().map(line).collect::<String>())
}
