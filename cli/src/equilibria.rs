//! `shapcast equilibria`.

use std::fmt::{self, Display};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use shapcast_metric::{Network, Rational, Vertex};
use shapcast_routing::equilibria::{Equilibria, Outcome, SmallGame};
use shapcast_verify::results::NamedEquilibria;

use crate::files::{Content, Files};
use crate::terminal::{length, note, print, print_json};
use crate::{Status, flags, input};

/// How many equilibria the details list by default.
const LISTED: usize = 100;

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
    #[command(flatten)]
    style: flags::Style,
    /// List this many equilibria, from the cheapest up; all are counted [default: 100 with
    /// --details or --json]
    #[arg(long, value_name = "N")]
    list: Option<usize>,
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
        let (network, revealed) = (scenario.network(), scenario.final_agents().len());
        let game = scenario
            .final_game()
            .map_err(|error| anyhow::anyhow!("{revealed} vertices are revealed, and {error}"))?;
        if let Some(path) = &self.nfg {
            let table = game.normal_form()?;
            let mut output = files.create_for(Content::GAMBIT, path)?;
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
        let usual = if self.style.json || self.style.details { LISTED } else { 0 };
        let found =
            game.equilibria(threads.unwrap_or(NonZeroUsize::MIN), self.list.unwrap_or(usual));
        if revealed < network.names().len() {
            note(format!(
                "no agent comes to {} of the file's {} vertices, so no path passes them, nor does \
                 the optimum",
                network.names().len() - revealed,
                network.names().len()
            ));
        }
        if self.style.json {
            print_json(&NamedEquilibria::new(network, &game, &found))
        } else {
            print(fmt::from_fn(|f| write(f, network, &game, &found, self.style.details)))
        }?;
        Ok(Status::Well)
    }
}

fn write(
    f: &mut fmt::Formatter<'_>,
    network: &Network,
    game: &SmallGame,
    found: &Equilibria,
    details: bool,
) -> fmt::Result {
    let cost = |tree: &Outcome| length(network, tree.cost());
    let mut row = |label: &str, value: &dyn Display| writeln!(f, "{label:<10}  {value}");
    row("equilibria", &found.count())?;
    let price = |kind: &str, price: Rational, ties: u64| {
        format!(" (price of {kind} {:.6}, attained by {ties})", price.to_f64())
    };
    for (label, tree, price) in [
        ("best", found.best(), price("stability", found.price_of_stability(), found.best_count())),
        ("worst", found.worst(), price("anarchy", found.price_of_anarchy(), found.worst_count())),
        ("optimum", found.optimum(), String::new()),
    ] {
        row(label, &format!("{}{price}", cost(tree)))?;
        if details {
            row("", &arrows(network, tree))?;
        }
    }
    row("graph", &"complete, on the revealed vertices")?;
    row("vertices", &(game.vertices().len() + game.merged().len()))?;
    row("agents", &game.vertices().iter().map(|&(_, agents)| agents).sum::<u64>())?;
    let empty = game.vertices()[1..].iter().filter(|&&(_, agents)| agents == 0);
    let empty = list(empty.map(|&(v, _)| shown(network.name(v))));
    if !empty.is_empty() {
        row("empty", &empty)?;
    }
    let mut merged: Vec<_> = named(network, game.merged()).collect();
    merged.sort_unstable();
    if !merged.is_empty() {
        let into = |(v, first)| format!("{} into {}", shown(v), shown(first));
        row("merged", &list(merged.into_iter().map(into)))?;
    }
    if !details && found.cheapest().is_empty() {
        return row("", &"--details lists the trees");
    }
    let costs: Vec<_> = found.cheapest().iter().map(cost).collect();
    let Some(width) = costs.iter().map(String::len).max() else { return Ok(()) };
    writeln!(f)?;
    for (cost, tree) in costs.iter().zip(found.cheapest()) {
        writeln!(f, "{cost:<width$}  {}", arrows(network, tree))?;
    }
    match found.count() - costs.len() as u64 {
        0 => Ok(()),
        more => writeln!(f, "and {more} more; `--list N` shows N"),
    }
}

/// A tree's edges by name.
fn arrows(network: &Network, tree: &Outcome) -> String {
    if tree.parents().is_empty() {
        return "the root alone".into();
    }
    let arrow = |(v, parent)| format!("{}>{}", shown(v), shown(parent));
    list(named(network, tree.parents()).map(arrow))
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
