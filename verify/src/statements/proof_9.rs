//! Lemma 9 of the proof of the repair: a rehang costs no more than the edge to the mover.

use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::arithmetic::{Part, exact};
use crate::facts::moment::Rehang;

pub(super) struct Proof9;

impl Statement for Proof9 {
    const ID: &'static str = "proof-9";
    const WORDS: &'static str = "A rehung vertex stays below the mover, and its new way there costs at most their distance.";
    const PURPOSE: &'static str = "This is Lemma 9 of Shapcast's proof of the repaired rules. It keeps a rehang cheap \
         enough that every agent still gains.";

    type Subject<'a> = Rehang<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.is_proved
    }

    fn when(moment: Moment<'_>) -> Option<Rehang<'_>> {
        match moment {
            Moment::Rehang(rehang) => Some(rehang),
            _ => None,
        }
    }

    fn premise(rehang: Rehang<'_>, _: &Context) -> bool {
        rehang.is_in_induction
    }

    fn test(Rehang { mover, swap, hung, .. }: Rehang<'_>, context: &mut Context) -> Verdict {
        let revealed = &context.revealed;
        let names = || [swap.vertex, swap.to, mover].map(|x| revealed.name(x));
        if !hung.is_under(swap.to, mover) {
            let [v, z, u] = names();
            return Verdict::refuses(format!(
                "{v} is rehung on {z}, which is not below the mover {u}"
            ));
        }
        let (way, direct) =
            (hung.enter(swap.length, swap.to, mover), revealed.distance(swap.vertex, mover));
        let order = context.arithmetic.compare(way.clone(), [Part::alone(direct)].into_iter());
        Verdict::require(order.is_le(), || {
            let [v, z, u] = names();
            let comparison =
                revealed.compare("that way, and their distance", exact(way), "<=", direct);
            Verdict::breaks(comparison, |[way, direct]| {
                format!(
                    "{v} is rehung on {z} and then pays {way} to reach the mover {u}, more than the {direct} of a direct edge"
                )
            })
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let beside = Example::lasso_with("u w 50", "w:u*9");
        vec![
            Example::lasso().verdict::<Self>("move 2 u:r v:r"),
            beside.verdict::<Self>("move 2 u:r v:w"),
        ]
    }
}
