//! What SELECT TREE MOVE permits, stated afresh from the rules as a test of a given move.

use shapcast_dynamics::{Class, Rules, Step};

use crate::check::amount::{Amount, compare};
use crate::check::ledger::Fault;
use crate::check::view::View;
use crate::check::world::World;

/// Why the rules do not permit `u` to `v` at this step, if they do not.
pub(super) fn judge_move(
    world: &World,
    view: &View,
    rules: Rules,
    step: Step,
    (u, v): (usize, usize),
) -> Option<Fault> {
    let lead = || format!("step {step} moves {} to {}", world.name(u), world.name(v));
    if !view.improves(u, v) {
        return Some(Fault(
            format!("{}, which does not improve", lead()),
            view.gain(world, u, v).into_iter().collect(),
        ));
    }
    let due = due_step(view, rules);
    // Where Claim 8 fails, the text does not say which of the two is its `v`: so either may move, or if
    // one of them cannot, any move will do.
    let is_stuck = |pair: [usize; 2]| {
        pair.iter().any(|&w| {
            may_move(view, w)
                && !view.moves_of(w).iter().any(|m| fits(view, rules, Step::SpecialCut, w, m.1))
        })
    };
    if step != due && !(step == Step::Fallback && view.special.is_some_and(is_stuck)) {
        return Some(format!("{}, but step {due} is due: {}", lead(), view.describe(world)).into());
    }
    if !fits(view, rules, step, u, v) {
        return Some(format!("{}, which is not a move of that kind", lead()).into());
    }
    let must_be_closest =
        matches!(step, Step::Balanced | Step::NonLeafToNonLeaf | Step::SpecialCut);
    let length = world.distance(u, v);
    let closer = view
        .moves_of(u)
        .iter()
        .find(|m| must_be_closest && m.2 < length && fits(view, rules, step, u, m.1));
    closer.map(|&(_, w, shorter)| {
        let comparison = world.compare("the edge taken, and the other", length, "<=", shorter);
        Fault(
            format!("{}, but {} is closer and also improves", lead(), world.name(w)),
            vec![comparison],
        )
    })
}

fn due_step(view: &View, rules: Rules) -> Step {
    let steps: &[Step] = match view.class {
        Class::BalancedEquilibrium | Class::Balanced => &[Step::Balanced],
        Class::LeafUnbalanced => {
            &[Step::LeafToNonLeaf, Step::NonLeafToNonLeaf, Step::NonLeafToLeaf, Step::LeafToLeaf]
        }
        Class::NonLeafUnbalanced => &[Step::SpecialCut],
        _ => &[],
    };
    let has_move = |&step: &Step| view.moves.iter().any(|m| fits(view, rules, step, m.0, m.1));
    steps.iter().copied().find(has_move).unwrap_or(Step::Fallback)
}

/// Whether an improving move is of the kind that a step makes.
fn fits(view: &View, rules: Rules, step: Step, u: usize, v: usize) -> bool {
    match (step, view.is_leaf(u), view.is_leaf(v)) {
        (Step::Balanced | Step::Fallback, ..) => true,
        (Step::LeafToNonLeaf, true, false)
        | (Step::NonLeafToNonLeaf, false, false)
        | (Step::LeafToLeaf, true, true) => true,
        (Step::NonLeafToLeaf, false, true) => {
            view.cuts[u].is_some() && view.cuts[u] == view.cuts[v]
        }
        (Step::LeafToLeaf, ..) => rules == Rules::Paper,
        (Step::SpecialCut, _, to_leaf) => may_move(view, u) && (!to_leaf || rules == Rules::Paper),
        _ => false,
    }
}

/// Step 4 moves a vertex of the special cut that has an improving move to the other, or else the other.
fn may_move(view: &View, w: usize) -> bool {
    let other = view.special.filter(|pair| pair.contains(&w)).map(|[a, b]| a + b - w);
    other.is_some_and(|other| view.improves(w, other) || !view.improves(other, w))
}

/// Why the rules do not permit this rehang, or the lack of one, after `u` has moved.
pub(super) fn judge_rehang<A: Amount>(
    world: &World,
    view: &View,
    rules: Rules,
    u: usize,
    given: Option<(usize, usize)>,
) -> Option<Fault> {
    let is_stuck = |&v: &usize| {
        view.cuts[v] == view.cuts[u]
            && v != u
            && !view.is_leaf(v)
            && view.is_under(v, u)
            && !view.improves(v, u)
    };
    let stuck = view
        .charges
        .iter()
        .map(|charge| charge.1)
        .filter(|_| rules != Rules::Paper)
        .filter(is_stuck);
    let Some((v, z)) = given else {
        return stuck
            .min()
            .map(|v| format!("{} must be rehung below {}", world.name(v), world.name(u)).into());
    };
    if stuck.into_iter().all(|other| other != v) {
        return Some(
            format!("{} is rehung, but the rules ask for no such rehang", world.name(v)).into(),
        );
    }
    let (mut shape, detour) = (view.shape.clone(), world.distance(v, u));
    shape.hang(v, u, detour);
    let (hung, _) = View::loaded(&shape);
    let is_better = |&z: &usize| {
        let is_eligible = shape.contains(z) && !shape.is_leaf(z) && world.distance(v, z) < detour;
        is_eligible
            && hung.sides(v, z, world.distance(v, z)).is_some_and(|[new, mut old]| {
                old[0] = (detour, 1);
                compare::<A>(&new, &old).is_lt()
            })
    };
    let closest = (0..world.len()).filter(is_better).min_by_key(|&z| world.distance(v, z));
    let is_right = closest
        .map_or(z == u, |best| is_better(&z) && world.distance(v, z) == world.distance(v, best));
    (!is_right).then(|| {
        format!(
            "{} is rehung on {}, not on {}",
            world.name(v),
            world.name(z),
            world.name(closest.unwrap_or(u))
        )
        .into()
    })
}
