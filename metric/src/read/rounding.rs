//! Whether a rounding of lengths does harm to the game that is played.

use super::error::{Error, Result};
use crate::{Rational, Vertex};

/// A rounding may change a weight by one part in this many without a question.
pub(super) const TOLERANCE: u64 = 1000;

/// A rounding that moves some length by more than the tolerance. Whether that matters depends on
/// the root and the terminals, which are known only later.
#[derive(Clone, Debug)]
pub(super) struct Rounding {
    /// A shortest spanning forest.
    pub(super) forest: Vec<RoundedEdge>,
    /// The tick, and the edge that forces it.
    pub(super) reason: String,
    pub(super) line: usize,
}

#[derive(Clone, Debug)]
pub(super) struct RoundedEdge {
    pub(super) ends: [Vertex; 2],
    pub(super) exact: Rational,
    pub(super) rounded: Rational,
}

impl Rounding {
    /// Asks if the part of the forest that joins the needed vertices to the root changes too much.
    pub(super) fn judge(&self, root: Vertex, mut is_needed: Vec<bool>) -> Result<()> {
        let mut adjacent = vec![Vec::new(); is_needed.len()];
        for edge @ RoundedEdge { ends: [u, v], .. } in &self.forest {
            adjacent[u.index()].push((*v, edge));
            adjacent[v.index()].push((*u, edge));
        }
        let (mut downward, mut stack) = (Vec::new(), vec![(root, root)]);
        while let Some((above, u)) = stack.pop() {
            for &(v, edge) in adjacent[u.index()].iter().filter(|(v, _)| *v != above) {
                downward.push((u, v, edge));
                stack.push((u, v));
            }
        }
        let (mut exact, mut rounded) = (Rational::ZERO, Rational::ZERO);
        for (parent, child, edge) in downward.into_iter().rev() {
            if is_needed[child.index()] {
                is_needed[parent.index()] = true;
                exact = &exact + &edge.exact;
                rounded = &rounded + &edge.rounded;
            }
        }
        if (&rounded - &exact) * TOLERANCE.into() <= exact {
            return Ok(());
        }
        let cause = format!(
            "lengths must be rounded up to {}, and the spanning tree would grow from {exact} to \
             {rounded}",
            self.reason
        );
        Err(Error::at(self.line, cause, "pass --round to accept that, or remove that edge"))
    }
}
