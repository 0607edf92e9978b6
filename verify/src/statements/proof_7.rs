//! Lemma 7 of the proof of the repair: the invariant that the printed proof lacks.

use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Move;
use crate::facts::snapshot::Snapshot;

pub(super) struct Proof7;

impl Statement for Proof7 {
    const ID: &'static str = "proof-7";
    const WORDS: &'static str = "After the first swap of a move, no two non-leaves but the mover charge one cut, and a non-leaf mover resists every nearer non-leaf.";
    const PURPOSE: &'static str = "This is Lemma 7 of Shapcast's proof of the repaired rules: the invariant that the \
         printed proof lacks.";

    type Subject<'a> = Move<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.is_proved
    }

    fn when(moment: Moment<'_>) -> Option<Move<'_>> {
        match moment {
            Moment::Move(made) => Some(made),
            _ => None,
        }
    }

    fn premise(made: Move<'_>, _: &Context) -> bool {
        made.is_in_induction()
    }

    fn test(made: Move<'_>, context: &mut Context) -> Verdict {
        test_good_at(made.swapped, made.swap.vertex, context)
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let farther =
            Example::new("r a 100, a b 10, a c 31, r b 90, r c 69").start("a:r*2 b:r*50 c:r*50");
        vec![
            Example::leaf_beside_crowd().verdict::<Self>("move 3d c:b"),
            farther.verdict::<Self>("move 3b a:c"),
        ]
    }
}

/// The tree is *good at* `u` if no two non-leaves other than `u` are rivals, and `u`, unless it is a leaf,
/// is *firm*: it resists every non-leaf that is nearer than its parent.
pub(super) fn test_good_at(state: &Snapshot, u: usize, context: &mut Context) -> Verdict {
    let tree = &state.tree;
    let has_other_rivals =
        state.overcharged().any(|cut| state.non_leaves(cut).filter(|&x| x != u).count() > 1);
    if has_other_rivals {
        let (u, class) = (context.revealed.name(u), describe::class(state, &context.revealed));
        return Verdict::refuses(format!(
            "no two non-leaves but the mover {u} may charge the same cut, yet {class}"
        ));
    }
    if tree.is_leaf(u) {
        return Verdict::holds();
    }
    let mut temptations = state.temptations(u, context).into_iter();
    let nearer =
        temptations.find(|swap| swap.length < tree.nodes[u].length && !tree.is_leaf(swap.to));
    Verdict::unless(nearer, |swap| {
        describe::temptation(
            "no nearer non-leaf should tempt the mover",
            tree,
            swap,
            &context.revealed,
        )
    })
}
