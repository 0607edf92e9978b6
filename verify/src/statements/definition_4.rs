//! Definition 4: a move is a series of changes by single agents, each of which gains.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::arithmetic::{Estimate, exact};
use crate::facts::waves::{Wave, Waves};

pub(super) struct Definition4;

impl Statement for Definition4 {
    const ID: &'static str = "definition-4";
    const WORDS: &'static str = "Taken agent by agent, every step of a move strictly improves.";

    type Subject<'a> = &'a Waves;

    fn when(moment: Moment<'_>) -> Option<&'_ Waves> {
        match moment {
            Moment::Waves(waves) => Some(waves),
            _ => None,
        }
    }

    fn test(Waves { waves, .. }: &Waves, context: &mut Context) -> Verdict {
        waves
            .iter()
            .fold(Verdict::holds(), |verdict, wave| verdict.and_then(|| test_wave(wave, context)))
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let twins = Example::new("r a 100, r b 100, a b 50");
        vec![
            twins.verdict::<Self>("arrive a:r b:r; move 2 a:b"),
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
        Verdict::fails(
            format!("an agent does not gain by changing from {from} to {to}"),
            vec![revealed.compare(what, exact(new.clone()), "<", exact(old.clone()))],
        )
    })
    .measured(Estimate::sum(new).value, Estimate::sum(old).value)
}
