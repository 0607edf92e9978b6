//! Neighbour search for points.
//!
//! The tree is built once over all the points, and members are switched on and off. It is written
//! here because the reverse search needs each node to know the longest reach below it, which the
//! spatial index crates have no place for. Pruning uses integers alone.

use std::sync::Arc;

use crate::geometry::{Place, Ruler};
use crate::{Ticks, Vertex};

const LEAF: usize = 8;

/// The fixed part: a complete binary tree in heap order, with node 1 as its root.
#[derive(Debug)]
pub(crate) struct Boxes {
    ruler: Ruler,
    /// The points in leaf order. Leaf `i` holds slots `LEAF * i` onward.
    points: Vec<(Place, Vertex)>,
    slots: Vec<u32>,
    corners: Vec<[Place; 2]>,
    first_leaf: usize,
}

impl Boxes {
    pub(crate) fn new(ruler: Ruler, places: &[Place]) -> Self {
        let mut points: Vec<_> = places.iter().copied().zip(Vertex::all(places.len())).collect();
        let first_leaf = places.len().div_ceil(LEAF).next_power_of_two();
        let mut corners = vec![[Place::default(); 2]; 2 * first_leaf];
        split(&mut points, 1, LEAF * first_leaf, &mut corners);
        let mut slots = vec![0; places.len()];
        for (slot, (_, v)) in points.iter().enumerate() {
            slots[v.index()] = slot as u32;
        }
        Self { ruler, points, slots, corners, first_leaf }
    }

    /// The largest coordinate difference between a place and the nearest part of a node's box.
    #[inline]
    fn gap(&self, node: usize, place: &Place) -> u64 {
        let [low, high] = &self.corners[node];
        // Coordinates are within ±10^17, so no difference wraps.
        let gap = |i: usize| low[i].wrapping_sub(place[i]).max(place[i].wrapping_sub(high[i]));
        gap(0).max(gap(1)).max(gap(2)).max(0) as u64
    }

    /// The distance from a place to the point in a slot, if it is below `bound`, which spans `span`.
    #[inline]
    fn closer(&self, slot: usize, place: &Place, bound: Ticks, span: u64) -> Option<Ticks> {
        let other = &self.points[slot].0;
        let gap = |i: usize| other[i].abs_diff(place[i]);
        (gap(0).max(gap(1)).max(gap(2)) < span)
            .then(|| self.ruler.distance(place, other))
            .filter(|&distance| distance < bound)
    }
}

fn split(points: &mut [(Place, Vertex)], node: usize, room: usize, corners: &mut [[Place; 2]]) {
    let Some(&(first, _)) = points.first() else { return };
    let [low, high] = points.iter().fold([first; 2], |[low, high], (place, _)| {
        [[0, 1, 2].map(|i| low[i].min(place[i])), [0, 1, 2].map(|i| high[i].max(place[i]))]
    });
    corners[node] = [low, high];
    if room > LEAF {
        let middle = points.len().min(room / 2);
        if middle < points.len() {
            let axis = (0..3).max_by_key(|&i| high[i] - low[i]).unwrap_or(0);
            points.select_nth_unstable_by_key(middle, |&(place, v)| (place[axis], v));
        }
        let (left, right) = points.split_at_mut(middle);
        split(left, 2 * node, room / 2, corners);
        split(right, 2 * node + 1, room / 2, corners);
    }
}

#[derive(Clone, Debug)]
pub(crate) struct KdTree {
    boxes: Arc<Boxes>,
    /// For a leaf, one bit for each slot that is a member; for other nodes, not zero if any is below.
    members: Vec<u8>,
    /// By slot, and the span of the longest reach by node. Both stay empty until a reach is set.
    reaches: Vec<Ticks>,
    spans: Vec<u64>,
}

impl KdTree {
    pub(crate) fn new(boxes: Arc<Boxes>) -> Self {
        let members = vec![0; boxes.corners.len()];
        Self { boxes, members, reaches: Vec::new(), spans: Vec::new() }
    }

    /// The slot of a vertex, and its leaf.
    fn locate(&self, v: Vertex) -> (usize, usize) {
        let slot = self.boxes.slots[v.index()] as usize;
        (slot, self.boxes.first_leaf + slot / LEAF)
    }

    pub(crate) fn insert(&mut self, v: Vertex) {
        let (slot, mut node) = self.locate(v);
        self.members[node] |= 1 << (slot % LEAF);
        while node > 1 && self.members[node / 2] == 0 {
            node /= 2;
            self.members[node] = 1;
        }
    }

    pub(crate) fn remove(&mut self, v: Vertex) {
        if !self.reaches.is_empty() {
            self.set_reach(v, 0);
        }
        let (slot, mut node) = self.locate(v);
        self.members[node] &= !(1 << (slot % LEAF));
        while node > 1 && self.members[node] | self.members[node ^ 1] == 0 {
            node /= 2;
            self.members[node] = 0;
        }
    }

    pub(super) fn set_reach(&mut self, v: Vertex, reach: Ticks) {
        self.reaches.resize(LEAF * self.boxes.first_leaf, 0);
        self.spans.resize(self.members.len(), 0);
        let (slot, mut node) = self.locate(v);
        self.reaches[slot] = reach;
        let longest = self.reaches[slot - slot % LEAF..][..LEAF].iter().fold(0, |a, &b| b.max(a));
        let mut span = self.boxes.ruler.span(longest);
        while node > 0 && self.spans[node] != span {
            self.spans[node] = span;
            span = span.max(self.spans[node ^ 1]);
            node /= 2;
        }
    }

    /// The slots of a leaf's members.
    #[inline]
    fn leaf(&self, node: usize) -> impl Iterator<Item = usize> {
        let (mut bits, first) = (self.members[node], LEAF * (node - self.boxes.first_leaf));
        std::iter::from_fn(move || {
            let slot = (bits != 0).then(|| first + bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            slot
        })
    }

    pub(crate) fn search(
        &self,
        from: Vertex,
        mut bound: Ticks,
        mut visit: impl FnMut(Vertex, Ticks) -> Ticks,
    ) {
        let boxes = &*self.boxes;
        let (slot, home) = self.locate(from);
        let place = &boxes.points[slot].0;
        let mut span = boxes.ruler.span(bound);
        let mut stack = Stack::around(home);
        while let Some(node) = stack.pop() {
            if self.members[node] == 0 || boxes.gap(node, place) >= span {
                continue;
            }
            if node < boxes.first_leaf {
                let right_first = boxes.gap(2 * node + 1, place) < boxes.gap(2 * node, place);
                stack.push(2 * node + usize::from(!right_first));
                stack.push(2 * node + usize::from(right_first));
                continue;
            }
            for slot in self.leaf(node) {
                if let Some(distance) = boxes.closer(slot, place, bound, span) {
                    bound = bound.min(visit(boxes.points[slot].1, distance));
                    span = boxes.ruler.span(bound);
                }
            }
        }
    }

    pub(super) fn reaching(&self, to: Vertex, mut visit: impl FnMut(Vertex, Ticks)) {
        if self.reaches.is_empty() {
            return;
        }
        let boxes = &*self.boxes;
        let (slot, home) = self.locate(to);
        let place = &boxes.points[slot].0;
        let mut stack = Stack::around(home);
        while let Some(node) = stack.pop() {
            if boxes.gap(node, place) >= self.spans[node] {
                continue;
            }
            if node < boxes.first_leaf {
                stack.push(2 * node);
                stack.push(2 * node + 1);
                continue;
            }
            for slot in self.leaf(node) {
                let reach = self.reaches[slot];
                if let Some(distance) = boxes.closer(slot, place, reach, boxes.ruler.span(reach)) {
                    visit(boxes.points[slot].1, distance);
                }
            }
        }
    }
}

/// The nodes left to search: a leaf first, then the sibling of each node on its way to the root.
struct Stack {
    nodes: [u32; 32],
    len: usize,
    climbed: usize,
}

impl Stack {
    #[inline]
    fn around(leaf: usize) -> Self {
        let mut stack = Self { nodes: [0; 32], len: 0, climbed: leaf };
        stack.push(leaf);
        stack
    }

    #[inline]
    fn push(&mut self, node: usize) {
        self.nodes[self.len] = node as u32;
        self.len += 1;
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        if self.len > 0 {
            self.len -= 1;
            return Some(self.nodes[self.len] as usize);
        }
        let node = self.climbed;
        self.climbed /= 2;
        (node > 1).then_some(node ^ 1)
    }
}
