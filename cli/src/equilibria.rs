//! `shapcast equilibria`.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use serde::{Serialize, Serializer};
use shapcast_metric::{Network, Rational, Vertex};
use shapcast_routing::equilibria::{Equilibria, Outcome, SmallGame};

use crate::files::Files;
use crate::terminal::{note, print, print_json};
use crate::{Status, input};

/// Find every pure equilibrium of a small game, and its prices of stability and anarchy
#[derive(Debug, clap::Args)]
#[command(after_help = "\
The players are the agents present at the end, and the graph is the complete one on the revealed
vertices. The optimum is the cheapest network for them in that graph, as in `run`: it may pass a
revealed vertex with no agent, but no other. Vertices at distance zero are merged, and count once.
A game may have 10 revealed vertices with the root, or 12 if at most 11 agents are away from the root.

Examples:
  shapcast equilibria cases/fan-5-ties.json
  shapcast equilibria cases/steiner-gap-ring.json --list 0 --json
  shapcast equilibria cases/lemma-5-star.json --nfg star.nfg")]
pub(crate) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// List this many equilibria, from the cheapest up; all are counted
    #[arg(long, default_value_t = 100, value_name = "N")]
    list: usize,
    /// Also write the game in normal form, for Gambit (up to a million payoffs)
    #[arg(long, value_name = "OUT")]
    nfg: Option<PathBuf>,
    /// The threads to search with; they never change the result [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The seed of a random schedule, for a file with no epochs
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
    #[command(flatten)]
    input: input::Args,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let mut files = Files::default();
        let scenario = self.input.load(self.seed, &mut files)?;
        let (network, groups) = (scenario.network(), scenario.final_agents());
        let agents = groups.iter().map(|group| (group.at(), group.agents()));
        let game =
            SmallGame::new(&**network.metric(), scenario.root(), agents).map_err(|error| {
                anyhow::anyhow!("{} vertices are revealed, and {error}", groups.len())
            })?;
        if let Some(path) = &self.nfg {
            let table = game.normal_form()?;
            let mut output = files.create(path)?;
            table.write_nfg(&mut output, network)?;
            output.finish()?;
        }
        if !game.merged().is_empty() {
            note(
                "vertices at distance zero are merged, so equilibria that differ only in how they \
                 pass through them count once",
            );
        }
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        let found = game.equilibria(threads.unwrap_or(NonZeroUsize::MIN), self.list);
        let report = Report::new(network, &game, &found);
        if report.vertices < network.names().len() {
            note(format!(
                "no agent comes to {} of the file's {} vertices, so no path passes them, nor does \
                 the optimum",
                network.names().len() - report.vertices,
                network.names().len()
            ));
        }
        if self.json { print_json(&report) } else { print(&report) }?;
        Ok(Status::Well)
    }
}

#[derive(Serialize)]
struct Report<'a> {
    vertices: usize,
    agents: u64,
    empty: Vec<&'a str>,
    merged: BTreeMap<&'a str, &'a str>,
    count: u64,
    optimum: Rational,
    best: Rational,
    worst: Rational,
    price_of_stability: f64,
    price_of_anarchy: f64,
    best_count: u64,
    worst_count: u64,
    optimum_parents: Parents<'a>,
    best_parents: Parents<'a>,
    worst_parents: Parents<'a>,
    equilibria: Vec<Listed<'a>>,
}

#[derive(Serialize)]
struct Listed<'a> {
    cost: Rational,
    parents: Parents<'a>,
}

/// A tree's edges by name: an object in JSON, and a list of arrows in text.
struct Parents<'a>(&'a Network, &'a Outcome);

impl<'a> Report<'a> {
    fn new(network: &'a Network, game: &SmallGame, found: &'a Equilibria) -> Self {
        let cost = |tree: &Outcome| network.unit().length(tree.cost());
        let listed = |tree| Listed { cost: cost(tree), parents: Parents(network, tree) };
        let empty = game.vertices()[1..].iter().filter(|entry| entry.1 == 0);
        Self {
            vertices: game.vertices().len() + game.merged().len(),
            agents: game.vertices().iter().map(|entry| entry.1).sum(),
            empty: empty.map(|entry| network.name(entry.0)).collect(),
            merged: named(network, game.merged()).collect(),
            count: found.count(),
            optimum: cost(found.optimum()),
            best: cost(found.best()),
            worst: cost(found.worst()),
            price_of_stability: found.price_of_stability().to_f64(),
            price_of_anarchy: found.price_of_anarchy().to_f64(),
            best_count: found.best_count(),
            worst_count: found.worst_count(),
            optimum_parents: Parents(network, found.optimum()),
            best_parents: Parents(network, found.best()),
            worst_parents: Parents(network, found.worst()),
            equilibria: found.cheapest().iter().map(listed).collect(),
        }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |label: &str, value: &dyn Display| writeln!(f, "{label:<10}  {value}");
        row("graph", &"complete, on the revealed vertices")?;
        row("vertices", &self.vertices)?;
        row("agents", &self.agents)?;
        if !self.empty.is_empty() {
            row("empty", &list(self.empty.iter().map(|name| shown(name))))?;
        }
        if !self.merged.is_empty() {
            let into = |(v, first): (&&str, &&str)| format!("{} into {}", shown(v), shown(first));
            row("merged", &list(self.merged.iter().map(into)))?;
        }
        row("equilibria", &self.count)?;
        row("optimum", &self.optimum)?;
        row("", &self.optimum_parents)?;
        for (label, cost, kind, price, ties, tree) in [
            (
                "best",
                &self.best,
                "stability",
                self.price_of_stability,
                self.best_count,
                &self.best_parents,
            ),
            (
                "worst",
                &self.worst,
                "anarchy",
                self.price_of_anarchy,
                self.worst_count,
                &self.worst_parents,
            ),
        ] {
            row(label, &format!("{cost} (price of {kind} {price:.6}, attained by {ties})"))?;
            row("", tree)?;
        }
        let costs: Vec<_> = self.equilibria.iter().map(|tree| tree.cost.to_string()).collect();
        let Some(width) = costs.iter().map(String::len).max() else { return Ok(()) };
        writeln!(f)?;
        for (cost, tree) in costs.iter().zip(&self.equilibria) {
            writeln!(f, "{cost:<width$}  {}", tree.parents)?;
        }
        match self.count - costs.len() as u64 {
            0 => Ok(()),
            more => writeln!(f, "and {more} more; `--list N` shows N"),
        }
    }
}

impl Serialize for Parents<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(named(self.0, self.1.parents()))
    }
}

impl Display for Parents<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.1.parents().is_empty() {
            return f.write_str("the root alone");
        }
        let arrow = |(v, parent)| format!("{}>{}", shown(v), shown(parent));
        f.write_str(&list(named(self.0, self.1.parents()).map(arrow)))
    }
}

fn named<'a>(
    network: &'a Network,
    pairs: &[(Vertex, Vertex)],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    pairs.iter().map(|&(u, v)| (network.name(u), network.name(v)))
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// A name, quoted where it could be taken for part of a list.
fn shown(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-.^".contains(c);
    if !name.is_empty() && name.chars().all(is_plain) {
        name.to_owned()
    } else {
        format!("{name:?}")
    }
}
