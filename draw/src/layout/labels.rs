//! Places names beside their vertices and lengths beside their edges. No two of them ever overlap.

use std::collections::{HashMap, HashSet};

use super::{Layout, SPARSE};
use crate::canvas::{Anchor, Text};
use crate::plane::{Curve, Point, point};
use crate::text;

pub(crate) const NAME_FONT: f64 = 12.0;
/// Lengths are also in italics, since many names are numbers too.
pub(crate) const LENGTH_FONT: f64 = 10.0;
/// Past this many vertices in the space of one picture, names would hide the tree.
const NAMED: f64 = 160.0;
/// Past this many, a name is left out if edges would cross much of it, or if the run never comes to its vertex.
const CROWDED: f64 = 60.0;
/// The side of a square of the grid on which room is kept.
const CELL: f64 = 2.0;
/// Between a label and the mark that it names.
const GAP: f64 = 3.5;
/// A name that comes this near to another vertex could be taken for that one's.
const NEAR: Point = point(9.0, 6.0);
/// Two edges whose distances from a length differ by less than this are as near to it.
const TIE: f64 = 1.0;
/// How far along its edge a length may stand, the best first.
const ALONG: [f64; 7] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74];

/// What a picture would like to have written.
pub(crate) struct Wishes<'a> {
    /// By rank.
    pub(crate) names: &'a [Option<String>],
    /// Vertices whose names matter so much that they may cover other vertices.
    pub(crate) important: &'a [usize],
    pub(crate) edges: &'a [WishedEdge],
}

pub(crate) struct WishedEdge {
    pub(crate) ends: [usize; 2],
    pub(crate) width: f64,
    pub(crate) label: Option<String>,
}

/// The wishes that found room, in their order.
pub(crate) struct Labels {
    pub(crate) names: Vec<Option<Text>>,
    pub(crate) edges: Vec<Option<Text>>,
}

type Cell = (i32, i32);

fn cells([low, high]: [Point; 2]) -> impl Iterator<Item = Cell> + Clone {
    let index = |coordinate: f64| (coordinate / CELL).floor() as i32;
    (index(low.x)..=index(high.x))
        .flat_map(move |x| (index(low.y)..=index(high.y)).map(move |y| (x, y)))
}

fn cells_round(centre: Point, half: Point) -> impl Iterator<Item = Cell> {
    cells([centre - half, centre + half])
}

/// What each cell of the picture holds.
#[derive(Default)]
struct Room {
    written: HashSet<Cell>,
    vertices: HashSet<Cell>,
    near: HashMap<Cell, Vec<usize>>,
    edges: HashSet<Cell>,
    links: HashSet<Cell>,
    /// The places that lengths like best, which names leave to them if they can.
    for_lengths: HashSet<Cell>,
}

/// How a label would sit. The fields are in the order of their weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Clash {
    with_label: bool,
    with_vertex: bool,
    /// Cells of edges count several times as much as others that are better avoided.
    crossed: usize,
}

const EDGE_WEIGHT: usize = 4;

impl Room {
    /// `owner` is the vertex that the label names, if it names one.
    fn clash(&self, label: &Text, owner: Option<usize>) -> Clash {
        let cells = cells(label.bounds());
        let count = |set: &HashSet<Cell>| cells.clone().filter(|cell| set.contains(cell)).count();
        let is_foreign =
            |cell| owner.zip(self.near.get(&cell)).is_some_and(|(owner, ranks)| *ranks != [owner]);
        let courtesy = if owner.is_some() { count(&self.for_lengths) / EDGE_WEIGHT } else { 0 };
        Clash {
            with_label: count(&self.written) > 0,
            with_vertex: count(&self.vertices) > 0 || cells.clone().any(is_foreign),
            crossed: EDGE_WEIGHT * count(&self.edges) + count(&self.links) + courtesy,
        }
    }

    /// Writes the first of the best candidates, if that is good enough.
    fn take(
        &mut self,
        candidates: Vec<Text>,
        owner: Option<usize>,
        is_fit: impl Fn(&Text, Clash) -> bool,
    ) -> Option<Text> {
        let judged = candidates.into_iter().map(|label| (self.clash(&label, owner), label));
        let (clash, label) = judged.min_by_key(|(clash, _)| *clash)?;
        if clash.with_label || !is_fit(&label, clash) {
            return None;
        }
        // A little air at both ends keeps two labels from reading as one.
        let [low, high] = label.bounds();
        self.written.extend(cells([low - point(CELL, 0.0), high + point(CELL, 0.0)]));
        Some(label)
    }
}

/// How far a curve keeps from a label.
fn distance(label: &Text, curve: Curve) -> f64 {
    let [low, high] = label.bounds();
    let from_box =
        |p: Point| (p - point(p.x.clamp(low.x, high.x), p.y.clamp(low.y, high.y))).norm();
    curve.samples().map(from_box).fold(f64::INFINITY, f64::min)
}

impl Layout {
    pub(crate) fn labels(&self, wishes: &Wishes<'_>) -> Labels {
        let exceeds = |count: usize, limit: f64| count as f64 > limit * self.zoom.powi(2);
        let named = if exceeds(self.in_run, NAMED) {
            0
        } else if exceeds(self.places.len(), CROWDED) {
            self.in_run
        } else {
            self.places.len()
        };
        let mut room = self.room(wishes);
        let mut names = vec![None; wishes.names.len()];
        for rank in wishes.important.iter().copied().chain(0..named) {
            let (Some(name), None) = (&wishes.names[rank], &names[rank]) else { continue };
            let is_fit = |label: &Text, clash: Clash| {
                let is_buried =
                    exceeds(self.in_run, CROWDED) && clash.crossed > cells(label.bounds()).count();
                wishes.important.contains(&rank) || !(clash.with_vertex || is_buried)
            };
            names[rank] = room.take(self.round_vertex(rank, name), Some(rank), is_fit);
        }
        let edges = wishes.edges.iter().map(|edge| {
            // A length that is nearer to another edge would be read as that one's.
            let is_unmistakable = |label: &Text| {
                let gap =
                    |edge: &WishedEdge| distance(label, self.curve(edge.ends)) - edge.width / 2.0;
                let own = gap(edge);
                wishes.edges.iter().all(|other| own <= gap(other) + TIE)
            };
            let candidates = self.along_edge(edge).into_iter().filter(is_unmistakable);
            room.take(candidates.collect(), None, |_, clash| !clash.with_vertex)
        });
        Labels { names, edges: edges.collect() }
    }

    fn room(&self, wishes: &Wishes<'_>) -> Room {
        let mut room = Room::default();
        for (rank, &place) in self.places.iter().enumerate().take(self.in_run.max(SPARSE)) {
            let radius = if rank < self.in_run { self.radius } else { self.speck };
            room.vertices.extend(cells_round(place, point(radius, radius)));
            for cell in
                cells_round(place, point(radius, radius) + NEAR).filter(|_| rank < self.in_run)
            {
                room.near.entry(cell).or_default().push(rank);
            }
        }
        let stroke = |curve: Curve, width: f64| {
            curve.samples().flat_map(move |p| cells_round(p, point(width, width) * 0.5))
        };
        for edge in wishes.edges.iter().filter(|_| self.in_run <= SPARSE) {
            room.edges.extend(stroke(self.curve(edge.ends), edge.width));
            let best = self.along_edge(edge).into_iter().take(2);
            room.for_lengths.extend(best.flat_map(|label| cells(label.bounds())));
        }
        for &ends in self.links.iter().filter(|_| self.places.len() <= SPARSE) {
            room.links.extend(stroke(self.curve(ends), 1.0));
        }
        room
    }

    /// The places for a name, the best first.
    fn round_vertex(&self, rank: usize, name: &str) -> Vec<Text> {
        let radius = if rank == 0 { self.root_radius() } else { self.radius };
        let side = radius + GAP + 1.0;
        let rise = radius + GAP + text::height(name, NAME_FONT) / 2.0;
        let offsets = [
            (side, 0.0, Anchor::Start),
            (-side, 0.0, Anchor::End),
            (0.0, -rise, Anchor::Middle),
            (0.0, rise, Anchor::Middle),
            (side, -rise * 0.7, Anchor::Start),
            (side, rise * 0.7, Anchor::Start),
            (-side, -rise * 0.7, Anchor::End),
            (-side, rise * 0.7, Anchor::End),
            (0.0, -rise, Anchor::Start),
            (0.0, rise, Anchor::Start),
            (0.0, -rise, Anchor::End),
            (0.0, rise, Anchor::End),
        ];
        let label =
            |(x, y, anchor)| Text::new(name, self.places[rank] + point(x, y), anchor, NAME_FONT);
        offsets.map(label).into()
    }

    /// The places for an edge's label, the best first. Each stands clear of the edge itself.
    fn along_edge(&self, edge: &WishedEdge) -> Vec<Text> {
        let Some(label) = &edge.label else { return Vec::new() };
        let curve = self.curve(edge.ends);
        let half = point(text::width(label, LENGTH_FONT), text::height(label, LENGTH_FONT)) * 0.5;
        let aside = (curve.to - curve.from).across().unit();
        let gap = GAP + edge.width / 2.0 + aside.x.abs() * half.x + aside.y.abs() * half.y;
        let centres =
            ALONG.into_iter().flat_map(|t| [gap, -gap].map(|gap| curve.at(t) + aside * gap));
        centres.map(|at| Text::new(label, at, Anchor::Middle, LENGTH_FONT).italic()).collect()
    }
}
