//! `shapcast info`: a file as it states itself, before any repair.

use std::fmt::{self, Display};
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use shapcast_dynamics::Scenario;
use shapcast_metric::read::{Format, Instance};
use shapcast_metric::{Rational, Vertex, minimum_spanning_tree};

use crate::Status;
use crate::files::Files;
use crate::input::{self, Reading};
use crate::terminal::{note, print, print_json};

/// Describe a network as its file states it, before any repair
#[derive(Debug, clap::Args)]
#[command(mut_arg("root_component", |flag| flag.hide(true)))]
#[command(mut_arg("round", |flag| flag.hide(true)))]
#[command(after_help = "\
Examples:
  shapcast info berlin52.tsp
  shapcast info roads.csv --weight minutes --json
  shapcast info - < b01.stp.gz")]
pub(crate) struct Args {
    /// A network in any format that `run` reads, or a scenario; - is standard input
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

/// A figure is `None` where it does not apply, or the file is too large for it.
#[derive(Serialize)]
struct Info {
    format: &'static str,
    vertices: usize,
    edges: Option<usize>,
    terminals: Option<usize>,
    root: Option<String>,
    directed: bool,
    components: Option<usize>,
    mst: Option<Rational>,
    #[serde(skip)]
    unit: Option<String>,
    triangle_violations: Option<usize>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let input = input::read(&self.file, &self.reading.options()?, &mut Files::default())?;
        input.notes().for_each(note);
        let edges = input.edge_count();
        let info = match input.instance() {
            Some(instance) => Info::of_instance(instance),
            // Notes on its repair are not about the file as it states itself.
            None => Info::of_scenario(&input.into_scenario(|_| {})?, edges),
        };
        if self.json { print_json(&info) } else { print(&info) }?;
        Ok(Status::Well)
    }
}

impl Info {
    fn of_instance(instance: &Instance) -> Self {
        Self {
            format: instance.format().name(),
            vertices: instance.names().len(),
            edges: instance.edge_count(),
            terminals: instance.terminals().map(<[_]>::len),
            root: instance.root().map(|root| instance.names()[root.index()].clone()),
            directed: instance.is_directed(),
            components: instance.component_sizes().map(|sizes| sizes.len()),
            mst: instance.mst(),
            unit: instance.unit_name().map(String::from),
            triangle_violations: instance.triangle_violations(),
        }
    }

    /// Closing a matrix leaves the weight of its MST as it was.
    fn of_scenario(scenario: &Scenario, edges: Option<usize>) -> Self {
        let network = scenario.network();
        let all: Vec<_> = Vertex::all(network.names().len()).collect();
        let violations = network.closure().map_or(0, |closure| closure.changed_pairs());
        Self {
            format: Format::Scenario.name(),
            vertices: all.len(),
            edges,
            terminals: None,
            root: Some(network.name(scenario.root()).to_owned()),
            directed: false,
            components: edges.map(|_| 1),
            mst: Some(
                network.unit().length(minimum_spanning_tree(&**network.metric(), &all).cost()),
            ),
            unit: network.unit_name().map(String::from),
            triangle_violations: edges.is_none().then_some(violations),
        }
    }
}

impl Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |figure: Option<usize>| figure.map(|figure| figure.to_string());
        let unit = self.unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
        let rows = [
            ("format", Some(self.format.to_owned())),
            ("vertices", count(Some(self.vertices))),
            ("edges", count(self.edges)),
            ("terminals", count(self.terminals)),
            ("root", self.root.as_ref().map(|root| format!("{root:?}"))),
            ("directed", Some(if self.directed { "yes" } else { "no" }.to_owned())),
            ("components", count(self.components)),
            ("MST", self.mst.as_ref().map(|mst| format!("{mst}{unit}"))),
            ("triangle violations", count(self.triangle_violations)),
        ];
        rows.iter().try_for_each(|(label, value)| {
            writeln!(f, "{label:<20} {}", value.as_deref().unwrap_or("-"))
        })
    }
}
