//! Holds a scenario, or a line of a trace, to the limits. It counts before anything is built, since
//! building takes many times the room of the text.

use rustc_hash::FxHashSet;
use shapcast_metric::Limits;

use crate::Error;

/// The mend for any file that is too large.
pub(crate) const LIFT: &str = "pass --no-limits if memory allows";

/// A list whose items are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counted {
    Names,
    Points,
    Positions,
    Start,
    MatrixRows,
    MatrixEntries,
    Edges,
    /// The values inside edges and points.
    Values,
    Epochs,
    Groups,
    PathSteps,
}

impl Counted {
    const COUNT: usize = Self::PathSteps as usize + 1;

    /// What an item is, by the keys that lead to it and the brackets around it.
    fn at(keys: [&str; 2], depth: usize) -> Option<Self> {
        match (keys, depth) {
            (["metric", "names"], 3) => Some(Self::Names),
            (["metric", "points"], 3) => Some(Self::Points),
            (["metric", "positions"], 3) => Some(Self::Positions),
            (["metric", "matrix"], 3) => Some(Self::MatrixRows),
            (["metric", "matrix"], 4) => Some(Self::MatrixEntries),
            (["metric", "edges"], 3) => Some(Self::Edges),
            (["metric", "edges" | "points"], 4) => Some(Self::Values),
            (["start", _], 2) => Some(Self::Start),
            (["epochs", _], 2) => Some(Self::Epochs),
            (["epochs", _], 4) | (["groups" | "rehang", _], 2) => Some(Self::Groups),
            (["groups", _], 4) | (["group", "path"], 3) => Some(Self::PathSteps),
            _ => None,
        }
    }

    fn limit(self, limits: Limits) -> (usize, &'static str) {
        let rows = limits.matrix_rows();
        match self {
            Self::Names | Self::Points | Self::Positions | Self::Start => {
                (limits.vertices(), "vertices")
            }
            Self::MatrixRows => (rows, "rows in a matrix"),
            Self::MatrixEntries => (rows.saturating_mul(rows), "entries in a matrix (4000 rows)"),
            Self::Edges => (limits.edges(), "edges"),
            Self::Values => (limits.edges().saturating_mul(4), "values in edges or points"),
            Self::Epochs => (limits.edges(), "epochs"),
            Self::Groups => (limits.edges(), "arrivals, departures or moves"),
            Self::PathSteps => (limits.edges(), "steps of paths in one record"),
        }
    }
}

/// Refuses JSON text that holds too much. Its syntax is left for the parser to judge.
pub(crate) fn check_size(text: &str, limits: Limits, first_line: u64) -> Result<(), Error> {
    // An item takes two bytes or more, so short text is within every limit.
    if text.len() / 2 <= limits.matrix_rows() {
        return Ok(());
    }
    let refuse = |at: usize, (most, what): (usize, &str)| {
        let line = first_line + text.bytes().take(at).filter(|&byte| byte == b'\n').count() as u64;
        Err(Error::new(
            format!("line {line}"),
            format!("this is past the limit of {most} {what}; {LIFT}"),
        ))
    };
    if text.len() > limits.bytes() {
        return refuse(0, (limits.bytes() >> 20, "MiB of text"));
    }
    let may_name_too_many = text.len() / 4 > limits.vertices();
    let (mut counts, mut ends) = ([0; Counted::COUNT], FxHashSet::default());
    let (mut keys, mut depth, mut place) = (["", ""], 0usize, 0);
    let (mut at, mut last, mut starts_item) = (0, "", false);
    while let Some(token) = next_token(text, &mut at) {
        let is_item = starts_item && !matches!(token, "]" | "}");
        if let Some(counted) = Counted::at(keys, depth).filter(|_| is_item) {
            counts[counted as usize] += 1;
            if counts[counted as usize] > counted.limit(limits).0 {
                return refuse(at, counted.limit(limits));
            }
            place = if counted == Counted::Values { place + 1 } else { 0 };
            if may_name_too_many && keys[1] == "edges" && matches!(place, 1 | 2) {
                ends.insert(token.trim_matches('"'));
                if ends.len() > limits.vertices() {
                    return refuse(at, Counted::Names.limit(limits));
                }
            }
        }
        match (token, depth) {
            ("[" | "{", _) => depth += 1,
            ("]" | "}", _) => depth = depth.saturating_sub(1),
            (":", 1) => keys = [last.trim_matches('"'), ""],
            (":", 2) => keys[1] = last.trim_matches('"'),
            _ => {}
        }
        (last, starts_item) = (token, matches!(token, "[" | "{" | ","));
    }
    Ok(())
}

/// A mark, a string with its quotes, or a bare word. Moves `at` past it.
fn next_token<'a>(text: &'a str, at: &mut usize) -> Option<&'a str> {
    let bytes = text.as_bytes();
    let is_mark = |byte: u8| b"[]{},:".contains(&byte);
    let start = *at + bytes[*at..].iter().position(|byte| !byte.is_ascii_whitespace())?;
    let mut end = start + 1;
    if bytes[start] == b'"' {
        while *bytes.get(end)? != b'"' {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        end += 1;
    } else if !is_mark(bytes[start]) {
        let is_inside = |&&byte: &&u8| !is_mark(byte) && !byte.is_ascii_whitespace();
        end += bytes[end..].iter().take_while(is_inside).count();
    }
    *at = end;
    text.get(start..end)
}
