//! Local search: insert a vertex, exchange a key path, or take out a key vertex.
//!
//! A *key* vertex is a terminal or a fork of the tree, and a key path runs from one to the next.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::dijkstra::Dijkstra;
use super::links::Links;
use super::tree::Tree;
use crate::Ticks;

/// A fork with more children stays: the work of rejoining them grows with the square of their number.
const MOST_CHILDREN: usize = 12;
/// The steps charged for a look into an ordered map.
const MAP_STEPS: usize = 12;

/// Makes changes that lower the cost, until none is left or the budget ends.
pub(super) fn improve(links: &Links, mut tree: Tree, budget: &mut Budget) -> Tree {
    let mut search = Dijkstra::new(links);
    let mut unchanged = 0;
    for v in (0..links.vertex_count()).cycle() {
        if unchanged == links.vertex_count() || budget.is_spent() {
            break;
        }
        let vertices = match tree.places[v] {
            None => insert(links, &tree, v, budget),
            Some(place) => Gap::all_at(links, &tree, place)
                .iter()
                .find_map(|gap| gap.bridge(links, &tree, &mut search, budget)),
        };
        unchanged += 1;
        if let Some(vertices) = vertices {
            (tree, unchanged) = (Tree::spanning(links, vertices, budget), 0);
        }
    }
    tree
}

/// The tree's vertices and `v`, if they have a cheaper spanning tree.
fn insert(links: &Links, tree: &Tree, v: usize, budget: &mut Budget) -> Option<Vec<usize>> {
    budget.spend(1 + links.leaving(v).len());
    let arcs = links.arcs[links.leaving(v)].iter();
    let spokes = arcs.filter_map(|arc| Some((tree.places[arc.head]?, arc.length)));
    // With two spokes this is the exchange of a path.
    spokes.clone().nth(2)?;
    // Add all spokes, and climb the tree. Where two ways to `v` meet they close a cycle, whose longest
    // edge goes. The map holds the longest edge on the way from each place.
    let mut longest: BTreeMap<usize, Ticks> = spokes.collect();
    let added: u128 = longest.values().map(|&length| u128::from(length)).sum();
    let mut dropped = 0;
    while longest.len() > 1 {
        budget.spend(MAP_STEPS);
        let (place, below) = longest.pop_last()?;
        let node = tree.nodes[place];
        let mut way = below.max(node.length);
        if let Some(&other) = longest.get(&node.parent) {
            dropped += u128::from(way.max(other));
            way = way.min(other);
        }
        longest.insert(node.parent, way);
    }
    (dropped > added).then(|| tree.nodes.iter().map(|node| node.vertex).chain([v]).collect())
}

/// Key paths taken out of a tree. That leaves *pieces*: some subtrees, and last the root's piece.
struct Gap {
    /// The places of all that is cut off from the root.
    below: Range<usize>,
    subtrees: Vec<Range<usize>>,
    /// The length taken out.
    saved: u128,
}

impl Gap {
    /// At a key vertex: the key path above it, and if it is no terminal, all its key paths.
    fn all_at(links: &Links, tree: &Tree, place: usize) -> Vec<Self> {
        let is_terminal = |place: usize| links.is_terminal[tree.nodes[place].vertex];
        let is_key = |place| is_terminal(place) || tree.children(place).nth(1).is_some();
        if place == 0 || !is_key(place) {
            return Vec::new();
        }
        let length = |places: std::ops::RangeInclusive<usize>| -> u128 {
            tree.nodes[places].iter().map(|node| u128::from(node.length)).sum()
        };
        // An only child comes just after its parent, so a key path is a stretch of places.
        let mut top = place;
        while !is_key(tree.nodes[top].parent) {
            top -= 1;
        }
        let (below, saved) = (tree.subtree(top), length(top..=place));
        let mut gaps =
            vec![Self { below: below.clone(), subtrees: vec![tree.subtree(place)], saved }];
        if !is_terminal(place) && tree.children(place).nth(MOST_CHILDREN).is_none() {
            let mut gap = Self { below, subtrees: Vec::new(), saved };
            for child in tree.children(place) {
                let key = (child..).find(|&lower| is_key(lower)).expect("each leaf is a terminal");
                gap.subtrees.push(tree.subtree(key));
                gap.saved += length(child..=key);
            }
            gaps.push(gap);
        }
        gaps
    }

    fn piece_at(&self, place: usize) -> Option<usize> {
        if self.below.contains(&place) {
            self.subtrees.iter().position(|subtree| subtree.contains(&place))
        } else {
            Some(self.subtrees.len())
        }
    }

    fn places(&self, tree: &Tree, piece: usize) -> [Range<usize>; 2] {
        match self.subtrees.get(piece) {
            Some(subtree) => [subtree.clone(), 0..0],
            None => [0..self.below.start, self.below.end..tree.nodes.len()],
        }
    }

    /// The vertices of a cheaper tree, if shortest paths rejoin the pieces for less than was saved.
    /// Each path starts from the smallest group of pieces, so the bulk of the tree is never walked.
    fn bridge(
        &self,
        links: &Links,
        tree: &Tree,
        search: &mut Dijkstra,
        budget: &mut Budget,
    ) -> Option<Vec<usize>> {
        let pieces = 0..self.subtrees.len() + 1;
        let vertices = |piece| {
            self.places(tree, piece).into_iter().flatten().map(|place| tree.nodes[place].vertex)
        };
        let size = |piece| self.places(tree, piece).iter().map(Range::len).sum::<usize>();
        let mut groups: Vec<Vec<usize>> = pieces.clone().map(|piece| vec![piece]).collect();
        // The vertices of new paths, each with a piece that its path touches.
        let (mut added, mut owners) = (Vec::new(), FxHashMap::default());
        let mut left = self.saved;
        while groups.len() > 1 {
            groups.sort_by_key(|group| group.iter().map(|&piece| size(piece)).sum::<usize>());
            let group = groups.remove(0);
            let own_paths = added.iter().copied().filter(|v| group.contains(&owners[v]));
            let sources: Vec<_> =
                group.iter().flat_map(|&piece| vertices(piece)).chain(own_paths).collect();
            let piece_of = |v: usize| {
                let old = tree.places[v].and_then(|place| self.piece_at(place));
                old.or_else(|| owners.get(&v).copied())
            };
            let (path, length) = shortest_way(links, &sources, left, piece_of, search, budget)?;
            let reached = piece_of(path[0])?;
            for &v in &path[1..path.len() - 1] {
                added.push(v);
                owners.insert(v, reached);
            }
            groups.iter_mut().find(|other| other.contains(&reached))?.extend(group);
            left -= length;
        }
        Some(pieces.flat_map(vertices).chain(added).collect())
    }
}

/// A shortest path to the sources from another vertex that has a piece, if it is shorter than `limit`.
fn shortest_way(
    links: &Links,
    sources: &[usize],
    limit: u128,
    piece_of: impl Fn(usize) -> Option<usize>,
    search: &mut Dijkstra,
    budget: &mut Budget,
) -> Option<(Vec<usize>, u128)> {
    let leave = |search: &mut Dijkstra, v: usize, distance: u128| {
        for arc in links.leaving(v) {
            let further = distance + u128::from(links.arcs[arc].length);
            if further < limit {
                search.offer(links.arcs[arc].head, further, Some(arc));
            }
        }
    };
    search.clear(budget);
    sources.iter().for_each(|&v| search.place(v, 0));
    for &v in sources {
        budget.spend(links.leaving(v).len());
        leave(search, v, 0);
    }
    loop {
        let (v, distance) = search.settle(links, budget)?;
        if piece_of(v).is_some() {
            return Some((search.path(links, v).collect(), distance));
        }
        leave(search, v, distance);
    }
}
