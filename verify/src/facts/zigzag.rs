//! The graph `G_m`, written out from the paper's definition, to tell whether a network is it.

use shapcast_dynamics::trace::Header;
use shapcast_metric::{Graph, Metric, Network, Rational, Ticks, Vertex};

/// A network that is known to be `G_m`.
#[derive(Clone, Debug)]
pub(crate) struct Zigzag {
    pub(crate) m: usize,
    pub(crate) root: Vertex,
    /// For each vertex, its neighbour in the layer before and in the layer after. A canonical path is one
    /// that has only edges between layers, so it follows these.
    inward: Vec<Option<Vertex>>,
    outward: Vec<Option<Vertex>>,
}

/// An edge of `G_m`, with its length in multiples of `1/m`.
type Edge = (Vertex, Vertex, Ticks);

impl Zigzag {
    /// Refuses, with the reason, a header whose root, start, vertices or distances are not those of `G_m`.
    pub(crate) fn recognise(m: u32, header: &Header) -> Result<Self, String> {
        let (network, root) = (header.network(), header.root());
        let (count, due) = (network.names().len(), u128::from(m).pow(2) * (u128::from(m) + 1) + 1);
        if m == 0 {
            return Err("m is at least 1".into());
        }
        if count as u128 != due {
            return Err(format!("it has {count} vertices, and G_{m} has {due}"));
        }
        if network.name(root) != "r" {
            return Err(format!("its root is {:?}, and not \"r\"", network.name(root)));
        }
        if !header.start().vertices().is_empty() {
            return Err("it has a `start`, and the lower bound begins with the empty game".into());
        }
        let m = m as usize;
        let layers = Layers::find(m, network)?;
        let between: Vec<_> = layers.edges_between(root).collect();
        require_distances(m, network, between.iter().copied().chain(layers.edges_within()))?;

        let (mut inward, mut outward) = (vec![None; count], vec![None; count]);
        for (inner, outer, _) in between {
            inward[outer.index()] = Some(inner);
            outward[inner.index()] = Some(outer);
        }
        Ok(Self { m, root, inward, outward })
    }

    /// The next vertex on the canonical path from `v`.
    pub(crate) fn inward(&self, v: Vertex) -> Option<Vertex> {
        self.inward[v.index()]
    }

    /// The vertex before `v` on the canonical path through it. An end vertex has none.
    pub(crate) fn outward(&self, v: Vertex) -> Option<Vertex> {
        self.outward[v.index()]
    }
}

/// The vertices `v^i_{j,k}`, with `j` and `k` counted from 0.
struct Layers {
    m: usize,
    vertices: Vec<Vec<Vec<Vertex>>>,
}

impl Layers {
    fn find(m: usize, network: &Network) -> Result<Self, String> {
        let vertex = |i, j, k| {
            let name = format!("v^{i}_{j}_{k}");
            network.vertex(&name).ok_or_else(|| format!("it has no vertex {name:?}"))
        };
        let cluster = |i, j| (1..=m).map(|k| vertex(i, j, k)).collect();
        let layer = |i| (1..=m).map(|j| cluster(i, j)).collect();
        Ok(Self { m, vertices: (0..=m).map(layer).collect::<Result<_, String>>()? })
    }

    /// The edges of length 1, each from its end nearer the root.
    fn edges_between(&self, root: Vertex) -> impl Iterator<Item = Edge> + '_ {
        let Self { m, vertices: v } = self;
        let pairs = (0..*m).flat_map(|j| (0..*m).map(move |k| (j, k)));
        let ends = pairs.flat_map(move |(j, k)| {
            let auxiliary = [(root, v[0][j][k]), (v[0][j][k], v[1][j][k])];
            auxiliary.into_iter().chain((1..*m).map(move |i| (v[i][j][k], v[i + 1][k][j])))
        });
        ends.map(|(inner, outer)| (inner, outer, *m as Ticks))
    }

    /// The edges of length `1/m`: each cluster outside layer 0 is a clique.
    fn edges_within(&self) -> impl Iterator<Item = Edge> + Clone + '_ {
        self.vertices[1..].iter().flatten().flat_map(|cluster| {
            let earlier =
                move |(k, &v): (usize, &Vertex)| cluster[..k].iter().map(move |&u| (u, v, 1));
            cluster.iter().enumerate().flat_map(earlier)
        })
    }
}

/// Requires that the network's distances are the shortest paths of these edges.
fn require_distances(
    m: usize,
    network: &Network,
    edges: impl Iterator<Item = Edge> + Clone,
) -> Result<(), String> {
    let metric = network.metric();
    let length = |multiples: Ticks| Rational::new(multiples.into(), m as u128);
    let require = |u, v, found: Ticks, multiples| {
        let (found, due) = (network.unit().length(found), length(multiples));
        if found == due {
            return Ok(());
        }
        let [u, v] = [u, v].map(|vertex| network.name(vertex));
        Err(format!("{u:?} and {v:?} are {found} apart, and in G_{m} they are {due} apart"))
    };
    // A graph with just these edges needs no search.
    if let Some(graph) = metric.structure().graph() {
        let own_length = |u, v| {
            let arcs = graph.adjacent(u);
            arcs.binary_search_by_key(&v, |&(to, _)| to).ok().map(|slot| arcs[slot].1)
        };
        let is_same = |(u, v, multiples): Edge| {
            own_length(u, v).is_some_and(|found| require(u, v, found, multiples).is_ok())
        };
        if edges.clone().all(is_same) && edges.clone().count() == graph.edges().count() {
            return Ok(());
        }
    }
    // Most false claims fail here, before all pairs are worked out.
    edges
        .clone()
        .try_for_each(|(u, v, multiples)| require(u, v, metric.distance(u, v), multiples))?;
    let due = Graph::new(metric.vertex_count(), edges).map_err(|error| error.to_string())?;
    Vertex::all(metric.vertex_count()).try_for_each(|u| {
        let mut earlier = Vertex::all(u.index());
        earlier.try_for_each(|v| require(u, v, metric.distance(u, v), due.distance(u, v)))
    })
}
