//! TNTP's file of a transport network: metadata in angle brackets, then a line for each arc.

use super::attribute::Attribute;
use super::draft::Draft;
use super::error::{Error, Result};
use super::{Instance, Options};

/// The columns after the two ends, in the order that the format gives them.
const COLUMNS: [&str; 8] =
    ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

pub(super) fn read(text: &str, options: &Options) -> Result<Instance> {
    check_order(text)?;
    let (mut draft, mut links) = (Draft::new(options), None);
    for (content, line) in text.lines().map(str::trim).zip(1..) {
        if let Some((key, value)) = content.strip_prefix('<').and_then(|rest| rest.split_once('>'))
        {
            match (&*key.to_uppercase(), value.trim()) {
                ("NUMBER OF LINKS", count) => links = Some((count, line)),
                ("FIRST THRU NODE", "0" | "1") => {}
                ("FIRST THRU NODE", _) => {
                    draft.notes.push("paths may pass through TNTP's zones".into())
                }
                _ => {}
            }
            continue;
        }
        let data = content.split(['~', ';']).next().unwrap_or_default();
        let words: Vec<_> = data.split_whitespace().take(2 + COLUMNS.len()).collect();
        match words[..] {
            [] => {}
            [u, v, ref figures @ ..] if figures.len() >= 2 && links.is_some() => {
                let figures = COLUMNS.into_iter().zip(figures);
                let attributes: Vec<_> =
                    figures.map(|(name, value)| Attribute::new(name, *value, line)).collect();
                draft.edge([u, v], true, &attributes, line)?;
            }
            _ => {
                let cause =
                    "this is not a link of a TNTP network, with its ends, capacity and length";
                return Err(Error::at(line, cause, "give the file whose name ends in _net.tntp"));
            }
        }
    }
    if let Some((count, line)) = links {
        draft.check_edge_count(count, line)?;
    }
    draft.finish_without_nodes()
}

/// Refuses a header that has the length in another column than the format does.
fn check_order(text: &str) -> Result<()> {
    let lines = text.lines().map(str::trim).zip(1..);
    for (comment, line) in lines.filter(|(content, _)| content.starts_with('~')) {
        let lower = comment.to_lowercase();
        let Some((before, _)) = lower.split_once("length") else { continue };
        let is_header = ["init", "tail", "from"].iter().any(|end| before.contains(end));
        if is_header && (!before.contains("cap") || before.contains("time")) {
            let cause = "the length is not the fourth column, as TNTP has it";
            return Err(Error::at(line, cause, "write the links as a table with a header"));
        }
    }
    Ok(())
}
