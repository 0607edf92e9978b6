//! What is kept of the equilibria as they are found, in whatever order.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use shapcast_metric::Rational;

use super::packed::{Parents, Set};
use super::{Outcome, SmallGame};

/// The pure Nash equilibria of a game, from [`SmallGame::equilibria`]. Every game has at least one.
///
/// Trees of equal cost stand in a fixed order, which depends only on the order of the vertices.
///
/// ```
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::equilibria::SmallGame;
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let found = SmallGame::new(&metric, r, [(a, 10), (b, 10)])?.equilibria(std::num::NonZeroUsize::MIN, 0);
///
/// // Each crowd may keep its own edge to the root, at 1 an agent.
/// assert_eq!((found.best().cost(), found.worst().cost()), (11, 20));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equilibria {
    count: u64,
    optimum: Outcome,
    best: (Outcome, u64),
    worst: (Outcome, u64),
    cheapest: Vec<Outcome>,
}

impl Equilibria {
    /// How many there are. The [module](super) says what counts as one.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// [`SmallGame::optimum`], which need not be an equilibrium.
    pub fn optimum(&self) -> &Outcome {
        &self.optimum
    }

    /// The first of the cheapest equilibria.
    pub fn best(&self) -> &Outcome {
        &self.best.0
    }

    /// How many equilibria cost as much as the best.
    pub fn best_count(&self) -> u64 {
        self.best.1
    }

    /// The first of the dearest equilibria.
    pub fn worst(&self) -> &Outcome {
        &self.worst.0
    }

    /// How many equilibria cost as much as the worst.
    pub fn worst_count(&self) -> u64 {
        self.worst.1
    }

    /// As many equilibria as were asked for, or all if there are fewer, from the cheapest up.
    pub fn cheapest(&self) -> &[Outcome] {
        &self.cheapest
    }

    /// The cost of the best equilibrium over the optimum; 1 where both are zero.
    pub fn price_of_stability(&self) -> Rational {
        self.price(self.best())
    }

    /// The cost of the worst equilibrium over the optimum; 1 where both are zero.
    pub fn price_of_anarchy(&self) -> Rational {
        self.price(self.worst())
    }

    fn price(&self, outcome: &Outcome) -> Rational {
        match self.optimum.cost() {
            0 => Rational::ONE,
            optimum => Rational::from(outcome.cost()) / optimum.into(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Found {
    cost: u128,
    set: Set,
    parents: Parents,
}

/// The first tree of the lowest or the highest cost so far, and how many have that cost.
type Extreme = Option<(Found, u64)>;

fn keep(extreme: &mut Extreme, wanted: Ordering, (found, ties): (Found, u64)) {
    *extreme = match *extreme {
        Some((held, count)) if held.cost == found.cost => Some((held.min(found), count + ties)),
        Some((held, _)) if held.cost.cmp(&found.cost) == wanted => return,
        _ => Some((found, ties)),
    };
}

pub(super) struct Tally {
    count: u64,
    best: Extreme,
    worst: Extreme,
    listed: usize,
    cheapest: BinaryHeap<Found>,
}

impl Tally {
    pub(super) fn new(listed: usize) -> Self {
        Self { count: 0, best: None, worst: None, listed, cheapest: BinaryHeap::new() }
    }

    pub(super) fn add(&mut self, game: &SmallGame, set: Set, parents: Parents) {
        let found = Found { cost: game.cost(set, parents), set, parents };
        self.count += 1;
        keep(&mut self.best, Ordering::Less, (found, 1));
        keep(&mut self.worst, Ordering::Greater, (found, 1));
        self.list(found);
    }

    pub(super) fn merge(mut self, other: Self) -> Self {
        self.count += other.count;
        other.best.into_iter().for_each(|best| keep(&mut self.best, Ordering::Less, best));
        other.worst.into_iter().for_each(|worst| keep(&mut self.worst, Ordering::Greater, worst));
        other.cheapest.into_iter().for_each(|found| self.list(found));
        self
    }

    fn list(&mut self, found: Found) {
        if self.cheapest.len() < self.listed {
            self.cheapest.push(found);
        } else if let Some(mut dearest) = self.cheapest.peek_mut().filter(|held| found < **held) {
            *dearest = found;
        }
    }

    pub(super) fn finish(self, game: &SmallGame) -> Equilibria {
        let outcome = |found: Found| game.outcome(found.set, found.parents);
        let [best, worst] = [self.best, self.worst].map(|extreme| {
            let (found, ties) = extreme.expect("the least potential is an equilibrium");
            (outcome(found), ties)
        });
        let cheapest = self.cheapest.into_sorted_vec().into_iter().map(outcome).collect();
        Equilibria { count: self.count, optimum: game.optimum(), best, worst, cheapest }
    }
}
