//! The fast engine's floats, and how far it trusts them.

use shapcast_routing::Edge;

/// A float sum of up to 2^32 non-negative terms errs by under 2^-20 of itself; this allows four times that.
pub(super) const SLOP: f64 = 1.0 / (1 << 18) as f64;

/// Lengths and loads are below 2^63, and signed numbers convert faster.
#[inline]
pub(super) fn float(number: u64) -> f64 {
    number as i64 as f64
}

/// Rounds down, and saturates at 2^63 - 1.
#[inline]
pub(super) fn whole(number: f64) -> u64 {
    number as i64 as u64
}

/// `c/N`.
#[inline]
pub(super) fn share(edge: Edge) -> f64 {
    float(edge.length()) / float(edge.load())
}

/// `c/(N+1)`.
#[inline]
pub(super) fn price(edge: Edge) -> f64 {
    float(edge.length()) / float(edge.load() + 1)
}

/// By how much `dear` provably exceeds `cheap`; not above 0 if it does not.
#[inline]
pub(super) fn slack(dear: f64, cheap: f64) -> f64 {
    dear * (1.0 - SLOP) - cheap * (1.0 + SLOP)
}
