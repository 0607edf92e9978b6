//! How far the fast engine trusts a float.

/// A float sum of up to 2^32 non-negative terms errs by under 2^-20 of itself; this allows four times that.
pub(super) const SLOP: f64 = 1.0 / (1 << 18) as f64;
