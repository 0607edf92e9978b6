//! Words for findings that several statements share.

use shapcast_dynamics::Class;

use super::arithmetic::exact;
use super::revealed::{ROOT, Revealed};
use super::search::BetterPath;
use super::snapshot::{Charge, Snapshot};
use super::tree::{Swap, Tree};
use crate::finding::Comparison;
use crate::verdict::Verdict;

/// A finding names no more overcharged cuts than this, and no more vertices on each.
const NAMED: usize = 5;

/// A count with its noun: `1 agent`, `2 agents`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What follows "the tree is".
pub(crate) fn class_name(class: Class) -> &'static str {
    match class {
        Class::BalancedEquilibrium => "a balanced equilibrium",
        Class::Unclassified => "in none of the four classes",
        other => other.name(),
    }
}

/// The class of a tree, and the vertices on its overcharged cuts.
pub(crate) fn class(state: &Snapshot, revealed: &Revealed) -> String {
    let vertex = |charge: &Charge| {
        let kind = if state.tree.is_leaf(charge.vertex) { "leaf" } else { "non-leaf" };
        format!("{kind} {}", revealed.name(charge.vertex))
    };
    let cut = |charges: &[Charge]| {
        let vertices: Vec<_> = charges.iter().take(NAMED).map(vertex).collect();
        format!("{} charge the same cut at level {}", vertices.join(" and "), charges[0].cut.level)
    };
    let cuts: Vec<_> = state.overcharged().take(NAMED).map(cut).collect();
    let since = if cuts.is_empty() { "" } else { ", since " };
    format!("the tree is {}{since}{}", class_name(state.class), cuts.join(", and "))
}

/// Shares are compared up to the vertex where the old way and the new meet. That is said, unless it is the root.
fn stretch(tree: &Tree, swap: Swap, revealed: &Revealed) -> String {
    match tree.common_ancestor(swap.vertex, swap.to) {
        ROOT => String::new(),
        top => format!(", both counted as far as {}", revealed.name(top)),
    }
}

/// What the first agent to swap would pay, against what it pays now: in words, and as a comparison. There is
/// nothing to compare if the target is below the mover.
pub(crate) fn gain(
    tree: &Tree,
    swap: Swap,
    relation: &str,
    revealed: &Revealed,
) -> (String, Option<Comparison>) {
    let (u, v) = (revealed.name(swap.vertex), revealed.name(swap.to));
    let Some((new, old)) = tree.sides(swap) else {
        return (format!("{u} cannot move to {v}, which hangs below it"), None);
    };
    let what = format!("what {u} would pay through {v}, and what it pays now for that stretch");
    let comparison = revealed.compare(what, exact(new), relation, exact(old));
    let ([new, old], stretch) = (comparison.amounts(), stretch(tree, swap, revealed));
    (format!("{u} would pay {new} through {v}, and pays {old} now{stretch}"), Some(comparison))
}

/// A failure that `lead` states, and that the gain of a swap bears out.
pub(crate) fn shown_by_gain(
    lead: &str,
    tree: &Tree,
    swap: Swap,
    relation: &str,
    revealed: &Revealed,
) -> Verdict {
    let (words, comparison) = gain(tree, swap, relation, revealed);
    Verdict::fails(format!("{lead}: {words}"), comparison.into_iter().collect())
}

/// The failure of a claim that no move improves. `claim` leads the sentence.
pub(crate) fn unrest(claim: &str, tree: &Tree, swap: Swap, revealed: &Revealed) -> Verdict {
    let lead = format!("{claim}, but {} has an improving move", revealed.name(swap.vertex));
    shown_by_gain(&lead, tree, swap, ">=", revealed)
}

/// The failure of a claim that no path is better. `claim` leads the sentence, and ends with an agent's path.
pub(crate) fn better_path(claim: &str, better: &BetterPath, revealed: &Revealed) -> Verdict {
    let (how, relation) = if better.is_cheaper {
        ("", "<=")
    } else {
        (", which wins the tie since it has fewer new edges", "<")
    };
    let [own, other] = [&better.beaten, &better.parts].map(|parts| exact(parts.iter().copied()));
    let comparison =
        revealed.compare("its share, and the share on that path", own, relation, other);
    Verdict::breaks(comparison, |[own, other]| {
        format!(
            "{claim} and pays {own}, but would pay {other} on {}{how}",
            revealed.names(&better.path)
        )
    })
}

/// The failure of a claim that a mover resists the target of this swap.
pub(crate) fn temptation(claim: &str, tree: &Tree, swap: Swap, revealed: &Revealed) -> Verdict {
    let (u, w) = (revealed.name(swap.vertex), revealed.name(swap.to));
    let lead = format!("{claim}, but an agent alone on the edge of {u} would go to {w}");
    let Some((new, old)) = tree.sides_alone(swap) else { return Verdict::refuses(lead) };
    let what = format!("what {u} would pay through {w}, and its cost now with all of its own edge");
    Verdict::breaks(revealed.compare(what, exact(new), ">=", exact(old)), |[new, old]| {
        format!(
            "{lead}: it would pay {new} that way, and {old} if it stayed{}",
            stretch(tree, swap, revealed)
        )
    })
}
