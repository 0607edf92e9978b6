//! SELECT TREE MOVE and the rehang, stated afresh from the rules as a test of a given move.
//!
//! In a tree that is not worked out in full, a move must still improve and be of its step's kind, and a
//! rehang must be one that the rule allows. Whether another should have come first is then not tested.

use shapcast_dynamics::{Class, Step};
use shapcast_metric::Ticks;

use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::{BareMove, Move, Rehang};
use crate::facts::snapshot::{Snapshot, Swaps};
use crate::facts::tree::{Swap, Tree};

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Move(Move<'a>),
    BareMove(BareMove<'a>),
    BareRehang { tree: &'a Tree, mover: usize, swap: Swap },
}

pub(super) struct Select;

impl Statement for Select {
    const ID: &'static str = "select";
    const WORDS: &'static str =
        "A move is one that SELECT TREE MOVE permits, at the step that it names.";
    const PURPOSE: &'static str = "The upper bound holds only if moves are made in the order that the rulebook gives. A \
         failure is a move out of turn.";

    type Subject<'a> = Subject<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.has_order
    }

    fn when(moment: Moment<'_>) -> Option<Subject<'_>> {
        match moment {
            Moment::Move(made) => Some(Subject::Move(made)),
            Moment::BareMove(made) => Some(Subject::BareMove(made)),
            Moment::BareRehang { tree, mover, swap } => {
                Some(Subject::BareRehang { tree, mover, swap })
            }
            _ => None,
        }
    }

    fn test(subject: Subject<'_>, context: &mut Context) -> Verdict {
        match subject {
            Subject::Move(made) => {
                let mut verdict = test_first_swap(made, context);
                for rehang in made.rehangs {
                    verdict = verdict.and_then(|| test_rehang(rehang, context));
                }
                verdict.and_then(|| test_nobody_stuck(made.after(), made.last_mover(), context))
            }
            Subject::BareMove(made) => test_bare_move(made, context),
            Subject::BareRehang { tree, mover, swap } => {
                test_stuck(tree, mover, swap.vertex, context).and_then(|| {
                    let mut hung = tree.clone();
                    hung.swap(context.swap(swap.vertex, mover));
                    Verdict::require(swap.to == mover || is_candidate(&hung, swap, context), || {
                        wrong_target(swap, mover, context)
                    })
                })
            }
        }
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let twins = Example::new("r a 100, r b 100, a b 1");
        let (lasso, fork) = (Example::lasso(), Example::lasso_with_target());
        let farther =
            Example::new("r a 100, a b 30, a c 31, r b 70, r c 69").start("a:r b:r*50 c:r*50");
        vec![
            twins.verdict::<Self>("arrive a:r; settled; arrive b:a; move 2 b:r"),
            twins.verdict::<Self>("arrive a:r b:r; move 2 a:b"),
            farther.verdict::<Self>("move 2 a:c"),
            twins.clone().bare().verdict::<Self>("arrive a:r b:r; move 4 a:b"),
            twins.clone().bare().verdict::<Self>("arrive a:r b:r; move fallback a:b"),
            twins.bare().verdict::<Self>("arrive a:r; settled; arrive b:a; move 2 b:r"),
            lasso.verdict::<Self>("move 2 u:r"),
            lasso.verdict::<Self>("move 2 u:r y:u"),
            lasso.clone().printed().verdict::<Self>("move 2 u:r v:u"),
            lasso.clone().bare().verdict::<Self>("move 2 u:r y:u"),
            lasso.bare().verdict::<Self>("move 2 u:r v:r"),
            fork.verdict::<Self>("move 2 u:r v:u"),
        ]
    }
}

/// Refuses a move: "step 2 moves u to v", and then why not.
fn refusal(step: Step, swap: Swap, why: &str, Context { revealed, .. }: &Context) -> String {
    format!("step {step} moves {} to {}, {why}", revealed.name(swap.vertex), revealed.name(swap.to))
}

pub(super) fn test_improves(tree: &Tree, step: Step, swap: Swap, context: &Context) -> Verdict {
    Verdict::require(tree.improves(swap, context.arithmetic), || {
        let lead = refusal(step, swap, "which does not improve", context);
        describe::shown_by_gain(&lead, tree, swap, "<", &context.revealed)
    })
}

fn wrong_kind(step: Step, swap: Swap, context: &Context) -> Verdict {
    let why = match step {
        Step::LeafToNonLeaf => "but that step only moves a leaf to a non-leaf",
        Step::NonLeafToNonLeaf => "but that step only moves a non-leaf to a non-leaf",
        Step::NonLeafToLeaf => {
            "but that step only moves a non-leaf to a leaf that charges the same cut"
        }
        Step::LeafToLeaf => "but that step only moves a leaf to a leaf",
        Step::SpecialCut if context.rulebook.step_4_avoids_leaves => {
            "but that step only moves a non-leaf of the special cut, in its turn, to a non-leaf"
        }
        Step::SpecialCut => "but that step only moves a non-leaf of the special cut, in its turn",
        Step::Fallback => "but that step is only for a tree in which the rules give no move",
        _ => "which is not a move of that kind",
    };
    Verdict::refuses(refusal(step, swap, why, context))
}

fn test_bare_move(
    BareMove { step, swap, tree, is_covered }: BareMove<'_>,
    context: &mut Context,
) -> Verdict {
    let fits = match step {
        Step::Fallback => !(is_covered && context.rulebook.is_proved),
        Step::NonLeafToLeaf if !context.are_rivals(tree, swap.vertex, swap.to) => false,
        _ => has_ends_of(step, tree, swap, context.rulebook),
    };
    test_improves(tree, step, swap, context)
        .and_then(|| Verdict::require(fits, || wrong_kind(step, swap, context)))
}

fn test_first_swap(Move { step, swap, before, .. }: Move<'_>, context: &mut Context) -> Verdict {
    test_improves(&before.tree, step, swap, context).and_then(|| {
        let own = moves_at(step, before, swap.vertex, swap.length, context);
        let fits = own.contains(&swap);
        let due = due_step(before, fits.then_some(step), context);
        if step != due && !(step == Step::Fallback && is_step_4_in_doubt(before, context)) {
            let why =
                format!("but step {due} is due: {}", describe::class(before, &context.revealed));
            return Verdict::refuses(refusal(step, swap, &why, context));
        }
        Verdict::require(fits, || wrong_kind(step, swap, context))
            .and_then(|| test_closest(step, swap, &own, context))
    })
}

/// `own` holds the mover's moves of this step's kind.
fn test_closest(step: Step, swap: Swap, own: &[Swap], context: &Context) -> Verdict {
    if !matches!(step, Step::Balanced | Step::NonLeafToNonLeaf | Step::SpecialCut) {
        return Verdict::holds();
    }
    Verdict::unless(own.iter().find(|other| other.length < swap.length), |closer| {
        let other = context.revealed.name(closer.to);
        let what = "the edge taken, and the other";
        let comparison = context.revealed.compare(what, swap.length, "<=", closer.length);
        Verdict::breaks(comparison, |[taken, closer]| {
            let why = format!(
                "{taken} away, but must take the closest improving target: {other} is {closer} away"
            );
            refusal(step, swap, &why, context)
        })
    })
}

/// The first step of the tree's class that has an improving move. `known` is a step that has one.
fn due_step(state: &Snapshot, known: Option<Step>, context: &mut Context) -> Step {
    let steps: &[Step] = match state.class {
        Class::Balanced => &[Step::Balanced],
        Class::LeafUnbalanced => {
            &[Step::LeafToNonLeaf, Step::NonLeafToNonLeaf, Step::NonLeafToLeaf, Step::LeafToLeaf]
        }
        Class::NonLeafUnbalanced => &[Step::SpecialCut],
        _ => &[],
    };
    let is_open = |&step: &Step| {
        known == Some(step)
            || (0..state.tree.nodes.len()).any(|u| has_move_at(step, state, u, context))
    };
    steps.iter().copied().find(is_open).unwrap_or(Step::Fallback)
}

/// Where Claim 8 fails, the text does not say which of the two non-leaves is its `v`. If one of them has no
/// move at step 4, any move will do.
fn is_step_4_in_doubt(state: &Snapshot, context: &mut Context) -> bool {
    let mut pair = state.special.into_iter().flatten();
    pair.any(|w| {
        is_step_4_mover(state, w, context) && !has_move_at(Step::SpecialCut, state, w, context)
    })
}

/// Step 4 moves a vertex of the special cut that has an improving move to the other, or else the other.
fn is_step_4_mover(state: &Snapshot, w: usize, context: &Context) -> bool {
    let other = match state.special {
        Some([u, v]) if u == w => v,
        Some([u, v]) if v == w => u,
        _ => return false,
    };
    context.improves(&state.tree, w, other) || !context.improves(&state.tree, other, w)
}

/// The improving moves of `u` that are of the kind that a step makes, up to a length.
fn moves_at(
    step: Step,
    state: &Snapshot,
    u: usize,
    longest: Ticks,
    context: &mut Context,
) -> Swaps {
    if !may_move_at(step, state, u, context) {
        return Swaps::new();
    }
    let rulebook = context.rulebook;
    state.moves_of(u, context, |swap| {
        swap.length <= longest && is_of_kind(step, state, swap, rulebook)
    })
}

fn has_move_at(step: Step, state: &Snapshot, u: usize, context: &mut Context) -> bool {
    let rulebook = context.rulebook;
    may_move_at(step, state, u, context)
        && state.first_move_of(u, context, |swap| is_of_kind(step, state, swap, rulebook)).is_some()
}

/// What a step asks of its mover alone.
fn may_move_at(step: Step, state: &Snapshot, u: usize, context: &Context) -> bool {
    match step {
        Step::LeafToNonLeaf => state.tree.is_leaf(u),
        Step::NonLeafToNonLeaf | Step::NonLeafToLeaf => !state.tree.is_leaf(u),
        Step::SpecialCut => is_step_4_mover(state, u, context),
        _ => true,
    }
}

fn is_of_kind(step: Step, state: &Snapshot, swap: Swap, rulebook: Rulebook) -> bool {
    has_ends_of(step, &state.tree, swap, rulebook)
        && (step != Step::NonLeafToLeaf || state.are_rivals(swap.vertex, swap.to))
}

/// Whether the mover and its target are leaves or non-leaves, as the step asks.
fn has_ends_of(step: Step, tree: &Tree, swap: Swap, rulebook: Rulebook) -> bool {
    let (from_leaf, to_leaf) = (tree.is_leaf(swap.vertex), tree.is_leaf(swap.to));
    match step {
        Step::LeafToNonLeaf => from_leaf && !to_leaf,
        Step::NonLeafToNonLeaf => !from_leaf && !to_leaf,
        Step::NonLeafToLeaf => !from_leaf && to_leaf,
        Step::LeafToLeaf => (from_leaf && to_leaf) || !rulebook.step_3d_joins_leaves,
        Step::SpecialCut => !from_leaf && (!to_leaf || !rulebook.step_4_avoids_leaves),
        _ => true,
    }
}

/// Whether the rules rehang `v` after `u` has moved: it is a non-leaf below `u` that charges the same cut,
/// and has no improving move to `u`.
fn is_stuck(tree: &Tree, u: usize, v: usize, context: &mut Context) -> bool {
    context.rulebook.rehangs
        && v != u
        && !tree.is_leaf(v)
        && tree.is_under(v, u)
        && context.are_rivals(tree, u, v)
        && !context.improves(tree, v, u)
}

fn test_stuck(tree: &Tree, u: usize, v: usize, context: &mut Context) -> Verdict {
    Verdict::require(is_stuck(tree, u, v, context), || {
        let why = if context.rulebook.rehangs {
            "that is only for a non-leaf below the mover that charges the same cut and does not gain by moving to it"
        } else {
            "these rules have no rehang"
        };
        Verdict::refuses(format!("{} is rehung, but {why}", context.revealed.name(v)))
    })
}

fn test_nobody_stuck(state: &Snapshot, u: usize, context: &mut Context) -> Verdict {
    let mut rivals = state.overcharged().flatten().map(|charge| charge.vertex);
    Verdict::unless(rivals.find(|&v| is_stuck(&state.tree, u, v, context)), |v| {
        let (u, v) = (context.revealed.name(u), context.revealed.name(v));
        Verdict::refuses(format!(
            "{v} must be rehung, and is not: it hangs below the mover {u}, charges the same cut, and does not gain by moving to it"
        ))
    })
}

/// Whether a vertex that hangs from the mover would rather go to this nearer non-leaf.
fn is_candidate(hung: &Tree, swap: Swap, context: &Context) -> bool {
    hung.contains(swap.to)
        && !hung.is_leaf(swap.to)
        && swap.length < hung.nodes[swap.vertex].length
        && hung.tempts(swap, context.arithmetic)
}

fn test_rehang(
    &Rehang { mover, swap, before, hung, .. }: &Rehang<'_>,
    context: &mut Context,
) -> Verdict {
    test_stuck(&before.tree, mover, swap.vertex, context).and_then(|| {
        let swaps = (0..hung.nodes.len()).map(|z| context.swap(swap.vertex, z));
        let closest = swaps
            .filter(|&other| is_candidate(hung, other, context))
            .min_by_key(|other| other.length);
        let is_right = match closest {
            Some(closest) => swap.length == closest.length && is_candidate(hung, swap, context),
            None => swap.to == mover,
        };
        Verdict::require(is_right, || {
            wrong_target(swap, closest.map_or(mover, |closest| closest.to), context)
        })
    })
}

fn wrong_target(swap: Swap, allowed: usize, Context { revealed, .. }: &Context) -> Verdict {
    let [v, z, allowed] = [swap.vertex, swap.to, allowed].map(|x| revealed.name(x));
    Verdict::refuses(format!(
        "{v} is rehung on {z}, which the rule does not allow; it may go to {allowed}"
    ))
}
