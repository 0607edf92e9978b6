//! The equilibria of a small game.

use serde::{Serialize, Serializer};
use shapcast_metric::{Network, Rational};
use shapcast_routing::equilibria::{Equilibria, Outcome, SmallGame};

use super::json::{self, Names};

/// The equilibria of a small game, with the names of its network: the result of `equilibria`.
///
/// ```
/// use shapcast_verify::dynamics::Scenario;
/// use shapcast_verify::results::NamedEquilibria;
///
/// let scenario = Scenario::from_json(r#"{"version": 1, "root": "r",
///     "metric": {"edges": [["r", "a", 3], ["a", "b", 4]]}, "epochs": [{"arrive": ["a", "b"]}]}"#)?;
/// let game = scenario.final_game()?;
/// let found = game.equilibria(1.try_into()?, 100);
/// let named = NamedEquilibria::new(scenario.network(), &game, &found);
/// assert_eq!(serde_json::to_value(named)?["best_parents"]["b"], "a");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NamedEquilibria<'a> {
    network: &'a Network,
    game: &'a SmallGame,
    found: &'a Equilibria,
}

impl<'a> NamedEquilibria<'a> {
    /// What was `found` in a `game` on this network.
    pub fn new(network: &'a Network, game: &'a SmallGame, found: &'a Equilibria) -> Self {
        Self { network, game, found }
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    vertices: usize,
    agents: u64,
    empty: Vec<&'a str>,
    merged: Names<'a>,
    count: u64,
    optimum: Rational,
    best: Rational,
    worst: Rational,
    price_of_stability: f64,
    price_of_anarchy: f64,
    best_count: u64,
    worst_count: u64,
    optimum_parents: Names<'a>,
    best_parents: Names<'a>,
    worst_parents: Names<'a>,
    equilibria: Vec<Listed<'a>>,
}

#[derive(Serialize)]
struct Listed<'a> {
    cost: Rational,
    parents: Names<'a>,
}

impl Serialize for NamedEquilibria<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { network, game, found } = *self;
        let cost = |tree: &Outcome| network.unit().length(tree.cost());
        let parents = |tree: &Outcome| json::named(network, tree.parents());
        let listed = |tree| Listed { cost: cost(tree), parents: parents(tree) };
        let empty = game.vertices()[1..].iter().filter(|&&(_, agents)| agents == 0);
        let mut merged = json::named(network, game.merged());
        merged.0.sort_unstable();
        let fields = Fields {
            vertices: game.vertices().len() + game.merged().len(),
            agents: game.vertices().iter().map(|&(_, agents)| agents).sum(),
            empty: empty.map(|&(v, _)| network.name(v)).collect(),
            merged,
            count: found.count(),
            optimum: cost(found.optimum()),
            best: cost(found.best()),
            worst: cost(found.worst()),
            price_of_stability: found.price_of_stability().to_f64(),
            price_of_anarchy: found.price_of_anarchy().to_f64(),
            best_count: found.best_count(),
            worst_count: found.worst_count(),
            optimum_parents: parents(found.optimum()),
            best_parents: parents(found.best()),
            worst_parents: parents(found.worst()),
            equilibria: found.cheapest().iter().map(listed).collect(),
        };
        fields.serialize(serializer)
    }
}
