//! A draft's distances. Whatever is done to its points or its edges, they give a metric.

use shapcast_metric::{Geometry, Graph, Matrix, Metric, Network, Points, Ticks, Unit, Vertex};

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

    pub(super) fn network(&self, names: Vec<String>, unit: Unit) -> Option<Network> {
        match self {
            Self::Plane(geometry, places) => {
                let places = places.iter().map(|place| place.map(|c| c.min(1 << 62) as i64));
                Network::from_points(names, Points::from_ticks(*geometry, places).ok()?).ok()
            }
            Self::Graph(links) | Self::Matrix(links) => {
                let edge =
                    |&Link { ends: [a, b], length }| (Vertex::new(a), Vertex::new(b), length);
                let graph = Graph::new(names.len(), links.iter().map(edge)).ok()?;
                match self {
                    Self::Graph(_) => Network::from_graph(names, graph, unit).ok(),
                    _ => Network::from_matrix(names, Matrix::from_metric(&graph), unit).ok(),
                }
            }
            Self::Given(network) => Some(network.clone()),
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
            _ => None,
        }
    }
}
