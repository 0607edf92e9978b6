//! Lists of edges that are a matrix in another shape, as `stack` and `melt` make them.

use crate::Vertex;
use crate::read::error::Result;
use crate::read::grid::{ZeroProof, question_zeros};
use crate::read::instance::Edge;

/// A list of several pairs that gives each in both directions is one of arcs, not parallel edges.
pub(super) fn is_both_ways(edges: &[Edge]) -> bool {
    let mut pairs: Vec<_> =
        edges.iter().filter(|edge| !edge.is_loop()).map(|edge| edge.ends).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.len() > 2 && pairs.iter().all(|&[u, v]| pairs.binary_search(&[v, u]).is_ok())
}

/// Asks what 0 means in a list of every pair, as a matrix would.
pub(super) fn question_listed_zeros(edges: &[Edge], names: &[String]) -> Result<()> {
    let count = names.len();
    let has_zero = edges.iter().any(|edge| edge.ticks == 0 && !edge.is_loop());
    if !has_zero || count < 3 || edges.len() < count * (count - 1) / 2 {
        return Ok(());
    }
    let mut rows = vec![vec![None; count]; count];
    for edge in edges {
        let [u, v] = edge.ends.map(Vertex::index);
        rows[u][v] = Some(edge.ticks);
        rows[v][u].get_or_insert(edge.ticks);
    }
    rows.iter_mut().enumerate().for_each(|(i, row)| row[i] = Some(0));
    let rows: Option<Vec<Vec<_>>> = rows.into_iter().map(|row| row.into_iter().collect()).collect();
    let Some(rows) = rows else { return Ok(()) };
    // A person may list each pair once, but only a program lists the diagonal or both directions.
    let is_whole_matrix = edges.len() >= count * (count + 1) / 2;
    let proof = if is_whole_matrix { ZeroProof::EqualRows } else { ZeroProof::EqualZeros };
    let line = |i, j| {
        let is_it = |edge: &&Edge| [[i, j], [j, i]].contains(&edge.ends.map(Vertex::index));
        edges.iter().find(is_it).map_or(0, |edge| edge.line as usize)
    };
    question_zeros(&rows, names, proof, line)
}
