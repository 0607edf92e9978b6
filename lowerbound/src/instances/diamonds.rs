//! Imase and Waxman's diamonds, the lower bound for online Steiner trees.

use shapcast_dynamics::{Epoch, Group, Scenario, Start};

use super::Error;
use super::sketch::{ROOT, Sketch};
use crate::error::require_size;

/// The diamond graph of Imase and Waxman with `levels` from 0 to 9, and their adversary's requests. Each
/// request brings this many `agents`, in an epoch of its own.
///
/// Level 0 is an edge of length `2^levels` from the root to `t`. Each further level turns every edge into two
/// paths of two edges, half as long; their midpoints are named `a{level}_{i}` and `b{level}_{i}`. The adversary
/// asks for `t`. Then, level by level and outward from the root, it asks for one midpoint of each edge on the
/// path through its earlier requests. The requests lie on one shortest path, so their MST is `2^levels`.
///
/// The adversary adapts to the graph edges that an algorithm has bought: it asks for the midpoint that they
/// miss. The order here is its answer to an algorithm that always passes through `a`, so it asks for `b`. In a
/// broadcast game nothing is left to adapt to. Agents use revealed vertices only, so both midpoints are
/// always missed, and either choice reveals the same metric.
///
/// The greedy Steiner tree costs `1 + levels/2` times the MST. So does every dynamics with `2^(levels+1)` agents
/// or more, since no agent then pays as much as one new edge costs; lone agents may end elsewhere.
pub fn diamonds(levels: u32, agents: u64) -> Result<Scenario, Error> {
    require_size("the diamond graph", levels, 0..=9)?;
    let mut sketch = Sketch::new();
    let far = sketch.vertex("t", [f64::from(1 << levels), 0.0]);
    let mut requests = vec![far];
    // Each edge of the level, and whether it is on the adversary's path.
    let mut edges = vec![(ROOT, far, true)];
    for level in 1..=levels {
        // Every diamond is drawn narrow enough to keep clear of its twin.
        let height = f64::from(1 << levels) * 0.4f64.powi(level as i32);
        for (i, (from, to, is_asked)) in std::mem::take(&mut edges).into_iter().enumerate() {
            let ([x0, y0], [x1, y1]) = (sketch.position(from), sketch.position(to));
            for (side, lift, is_asked) in [('a', height, false), ('b', -height, is_asked)] {
                let position = [(x0 + x1) / 2.0, (y0 + y1) / 2.0 + lift];
                let middle = sketch.vertex(format!("{side}{level}_{}", i + 1), position);
                edges.extend([(from, middle, is_asked), (middle, to, is_asked)]);
                requests.extend(is_asked.then_some(middle));
            }
        }
    }
    edges.into_iter().for_each(|(from, to, _)| sketch.edge(from, to, 1));
    let epochs = requests.into_iter().map(|v| Epoch::new().arrive(Group::new(v, agents)));
    sketch.scenario(Start::new(), epochs.collect())
}
