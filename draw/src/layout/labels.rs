//! Places names beside their vertices, clear of one another.

use std::collections::{HashMap, HashSet};

use super::{Layout, SPARSE};
use crate::canvas::Anchor;
use crate::plane::{Curve, Point, point};
use crate::text;

/// The font size of a name.
pub(crate) const FONT: f64 = 12.0;
/// Past this many vertices in the space of one picture, names would hide the tree.
const NAMED: f64 = 160.0;
/// Past this many, a name is left out if edges would cross much of it.
const CROWDED: f64 = 60.0;
/// The side of a square of the grid on which room is kept.
const CELL: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    /// From the vertex to the text's anchor, which is at half its height.
    pub(crate) offset: Point,
    pub(crate) anchor: Anchor,
    /// The least zoom at which it has room.
    pub(crate) zoom: f64,
}

type Cell = (i32, i32);

fn cell(p: Point) -> Cell {
    ((p.x / CELL).floor() as i32, (p.y / CELL).floor() as i32)
}

fn cells(centre: Point, half: Point) -> impl Iterator<Item = Cell> {
    let (low, high) = (cell(centre - half), cell(centre + half));
    (low.0..=high.0).flat_map(move |x| (low.1..=high.1).map(move |y| (x, y)))
}

impl Label {
    fn cells(self, vertex: Point, name: &str) -> impl Iterator<Item = Cell> + use<> {
        let width = text::width(name, FONT);
        let centre = vertex + self.offset + point(width * (0.5 - self.anchor.share()), 0.0);
        cells(centre, point(width / 2.0, FONT * 0.42))
    }
}

impl Layout {
    /// A place for each name that finds room at one of the rising `zooms`. The root always has one.
    /// `size` is the zoom that the layout was made with.
    pub(crate) fn labels(
        &self,
        names: &[String],
        edges: &[[usize; 2]],
        size: f64,
        zooms: &[f64],
    ) -> Vec<Option<Label>> {
        let mut labels = vec![None; names.len()];
        labels[0] = self.candidates(zooms[0]).next();
        for &zoom in
            zooms.iter().filter(|&zoom| names.len() as f64 <= NAMED * (zoom * size).powi(2))
        {
            let place = |rank: usize| self.places[rank] * zoom;
            let dot = point(self.radius, self.radius);
            let mut taken: HashSet<_> =
                (0..names.len()).flat_map(|rank| cells(place(rank), dot)).collect();
            // A name that comes as near to another vertex as to its own could be taken for that one's.
            let mut near: HashMap<Cell, Vec<usize>> = HashMap::new();
            for rank in 0..names.len() {
                let reach = cells(place(rank), dot + point(9.0, 7.0));
                reach.for_each(|cell| near.entry(cell).or_default().push(rank));
            }
            let mut inked = HashSet::new();
            for &ends in edges.iter().filter(|_| names.len() <= SPARSE) {
                let curve = Curve::new(place(ends[0]), place(ends[1]), self.bend(ends));
                inked.extend(curve.samples().flat_map(|p| cells(p, point(1.5, 1.5))));
                if self.shows_lengths {
                    let half = point(12.0, 5.0);
                    inked.extend(cells(curve.beside(half, (0..names.len()).map(place)), half));
                }
            }
            if zoom == zooms[0] {
                labels[0] = None;
            }
            // Names that had room at a lesser zoom keep their places.
            let (old, new): (Vec<_>, Vec<_>) =
                (0..names.len()).partition(|&rank| labels[rank].is_some());
            for rank in old.into_iter().chain(new) {
                let cells = |label: Label| label.cells(place(rank), &names[rank]);
                let clash = |&label: &Label| {
                    let is_foreign = |cell| near.get(&cell).is_some_and(|ranks| *ranks != [rank]);
                    let is_barred =
                        cells(label).any(|cell| taken.contains(&cell) || is_foreign(cell));
                    let crossed = cells(label).filter(|cell| inked.contains(cell)).count();
                    let is_buried = names.len() as f64 > CROWDED * (zoom * size).powi(2)
                        && crossed * 4 > cells(label).count();
                    (is_barred || is_buried, crossed)
                };
                labels[rank] = labels[rank].or_else(|| {
                    self.candidates(zoom)
                        .min_by_key(clash)
                        .filter(|label| rank == 0 || !clash(label).0)
                });
                taken.extend(labels[rank].into_iter().flat_map(cells));
            }
        }
        labels
    }

    /// The places round a vertex, the best first.
    fn candidates(&self, zoom: f64) -> impl Iterator<Item = Label> {
        let (side, rise) = (self.radius + 4.5, self.radius + 4.5 + FONT * 0.42);
        let places = [
            (side, 0.0, Anchor::Start),
            (-side, 0.0, Anchor::End),
            (0.0, -rise, Anchor::Middle),
            (0.0, rise, Anchor::Middle),
            (side, -rise * 0.6, Anchor::Start),
            (side, rise * 0.6, Anchor::Start),
            (-side, -rise * 0.6, Anchor::End),
            (-side, rise * 0.6, Anchor::End),
            (0.0, -rise, Anchor::Start),
            (0.0, rise, Anchor::Start),
            (0.0, -rise, Anchor::End),
            (0.0, rise, Anchor::End),
        ];
        places.into_iter().map(move |(x, y, anchor)| Label { offset: point(x, y), anchor, zoom })
    }
}
