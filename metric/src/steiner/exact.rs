//! Dreyfus and Wagner's dynamic programme, over only those subtrees that could be in a better tree.
//!
//! A *label* is the cheapest tree found that joins a vertex to a set of terminals, none of them the
//! root. Sets are taken by size: two smaller labels merge at a vertex, and a search moves the result
//! along edges. Two tests drop a label, and neither drops a subtree of an optimal tree within the gap.
//!
//! - The moats bound the rest of the tree. With `excess` what the label costs beyond the depths that it
//!   descends in its own terminals' moats, the whole costs at least the dual bound, plus the excess,
//!   plus what is unpaid from the root to the vertex.
//! - The label costs more than some way of tying its terminals to the others, which could replace it
//!   (Hougardy, Silvanus and Vygen).

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::ascent::Dual;
use super::budget::{Budget, HEAP_STEPS};
use super::dijkstra::Dijkstra;
use super::links::Links;
use super::tree::Tree;

/// Terminals, one bit each.
type Set = u64;

/// Whatever the budget, labels and tables each stay within about half a gigabyte.
const MOST_ENTRIES: usize = 1 << 23;
/// The steps charged for a look into a hash map.
const HASH_STEPS: usize = 4;

pub(super) enum Outcome {
    Optimal(Tree),
    /// Every tree costs at least the dual bound plus the gap.
    NoneWithinGap,
    TooMuchWork,
}

#[derive(Clone, Copy)]
struct Label {
    set: Set,
    excess: u64,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Terminal,
    /// From the label of the same set at this vertex.
    Moved(usize),
    /// From the labels here of this part of the set, and of the rest.
    Merged(Set),
}

/// A forest that ties each terminal of some set to one of the `anchors`, which are outside the set.
#[derive(Clone, Copy)]
struct Tie {
    cost: u128,
    anchors: Set,
}

/// What the search needs to know of a vertex and a terminal.
#[derive(Clone, Copy, Default)]
struct Pair {
    distance: u128,
    depth: u128,
}

/// The tables that searches with different gaps share.
pub(super) struct Programme<'a> {
    links: &'a Links,
    root: usize,
    /// The set of all terminals but the root.
    goal: Set,
    /// A row for each vertex, with a column for each terminal.
    pairs: Vec<Pair>,
    from_root: Vec<u128>,
}

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

impl<'a> Programme<'a> {
    /// Whether the terminals fit in a set, and the tables in memory.
    pub(super) fn fits(links: &Links) -> bool {
        let width = links.terminals.len();
        width <= Set::BITS as usize && links.vertex_count() * width <= MOST_ENTRIES
    }

    /// The tables of a graph that fits. None if the budget does not cover them.
    pub(super) fn new(links: &'a Links, dual: &Dual, budget: &mut Budget) -> Option<Self> {
        let (count, width) = (links.vertex_count(), links.terminals.len());
        let steps = width.saturating_mul(links.arcs.len() + 2 * HEAP_STEPS * count);
        if !budget.covers(steps) {
            return None;
        }
        let (mut pairs, mut goal) = (vec![Pair::default(); count * width], 0);
        for (column, &terminal) in links.terminals.iter().enumerate() {
            let search = Dijkstra::run(links, [terminal], |arc| links.arcs[arc].length, budget);
            for (v, &distance) in search.distances.iter().enumerate() {
                pairs[v * width + column].distance = distance;
            }
            for &(v, depth) in &dual.moats[column] {
                pairs[v * width + column].depth = depth;
            }
            goal |= Set::from(terminal != dual.root) << column;
        }
        let from_root = dual.unpaid_from_root(links, budget);
        Some(Self { links, root: dual.root, goal, pairs, from_root })
    }

    /// Looks for an optimal tree among those that cost less than the dual bound plus `gap`.
    pub(super) fn search(&self, gap: u64, budget: &mut Budget) -> Outcome {
        let mut search = Search {
            programme: self,
            room: self
                .from_root
                .iter()
                .map(|&way| u128::from(gap).saturating_sub(way) as u64)
                .collect(),
            labels: Vec::new(),
            label_count: 0,
            ties: FxHashMap::default(),
            paths: Dijkstra::new(self.links),
            origins: vec![Origin::Terminal; self.links.vertex_count()],
        };
        if (1..=self.goal.count_ones() as usize).any(|size| search.add_size(size, budget).is_none())
        {
            return Outcome::TooMuchWork;
        }
        match search.vertices_of(self.goal, self.root) {
            Some(vertices) => Outcome::Optimal(Tree::spanning(self.links, vertices, budget)),
            None => Outcome::NoneWithinGap,
        }
    }

    fn row(&self, v: usize) -> &[Pair] {
        let width = self.links.terminals.len();
        &self.pairs[v * width..][..width]
    }

    fn depth(&self, set: Set, v: usize) -> u128 {
        let row = self.row(v);
        members(set).map(|column| row[column].depth).sum()
    }

    /// A shortest path from `v` to a terminal outside the set.
    fn way_out(&self, set: Set, v: usize) -> Tie {
        let outside = self.row(v).iter().enumerate().filter(|&(column, _)| set >> column & 1 == 0);
        let (column, pair) =
            outside.min_by_key(|(_, pair)| pair.distance).expect("the root is outside");
        Tie { cost: pair.distance, anchors: 1 << column }
    }
}

struct Search<'a> {
    programme: &'a Programme<'a>,
    /// For each vertex, the excess that its labels must stay below.
    room: Vec<u64>,
    /// By the size of the set less one, then by vertex, then from the least excess up.
    labels: Vec<Vec<Vec<Label>>>,
    label_count: usize,
    /// The cheapest known, for each set that has a label.
    ties: FxHashMap<Set, Tie>,
    paths: Dijkstra,
    /// For each vertex at which the current search began, how its label came to be.
    origins: Vec<Origin>,
}

impl Search<'_> {
    /// Finds the labels of all sets of one size. None if that is too much work.
    fn add_size(&mut self, size: usize, budget: &mut Budget) -> Option<()> {
        let links = self.programme.links;
        let mut seeds = Vec::new();
        if size == 1 {
            for column in members(self.programme.goal) {
                let label = Label { set: 1 << column, excess: 0, origin: Origin::Terminal };
                seeds.push((links.terminals[column], label));
            }
        }
        for v in 0..links.vertex_count() {
            seeds.extend(self.merge(v, size, budget)?.into_values().map(|label| (v, label)));
            if self.label_count + seeds.len() > MOST_ENTRIES {
                return None;
            }
        }
        budget.spend(HEAP_STEPS * seeds.len());
        seeds.sort_unstable_by_key(|&(v, label)| (label.set, v));
        self.labels.push(vec![Vec::new(); links.vertex_count()]);
        for seeds in seeds.chunk_by(|(_, a), (_, b)| a.set == b.set) {
            self.spread(seeds, budget);
            if budget.is_spent() || self.label_count > MOST_ENTRIES {
                return None;
            }
        }
        self.labels[size - 1].iter_mut().for_each(|here| here.sort_by_key(|label| label.excess));
        Some(())
    }

    /// The best merge at `v` for each set of this size.
    fn merge(&self, v: usize, size: usize, budget: &mut Budget) -> Option<FxHashMap<Set, Label>> {
        let mut merged = FxHashMap::<Set, Label>::default();
        budget.spend(size);
        for small in 1..=size / 2 {
            let [firsts, seconds] = [small, size - small].map(|part| &self.labels[part - 1][v]);
            for (index, first) in firsts.iter().enumerate() {
                let room = self.room[v] - first.excess;
                let seconds = if 2 * small == size { &seconds[..index] } else { seconds };
                let seconds = &seconds[..seconds.partition_point(|second| second.excess < room)];
                budget.spend(HASH_STEPS + seconds.len() / 2);
                for second in seconds.iter().filter(|second| first.set & second.set == 0) {
                    budget.spend(HASH_STEPS);
                    let (set, excess) = (first.set | second.set, first.excess + second.excess);
                    let label = Label { set, excess, origin: Origin::Merged(first.set) };
                    match merged.entry(set) {
                        Entry::Occupied(known) if known.get().excess <= excess => {}
                        entry => drop(entry.insert_entry(label)),
                    }
                }
                if budget.is_spent() || merged.len() > MOST_ENTRIES {
                    return None;
                }
            }
        }
        Some(merged)
    }

    /// Moves the seeds of one set along edges, cheapest first, and keeps the labels that pass both tests.
    fn spread(&mut self, seeds: &[(usize, Label)], budget: &mut Budget) {
        let (programme, links, set) = (self.programme, self.programme.links, seeds[0].1.set);
        let (size, width) = (set.count_ones() as usize, links.terminals.len());
        let terminals = || members(set).map(|column| (column, links.terminals[column]));
        let full_depth: u128 = terminals().map(|(column, v)| programme.row(v)[column].depth).sum();
        let ways_out = terminals().map(|(_, v)| programme.way_out(set, v));
        let way_out = ways_out.min_by_key(|way| way.cost).expect("a set is not empty");
        let mut tie = self.tie_of_parts(seeds);
        budget.spend(size * width + seeds.len() * (size + 2 * HASH_STEPS));

        self.paths.clear(budget);
        for &(v, label) in seeds {
            let cost = u128::from(label.excess) + full_depth - programme.depth(set, v);
            if cost <= tie.cost {
                self.paths.offer(v, cost, None);
                self.origins[v] = label.origin;
            }
        }
        let count_before = self.label_count;
        while let Some((v, cost)) = self.paths.settle(links, budget)
            && cost <= tie.cost
        {
            budget.spend(size);
            let excess = cost + programme.depth(set, v) - full_depth;
            if excess >= u128::from(self.room[v]) {
                continue;
            }
            budget.spend(width + HEAP_STEPS);
            for way in [way_out, programme.way_out(set, v)] {
                if cost + way.cost < tie.cost {
                    tie = Tie { cost: cost + way.cost, anchors: way.anchors };
                }
            }
            let origin =
                self.paths.via[v].map_or(self.origins[v], |arc| Origin::Moved(links.tail(arc)));
            self.labels[size - 1][v].push(Label { set, excess: excess as u64, origin });
            self.label_count += 1;
            for arc in links.leaving(v) {
                let (next, further) =
                    (links.arcs[arc].head, cost + u128::from(links.arcs[arc].length));
                // Moving never lowers the excess.
                if further <= tie.cost && excess < u128::from(self.room[next]) {
                    self.paths.offer(next, further, Some(arc));
                }
            }
        }
        if self.label_count > count_before {
            self.ties.insert(set, tie);
        }
    }

    /// The ties of two parts tie the whole, unless each is anchored in the other.
    fn tie_of_parts(&self, seeds: &[(usize, Label)]) -> Tie {
        let mut best = Tie { cost: u128::MAX, anchors: 0 };
        for (_, Label { set, origin, .. }) in seeds {
            let Origin::Merged(part) = *origin else { continue };
            let (first, second) = (self.ties[&part], self.ties[&(set ^ part)]);
            let is_anchored = first.anchors & set == 0 || second.anchors & set == 0;
            if is_anchored && first.cost + second.cost < best.cost {
                let anchors = (first.anchors | second.anchors) & !set;
                best = Tie { cost: first.cost + second.cost, anchors };
            }
        }
        best
    }

    /// The vertices of a label's tree, if there is such a label.
    fn vertices_of(&self, set: Set, v: usize) -> Option<Vec<usize>> {
        let (mut vertices, mut open) = (Vec::new(), vec![(set, v)]);
        while let Some((set, v)) = open.pop() {
            vertices.push(v);
            let here = &self.labels[set.count_ones() as usize - 1][v];
            match here.iter().find(|label| label.set == set)?.origin {
                Origin::Terminal => {}
                Origin::Moved(from) => open.push((set, from)),
                Origin::Merged(part) => open.extend([(part, v), (set ^ part, v)]),
            }
        }
        Some(vertices)
    }
}
