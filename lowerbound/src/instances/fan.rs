//! The fan whose price of stability tends to 20/11.

use std::f64::consts::PI;

use shapcast_dynamics::{Epoch, Scenario, Start};
use shapcast_metric::Rational;

use super::Error;
use super::sketch::{ROOT, Sketch};
use crate::error::require_size;

/// The fan of `k` players, `p1` to `pk`, who arrive in that order. Its price of stability tends to 20/11.
/// The lengths are from Clara Waldmann's repository, <https://github.com/44534/networkdesign>.
///
/// With `s(p) = (8/9)^(k-2-p)`, player `p ≤ k-2` is `8/5·s(p)` from the root and `s(p) + epsilon` from the
/// next. The last two are `9/5` from the root and `9/10 + epsilon` apart. A small `epsilon` above zero leaves
/// one equilibrium, in which everyone goes straight to the root; zero leaves many, tied.
///
/// `k` runs from 2 to 20. Lengths are exact, so a fine `epsilon` lowers that: to 15, for 10^-6.
pub fn fan(k: u32, epsilon: &Rational) -> Result<Scenario, Error> {
    require_size("the fan", k, 2..=20)?;
    let mut sketch = Sketch::new();
    let (mut epochs, mut rim) = (Vec::new(), None);
    for p in 1..=k {
        let (spoke, onward) = match (k - 2).checked_sub(p) {
            Some(power) => {
                let scale = Rational::new(8i128.pow(power), 9u128.pow(power));
                (&scale * &Rational::new(8, 5), scale)
            }
            None => (Rational::new(9, 5), Rational::new(9, 10)),
        };
        let (sin, cos) = (PI * f64::from(p) / f64::from(k + 1)).sin_cos();
        let v = sketch.vertex(format!("p{p}"), [-cos, sin].map(|c| c * spoke.to_f64()));
        sketch.edge(ROOT, v, spoke);
        if let Some((previous, length)) = rim.replace((v, &onward + epsilon)) {
            sketch.edge(previous, v, length);
        }
        epochs.push(Epoch::new().arrive(v));
    }
    sketch.scenario(Start::new(), epochs)
}
