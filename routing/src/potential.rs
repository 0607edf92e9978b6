//! Rosenthal's potential, kept as a formula.

use std::ops::{Add, Neg, Sub};

use shapcast_metric::{Rational, Ticks};

/// The most fractions that [`Potential::exact`] adds up.
const MAX_TERMS: u64 = 10_000;

/// Rosenthal's potential, `Σ length(e) · H(load(e))` in ticks, or a difference of potentials.
/// `H` is the harmonic number.
///
/// When one agent reroutes alone, the potential changes by exactly as much as that agent's share.
///
/// `H(10^9)` has hundreds of millions of digits, so the sum is kept as a formula: a whole coefficient
/// for each load. Two potentials are `==` when their formulas are the same, which implies equal values.
///
/// ```
/// use shapcast_routing::Potential;
///
/// let before = Potential::of_edges([(6, 1_000_000_000)]);
/// let after = Potential::of_edges([(6, 999_999_999)]);
/// assert_eq!((before - after).exact().unwrap().to_string(), "0.000000006");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Potential(Vec<(u64, i128)>);

impl Potential {
    /// The potential of edges, each given as its length and its load.
    pub fn of_edges(edges: impl IntoIterator<Item = (Ticks, u64)>) -> Self {
        Self::tidy(edges.into_iter().map(|(length, load)| (load, length.into())).collect())
    }

    fn tidy(mut parts: Vec<(u64, i128)>) -> Self {
        parts.sort_unstable_by_key(|part| part.0);
        parts.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        parts.retain(|&(load, coefficient)| load != 0 && coefficient != 0);
        Self(parts)
    }

    /// The formula as runs `(low, high, weight)`, each meaning `weight · (H(high) - H(low))`.
    fn runs(&self) -> impl Iterator<Item = (u64, u64, i128)> + Clone + '_ {
        let runs = (0..self.0.len()).rev().scan(0, |weight, i| {
            *weight += self.0[i].1;
            Some((i.checked_sub(1).map_or(0, |below| self.0[below].0), self.0[i].0, *weight))
        });
        runs.filter(|run| run.2 != 0)
    }

    /// The exact value, unless it is a sum of more than 10,000 different fractions `1/i`.
    pub fn exact(&self) -> Option<Rational> {
        let fractions = |(low, high, weight): (u64, u64, i128)| {
            (low + 1..=high).map(move |i| Rational::new(weight, i.into()))
        };
        let terms: u64 = self.runs().map(|(low, high, _)| high - low).sum();
        (terms <= MAX_TERMS).then(|| self.runs().flat_map(fractions).sum())
    }

    /// A value to show. Decide nothing with it: its last digits may differ between platforms.
    pub fn to_f64(&self) -> f64 {
        self.runs().fold(0.0, |sum, (low, high, weight)| sum + weight as f64 * harmonic(low, high))
    }
}

/// `H(high) - H(low)`: small indices one by one, the rest by the Euler-Maclaurin series.
fn harmonic(low: u64, high: u64) -> f64 {
    let middle = high.min(low.max(100));
    let head: f64 = (low + 1..=middle).map(|i| 1.0 / i as f64).sum();
    let rest = |x: f64| 0.5 / x - 1.0 / (12.0 * x * x) + 1.0 / (120.0 * x.powi(4));
    let (from, to) = (middle as f64, high as f64);
    head + ((high - middle) as f64 / from).ln_1p() + (rest(to) - rest(from))
}

impl Add for Potential {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        Self::tidy(self.0)
    }
}

impl Neg for Potential {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.0.iter_mut().for_each(|part| part.1 = -part.1);
        self
    }
}

impl Sub for Potential {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
