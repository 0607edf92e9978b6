//! The two instances of the paper's appendix, "Bad Examples".

use std::f64::consts::TAU;

use shapcast_dynamics::{Epoch, Group, Scenario, Start};
use shapcast_metric::Rational;

use super::Error;
use super::sketch::{ROOT, Sketch};
use crate::error::require_size;

/// A game whose price of anarchy is `n`, for `n` from 1 to 10^9 - 1, begun in its worst equilibrium.
///
/// The paper, after Anshelevich et al., joins `n + 1` agents at `u` to the root by parallel edges of
/// lengths 1 and `n`. A metric has no parallel edges, so here a revealed vertex `w` with no agent halves the
/// long one. The agents start on it and stay under every dynamics: each pays `n/(n+1)`, less than 1.
///
/// That equilibrium costs `n` times the optimum, which is the short edge. The spanning tree must reach `w`
/// too, so against the MST the ratio is only `2n/(n+2)`, from `n = 2` on.
pub fn anarchy(n: u32) -> Result<Scenario, Error> {
    require_size("the anarchy example", n, 1..=999_999_999)?;
    let mut sketch = Sketch::new();
    let (w, u) = (sketch.vertex("w", [0.5, 1.0]), sketch.vertex("u", [1.0, 0.0]));
    sketch.edge(ROOT, u, 1);
    for end in [ROOT, u] {
        sketch.edge(w, end, Rational::new(n.into(), 2));
    }
    sketch.scenario(Start::new().hang(w, ROOT, 0).hang(u, w, u64::from(n) + 1), Vec::new())
}

/// The ring that parts the dynamics from the survivors' Steiner tree, for `n` from 2 to 100,000.
///
/// A path of `n` unit edges runs from the root through `v{n-1}`, ..., `v1` to `u`, and an edge of length
/// `closing` leads back. `n` agents arrive at each vertex in that order; then all but those at `u` depart.
///
/// With `closing` 2 the survivors keep the whole path, at `n/2` times the cost of their Steiner tree. With 1,
/// as the paper has it, the arrivals at `u` take the closing edge, and there is no gap.
pub fn steiner_gap(n: u32, closing: &Rational) -> Result<Scenario, Error> {
    require_size("the Steiner-gap ring", n, 2..=100_000)?;
    let radius = f64::from(n + 1) / TAU;
    let mut sketch = Sketch::new();
    let (mut last, mut crowds) = (ROOT, Vec::new());
    for step in 1..=n {
        let name = if step == n { "u".to_owned() } else { format!("v{}", n - step) };
        let (sin, cos) = (f64::from(step) / radius).sin_cos();
        let v = sketch.vertex(name, [radius * sin, radius * (1.0 - cos)]);
        sketch.edge(last, v, 1);
        crowds.push(Group::new(v, n.into()));
        last = v;
    }
    sketch.edge(last, ROOT, closing.clone());
    let arrivals = crowds.iter().map(|&crowd| Epoch::new().arrive(crowd));
    let leaving = crowds.iter().copied().filter(|crowd| crowd.at() != last);
    let epochs = arrivals.chain([leaving.fold(Epoch::new(), Epoch::depart)]).collect();
    sketch.scenario(Start::new(), epochs)
}
