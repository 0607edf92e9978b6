//! The DIMACS challenges' graphs: a line `p KIND VERTICES EDGES`, then a line for each edge.

use super::draft::{Draft, Labels};
use super::error::{Error, Result, quote};
use super::number::{is_digits, whole};
use super::{Instance, Options};

/// The first words of each line that is no comment, and its number.
fn lines(text: &str) -> impl Iterator<Item = (Vec<&str>, usize)> {
    let lines = text.lines().map(|line| line.split_whitespace().take(6).collect::<Vec<_>>());
    lines.zip(1..).filter(|(words, _)| !matches!(words[..], [] | ["c" | "C", ..]))
}

pub(super) fn is_dimacs(text: &str) -> bool {
    let kinds = ["sp", "edge", "edges", "col", "tw", "ds", "td", "max", "min", "asn", "aux"];
    lines(text).next().is_some_and(|(words, _)| match words[..] {
        ["p" | "P", kind, _, .., last] => kinds.contains(&&*kind.to_lowercase()) && is_digits(last),
        _ => false,
    })
}

pub(super) fn read(text: &str, options: &Options) -> Result<Instance> {
    let mut lines = lines(text);
    let (problem, first_line) = lines.next().unwrap_or_default();
    let (vertices, edges) = match problem[..] {
        ["p" | "P", kind, vertices, edges] if !["max", "min", "asn"].contains(&kind) => {
            (vertices, edges)
        }
        _ => {
            let cause =
                format!("{} does not open a DIMACS graph with lengths", quote(&problem.join(" ")));
            let mend = "give a file that starts with `p sp` or `p edge`, or an edge list";
            return Err(Error::at(first_line, cause, mend));
        }
    };
    let count = whole(vertices, "the number of vertices", first_line)?;
    let mut draft = Draft::numbered(count, first_line, options)?;
    for (words, line) in lines {
        match words[..] {
            ["a" | "A", u, v, length] => draft.plain_edge([u, v], true, Some(length), line)?,
            ["e" | "E", u, v, length] => draft.plain_edge([u, v], false, Some(length), line)?,
            ["e" | "E", u, v] => draft.plain_edge([u, v], false, None, line)?,
            // PACE leaves out the letter.
            [u, v] if is_digits(u) => draft.plain_edge([u, v], false, None, line)?,
            // The weight of a vertex.
            ["n" | "N", _, _] => {}
            _ => {
                let cause = format!("{} is not an arc or an edge", quote(&words.join(" ")));
                return Err(Error::at(line, cause, "write `a u v length` or `e u v`"));
            }
        }
    }
    draft.check_edge_count(edges, first_line)?;
    draft.finish(Labels::Never)
}
