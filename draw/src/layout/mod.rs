//! Where each vertex, edge and name of a trace is drawn.

mod labels;
mod stress;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub(crate) use labels::{LENGTH_FONT, Labels, WishedEdge, Wishes};
use shapcast_metric::{Geometry, Network, Stop, minimum_spanning_tree};

use crate::appearances::Appearances;
use crate::plane::{Curve, Point, bounds, point};

/// From this many vertices on, a picture fills its box. Fewer fill less, down to half of it.
const FILLING: f64 = 14.0;
/// Up to this many vertices, edges show their lengths.
const FEW: usize = 30;
/// Up to this many vertices, edges bend round vertices and names keep off edges.
const SPARSE: usize = 400;

/// Vertices are given by rank.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) places: Vec<Point>,
    /// The input's own, if they are drawn.
    pub(crate) links: Vec<[usize; 2]>,
    /// Of a vertex in use, and of any other.
    pub(crate) radius: f64,
    pub(crate) speck: f64,
    pub(crate) shows_lengths: bool,
    /// If the places are the input's own, the number of vertices that it gives none.
    pub(crate) unplaced: Option<usize>,
    bends: BTreeMap<[usize; 2], f64>,
    peak: u64,
    zoom: f64,
    /// How many vertices, the first, are the run's own.
    in_run: usize,
}

impl Layout {
    /// At zoom 1 the vertices fill a box of this size.
    pub(crate) fn new(
        network: &Network,
        appearances: &Appearances,
        size: Point,
        zoom: f64,
    ) -> Self {
        let (count, in_run) = (appearances.vertices.len(), appearances.in_run().len());
        let given = given(network, appearances);
        let [low, high] = bounds(given.iter().flatten().copied());
        let unplaced = count - given.iter().flatten().count();
        let is_given = low != high && unplaced * 2 <= count;
        let mut places = if is_given {
            complete(&given, || skeleton(network, appearances))
        } else {
            stress::embed(count, &skeleton(network, appearances))
        };
        fit(&mut places, size * (zoom * (count as f64 / FILLING).sqrt().clamp(0.5, 1.0)));
        let radius_among = |count: usize| (42.0 * zoom / (count as f64).sqrt()).clamp(1.6, 5.5);
        let (radius, speck) = (radius_among(in_run.max(count / 4)), 0.6 * radius_among(count));
        if count <= SPARSE {
            // The input's own places stay, but for a vertex that another would hide.
            let gap =
                |rank: usize| if is_given && given[rank].is_some() { 0.5 } else { 3.5 } * radius;
            spread(&mut places, gap, 2.2 * radius);
        }
        let mut layout = Self {
            places,
            links: appearances.links.iter().copied().collect(),
            radius,
            speck,
            shows_lengths: in_run <= FEW,
            unplaced: is_given.then_some(unplaced),
            bends: BTreeMap::new(),
            peak: appearances.peak,
            zoom,
            in_run,
        };
        if count <= SPARSE {
            let lines = appearances.edges.union(&appearances.links);
            layout.bends = lines.map(|&ends| (ends, layout.best_bend(ends))).collect();
        }
        layout
    }

    /// The root stays easy to find however small the other vertices are.
    pub(crate) fn root_radius(&self) -> f64 {
        self.radius.max(4.0) * 1.15
    }

    /// The bend of the edge from the first vertex to the second; see [`Curve::new`].
    pub(crate) fn bend(&self, [a, b]: [usize; 2]) -> f64 {
        let bend = self.bends.get(&[a.min(b), a.max(b)]).copied().unwrap_or(0.0);
        if a < b { bend } else { -bend }
    }

    pub(crate) fn curve(&self, ends: [usize; 2]) -> Curve {
        Curve::new(self.places[ends[0]], self.places[ends[1]], self.bend(ends))
    }

    /// The width of an edge with one agent, and what it gains each time its load grows `e`-fold.
    pub(crate) fn widths(&self) -> [f64; 2] {
        [
            (self.radius / 4.0).max(0.7),
            1.25 * self.radius.max(3.0) / (self.peak.max(16) as f64).ln(),
        ]
    }

    pub(crate) fn width(&self, load: u64) -> f64 {
        let [least, gain] = self.widths();
        least + gain * (load as f64).ln()
    }

    /// An edge that would run through other vertices, and so seem to end there, bends if that clears them.
    fn best_bend(&self, ends: [usize; 2]) -> f64 {
        Stop::checkpoint();
        let [from, to] = ends.map(|rank| self.places[rank]);
        let (span, along) = ((to - from).norm(), (to - from).unit());
        let is_clear = |&bend: &f64| {
            self.places.iter().all(|&p| {
                let (ahead, aside) = ((p - from).dot(along), (p - from).dot(along.across()));
                let is_between = ahead > self.radius && ahead < span - self.radius;
                !is_between
                    || (aside - 2.0 * bend * ahead * (1.0 - ahead / span)).abs() > self.radius
            })
        };
        let bends =
            [0.0, 16.0, 28.0, 44.0].into_iter().flat_map(|shift| [shift / span, -shift / span]);
        bends.filter(|bend| bend.abs() <= 0.5).find(is_clear).unwrap_or(0.0)
    }
}

/// The input's positions, within the unit square.
fn given(network: &Network, appearances: &Appearances) -> Vec<Option<Point>> {
    let place = |&v| network.position(v).filter(|p| p.iter().all(|c| c.is_finite()));
    let places: Vec<_> =
        appearances.vertices.iter().map(|v| place(v).map(|[x, y]| point(x, -y))).collect();
    let [low, high] = bounds(places.iter().flatten().copied());
    let points = network.metric().structure().points();
    // A degree of longitude is shorter than one of latitude.
    let squeeze = match points.is_some_and(|points| points.geometry() == Geometry::GreatCircle) {
        true => ((low.y + high.y) / 2.0).to_radians().cos().max(0.2),
        false => 1.0,
    };
    let size = [low.x, low.y, high.x, high.y]
        .into_iter()
        .fold(f64::MIN_POSITIVE, |most, c| most.max(c.abs()));
    places.into_iter().map(|p| p.map(|p| point(p.x / size * squeeze, p.y / size))).collect()
}

/// The edges that should be short in a picture, with their lengths: those ever used, those of a minimum
/// spanning tree, and the input's own if they are drawn or few.
fn skeleton(network: &Network, appearances: &Appearances) -> Vec<([usize; 2], u64)> {
    let metric = network.metric();
    let mut ends = &appearances.edges | &appearances.links;
    let revealed: BTreeSet<_> = appearances.vertices.iter().collect();
    let own = metric.structure().graph().into_iter().flat_map(|graph| graph.edges());
    let own: Vec<_> =
        own.filter(|(u, v, _)| u != v && revealed.contains(u) && revealed.contains(v)).collect();
    let own = if own.len() <= 2 * revealed.len() { &own[..] } else { &[] };
    for &(u, v, _) in
        minimum_spanning_tree(&**metric, &appearances.vertices).edges().iter().chain(own)
    {
        let [a, b] = [u, v].map(|v| appearances.rank(v));
        ends.insert([a.min(b), a.max(b)]);
    }
    ends.into_iter()
        .map(|[a, b]| ([a, b], metric.distance(appearances.vertices[a], appearances.vertices[b])))
        .collect()
}

/// Puts each vertex that has no position amid its neighbours.
fn complete(
    given: &[Option<Point>],
    skeleton: impl FnOnce() -> Vec<([usize; 2], u64)>,
) -> Vec<Point> {
    let (mut places, mut guessed) = (given.to_vec(), Vec::new());
    if let Some(places) = given.iter().copied().collect() {
        return places;
    }
    let mut neighbours = vec![Vec::new(); given.len()];
    for ([a, b], _) in skeleton() {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut open: VecDeque<_> = (0..given.len()).filter(|&a| given[a].is_some()).collect();
    while let Some(a) = open.pop_front() {
        for &b in &neighbours[a] {
            if places[b].is_none() {
                places[b] = places[a];
                guessed.push(b);
                open.push_back(b);
            }
        }
    }
    let mut places: Vec<_> = places.into_iter().map(Option::unwrap_or_default).collect();
    for &a in (0..50).flat_map(|_| &guessed) {
        let sum = neighbours[a].iter().fold(Point::default(), |sum, &b| sum + places[b]);
        places[a] = sum * (1.0 / neighbours[a].len() as f64);
    }
    places
}

/// Scales the places alike in both directions, to fill a box whose corner is the origin.
fn fit(places: &mut [Point], size: Point) {
    let [low, high] = bounds(places.iter().copied());
    let excess = ((high.x - low.x) / size.x).max((high.y - low.y) / size.y).max(1e-100);
    places.iter_mut().for_each(|p| *p = (*p - low) * (1.0 / excess));
}

/// Moves each vertex that is within its `gap` of an earlier one along a spiral, until it has room.
fn spread(places: &mut [Point], gap: impl Fn(usize) -> f64, stride: f64) {
    let mut order: Vec<_> = (0..places.len()).collect();
    order.sort_by(|&a, &b| gap(a).total_cmp(&gap(b)));
    for (i, &a) in order.iter().enumerate() {
        Stop::checkpoint();
        let turns = (0..500).map(f64::from);
        let mut spiral = turns.map(|k| places[a] + Point::turned(0.382 * k) * (stride * k.sqrt()));
        let free = spiral.find(|&p| order[..i].iter().all(|&b| (places[b] - p).norm() >= gap(a)));
        places[a] = free.unwrap_or(places[a]);
    }
}
