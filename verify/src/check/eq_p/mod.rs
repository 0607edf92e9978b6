//! The judge of EQ-P: the order of records, and the events.

mod audit;
mod moves;
mod select;
mod states;
#[cfg(test)]
mod tests;

pub(super) use audit::audit;
use shapcast_dynamics::{Arrival, Class, Group, Record};

use super::Check;
use super::amount::Amount;
use super::case::Case;
use super::ledger::Halt;
use super::search::Search;
use super::shape::Shape;
use super::view::View;
use super::web::Web;

/// Up to this size, a final state that is checked alone gets every check, not only the subquadratic ones.
const DENSE_FINAL: usize = 1000;

#[derive(Clone, Debug)]
pub(super) struct Judge<A> {
    pub(super) shape: Shape,
    last_mover: Option<usize>,
    /// Whether the run has been leaf-unbalanced or better, which is where the paper's induction starts.
    is_covered: bool,
    /// The epoch that has begun and not settled, and whether its last record was an arrival.
    open: Option<(u64, bool)>,
    /// The edges of `Case::view`.
    web: Web,
    search: Search<A>,
}

impl<A: Amount> Judge<A> {
    pub(super) fn new(case: &mut Case, shape: Shape) -> Self {
        let open = (case.agents > 0).then_some((0, false));
        let (web, search) = (Web::default(), Search::default());
        let mut judge = Self { shape, last_mover: None, is_covered: false, open, web, search };
        case.world.set_dense(case.is_thorough());
        let view = judge.view(case);
        judge.is_covered = view.class <= Class::LeafUnbalanced;
        if case.is_thorough() {
            case.cuts.check(&mut case.world, &mut case.ledger, case.options.rules());
            judge.adopt(case, view);
        }
        judge
    }

    fn view(&self, case: &mut Case) -> View {
        View::of::<A>(&self.shape, self.last_mover, &mut case.world, &mut case.cuts)
    }

    pub(super) fn observe(&mut self, case: &mut Case, record: &Record) -> Result<(), Halt> {
        self.check_order(case, record);
        match record {
            Record::Arrive { groups, .. } => self.arrive(case, groups)?,
            Record::Depart { groups, .. } => self.depart(case, groups)?,
            Record::Move { step, vertex, to, rehang, .. } => {
                self.follow(case, *step, (*vertex, *to), rehang)?
            }
            Record::Settled { cost, .. } => {
                case.check_cost(cost, self.shape.cost);
                self.check_settled(case);
            }
            Record::End => self.end(case),
            _ => return Err(case.ledger.halt("EQ-P has no record of this type")),
        }
        Ok(())
    }

    /// An epoch is arrivals into an equilibrium, then departures, then moves, then `settled`.
    fn check_order(&mut self, case: &mut Case, record: &Record) {
        if let Some((epoch, _)) = self.open.filter(|open| Some(open.0) != record.epoch()) {
            case.ledger.fail(Check::Theorem2, format!("epoch {epoch} has no `settled` record"));
        }
        let needs_rest = match record {
            Record::Arrive { .. } => true,
            Record::Depart { epoch, .. } => self.open != Some((*epoch, true)),
            _ => false,
        };
        if let Some(view) = case.view.as_ref().filter(|_| needs_rest)
            && let Some(fault) =
                states::unrest(view, &case.world, "an event comes before the tree has settled")
        {
            case.ledger.fail(Check::Theorem2, fault);
        }
        let is_open = !matches!(record, Record::Settled { .. });
        self.open = record
            .epoch()
            .filter(|_| is_open)
            .map(|epoch| (epoch, matches!(record, Record::Arrive { .. })));
    }

    fn arrive(&mut self, case: &mut Case, groups: &[Arrival]) -> Result<(), Halt> {
        let known = case.world.len();
        let spots = groups.iter().map(|group| case.admit(group.at(), group.agents()));
        let spots = spots.collect::<Result<Vec<_>, _>>()?;
        self.shape.grow(case.world.len());
        if !case.is_thorough() {
            case.world.set_dense(false);
            case.view = None;
        }
        let mut parents = Vec::with_capacity(groups.len());
        for (group, &x) in groups.iter().zip(&spots) {
            parents.push(self.check_newcomer(case, group, x)?);
        }
        for ((group, x), parent) in groups.iter().zip(spots).zip(parents) {
            self.shape.spots[x].agents += group.agents();
            if let Some(parent) = parent {
                self.shape.hang(x, parent, case.world.distance(x, parent));
                if self.shape.spots[x].agents > 1 {
                    let name = case.world.name(x);
                    case.ledger.fail(
                        Check::Lemma10,
                        format!("several agents open {name}; one must come first, as a leaf"),
                    );
                }
            }
        }
        if case.is_thorough() && known < case.world.len() {
            case.cuts.check(&mut case.world, &mut case.ledger, case.options.rules());
        }
        self.after_event(case, |before| {
            (before <= Class::Balanced).then_some(Class::LeafUnbalanced)
        });
        Ok(())
    }

    /// Checks a newcomer against the tree before its batch, and returns its parent if it needs one.
    fn check_newcomer(
        &mut self,
        case: &mut Case,
        group: &Arrival,
        x: usize,
    ) -> Result<Option<usize>, Halt> {
        let stated = group.parent().map(|v| case.world.rank(v).filter(|&y| self.shape.contains(y)));
        let parent = match stated {
            None if self.shape.contains(x) => None,
            Some(Some(y)) if self.shape.parent(x) == Some(y) => None,
            Some(Some(y)) if !self.shape.contains(x) => Some(y),
            _ => {
                let name = case.world.name(x);
                let needed = if self.shape.contains(x) {
                    "its own parent, or none"
                } else {
                    "a parent in the tree"
                };
                return Err(case.ledger.halt(format!("the arrival at {name} must name {needed}")));
            }
        };
        if case.view.as_ref().is_some_and(|view| view.moves.is_empty()) {
            let path: Vec<_> =
                parent.map(|_| x).into_iter().chain(self.shape.path(parent.unwrap_or(x))).collect();
            let verdict = self.search.judge(&mut case.world, &self.web, &[], &path);
            let lead = || format!("a newcomer takes {}", case.world.names(&path));
            case.ledger.report(Check::Lemma9, verdict.fault(&case.world, lead));
        }
        Ok(parent)
    }

    fn depart(&mut self, case: &mut Case, groups: &[Group]) -> Result<(), Halt> {
        for group in groups {
            let (x, _) = case.locate(group, |x| self.shape.spots[x].agents)?;
            case.agents -= group.agents();
            self.shape.spots[x].agents -= group.agents();
            self.shape.prune(x);
        }
        self.after_event(case, |before| {
            (before <= Class::LeafUnbalanced).then_some(before.max(Class::Balanced))
        });
        Ok(())
    }

    /// `worst` gives the worst class that Lemma 10 allows after the event, from the class before it.
    fn after_event(&mut self, case: &mut Case, worst: impl FnOnce(Class) -> Option<Class>) {
        let Some(before) = case.view.take() else { return };
        let view = self.view(case);
        if let Some(worst) = worst(before.class) {
            case.ledger.test(Check::Lemma10, view.class <= worst, || {
                format!("the tree was {}, but now {}", before.class, view.describe(&case.world))
            });
        }
        self.adopt(case, view);
    }

    fn end(&mut self, case: &mut Case) {
        if case.view.is_none() {
            case.world.set_dense(case.world.len() <= DENSE_FINAL);
            let view = self.view(case);
            case.cuts.check(&mut case.world, &mut case.ledger, case.options.rules());
            self.adopt(case, view);
            self.check_settled(case);
        }
        case.cuts.check_bounds(&case.world, &mut case.ledger);
        case.is_equilibrium = case.view.as_ref().is_some_and(|view| view.moves.is_empty());
    }
}
