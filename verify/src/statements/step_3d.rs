//! Step 3d, which the paper takes to be from a leaf to a leaf by exclusion.

use shapcast_dynamics::{Class, Step};

use super::lemma_12::test_class;
use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe::counted;
use crate::facts::moment::Move;
use crate::finding::Comparison;

pub(super) struct Step3d;

impl Statement for Step3d {
    const ID: &'static str = "step-3d";
    const WORDS: &'static str =
        "Step 3d moves a leaf to a leaf, and keeps the tree leaf-unbalanced.";
    const PURPOSE: &'static str =
        "The proof of Lemma 12 treats step 3d only as a move between two leaves.";

    type Subject<'a> = Move<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.has_order
    }

    fn when(moment: Moment<'_>) -> Option<Move<'_>> {
        match moment {
            Moment::Move(made) if made.step == Step::LeafToLeaf => Some(made),
            _ => None,
        }
    }

    fn premise(made: Move<'_>, _: &Context) -> bool {
        made.is_in_induction()
    }

    fn test(made: Move<'_>, context: &mut Context) -> Verdict {
        let (tree, ends) = (&made.before.tree, [made.swap.vertex, made.swap.to]);
        Verdict::unless(ends.into_iter().find(|&x| !tree.is_leaf(x)), |x| {
            let ([u, v], name) =
                (ends.map(|end| context.revealed.name(end)), context.revealed.name(x));
            let children =
                (0..tree.nodes.len()).filter(|&y| tree.parent(y) == Some(x)).count() as u64;
            let (load, what) = (tree.nodes[x].load, "the number of agents on its edge");
            let counts = [
                (load != 1).then(|| Comparison::new(what, load.into(), "=", 1.into())),
                (children > 0).then(|| {
                    Comparison::new("the number of its children", children.into(), "=", 0.into())
                }),
            ];
            let message = format!(
                "step 3d moves {u} to {v}, but {name} is no leaf: it has {children} {} and {} on its edge, where a leaf has 0 and 1",
                if children == 1 { "child" } else { "children" },
                counted(load, "agent"),
            );
            Verdict::fails(message, counts.into_iter().flatten().collect())
        })
        .and_then(|| test_class(made, Class::LeafUnbalanced, context))
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        vec![
            Example::leaf_beside_crowd().verdict::<Self>("move 3d a:b"),
            Example::new("r a 9, a b 9, r c 9")
                .start("a:r*0 b:a c:r")
                .verdict::<Self>("move 3d c:a"),
            Example::leaf_beside_crowd().verdict::<Self>("move 3d c:b"),
        ]
    }
}
