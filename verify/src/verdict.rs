//! What a statement says of one case: it held, it failed, or its premise was not met.

use shapcast_metric::Rational;

use crate::finding::Comparison;

/// What a statement says of one case. Only one that held or failed counts as applied.
///
/// ```
/// use shapcast_verify::State;
/// use shapcast_verify::dynamics::Record;
/// use shapcast_verify::sweep::{Sweep, Verdict};
///
/// fn is_cheap(record: &Record, state: &State<'_>) -> Verdict {
///     match record {
///         Record::Settled { .. } => {
///             Verdict::at_most("the cost, and the MST", state.cost().into(), state.mst().into())
///         }
///         _ => Verdict::not_applied(),
///     }
/// }
///
/// let sweep = Sweep::new(0).with_runs(3).with_effort(0).with_only(&["line"])?;
/// assert!(sweep.with_check("cheap", is_cheap).run().total().check("cheap").applied() > 0);
/// # Ok::<(), shapcast_verify::sweep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) is_applied: bool,
    pub(crate) tightness: Option<f64>,
    pub(crate) fault: Option<(String, Vec<Comparison>)>,
}

impl Verdict {
    /// The premise is not met, so nothing is counted.
    pub fn not_applied() -> Self {
        Self { is_applied: false, ..Self::holds() }
    }

    /// The statement holds.
    pub fn holds() -> Self {
        Self { is_applied: true, tightness: None, fault: None }
    }

    /// The statement fails, with the relations that should have held.
    pub fn fails(message: impl Into<String>, compared: Vec<Comparison>) -> Self {
        Self { fault: Some((message.into(), compared)), ..Self::holds() }
    }

    /// The statement is `small <= large`, decided exactly; `what` names the two sides. The sweep
    /// reports the case where `small / large` is greatest, and steers some runs toward it.
    pub fn at_most(what: &str, small: Rational, large: Rational) -> Self {
        let tightness = (large > Rational::ZERO).then(|| (&small / &large).to_f64());
        let fault = (small > large).then(|| {
            let comparison = Comparison::new(what, small, "<=", large);
            (comparison.to_string(), vec![comparison])
        });
        Self { is_applied: true, tightness, fault }
    }

    /// A failure that no two numbers describe.
    pub(crate) fn refuses(message: impl Into<String>) -> Self {
        Self::fails(message, Vec::new())
    }

    /// The failure of one relation, in a sentence that `words` makes of its two sides.
    pub(crate) fn breaks(relation: Comparison, words: impl FnOnce([String; 2]) -> String) -> Self {
        Self::fails(words(relation.amounts()), vec![relation])
    }

    /// Holds if the condition does. The failure is worded only when it is needed.
    #[inline]
    pub(crate) fn require(condition: bool, failure: impl FnOnce() -> Self) -> Self {
        if condition { Self::holds() } else { failure() }
    }

    /// Holds unless there is a counterexample.
    #[inline]
    pub(crate) fn unless<T>(counterexample: Option<T>, failure: impl FnOnce(T) -> Self) -> Self {
        counterexample.map_or_else(Self::holds, failure)
    }

    /// Notes how near an inequality came to failing. The floats rank cases, and decide nothing.
    #[inline]
    pub(crate) fn measured(self, small: f64, large: f64) -> Self {
        Self { tightness: (large > 0.0).then(|| small / large), ..self }
    }

    /// Goes on to a further test if this one held, and keeps the greater tightness.
    #[inline]
    pub(crate) fn and_then(self, next: impl FnOnce() -> Self) -> Self {
        if self.fault.is_some() {
            return self;
        }
        let next = next();
        let tightness = self.tightness.into_iter().chain(next.tightness).reduce(f64::max);
        Self { tightness, ..next }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_may_be_met_but_not_passed() {
        let judge = |small: u64, large: u64| {
            let verdict = Verdict::at_most("it", small.into(), large.into());
            (verdict.is_applied, verdict.fault.is_some(), verdict.tightness)
        };
        assert_eq!(judge(1, 4), (true, false, Some(0.25)));
        assert_eq!(judge(4, 4), (true, false, Some(1.0)));
        assert_eq!(judge(5, 4), (true, true, Some(1.25)));
        assert_eq!(judge(0, 0), (true, false, None));
        assert!(!Verdict::not_applied().is_applied && Verdict::holds().is_applied);
    }
}
