//! The checker's tree, for others to look at.

use shapcast_duals::{Cut, Level};
use shapcast_dynamics::Class;
use shapcast_metric::{Network, Rational, Ticks, Vertex};

use super::amount::sum;
use super::view::View;
use super::world::World;

/// A routing tree as the checker has worked it out from the records. Lengths are in ticks.
///
/// A vertex that is outside the tree has no parent, no agents and no load.
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    pub(super) world: &'a World,
    pub(super) view: &'a View,
    pub(super) mst: u128,
}

impl<'a> State<'a> {
    /// The vertices, their names and their distances.
    pub fn network(&self) -> &'a Network {
        &self.world.network
    }

    /// The revealed vertices in order, the root first.
    pub fn revealed(&self) -> &'a [Vertex] {
        &self.world.vertices
    }

    /// The narrowest class that the tree is in.
    pub fn class(&self) -> Class {
        self.view.class
    }

    /// The total length of the edges.
    pub fn cost(&self) -> u128 {
        self.view.shape.cost
    }

    /// The cost of the revealed vertices' minimum spanning tree.
    pub fn mst(&self) -> u128 {
        self.mst
    }

    /// The vertex that `v` hangs from.
    pub fn parent(&self, v: Vertex) -> Option<Vertex> {
        Some(self.world.vertices[self.view.shape.parent(self.world.rank(v)?)?])
    }

    /// The length of the edge from `v` to its parent.
    pub fn length(&self, v: Vertex) -> Ticks {
        self.world.rank(v).map_or(0, |x| self.view.shape.spots[x].length)
    }

    /// The agents on `v`.
    pub fn agents(&self, v: Vertex) -> u64 {
        self.world.rank(v).map_or(0, |x| self.view.shape.spots[x].agents)
    }

    /// The agents at or below `v`.
    pub fn load(&self, v: Vertex) -> u64 {
        self.world.rank(v).map_or(0, |x| self.view.loads[x])
    }

    /// Whether `v` has no child and its edge carries one agent.
    pub fn is_leaf(&self, v: Vertex) -> bool {
        self.world.rank(v).is_some_and(|x| self.view.is_leaf(x))
    }

    /// What an agent at `v` pays.
    pub fn share(&self, v: Vertex) -> Rational {
        let path = self.world.rank(v).into_iter().flat_map(|x| self.view.shape.path(x));
        sum(&path.map(|x| self.view.share(x)).filter(|part| part.0 > 0).collect::<Vec<_>>())
    }

    /// The cut that the edge above `v` charges.
    pub fn charge(&self, v: Vertex) -> Option<Cut> {
        let (j, centre) = self.view.cuts[self.world.rank(v)?]?;
        Some(Cut::new(Level::new(j as i16), self.world.vertices[centre]))
    }

    /// Every improving tree-follow move, as its mover and its target, in reveal order.
    pub fn improving_moves(&self) -> impl Iterator<Item = (Vertex, Vertex)> + use<'a> {
        let vertices = self.revealed();
        self.view.moves.iter().map(|&(u, v, _)| (vertices[u], vertices[v]))
    }
}
