//! Lemma 12: the induction of Theorem 2. As printed, step 4 can break it.

use shapcast_dynamics::{Class, Step};

use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Move;

pub(super) struct Lemma12;

impl Statement for Lemma12 {
    const ID: &'static str = "lemma-12";
    const WORDS: &'static str =
        "A move keeps the tree in the four classes, and step 3a keeps it leaf-unbalanced.";
    const PURPOSE: &'static str = "This is the induction behind Theorem 2: the rulebook has a move for each of the four \
         classes, and for no other tree.";

    type Subject<'a> = Move<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.has_order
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
        let is_3a = made.step == Step::LeafToNonLeaf;
        test_class(
            made,
            if is_3a { Class::LeafUnbalanced } else { Class::NonLeafUnbalanced },
            context,
        )
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        vec![
            Example::leaf_beside_crowd().verdict::<Self>("move 3a c:b"),
            Example::lasso().verdict::<Self>("move 3a u:r"),
        ]
    }
}

/// The tree after the move must be in this class, or a narrower one.
pub(super) fn test_class(made: Move<'_>, worst: Class, context: &Context) -> Verdict {
    Verdict::require(made.after().class <= worst, || {
        let class = describe::class(made.after(), &context.revealed);
        let due = if worst == Class::LeafUnbalanced {
            "leaf-unbalanced or better"
        } else {
            "in one of the four classes"
        };
        Verdict::refuses(format!("step {} must leave the tree {due}, but {class}", made.step))
    })
}
