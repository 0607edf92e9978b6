//! Words for findings that several statements share.

use super::arithmetic::exact;
use super::revealed::Revealed;
use super::search::BetterPath;
use super::snapshot::{Charge, Snapshot};
use super::tree::{Swap, Tree};
use crate::finding::Comparison;
use crate::verdict::Verdict;

/// A finding names no more overcharged cuts than this, and no more vertices on each.
const NAMED: usize = 5;

/// The class of a tree, and the vertices on its overcharged cuts.
pub(crate) fn class(state: &Snapshot, revealed: &Revealed) -> String {
    let vertex = |charge: &Charge| {
        let kind = if state.tree.is_leaf(charge.vertex) { "leaf" } else { "non-leaf" };
        format!("{kind} {}", revealed.name(charge.vertex))
    };
    let cut = |charges: &[Charge]| {
        let vertices: Vec<_> = charges.iter().take(NAMED).map(vertex).collect();
        format!("; {} charge one cut at level {}", vertices.join(" and "), charges[0].cut.level)
    };
    let cuts: String = state.overcharged().take(NAMED).map(cut).collect();
    format!("the tree is {}{cuts}", state.class)
}

/// What the first agent to swap would pay, against what it pays now. There is nothing to compare if the
/// target is below the mover.
pub(crate) fn gain(
    tree: &Tree,
    swap: Swap,
    relation: &str,
    revealed: &Revealed,
) -> Vec<Comparison> {
    let (u, v) = (revealed.name(swap.vertex), revealed.name(swap.to));
    let what = format!("what {u} would pay through {v}, and what it pays now for that stretch");
    let compare = |(new, old)| revealed.compare(what, exact(new), relation, exact(old));
    tree.sides(swap).map(compare).into_iter().collect()
}

/// The failure of a claim that no move improves. `claim` leads the sentence.
pub(crate) fn unrest(claim: &str, tree: &Tree, swap: Swap, revealed: &Revealed) -> Verdict {
    let (u, v) = (revealed.name(swap.vertex), revealed.name(swap.to));
    let message = format!("{claim}, but {u} has an improving move to {v}");
    Verdict::fails(message, gain(tree, swap, ">=", revealed))
}

/// The failure of a claim that no path is better. `claim` leads the sentence.
pub(crate) fn better_path(claim: &str, better: &BetterPath, revealed: &Revealed) -> Verdict {
    let (how, relation) = if better.is_cheaper {
        ("costs less", "<=")
    } else {
        ("costs the same, with fewer new edges", "<")
    };
    let [own, other] = [&better.beaten, &better.parts].map(|parts| exact(parts.iter().copied()));
    Verdict::fails(
        format!("{claim}, but the path {} {how}", revealed.names(&better.path)),
        vec![revealed.compare("its share, and the share on that path", own, relation, other)],
    )
}

/// The failure of a claim that a mover resists the target of this swap.
pub(crate) fn temptation(claim: &str, tree: &Tree, swap: Swap, revealed: &Revealed) -> Verdict {
    let (u, w) = (revealed.name(swap.vertex), revealed.name(swap.to));
    let what = format!("what {u} would pay through {w}, and its cost now with all of its own edge");
    let compare = |(new, old)| revealed.compare(what, exact(new), ">=", exact(old));
    Verdict::fails(
        format!("{claim}, but an agent alone on the edge of {u} would go to {w}"),
        tree.sides_alone(swap).map(compare).into_iter().collect(),
    )
}
