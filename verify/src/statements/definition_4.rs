//! Definition 4: a move is a series of changes by single agents, each of which gains.

use super::select::test_improves;
use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::arithmetic::{Estimate, exact};
use crate::facts::moment::BareMove;
use crate::facts::waves::{Wave, Waves};

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Waves(&'a Waves),
    BareMove(BareMove<'a>),
}

pub(super) struct Definition4;

impl Statement for Definition4 {
    const ID: &'static str = "definition-4";
    const WORDS: &'static str = "Taken agent by agent, every step of a move strictly improves.";
    const PURPOSE: &'static str = "A move takes a whole subtree along. It is fair play only if its agents, going one by \
         one, would each choose to go.";

    type Subject<'a> = Subject<'a>;

    fn when(moment: Moment<'_>) -> Option<Subject<'_>> {
        match moment {
            Moment::Waves(waves) => Some(Subject::Waves(waves)),
            Moment::BareMove(made) => Some(Subject::BareMove(made)),
            _ => None,
        }
    }

    /// Where the rules have an order, `select` tests the moves of a large game.
    fn premise(subject: Subject<'_>, context: &Context) -> bool {
        matches!(subject, Subject::Waves(_)) || !context.rulebook.has_order
    }

    fn test(subject: Subject<'_>, context: &mut Context) -> Verdict {
        match subject {
            Subject::Waves(Waves { waves, .. }) => {
                waves.iter().fold(Verdict::holds(), |verdict, wave| {
                    verdict.and_then(|| test_wave(wave, context))
                })
            }
            Subject::BareMove(made) => test_improves(made.tree, made.step, made.swap, context),
        }
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let twins = Example::new("r a 100, r b 100, a b 50");
        vec![
            twins.verdict::<Self>("arrive a:r b:r; move 2 a:b"),
            twins.clone().free().bare().verdict::<Self>("arrive a:r b:r; move fallback a:b"),
            twins.non_eq_p().bare().verdict::<Self>("arrive a>r b>r; reroute a>b>r"),
            Example::lasso().verdict::<Self>("move 2 u:r y:u"),
        ]
    }
}

/// Each agent of a wave finds the old edges dearer and the new ones cheaper than the one before it did, so
/// all gain if the first does.
fn test_wave(wave: &Wave, Context { revealed, arithmetic, .. }: &Context) -> Verdict {
    let (new, old) = (wave.taken.iter().map(|edge| edge.joined()), wave.left.iter().copied());
    Verdict::require(arithmetic.compare(new.clone(), old.clone()).is_lt(), || {
        let (from, to) = (revealed.names(&wave.from), revealed.names(&wave.to));
        let what = "its new share where the paths differ, and its old share there";
        let comparison = revealed.compare(what, exact(new.clone()), "<", exact(old.clone()));
        Verdict::breaks(comparison, |[new, old]| {
            format!("an agent changes from {from} to {to} and gains nothing: where the paths differ it pays {new}, and paid {old} before")
        })
    })
    .measured(Estimate::sum(new).value, Estimate::sum(old).value)
}
