//! The spokes: the shape of the worst small games that the search finds for lone agents under EQ-P.

use shapcast_dynamics::{Epoch, Scenario, Start};

use super::Error;
use super::sketch::{ROOT, Sketch};
use crate::error::require_size;

/// The length of the line. The shortest spoke still has many ticks, so that losing one costs little.
const LINE: u64 = 10_000_000;
/// The line's length in the drawing, which bends it into a spiral so that the spokes lie apart.
const DRAWN: f64 = 100.0;

/// A line from the root with `2k` vertices, for `k` from 2 to 20. One agent comes to each, and nobody ever
/// moves. The cost over the MST is just under `10/3 - 15/4·(2/3)^k`.
///
/// The ends of the spokes, `s1` to `sk`, arrive from the far end inward, each just under two thirds as far
/// from the root as the last. Before the next comes, each gets a companion `c` who shares its spoke. Then the
/// next would pay `L/3` to reach the spoke of length `L` and `L/3` on it, so it opens its own; and the two
/// who pay `L/2` have no wish to join it. A companion lies as far out as it can without drawing the spoke
/// before, which is a sixth of its own spoke.
///
/// ```
/// use shapcast_lowerbound::dynamics::Options;
///
/// let scenario = shapcast_lowerbound::instances::spokes(3)?;
/// let mut run = scenario.play(Options::default());
/// run.try_for_each(|record| record.map(drop))?;
/// assert_eq!(1000 * run.game().cost() / run.game().mst(), 2222);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn spokes(k: u32) -> Result<Scenario, Error> {
    require_size("the family of spokes", k, 2..=20)?;
    let mut places = vec![("s1".to_owned(), LINE), ("c1".to_owned(), LINE)];
    let mut outer = LINE;
    for i in 2..=k {
        let spoke = (2 * outer - 1) / 3;
        places.push((format!("s{i}"), spoke));
        if i < k {
            places.push((format!("c{i}"), spoke + outer - (4 * spoke).div_ceil(3)));
        }
        outer = spoke;
    }

    let mut sketch = Sketch::new();
    let mut line = vec![(0, ROOT)];
    for (i, (name, distance)) in places.into_iter().enumerate() {
        let radius = DRAWN * distance as f64 / LINE as f64;
        // A companion is drawn a little back along the spiral, and the first all but on its spoke's end.
        let turn = (i / 2) as f64 - if i == 1 { 0.08 } else { (i % 2) as f64 / 3.0 };
        line.push((distance, sketch.vertex(name, [radius * turn.cos(), radius * turn.sin()])));
    }
    let epochs = line[1..].iter().map(|&(_, v)| Epoch::new().arrive(v)).collect();
    line.sort_unstable();
    line.windows(2).for_each(|pair| sketch.edge(pair[0].1, pair[1].1, pair[1].0 - pair[0].0));
    sketch.scenario(Start::new(), epochs)
}
