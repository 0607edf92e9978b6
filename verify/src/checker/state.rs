//! The checker's tree, for others to look at.

use shapcast_duals::{Cut, Level};
use shapcast_dynamics::Class;
use shapcast_metric::{Network, Rational, Ticks, Vertex};

use crate::facts::arithmetic::exact;
use crate::facts::context::Context;
use crate::facts::revealed::ROOT;
use crate::facts::snapshot::Snapshot;

/// A routing tree as the checker has worked it out from the records. Lengths are in ticks.
///
/// A vertex that is outside the tree has no parent, no agents and no load.
///
/// ```
/// use shapcast_verify::dynamics::{Options, Scenario, trace::Header};
/// use shapcast_verify::{Checker, Scope};
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let mut checker = Checker::new(&Header::of(&scenario, Options::default()), Scope::All);
/// checker.observe(&scenario.play(Options::default()).next().expect("the arrivals")?);
///
/// // Each has taken its own edge to the root, and would gain by moving to the other.
/// let state = checker.state().expect("EQ-P keeps a tree");
/// assert_eq!((state.cost(), state.mst(), state.improving_moves().count()), (20, 11, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    pub(super) context: &'a Context,
    pub(super) snapshot: &'a Snapshot,
    pub(super) mst: u128,
}

impl<'a> State<'a> {
    /// The vertices, their names and their distances.
    pub fn network(&self) -> &'a Network {
        &self.context.revealed.network
    }

    /// The revealed vertices in order, the root first.
    pub fn revealed(&self) -> &'a [Vertex] {
        &self.context.revealed.vertices
    }

    /// The narrowest class that the tree is in.
    pub fn class(&self) -> Class {
        self.snapshot.class
    }

    /// The total length of the edges.
    pub fn cost(&self) -> u128 {
        self.snapshot.tree.cost
    }

    /// The cost of the revealed vertices' minimum spanning tree.
    pub fn mst(&self) -> u128 {
        self.mst
    }

    /// The vertex that `v` hangs from.
    pub fn parent(&self, v: Vertex) -> Option<Vertex> {
        Some(
            self.context.revealed.vertices
                [self.snapshot.tree.parent(self.context.revealed.rank(v)?)?],
        )
    }

    /// The length of the edge from `v` to its parent.
    pub fn length(&self, v: Vertex) -> Ticks {
        self.context.revealed.rank(v).map_or(0, |x| self.snapshot.tree.nodes[x].length)
    }

    /// The agents on `v`.
    pub fn agents(&self, v: Vertex) -> u64 {
        self.context.revealed.rank(v).map_or(0, |x| self.snapshot.tree.nodes[x].agents)
    }

    /// The agents at or below `v`.
    pub fn load(&self, v: Vertex) -> u64 {
        self.context.revealed.rank(v).map_or(0, |x| self.snapshot.tree.nodes[x].load)
    }

    /// Whether `v` has no child and its edge carries one agent.
    pub fn is_leaf(&self, v: Vertex) -> bool {
        self.context.revealed.rank(v).is_some_and(|x| self.snapshot.tree.is_leaf(x))
    }

    /// What an agent at `v` pays.
    pub fn share(&self, v: Vertex) -> Rational {
        let tree = &self.snapshot.tree;
        let x = self.context.revealed.rank(v).filter(|&x| tree.contains(x));
        exact(tree.pay(x.unwrap_or(ROOT), ROOT))
    }

    /// The cut that the edge above `v` charges.
    pub fn charge(&self, v: Vertex) -> Option<Cut> {
        let cut = self.snapshot.cut(self.context.revealed.rank(v)?)?;
        Some(Cut::new(
            Level::new(cut.level as i16),
            self.context.revealed.vertices[cut.centre as usize],
        ))
    }

    /// Every improving tree-follow move, as its mover and its target, in reveal order.
    pub fn improving_moves(&self) -> impl Iterator<Item = (Vertex, Vertex)> + use<'a> {
        let vertices = self.revealed();
        self.snapshot.all_moves(self.context).map(|swap| (vertices[swap.vertex], vertices[swap.to]))
    }
}
