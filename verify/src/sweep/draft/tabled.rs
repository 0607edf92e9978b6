//! Points whose distances are worked out once, since the engine and the checker ask for each many times.

use shapcast_metric::{Metric, Points, Structure, Ticks, Vertex};

pub(super) struct TabledPoints {
    points: Points,
    count: usize,
    distances: Vec<Ticks>,
}

impl TabledPoints {
    pub(super) fn new(points: Points) -> Self {
        let count = points.vertex_count();
        let mut distances = vec![0; count * count];
        for u in 0..count {
            for v in 0..u {
                let distance = points.distance(Vertex::new(u), Vertex::new(v));
                distances[u * count + v] = distance;
                distances[v * count + u] = distance;
            }
        }
        Self { points, count, distances }
    }
}

impl Metric for TabledPoints {
    fn vertex_count(&self) -> usize {
        self.count
    }

    fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
        self.distances[u.index() * self.count + v.index()]
    }

    /// They are still points, so the engine searches its k-d tree and a witness is written as points.
    fn structure(&self) -> Structure<'_> {
        self.points.structure()
    }
}
