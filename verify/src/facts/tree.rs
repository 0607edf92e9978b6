//! The routing tree as the records describe it, and what its agents pay.

use std::cmp::Ordering;
use std::iter::{once, successors};

use shapcast_metric::Ticks;

use super::arithmetic::{Arithmetic, Part, Parts};
use super::revealed::ROOT;

/// A new edge from a vertex of the tree to a new parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Swap {
    pub(crate) vertex: usize,
    pub(crate) to: usize,
    pub(crate) length: Ticks,
}

/// A vertex, with the edge above it. One outside the tree is the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) parent: Option<u32>,
    pub(crate) length: Ticks,
    pub(crate) agents: u64,
    /// The agents at or below it.
    pub(crate) load: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
    pub(crate) cost: u128,
}

impl Tree {
    /// The tree with these parents, lengths and agents. It works out the loads.
    pub(crate) fn new(mut nodes: Vec<Node>) -> Self {
        let mut waiting = vec![0u32; nodes.len()];
        for node in &mut nodes {
            node.load = node.agents;
            if let Some(parent) = node.parent {
                waiting[parent as usize] += 1;
            }
        }
        let mut complete: Vec<_> = (0..nodes.len()).filter(|&x| waiting[x] == 0).collect();
        while let Some(x) = complete.pop() {
            let Some(parent) = nodes[x].parent.map(|parent| parent as usize) else { continue };
            nodes[parent].load += nodes[x].load;
            waiting[parent] -= 1;
            if waiting[parent] == 0 {
                complete.push(parent);
            }
        }
        Self { cost: nodes.iter().map(|node| u128::from(node.length)).sum(), nodes }
    }

    #[inline]
    pub(crate) fn parent(&self, x: usize) -> Option<usize> {
        self.nodes[x].parent.map(|parent| parent as usize)
    }

    #[inline]
    pub(crate) fn contains(&self, x: usize) -> bool {
        x == ROOT || self.nodes.get(x).is_some_and(|node| node.parent.is_some())
    }

    /// Every child has an agent at or below it, so a vertex with its only agent on it has no child.
    #[inline]
    pub(crate) fn is_leaf(&self, x: usize) -> bool {
        x != ROOT && self.nodes[x].agents == 1 && self.nodes[x].load == 1
    }

    /// `x`, and every vertex above it.
    #[inline]
    pub(crate) fn path(&self, x: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        successors(Some(x), |&at| self.parent(at))
    }

    /// Whether `x` is `top` or below it. Loads never fall on the way up, which ends the walk early.
    #[inline]
    pub(crate) fn is_under(&self, x: usize, top: usize) -> bool {
        self.path(x)
            .take_while(|&at| self.nodes[at].load <= self.nodes[top].load)
            .any(|at| at == top)
    }

    /// The lowest common ancestor of two vertices of the tree. The one with less load cannot be it.
    #[inline]
    pub(crate) fn common_ancestor(&self, mut x: usize, mut y: usize) -> usize {
        loop {
            let load = self.nodes[x].load;
            match load.cmp(&self.nodes[y].load) {
                Ordering::Less => x = self.parent(x).unwrap_or(ROOT),
                Ordering::Greater => y = self.parent(y).unwrap_or(ROOT),
                Ordering::Equal if self.is_under(x, y) => return y,
                Ordering::Equal if self.is_under(y, x) => return x,
                Ordering::Equal => {
                    x = self.path(x).find(|&at| self.nodes[at].load != load).unwrap_or(ROOT);
                }
            }
        }
    }

    /// The edge above `x`, with its load.
    #[inline]
    pub(crate) fn edge(&self, x: usize) -> Part {
        Part { length: self.nodes[x].length, agents: self.nodes[x].load }
    }

    /// What an agent pays from `x` up to its ancestor `top`.
    #[inline]
    pub(crate) fn pay(&self, x: usize, top: usize) -> impl Parts + '_ {
        self.path(x).take_while(move |&at| at != top).map(|at| self.edge(at))
    }

    /// What one more agent would pay to reach `top`, by a new edge to `x` and then the tree.
    #[inline]
    pub(crate) fn enter(&self, length: Ticks, x: usize, top: usize) -> impl Parts + '_ {
        once(Part::alone(length)).chain(self.pay(x, top).map(Part::joined))
    }

    /// What the first agent to swap would pay, and pays now, up to where its two ways meet; `None` if
    /// the target is at or below the mover.
    #[inline]
    pub(crate) fn sides(&self, swap: Swap) -> Option<(impl Parts + '_, impl Parts + '_)> {
        let top = self.common_ancestor(swap.vertex, swap.to);
        (top != swap.vertex)
            .then(|| (self.enter(swap.length, swap.to, top), self.pay(swap.vertex, top)))
    }

    #[inline]
    pub(crate) fn improves(&self, swap: Swap, arithmetic: Arithmetic) -> bool {
        self.sides(swap).is_some_and(|(new, old)| arithmetic.compare(new, old).is_lt())
    }

    /// As [`Tree::sides`], but as if the agent now paid for all of the mover's edge.
    #[inline]
    pub(crate) fn sides_alone(&self, swap: Swap) -> Option<(impl Parts + '_, impl Parts + '_)> {
        let own_edge = Part::alone(self.nodes[swap.vertex].length);
        self.sides(swap).map(|(new, old)| (new, once(own_edge).chain(old.skip(1))))
    }

    /// Whether the swap would improve if the agent paid for all of the mover's edge. In the words of the
    /// proof, the mover then does not *resist* the target.
    #[inline]
    pub(crate) fn tempts(&self, swap: Swap, arithmetic: Arithmetic) -> bool {
        self.sides_alone(swap).is_some_and(|(new, old)| arithmetic.compare(new, old).is_lt())
    }

    /// Hangs a vertex from a new parent, with all below it. A vertex outside the tree enters it.
    pub(crate) fn swap(&mut self, Swap { vertex, to, length }: Swap) {
        let old = self.nodes[vertex];
        if let Some(parent) = self.parent(vertex) {
            let top = Some(self.common_ancestor(vertex, to));
            self.change_loads(to, top, |load| load + old.load);
            self.change_loads(parent, top, |load| load - old.load);
        }
        self.nodes[vertex] = Node { parent: Some(to as u32), length, ..old };
        self.cost = self.cost + u128::from(length) - u128::from(old.length);
    }

    pub(crate) fn arrive(&mut self, x: usize, agents: u64) {
        self.nodes[x].agents += agents;
        self.change_loads(x, None, |load| load + agents);
    }

    pub(crate) fn depart(&mut self, x: usize, agents: u64) {
        self.nodes[x].agents -= agents;
        self.change_loads(x, None, |load| load - agents);
    }

    /// Changes the loads from `x` up to below `top`, and drops the vertices that are left with none.
    fn change_loads(&mut self, x: usize, top: Option<usize>, change: impl Fn(u64) -> u64) {
        let mut next = Some(x);
        while let Some(at) = next.filter(|_| next != top) {
            next = self.parent(at);
            let node = &mut self.nodes[at];
            node.load = change(node.load);
            if node.load == 0 {
                self.cost -= u128::from(std::mem::take(node).length);
            }
        }
    }
}
