//! Lemma 10: what arrivals and departures may do to the class of the tree.

use shapcast_dynamics::Class;

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Event;

pub(super) struct Lemma10;

impl Statement for Lemma10 {
    const ID: &'static str = "lemma-10";
    const WORDS: &'static str =
        "Arrivals leave the tree leaf-unbalanced at worst, and departures never worsen its class.";
    const PURPOSE: &'static str =
        "Each epoch must start from a tree that SELECT TREE MOVE can bring back to balance.";

    type Subject<'a> = Event<'a>;

    fn when(moment: Moment<'_>) -> Option<Event<'_>> {
        match moment {
            Moment::Event(event) => Some(event),
            _ => None,
        }
    }

    fn premise(event: Event<'_>, _: &Context) -> bool {
        let worst = if event.is_arrival { Class::Balanced } else { Class::LeafUnbalanced };
        event.crowded.is_some() || event.change.is_some_and(|(before, _)| before <= worst)
    }

    fn test(event: Event<'_>, Context { revealed, .. }: &mut Context) -> Verdict {
        let worsened = event.change.filter(|&(before, after)| {
            let reached = if event.is_arrival { Class::LeafUnbalanced } else { Class::Balanced };
            after.class > before.max(reached)
        });
        Verdict::unless(worsened, |(before, after)| {
            let who = if event.is_arrival { "arrivals" } else { "departures" };
            Verdict::refuses(format!(
                "these {who} do too much harm: the tree was {}, and now {}",
                describe::class_name(before),
                describe::class(after, revealed)
            ))
        })
        .and_then(|| {
            Verdict::unless(event.crowded, |x| {
                let name = revealed.name(x);
                Verdict::refuses(format!(
                    "several agents arrive together at {name}, which is outside the tree; one must come first, as a leaf"
                ))
            })
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let twins = Example::new("r a 100, r b 100, a b 1");
        let (mut context, state) = twins.clone().start("a:r b:r").state();
        let departure =
            Event { is_arrival: false, change: Some((Class::Balanced, &state)), crowded: None };
        vec![
            twins.verdict::<Self>("arrive a:r*2 b:r*2"),
            twins.bare().verdict::<Self>("arrive a:r*2"),
            Self::test(departure, &mut context),
        ]
    }
}
