//! Matrix Market: a sparse matrix is a graph, and a dense one is read as any other matrix.

use super::draft::{Draft, Labels};
use super::error::{Error, Result, quote};
use super::grid::{Grid, ZeroProof};
use super::limits::MATRIX_ROWS;
use super::number::whole;
use super::{Instance, Options};

/// The words of a line, and its number.
type Line<'a> = (Vec<&'a str>, usize);

pub(super) fn read(text: &str, options: &Options) -> Result<Instance> {
    let banner = text.trim_start().lines().next().unwrap_or_default().to_lowercase();
    let (is_sparse, is_pattern, is_symmetric) =
        match banner.split_whitespace().take(6).collect::<Vec<_>>()[..] {
            [
                "%%matrixmarket",
                "matrix",
                layout @ ("coordinate" | "array"),
                field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
                symmetry @ ("general" | "symmetric"),
            ] => (layout == "coordinate", field == "pattern", symmetry == "symmetric"),
            _ => {
                let cause =
                    format!("{} does not open a Matrix Market matrix of lengths", quote(&banner));
                let mend = "give one that is real, integer or pattern, and general or symmetric";
                return Err(Error::at(1, cause, mend));
            }
        };
    let lines = text.lines().map(|line| line.split_whitespace().take(4).collect::<Vec<_>>());
    let mut lines =
        lines.zip(1..).filter(|(words, _)| words.first().is_some_and(|w| !w.starts_with('%')));
    let (sizes, line) = lines.next().unwrap_or_default();
    let size = |place: usize| whole(sizes.get(place).unwrap_or(&""), "a size of the matrix", line);
    let (count, columns) = (size(0)?, size(1)?);
    if count != columns {
        let cause = format!("this Matrix Market matrix is {count} by {columns}, and not square");
        return Err(Error::at(line, cause, "write a list of edges or points as a table"));
    }
    if !is_sparse {
        MATRIX_ROWS.check(count, line)?;
        return dense(lines, count, is_symmetric, options);
    }
    let mut draft = Draft::numbered(count, line, options)?;
    for (words, line) in lines {
        match (&words[..], is_pattern) {
            (&[u, v], true) => draft.plain_edge([u, v], !is_symmetric, None, line)?,
            (&[u, v, length], false) => {
                draft.plain_edge([u, v], !is_symmetric, Some(length), line)?
            }
            _ => {
                let mend = "write a row, a column and, unless the matrix is a pattern, a value";
                return Err(Error::at(line, "this line is not an entry", mend));
            }
        }
    }
    draft.check_edge_count(sizes.get(2).unwrap_or(&""), line)?;
    let has_upper = draft.edges.iter().any(|edge| edge.ends[0] < edge.ends[1]);
    let has_lower = draft.edges.iter().any(|edge| edge.ends[0] > edge.ends[1]);
    if !is_symmetric && has_upper != has_lower {
        draft.edges.iter_mut().for_each(|edge| edge.directed = false);
        draft.notes.push("only one triangle holds entries, so the other mirrors it".into());
    }
    draft.finish(Labels::Never)
}

/// The values come column by column; if symmetric, from the diagonal down.
fn dense<'a>(
    mut lines: impl Iterator<Item = Line<'a>>,
    count: usize,
    is_symmetric: bool,
    options: &Options,
) -> Result<Instance> {
    let mut grid = Grid::new(count, options);
    let wrong = |line| {
        let cause = format!("the values do not fill a matrix of {count} rows, one to a line");
        Error::at(line, cause, "correct the size, or fetch the whole file")
    };
    for column in 0..count {
        for row in if is_symmetric { column..count } else { 0..count } {
            let (words, line) = lines.next().unwrap_or_default();
            let [value] = words[..] else { return Err(wrong(line)) };
            grid.set(row, column, value, line)?;
        }
    }
    if let Some((_, line)) = lines.next() {
        return Err(wrong(line));
    }
    let (names, mut notes): (Vec<_>, _) =
        ((1..=count).map(|id| id.to_string()).collect(), Vec::new());
    let body = grid.into_body(&names, ZeroProof::EqualRows, &mut notes)?;
    Ok(Instance::new(names, body, notes))
}
