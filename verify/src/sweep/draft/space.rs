//! A draft's distances. Whatever is done to its points or its edges, they give a metric.

use std::sync::Arc;

use shapcast_metric::{
    Geometry, Graph, MAX_DISTANCE, Matrix, Metric, Network, Points, Ticks, Unit, Vertex,
};

use super::tabled::TabledPoints;

/// The largest coordinate that [`Points`] take.
pub(in crate::sweep) const MAX_COORDINATE: u64 = 10u64.pow(17);

/// The shrinker may be given more points than this, and a table of them would cost more than it saves.
const MOST_TABLED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sweep) struct Link {
    pub(in crate::sweep) ends: [usize; 2],
    pub(in crate::sweep) length: Ticks,
}

#[derive(Clone, Debug)]
pub(in crate::sweep) enum Space {
    Plane(Geometry, Vec<[u64; 2]>),
    /// Shortest paths, handed to the engine as a graph.
    Graph(Vec<Link>),
    /// Shortest paths, handed to the engine as a matrix.
    Matrix(Vec<Link>),
    /// Any other metric, which cannot be edited.
    Given(Network),
}

impl Space {
    pub(super) fn of(network: &Network) -> Self {
        let (structure, count) = (network.metric().structure(), network.names().len());
        if let Some(graph) = structure.graph() {
            let link =
                |(a, b, length): (Vertex, Vertex, _)| Link { ends: [a.index(), b.index()], length };
            return Self::Graph(graph.edges().map(link).collect());
        }
        let points = structure.points().filter(|_| *network.unit() == Unit::default());
        let plane = points.filter(|points| points.radius().is_none()).and_then(|points| {
            let place = |v| {
                let whole = |c: &shapcast_metric::Rational| u64::try_from(c.to_integer()?).ok();
                let coordinates =
                    points.coordinates(v).iter().map(whole).collect::<Option<Vec<_>>>();
                coordinates?.try_into().ok()
            };
            Some(Self::Plane(
                points.geometry(),
                Vertex::all(count).map(place).collect::<Option<_>>()?,
            ))
        });
        plane.unwrap_or_else(|| Self::Given(network.clone()))
    }

    /// The space of points that cannot be edited.
    pub(in crate::sweep) fn of_points(names: Vec<String>, points: Points) -> Option<Self> {
        let unit = points.unit().clone();
        Network::new(names, tabled(points), unit).ok().map(Self::Given)
    }

    /// The metric on `count` vertices, as the engine is to see it.
    pub(super) fn metric(&self, count: usize) -> Option<Arc<dyn Metric>> {
        let metric: Arc<dyn Metric> = match self {
            Self::Plane(geometry, places) => {
                let places = places.iter().map(|place| place.map(|c| c.min(MAX_DISTANCE) as i64));
                tabled(Points::from_ticks(*geometry, places).ok()?)
            }
            Self::Graph(links) => {
                let edge =
                    |&Link { ends: [a, b], length }| (Vertex::new(a), Vertex::new(b), length);
                Arc::new(Graph::new(count, links.iter().map(edge)).ok()?)
            }
            Self::Matrix(links) => Arc::new(shortest_paths(links, count)?),
            Self::Given(network) => network.metric().clone(),
        };
        (metric.vertex_count() == count).then_some(metric)
    }

    /// The same distances, in the form that is quickest to make for a few vertices.
    pub(super) fn distances(&self, count: usize) -> Option<Arc<dyn Metric>> {
        match self {
            Self::Graph(links) => Some(Arc::new(shortest_paths(links, count)?)),
            Self::Plane(..) | Self::Matrix(_) | Self::Given(_) => self.metric(count),
        }
    }

    /// The space of these vertices alone, given its own metric. It has no edge that a path can replace.
    pub(super) fn restricted(
        &self,
        metric: &dyn Metric,
        kept: &[Vertex],
        as_graph: bool,
    ) -> Option<Self> {
        match self {
            Self::Plane(geometry, places) if !as_graph => {
                return Some(Self::Plane(
                    *geometry,
                    kept.iter().map(|v| places[v.index()]).collect(),
                ));
            }
            Self::Given(_) if !as_graph => return None,
            _ => {}
        }
        let row = |&a| kept.iter().map(|&b| metric.distance(a, b)).collect::<Vec<_>>();
        let (rows, all): (Vec<_>, _) = (kept.iter().map(row).collect(), 0..kept.len());
        let is_needed = |&Link { ends: [a, b], length }: &Link| {
            let legs = |via: usize| [rows[a][via], rows[via][b]];
            !all.clone().map(legs).any(|[x, y]| x > 0 && y > 0 && x + y == length)
        };
        let pairs = all.clone().flat_map(|b| (0..b).map(move |a| [a, b]));
        let links = pairs.map(|[a, b]| Link { ends: [a, b], length: rows[a][b] });
        Some(Self::Graph(links.filter(is_needed).collect()))
    }

    /// Every length of an edge, or coordinate of a point.
    pub(in crate::sweep) fn numbers(&mut self) -> Vec<&mut u64> {
        match self {
            Self::Plane(_, places) => places.iter_mut().flatten().collect(),
            _ => self.links().into_iter().flatten().map(|link| &mut link.length).collect(),
        }
    }

    pub(in crate::sweep) fn links(&mut self) -> Option<&mut Vec<Link>> {
        match self {
            Self::Graph(links) | Self::Matrix(links) => Some(links),
            Self::Plane(..) | Self::Given(_) => None,
        }
    }
}

fn tabled(points: Points) -> Arc<dyn Metric> {
    if points.vertex_count() <= MOST_TABLED {
        Arc::new(TabledPoints::new(points))
    } else {
        Arc::new(points)
    }
}

/// It refuses the same links as [`Graph::new`].
fn shortest_paths(links: &[Link], count: usize) -> Option<Matrix> {
    let mut rows = vec![vec![MAX_DISTANCE; count]; count];
    rows.iter_mut().enumerate().for_each(|(v, row)| row[v] = 0);
    for &Link { ends: [a, b], length } in links {
        if length > MAX_DISTANCE || a.max(b) >= count {
            return None;
        }
        rows[a][b] = rows[a][b].min(length);
        rows[b][a] = rows[a][b];
    }
    let matrix = Matrix::closed(rows).ok()?;
    let is_near = |v| matrix.distance(Vertex::new(0), v) <= MAX_DISTANCE / 2;
    Vertex::all(count).all(is_near).then_some(matrix)
}
