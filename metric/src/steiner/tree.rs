//! A Steiner tree, laid out so that each subtree is one stretch of a list.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::bounds::NamedEdge;
use super::budget::{Budget, HEAP_STEPS};
use super::links::Links;
use crate::Ticks;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub(super) vertex: usize,
    /// The place of its parent, and the length of the edge to it. Both are zero for the root.
    pub(super) parent: usize,
    pub(super) length: Ticks,
    /// The nodes in its subtree.
    size: usize,
}

/// A tree that joins the terminals, and has no other leaves.
pub(super) struct Tree {
    /// Each node comes just before the others of its subtree. A node's index is its *place*.
    pub(super) nodes: Vec<Node>,
    /// By vertex.
    pub(super) places: Vec<Option<usize>>,
    pub(super) cost: u128,
}

impl Tree {
    /// A minimum spanning tree of some vertices, less the branches that hold no terminal. The edges
    /// among the vertices must join the terminals.
    pub(super) fn spanning(
        links: &Links,
        vertices: impl IntoIterator<Item = usize>,
        budget: &mut Budget,
    ) -> Self {
        let mut found = prim(links, vertices, budget);
        for index in (0..found.len()).rev() {
            let Node { vertex, parent, size, .. } = found[index];
            if size > 0 || links.is_terminal[vertex] {
                found[index].size += 1;
                if index > 0 {
                    found[parent].size += size + 1;
                }
            }
        }
        let mut nodes = vec![Node::default(); found[0].size];
        let mut places = vec![None; links.vertex_count()];
        // By index in `found`: the place of the node, and that of its next child.
        let (mut own, mut free) = (vec![0; found.len()], vec![0; found.len()]);
        for (index, &node) in found.iter().enumerate().filter(|(_, node)| node.size > 0) {
            own[index] = free[node.parent];
            free[node.parent] += node.size;
            free[index] = own[index] + 1;
            nodes[own[index]] = Node { parent: own[node.parent], ..node };
            places[node.vertex] = Some(own[index]);
        }
        let cost = nodes.iter().map(|node| u128::from(node.length)).sum();
        Self { nodes, places, cost }
    }

    pub(super) fn subtree(&self, place: usize) -> Range<usize> {
        place..place + self.nodes[place].size
    }

    pub(super) fn children(&self, place: usize) -> impl Iterator<Item = usize> {
        let end = self.subtree(place).end;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(place + 1), move |&child| within(self.subtree(child).end))
    }

    pub(super) fn named(&self, links: &Links) -> Vec<NamedEdge> {
        let name = |place: usize| links.names[self.nodes[place].vertex];
        let edge =
            |place: usize| (name(self.nodes[place].parent), name(place), self.nodes[place].length);
        (1..self.nodes.len()).map(edge).collect()
    }
}

/// Nodes in the order in which Prim's algorithm takes them, with parents as indices in that order.
fn prim(
    links: &Links,
    vertices: impl IntoIterator<Item = usize>,
    budget: &mut Budget,
) -> Vec<Node> {
    // For each vertex that is yet to be taken, its shortest edge to those that are.
    let mut shortest = vec![None; links.vertex_count()];
    vertices.into_iter().for_each(|v| shortest[v] = Some(Ticks::MAX));
    budget.spend(links.vertex_count());
    let (mut nodes, mut offers) = (Vec::new(), BinaryHeap::new());
    offers.push(Reverse((0, links.terminals[0], 0)));
    while let Some(Reverse((length, vertex, parent))) = offers.pop() {
        budget.spend(HEAP_STEPS);
        if shortest[vertex].take().is_none() {
            continue;
        }
        budget.spend(links.leaving(vertex).len());
        for arc in &links.arcs[links.leaving(vertex)] {
            if Some(arc.length) < shortest[arc.head] {
                shortest[arc.head] = Some(arc.length);
                offers.push(Reverse((arc.length, arc.head, nodes.len())));
            }
        }
        nodes.push(Node { vertex, parent, length, size: 0 });
    }
    nodes
}
