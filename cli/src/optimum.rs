//! The optimum in a result: its flag, and its bounds and ratios as text and as JSON.

use std::fmt::{self, Display};

use serde::Serialize;
use shapcast_dynamics::trace::Header;
use shapcast_metric::{Rational, Unit};
use shapcast_verify::{Optimum, OptimumError, Summary};

/// A ratio is shown to this many parts of 1.
const PARTS: u128 = 10_000;

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct Effort {
    /// Work up to K times as long on the optimum, to narrow its range; 0 only uses spanning trees
    #[arg(long, default_value_t = 1, value_name = "K")]
    effort: u32,
}

impl Effort {
    /// None for a run with no final state, and for bounds that the checker refuses. That is reported.
    pub(crate) fn solve(self, header: &Header, summary: &Summary) -> Option<Optimum> {
        match Optimum::of(header, summary, self.effort) {
            Ok(optimum) => Some(optimum),
            Err(OptimumError::Incomplete) => None,
            Err(refusal) => {
                eprintln!("error: {refusal}");
                None
            }
        }
    }
}

/// Bounds on the optimum, in the input's unit.
#[derive(Serialize)]
pub(crate) struct Bounds {
    pub(crate) lower: Rational,
    pub(crate) upper: Rational,
}

impl Bounds {
    pub(crate) fn new(optimum: &Optimum, unit: &Unit) -> Self {
        Self { lower: unit.length(optimum.lower()), upper: unit.length(optimum.upper()) }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.lower == self.upper
    }
}

impl Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_exact() {
            write!(f, "{}", self.lower)
        } else {
            write!(f, "{} to {}", self.lower, self.upper)
        }
    }
}

/// Bounds on a cost over the optimum. Both are infinite, or `null` in JSON, for more than zero over zero.
#[derive(Serialize)]
pub(crate) struct Ratio {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    #[serde(skip)]
    text: String,
}

impl Ratio {
    pub(crate) fn new(optimum: &Optimum, cost: u128) -> Self {
        let Some([lower, upper]) = optimum.ratio(cost) else {
            return Self { lower: f64::INFINITY, upper: f64::INFINITY, text: "inf".into() };
        };
        let text = if optimum.is_exact() {
            format!("{:.4}", lower.to_f64())
        } else {
            // Rounded outward, so that the range holds.
            let least = cost * PARTS / optimum.upper();
            let most = (cost * PARTS).div_ceil(optimum.lower());
            let shown = |parts: u128| format!("{}.{:04}", parts / PARTS, parts % PARTS);
            format!("{}..{}", shown(least), shown(most))
        };
        Self { lower: lower.to_f64(), upper: upper.to_f64(), text }
    }
}

impl Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
