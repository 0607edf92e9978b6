//! A user's own check.

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Options, Record, Scenario};

use super::{Error, Sweep};
pub use crate::verdict::Verdict;
use crate::{Checker, Scope, State};

/// A guess of your own about EQ-P, in its shortest form. A closure `FnMut(&Record, &State) -> Verdict` is
/// one. A [`Statement`] also shows that it can fail.
///
/// Each run gets a fresh clone, so it may remember what it saw earlier in that run.
///
/// ```
/// use shapcast_verify::dynamics::Record;
/// use shapcast_verify::State;
/// use shapcast_verify::sweep::{Sweep, Verdict};
///
/// let within_reach = |_: &Record, state: &State<'_>| {
///     Verdict::at_most("the vertices, and 1,000", (state.revealed().len() as u64).into(), 1000.into())
/// };
/// let report = Sweep::new(0).with_runs(3).with_check("small", within_reach).run();
/// assert!(report.total().check("small").applied() > 0 && report.findings().is_empty());
/// ```
pub trait Conjecture {
    /// Judges a record, given the checker's tree just after it.
    fn judge(&mut self, record: &Record, state: &State<'_>) -> Verdict;
}

impl<F: FnMut(&Record, &State<'_>) -> Verdict> Conjecture for F {
    fn judge(&mut self, record: &Record, state: &State<'_>) -> Verdict {
        self(record, state)
    }
}

/// A statement of your own about EQ-P, in the shape of the built-in ones.
///
/// ```
/// use shapcast_verify::State;
/// use shapcast_verify::dynamics::{Class, Record, Scenario};
/// use shapcast_verify::sweep::{Statement, Sweep, Verdict};
///
/// #[derive(Clone)]
/// struct Cheap;
///
/// impl Statement for Cheap {
///     const ID: &str = "cheap";
///     const WORDS: &str = "A balanced equilibrium costs at most twice the MST.";
///
///     fn when(&self, record: &Record) -> bool {
///         matches!(record, Record::Settled { .. })
///     }
///     fn premise(&self, _: &Record, state: &State<'_>) -> bool {
///         state.class() == Class::BalancedEquilibrium
///     }
///     fn test(&mut self, _: &Record, state: &State<'_>) -> Verdict {
///         Verdict::at_most("the cost, and twice the MST", state.cost().into(), (2 * state.mst()).into())
///     }
///     fn broken_example(&self) -> Scenario {
///         // Three neighbours each begin with a long edge of their own.
///         Scenario::from_json(r#"{
///             "version": 1, "root": "r", "metric": {"edges": [["r", "a", 99], ["a", "b", 1], ["a", "c", 1]]},
///             "epochs": [{"arrive": ["a", "b", "c"]}]
///         }"#).unwrap()
///     }
/// }
///
/// let report = Sweep::new(0).with_runs(5).with_effort(0).with_statement(Cheap)?.run();
/// assert!(report.total().check("cheap").applied() > 0);
/// # Ok::<(), shapcast_verify::sweep::Error>(())
/// ```
pub trait Statement {
    /// Its name in findings and reports.
    const ID: &str;
    /// What must hold, in one sentence. Its findings quote this.
    const WORDS: &str;

    /// Whether it applies just after this record.
    fn when(&self, record: &Record) -> bool;

    /// What it assumes. Where that fails, nothing is tested or counted.
    fn premise(&self, _record: &Record, _state: &State<'_>) -> bool {
        true
    }

    /// Judges a record, given the checker's tree just after it. Each run gets a fresh clone of the
    /// statement, so it may remember what it saw earlier in that run.
    fn test(&mut self, record: &Record, state: &State<'_>) -> Verdict;

    /// A scenario in which [`Statement::test`] must fail after some record. It is shown every record,
    /// whatever `when` and `premise` say, since within its premise a true statement has no such example.
    fn broken_example(&self) -> Scenario;
}

impl Sweep {
    /// Adds a statement of your own, which is held to every EQ-P run. It is refused if its test accepts
    /// its broken example, since a check that cannot fail proves nothing.
    ///
    /// # Panics
    /// If the id is taken.
    pub fn with_statement<S>(self, mut statement: S) -> Result<Self, Error>
    where
        S: Statement + Clone + Send + Sync + 'static,
    {
        if !refuses_its_example(statement.clone()) {
            let mend = "give it a scenario in which the test fails, or mend the test";
            return Err(Error(format!(
                "the statement {:?} accepts its broken example; {mend}",
                S::ID
            )));
        }
        Ok(self.with_check(S::ID, move |record: &Record, state: &State<'_>| {
            if !statement.when(record) || !statement.premise(record, state) {
                return Verdict::not_applied();
            }
            let mut verdict = statement.test(record, state);
            if let Some((message, _)) = &mut verdict.fault {
                *message = format!("{message}, against {:?}", S::WORDS);
            }
            verdict
        }))
    }
}

fn refuses_its_example(mut statement: impl Statement) -> bool {
    let (scenario, options) = (statement.broken_example(), Options::default());
    let mut checker = Checker::new(&Header::of(&scenario, options), Scope::All);
    scenario.play(options).flatten().any(|record| {
        checker.observe(&record);
        checker.state().is_some_and(|state| statement.test(&record, &state).fault.is_some())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// That no tree costs more than this, tested where an epoch ends with a tree of some cost.
    #[derive(Clone)]
    struct CostsAtMost(u128);

    impl Statement for CostsAtMost {
        const ID: &str = "cost";
        const WORDS: &str = "Trees are cheap.";

        fn when(&self, record: &Record) -> bool {
            matches!(record, Record::Settled { .. })
        }

        fn premise(&self, _: &Record, state: &State<'_>) -> bool {
            state.cost() > 0
        }

        fn test(&mut self, _: &Record, state: &State<'_>) -> Verdict {
            Verdict::at_most("the cost", state.cost().into(), self.0.into())
        }

        fn broken_example(&self) -> Scenario {
            let json = r#"{"version": 1, "root": "r", "metric": {"edges": [["r", "a", 5]]},
                           "epochs": [{}, {"arrive": ["a"]}]}"#;
            Scenario::from_json(json).unwrap()
        }
    }

    #[test]
    fn a_statement_must_refuse_its_example_and_is_counted_within_its_premise() {
        assert!(Sweep::new(0).with_statement(CostsAtMost(5)).is_err());
        let sweep =
            Sweep::new(0).with_runs(1).with_effort(0).with_statement(CostsAtMost(4)).unwrap();
        let sweep = sweep.with_generator("own", 1, |_| CostsAtMost(0).broken_example());
        let report = sweep.with_only(&["own"]).unwrap().run();
        let count = report.total().check("cost");
        assert_eq!((count.applied(), count.failed()), (1, 1));
        assert!(format!("{:?}", report.findings()).contains("Trees are cheap."));
    }
}
