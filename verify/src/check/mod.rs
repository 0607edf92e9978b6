//! The checker. It rebuilds every state from the records alone, with its own arithmetic, duals and
//! shortest paths, and never calls the engine's move selection.

mod amount;
mod case;
mod cuts;
mod eq_p;
mod finding;
mod followers;
mod ledger;
mod lower_bound;
mod non_eq_p;
mod search;
mod shape;
mod state;
mod summary;
mod table;
mod view;
mod web;
mod world;

use amount::{Amount, Float};
use case::Case;
pub use finding::{Comparison, Finding};
use ledger::Halt;
pub use ledger::Tally;
use lower_bound::Claim;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Class, Dynamics, Game, Options, Record, Scenario};
use shapcast_metric::Rational;
pub use state::State;
use summary::Counts;
pub use summary::Summary;
pub use table::{Check, proven_ratio};

/// How much of a run is checked. Whether each record is possible, and states the right cost, always is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Every check after every record. Under EQ-P that takes time and memory of `n²` or more for each.
    All,
    /// The final state alone, in time about `n log n` for points and sparse graphs.
    Final,
    /// Everything while at most this many vertices are revealed, and from then on the final state alone.
    UpTo(usize),
}

/// Judges a run from any producer, one record at a time.
///
/// ```
/// use shapcast_verify::dynamics::trace::Reader;
/// use shapcast_verify::{Checker, Scope};
///
/// let trace = r#"{"type": "header", "version": 1, "dynamics": "eq-p", "root": "r", "metric": {"edges": [["r", "a", 3]]}}
/// {"type": "arrive", "epoch": 1, "groups": [{"at": "a", "agents": 1, "parent": "r"}]}
/// {"type": "settled", "epoch": 1, "cost": "2"}
/// {"type": "end"}"#;
/// let reader = Reader::new(trace.as_bytes())?;
/// let mut checker = Checker::new(reader.header(), Scope::All);
/// for record in reader {
///     checker.observe(&record?);
/// }
/// assert_eq!(checker.finish().findings()[0].line(), 3);
/// # Ok::<(), shapcast_verify::dynamics::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    case: Case,
    judge: Arithmetic,
    counts: Counts,
    has_halted: bool,
    has_ended: bool,
}

#[derive(Clone, Debug)]
enum Arithmetic {
    Filtered(Judge<Float>),
    Plain(Judge<Rational>),
}

#[derive(Clone, Debug)]
enum Judge<A> {
    EqP(eq_p::Judge<A>),
    NonEqP(non_eq_p::Judge<A>),
}

macro_rules! with_judge {
    ($arithmetic:expr, $judge:ident => $call:expr) => {
        match $arithmetic {
            Arithmetic::Filtered($judge) => $call,
            Arithmetic::Plain($judge) => $call,
        }
    };
}

impl Checker {
    /// A checker for the run that this header begins. Under [`Rules::Paper`](shapcast_dynamics::Rules)
    /// the statements are checked as printed.
    pub fn new(header: &Header, scope: Scope) -> Self {
        Self::open(header, scope, Arithmetic::Filtered)
    }

    /// As [`Checker::new`], but every share is a big rational from the start. The verdicts are the same,
    /// and come far more slowly.
    pub fn with_plain_rationals(header: &Header, scope: Scope) -> Self {
        Self::open(header, scope, Arithmetic::Plain)
    }

    fn open<A: Amount>(header: &Header, scope: Scope, wrap: fn(Judge<A>) -> Arithmetic) -> Self {
        let limit = match scope {
            Scope::All => usize::MAX,
            Scope::Final => 0,
            Scope::UpTo(limit) => limit,
        };
        let (mut case, start) = Case::open(header, limit);
        let claim = header.lower_bound().and_then(|m| Claim::new(m, header.network()));
        if let (Some(m), None) = (header.lower_bound(), &claim) {
            case.ledger
                .fail(Check::Theorem1, format!("the header claims G_{m}, but has other vertices"));
        }
        let judge = if header.options().dynamics() == Dynamics::EqP {
            Judge::EqP(eq_p::Judge::new(&mut case, start))
        } else {
            Judge::NonEqP(non_eq_p::Judge::new(&mut case, &start, claim))
        };
        Self {
            case,
            judge: wrap(judge),
            counts: Counts::default(),
            has_halted: false,
            has_ended: false,
        }
    }

    /// Judges the next record. After one that is not possible, the rest are passed over.
    ///
    /// # Panics
    /// If it names a vertex that is not of the header's network.
    pub fn observe(&mut self, record: &Record) {
        self.observe_at(self.case.ledger.line + 1, record);
    }

    /// As [`Checker::observe`], for a record that stands on this line of a file.
    pub fn observe_at(&mut self, line: u64, record: &Record) {
        if self.has_halted {
            return;
        }
        let ledger = &mut self.case.ledger;
        let epoch = record.epoch().unwrap_or(ledger.epoch);
        let is_late = self.has_ended || epoch < ledger.epoch;
        (ledger.line, ledger.epoch) = (line, epoch);
        let outcome = match is_late {
            true => Err(ledger.halt("the record comes after a later epoch, or after the end")),
            false => with_judge!(&mut self.judge, judge => judge.observe(&mut self.case, record)),
        };
        if outcome.is_err() {
            (self.has_halted, self.case.view, self.case.is_equilibrium) = (true, None, false);
            return;
        }
        self.counts.moves +=
            u64::from(matches!(record, Record::Move { .. } | Record::Reroute { .. }));
        self.has_ended = *record == Record::End;
        if let Record::Move { step, rehang, .. } = record {
            *self.counts.steps.entry(*step).or_default() += 1;
            self.counts.rehangs += rehang.len() as u64;
        }
    }

    /// Compares a live game's own loads, cost and charges with what its records so far imply.
    ///
    /// # Complexity
    /// `O(n)`, for `n` revealed vertices.
    pub fn audit(&mut self, game: &Game) {
        if !self.has_halted {
            with_judge!(&self.judge, judge => judge.audit(&mut self.case, game));
        }
    }

    /// The present tree. Under EQ-P there is one after each record that is checked in full, and at the
    /// end; under other dynamics only at the end, if the paths form a tree.
    pub fn state(&mut self) -> Option<State<'_>> {
        let view = self.case.view.as_ref()?;
        let mst = self.case.world.mst();
        Some(State { world: &self.case.world, view, mst })
    }

    /// The findings so far: the first ten of each check.
    pub fn findings(&self) -> &[Finding] {
        &self.case.ledger.findings
    }

    /// The verdict. A run that has not reached [`Record::End`] gets a finding for that.
    pub fn finish(self) -> Summary {
        let Self { mut case, judge, counts, has_halted, has_ended } = self;
        if !has_ended && !has_halted {
            case.ledger.fail(Check::Observation1, "the run is cut off before its `end` record");
        }
        let vertices = &case.world.vertices;
        let parents = case.view.as_ref().map(|view| {
            (0..vertices.len())
                .filter_map(|x| Some((vertices[x], vertices[view.shape.parent(x)?])))
                .collect()
        });
        Summary {
            vertices: vertices.len(),
            agents: case.agents,
            arrivals: case.arrivals,
            counts,
            cost: with_judge!(&judge, judge => judge.cost()),
            is_equilibrium: case.is_equilibrium,
            is_thorough: case.is_thorough(),
            is_complete: has_ended && !has_halted,
            class: case.view.map_or(Class::Unclassified, |view| view.class),
            parents,
            mst: case.world.mst(),
            tallies: case.ledger.tallies,
            findings: case.ledger.findings,
        }
    }
}

impl<A: Amount> Judge<A> {
    fn observe(&mut self, case: &mut Case, record: &Record) -> Result<(), Halt> {
        match self {
            Self::EqP(judge) => judge.observe(case, record),
            Self::NonEqP(judge) => judge.observe(case, record),
        }
    }

    fn audit(&self, case: &mut Case, game: &Game) {
        match self {
            Self::EqP(judge) => eq_p::audit(case, &judge.shape, game),
            Self::NonEqP(judge) => judge.audit(case, game),
        }
    }

    fn cost(&self) -> u128 {
        match self {
            Self::EqP(judge) => judge.shape.cost,
            Self::NonEqP(judge) => judge.web.cost,
        }
    }
}

/// Plays a scenario and checks it, auditing the engine wherever the checker has worked out the state.
pub fn check_scenario(scenario: &Scenario, options: Options, scope: Scope) -> Summary {
    let mut checker = Checker::new(&Header::of(scenario, options), scope);
    let mut run = scenario.play(options);
    while let Some(record) = run.next() {
        checker.observe(&record.expect("every epoch of a scenario is possible"));
        if checker.case.view.is_some() || checker.has_ended {
            checker.audit(run.game());
        }
    }
    checker.finish()
}
