//! The checker's own arithmetic. It repeats the routing crate's on purpose: an error that both shared
//! could never be found.

use std::cmp::Ordering;
use std::fmt::Debug;

use shapcast_metric::{Rational, Ticks};

/// A length and the number of agents that share it.
pub(super) type Part = (Ticks, u64);

/// A sum of parts, which may be too rough to settle a comparison.
pub(super) trait Amount: Clone + Debug + Default {
    fn of(part: Part) -> Self;
    fn plus(&self, other: &Self) -> Self;
    /// The order of the exact sums, if this is enough to prove it.
    fn order(&self, other: &Self) -> Option<Ordering>;
    /// The order of the values as stored, which proves nothing.
    fn seems_below(&self, other: &Self) -> bool;
    /// The same value, with the error of a sum of this many parts.
    fn blurred(self, parts: usize) -> Self;
    fn rough(&self) -> f64;

    #[inline]
    fn whole(length: Ticks) -> Self {
        Self::of((length, 1))
    }

    #[inline]
    fn exceeds(&self, other: &Self) -> bool {
        self.order(other) == Some(Ordering::Greater)
    }

    /// A whole number strictly above `self - spent`. 10^-6 outweighs the error of 2^32 parts.
    #[inline]
    fn room_after(&self, spent: &Self) -> Ticks {
        ((self.rough() * (1.0 + 1e-6) - spent.rough() * (1.0 - 1e-6)) as Ticks).saturating_add(1)
    }
}

/// A float, and the number of parts in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Float(f64, f64);

impl Amount for Float {
    #[inline]
    fn of((length, agents): Part) -> Self {
        Self(length as f64 / agents as f64, 1.0)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    /// A sum of `k` non-negative parts, added in any order, is within a factor `(1 ± 2^-53)^(k+2)` of exact.
    #[inline]
    fn order(&self, other: &Self) -> Option<Ordering> {
        let factor = 1.0 + (self.1 + other.1 + 8.0) * f64::EPSILON;
        if self.0 * factor < other.0 {
            Some(Ordering::Less)
        } else {
            (other.0 * factor < self.0).then_some(Ordering::Greater)
        }
    }

    #[inline]
    fn seems_below(&self, other: &Self) -> bool {
        self.0 < other.0
    }

    fn blurred(self, parts: usize) -> Self {
        Self(self.0, parts as f64)
    }

    #[inline]
    fn rough(&self) -> f64 {
        self.0
    }
}

impl Amount for Rational {
    fn of((length, agents): Part) -> Self {
        Self::new(length.into(), agents.into())
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn order(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    fn seems_below(&self, other: &Self) -> bool {
        self < other
    }

    fn blurred(self, _: usize) -> Self {
        self
    }

    fn rough(&self) -> f64 {
        self.to_f64()
    }
}

pub(super) fn sum<A: Amount>(parts: &[Part]) -> A {
    parts.iter().fold(A::default(), |sum, &part| sum.plus(&A::of(part)))
}

pub(super) fn compare<A: Amount>(left: &[Part], right: &[Part]) -> Ordering {
    sum::<A>(left).order(&sum(right)).unwrap_or_else(|| compare_exactly(left, right))
}

/// Over a common denominator where machine integers hold one, and in big rationals otherwise.
pub(super) fn compare_exactly(left: &[Part], right: &[Part]) -> Ordering {
    if left == right {
        return Ordering::Equal;
    }
    let in_integers = || {
        let multiple = |common: u64, &(_, agents): &Part| {
            if common.is_multiple_of(agents) { Some(common) } else { common.checked_mul(agents) }
        };
        let common = left.iter().chain(right).try_fold(1, multiple)?;
        let scaled = |sum: u128, &(length, agents): &Part| {
            sum.checked_add(u128::from(length) * u128::from(common / agents))
        };
        Some(left.iter().try_fold(0, scaled)?.cmp(&right.iter().try_fold(0, scaled)?))
    };
    in_integers().unwrap_or_else(|| sum::<Rational>(left).cmp(&sum(right)))
}
