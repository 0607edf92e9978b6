//! The vertices round each vertex of a graph, kept for a run whose searches come back to it.

use std::sync::Arc;

use shapcast_metric::{Metric, Neighbours, Ticks, Vertex};

/// The most vertices in one ball, and in all: 128 MiB of them.
const LARGEST_BALL: usize = 256;
const MOST_MEMBERS: usize = 1 << 23;

/// A ball holds every vertex within its radius, revealed or not, and so is never out of date.
#[derive(Clone, Debug)]
pub(crate) struct Balls {
    everything: Neighbours,
    balls: Vec<Ball>,
    members: usize,
}

#[derive(Clone, Debug, Default)]
struct Ball {
    /// Nearest first.
    members: Vec<(Ticks, Vertex)>,
    radius: Ticks,
    /// Whether a wider ball was found too large.
    is_widest: bool,
}

impl Balls {
    pub(crate) fn new(metric: &Arc<dyn Metric>) -> Self {
        let (mut everything, count) = (Neighbours::new(metric.clone()), metric.vertex_count());
        Vertex::all(count).for_each(|v| everything.insert(v));
        Self { everything, balls: vec![Ball::default(); count], members: 0 }
    }

    /// The other vertices closer to `v` than `bound`, unless they are too many to keep.
    #[inline]
    pub(crate) fn around(&mut self, v: Vertex, bound: Ticks) -> Option<&[(Ticks, Vertex)]> {
        let ball = &self.balls[v.index()];
        if ball.radius < bound && !ball.is_widest && self.members < MOST_MEMBERS {
            self.widen(v, bound);
        }
        let Ball { members, radius, .. } = &self.balls[v.index()];
        let closer = || members.iter().take_while(|member| member.0 < bound).count();
        (bound <= *radius).then(|| &members[..closer()])
    }

    fn widen(&mut self, v: Vertex, radius: Ticks) {
        let mut members = Vec::new();
        self.everything.search(v, radius, |other, distance| {
            if other != v {
                members.push((distance, other));
            }
            if members.len() > LARGEST_BALL { 0 } else { radius }
        });
        let ball = &mut self.balls[v.index()];
        if members.len() > LARGEST_BALL {
            ball.is_widest = true;
        } else {
            members.sort_unstable();
            self.members += members.len() - ball.members.len();
            *ball = Ball { members, radius, is_widest: false };
        }
    }
}

#[cfg(test)]
mod tests {
    use shapcast_metric::Graph;

    use super::*;

    #[test]
    fn a_ball_is_whole_or_not_given() {
        let links = (1..1000).map(|v| (Vertex::new(v - 1), Vertex::new(v), 2));
        let line: Arc<dyn Metric> = Arc::new(Graph::new(1000, links).unwrap());
        let (mut balls, middle) = (Balls::new(&line), Vertex::new(500));
        let sizes =
            [3, 9, 8, 2, 0, 1000, 9, 11].map(|bound| balls.around(middle, bound).map(<[_]>::len));
        assert_eq!(sizes, [Some(2), Some(8), Some(6), Some(0), Some(0), None, Some(8), None]);
    }
}
