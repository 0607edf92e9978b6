//! The fixed part of the search among points: a k-d tree, with three levels of it merged into each node.
//!
//! A node tests its eight children at once, in single floats that the compiler can vectorise. Those only
//! rule out what their margin allows, and the distance itself decides the rest.

use crate::Vertex;
use crate::geometry::{Place, Ruler};

pub(super) const WIDTH: usize = 8;

/// A number for each child of a node.
pub(super) type Lanes = [f32; WIDTH];

/// A gap is rounded three times, each by at most 2^-24 of itself and its node's extent together. Boxes are
/// widened by this part of that extent, and spans by this part of themselves.
const MARGIN: f32 = 1.0 / (1 << 20) as f32;

#[derive(Debug)]
pub(crate) struct Boxes {
    pub(super) ruler: Ruler,
    /// The points by slot. Leaf `i` holds slots `WIDTH * i` onward.
    pub(super) points: Vec<(Place, Vertex)>,
    pub(super) slots: Vec<u32>,
    /// Level by level, from the leaves to the root.
    pub(super) nodes: Vec<Node>,
    pub(super) leaves: usize,
    is_flat: bool,
}

/// The fields are in this order so that a search in the plane reads no more memory than it needs.
#[derive(Debug)]
#[repr(C)]
pub(super) struct Node {
    origin: Place,
    /// A node, or for a leaf a slot.
    pub(super) first_child: u32,
    /// The root is its own parent.
    pub(super) parent: u32,
    is_one_place: bool,
    /// By axis, the low and the high side of each child's box. They are measured from the origin, so that
    /// they are as fine as the node is small.
    sides: [[Lanes; 2]; 3],
}

/// A box, as its lowest and its highest corner.
type Corners = [Place; 2];

fn around(boxes: impl Iterator<Item = Corners>) -> Corners {
    boxes.fold([[i64::MAX; 3], [i64::MIN; 3]], |[low, high], [other_low, other_high]| {
        [[0, 1, 2].map(|i| low[i].min(other_low[i])), [0, 1, 2].map(|i| high[i].max(other_high[i]))]
    })
}

/// A float that is above every computed gap whose true value is under `span`.
#[inline]
pub(super) fn widened(span: u64) -> f32 {
    // No gap comes near 2^63, and signed numbers convert faster.
    span.min(i64::MAX as u64) as i64 as f32 * (1.0 + MARGIN)
}

impl Node {
    /// Where all the points below it lie, if they lie in one place.
    #[inline]
    pub(super) fn only_place(&self) -> Option<&Place> {
        self.is_one_place.then_some(&self.origin)
    }

    fn new(children: &[Corners], first_child: usize) -> (Self, Corners) {
        let [origin, far] = around(children.iter().copied());
        let mut sides = [[[0.0; WIDTH]; 2]; 3];
        for (axis, [lows, highs]) in sides.iter_mut().enumerate() {
            let measured = |place: &Place| (place[axis] - origin[axis]) as f32;
            let margin = MARGIN * measured(&far);
            for (lane, [low, high]) in children.iter().enumerate() {
                (lows[lane], highs[lane]) = (measured(low) - margin, measured(high) + margin);
            }
        }
        (
            Self {
                origin,
                first_child: first_child as u32,
                parent: 0,
                is_one_place: origin == far,
                sides,
            },
            [origin, far],
        )
    }
}

impl Boxes {
    pub(crate) fn new(ruler: Ruler, places: &[Place]) -> Self {
        let mut points: Vec<_> = places.iter().copied().zip(Vertex::all(places.len())).collect();
        split(&mut points);
        let mut slots = vec![0; places.len()];
        for (slot, (_, v)) in points.iter().enumerate() {
            slots[v.index()] = slot as u32;
        }
        let leaves = places.len().div_ceil(WIDTH);
        let mut nodes = Vec::<Node>::with_capacity(leaves + leaves / (WIDTH - 1) + WIDTH);
        let mut level: Vec<Corners> = points.iter().map(|&(place, _)| [place; 2]).collect();
        let mut first_below = 0;
        while level.len() > 1 || (nodes.is_empty() && !level.is_empty()) {
            let first = nodes.len();
            let group = |(i, children): (usize, &[Corners])| {
                let (node, corners) = Node::new(children, first_below + WIDTH * i);
                nodes.push(node);
                corners
            };
            level = level.chunks(WIDTH).enumerate().map(group).collect();
            for (i, child) in nodes[first_below..first].iter_mut().enumerate() {
                child.parent = (first + i / WIDTH) as u32;
            }
            first_below = first;
        }
        if let Some(root) = nodes.last_mut() {
            root.parent = first_below as u32;
        }
        let is_flat = places.iter().all(|place| place[2] == 0);
        Self { ruler, points, slots, nodes, leaves, is_flat }
    }

    /// The leaf that holds `v`, and its lane there; then each node above, with the lane of the one before.
    #[inline]
    pub(super) fn climb(&self, v: Vertex) -> impl Iterator<Item = (usize, usize)> + '_ {
        let slot = self.slots[v.index()] as usize;
        std::iter::successors(Some((slot / WIDTH, slot % WIDTH)), |&(node, _)| {
            let parent = self.nodes[node].parent as usize;
            (parent != node).then(|| (parent, node - self.nodes[parent].first_child as usize))
        })
    }

    /// For each child of a node, the largest coordinate difference between a place and the child's box.
    #[inline(always)]
    pub(super) fn gaps(&self, node: usize, place: &Place) -> Lanes {
        let Node { origin, sides, .. } = &self.nodes[node];
        let mut gaps = [0.0; WIDTH];
        let mut widen = |axis: usize| {
            // Coordinates are within ±10^17, so no difference wraps.
            let (at, [lows, highs]) = (place[axis].wrapping_sub(origin[axis]) as f32, &sides[axis]);
            for lane in 0..WIDTH {
                gaps[lane] = larger(gaps[lane], larger(lows[lane] - at, at - highs[lane]));
            }
        };
        widen(0);
        widen(1);
        if !self.is_flat {
            widen(2);
        }
        gaps
    }
}

/// Unlike `f32::max`, this takes no care over NaN, and is one instruction.
#[inline(always)]
pub(super) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Orders points so that each aligned run of a power of two, from a leaf up, is a cell of a k-d tree.
fn split(points: &mut [(Place, Vertex)]) {
    if points.len() <= WIDTH {
        return;
    }
    let [low, high] = around(points.iter().map(|&(place, _)| [place; 2]));
    let axis = (0..3).max_by_key(|&i| high[i] - low[i]).unwrap_or(0);
    let middle = points.len().next_power_of_two() / 2;
    points.select_nth_unstable_by_key(middle, |&(place, v)| (place[axis], v));
    let (left, right) = points.split_at_mut(middle);
    split(left);
    split(right);
}
