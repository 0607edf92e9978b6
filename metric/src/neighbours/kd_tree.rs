//! Neighbour search for points.
//!
//! The tree is built once over all the points, and members are switched on and off. It is written
//! here because the reverse search needs each node to know the longest reach below it, which the
//! spatial index crates have no place for.

use std::sync::Arc;

use super::bits::ones;
use super::boxes::{Boxes, Lanes, WIDTH, larger, widened};
use crate::geometry::Place;
use crate::{MAX_DISTANCE, Ticks, Vertex};

#[derive(Clone, Debug)]
pub(crate) struct KdTree {
    boxes: Arc<Boxes>,
    /// For each node, one bit for each child that is a member or has one below it.
    members: Vec<u8>,
    /// By slot; and by node, the widened span of the longest reach in each child. Both stay empty until a
    /// reach is set.
    reaches: Vec<Ticks>,
    spans: Vec<Lanes>,
}

impl KdTree {
    pub(crate) fn new(boxes: Arc<Boxes>) -> Self {
        let members = vec![0; boxes.nodes.len()];
        Self { boxes, members, reaches: Vec::new(), spans: Vec::new() }
    }

    pub(crate) fn insert(&mut self, v: Vertex) {
        for (node, lane) in self.boxes.climb(v) {
            let before = self.members[node];
            self.members[node] |= 1 << lane;
            if before != 0 {
                break;
            }
        }
    }

    pub(crate) fn remove(&mut self, v: Vertex) {
        if !self.reaches.is_empty() {
            self.set_reach(v, 0);
        }
        for (node, lane) in self.boxes.climb(v) {
            self.members[node] &= !(1 << lane);
            if self.members[node] != 0 {
                break;
            }
        }
    }

    pub(super) fn set_reach(&mut self, v: Vertex, reach: Ticks) {
        if self.reaches.is_empty() {
            self.reaches = vec![0; self.boxes.points.len()];
            self.spans = vec![[0.0; WIDTH]; self.members.len()];
        }
        self.reaches[self.boxes.slots[v.index()] as usize] = reach;
        let mut span = widened(self.boxes.ruler.span(reach));
        for (node, lane) in self.boxes.climb(v) {
            if self.spans[node][lane] == span {
                break;
            }
            self.spans[node][lane] = span;
            span = self.spans[node].into_iter().fold(0.0, larger);
        }
    }

    fn place(&self, v: Vertex) -> Place {
        self.boxes.points[self.boxes.slots[v.index()] as usize].0
    }

    pub(crate) fn search(
        &self,
        from: Vertex,
        bound: Ticks,
        visit: impl FnMut(Vertex, Ticks) -> Ticks,
    ) {
        let span = widened(self.boxes.ruler.span(bound));
        let mut search = Search { tree: self, place: self.place(from), bound, span, visit };
        for (node, lane) in self.boxes.climb(from) {
            let searched = if node < self.boxes.leaves { 0 } else { 1 << lane };
            search.descend(node, self.members[node] & !searched);
        }
    }

    pub(super) fn reaching(&self, to: Vertex, spare: Ticks, visit: impl FnMut(Vertex, Ticks)) {
        if !self.reaches.is_empty() {
            // A span grows by at least one for each tick, until it is far past any gap.
            let spare_span = spare.min(MAX_DISTANCE) as f32;
            let mut search =
                ReverseSearch { tree: self, place: self.place(to), spare, spare_span, visit };
            search.descend(self.members.len() - 1);
        }
    }
}

/// One bit for each lane that passes a test.
#[inline(always)]
fn lanes_where(passes: impl Fn(usize) -> bool) -> u8 {
    let mut bits = 0;
    for lane in 0..WIDTH {
        bits |= u8::from(passes(lane)) << lane;
    }
    bits
}

/// A search for the members around a place, whose bound may shrink as it goes.
struct Search<'a, F> {
    tree: &'a KdTree,
    place: Place,
    bound: Ticks,
    span: f32,
    visit: F,
}

impl<F: FnMut(Vertex, Ticks) -> Ticks> Search<'_, F> {
    /// Searches these children of a node.
    fn descend(&mut self, node: usize, children: u8) {
        let boxes = &*self.tree.boxes;
        // A gap is less than a distance, so gaps alone would leave each point of a crowded site to be tried.
        if let Some(site) = boxes.nodes[node].only_place()
            && boxes.ruler.distance(&self.place, site) >= self.bound
        {
            return;
        }
        let (gaps, first) = (boxes.gaps(node, &self.place), boxes.nodes[node].first_child as usize);
        let mut left = children & lanes_where(|lane| gaps[lane] < self.span);
        if node < boxes.leaves {
            for lane in ones(left) {
                if gaps[lane] < self.span {
                    self.meet(first + lane);
                }
            }
            return;
        }
        // The nearest child goes first, since it is likeliest to shrink the bound.
        while let Some(lane) = ones(left).min_by_key(|&lane| gaps[lane].to_bits() as i32)
            && gaps[lane] < self.span
        {
            left &= !(1 << lane);
            self.descend(first + lane, self.tree.members[first + lane]);
        }
    }

    #[inline]
    fn meet(&mut self, slot: usize) {
        let Boxes { ruler, points, .. } = &*self.tree.boxes;
        let (other, v) = &points[slot];
        let distance = ruler.distance(&self.place, other);
        if distance < self.bound {
            let bound = (self.visit)(*v, distance);
            if bound < self.bound {
                (self.bound, self.span) = (bound, widened(ruler.span(bound)));
            }
        }
    }
}

/// A search for the members that reach a place with more than `spare` left.
struct ReverseSearch<'a, F> {
    tree: &'a KdTree,
    place: Place,
    spare: Ticks,
    spare_span: f32,
    visit: F,
}

impl<F: FnMut(Vertex, Ticks)> ReverseSearch<'_, F> {
    fn descend(&mut self, node: usize) {
        let KdTree { boxes, reaches, spans, .. } = self.tree;
        let (gaps, first) = (boxes.gaps(node, &self.place), boxes.nodes[node].first_child as usize);
        let spans = &spans[node];
        let near = ones(lanes_where(|lane| gaps[lane] + self.spare_span < spans[lane]));
        if node >= boxes.leaves {
            return near.for_each(|lane| self.descend(first + lane));
        }
        for slot in near.map(|lane| first + lane) {
            let (other, v) = &boxes.points[slot];
            let distance = boxes.ruler.distance(&self.place, other);
            if distance < reaches[slot].saturating_sub(self.spare) {
                (self.visit)(*v, distance);
            }
        }
    }
}
