//! The formats, and how each is known from its content.

use std::fmt;

use super::error::{Error, Lines, Result};
use super::limits::DEPTH;
use super::{Options, gml, table, tsplib};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// TSPLIB.
    Tsplib,
    /// SteinLib's STP format, which PACE 2018 also uses.
    Stp,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    Graphml,
    /// Node-link JSON, as NetworkX writes it.
    NodeLink,
    /// A table with a row for each edge.
    Edges,
    /// A table with a row for each point.
    Points,
    /// A table of the distances between all pairs.
    Matrix,
    /// A Shapcast scenario. This crate only recognises it.
    Scenario,
    /// A Shapcast trace. This crate only recognises it.
    Trace,
}

impl Format {
    /// Every format. A later release may add more.
    pub const ALL: &'static [Self] = {
        use Format::*;
        &[Tsplib, Stp, Gml, Graphml, NodeLink, Edges, Points, Matrix, Scenario, Trace]
    };

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tsplib => "tsplib",
            Self::Stp => "stp",
            Self::Gml => "gml",
            Self::Graphml => "graphml",
            Self::NodeLink => "node-link",
            Self::Edges => "edges",
            Self::Points => "points",
            Self::Matrix => "matrix",
            Self::Scenario => "scenario",
            Self::Trace => "trace",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

pub(super) fn detect(text: &str, options: &Options) -> Result<Format> {
    let start = text.trim_start();
    let head = || start.lines().map(str::trim).filter(|line| !line.is_empty()).take(100);
    let line = Lines::new(text.as_bytes()).at(text.len() - start.len());
    if ["//", "/*"].iter().any(|mark| start.starts_with(mark)) && head().any(|l| l.starts_with('{'))
    {
        return Err(Error::at(line, "JSON cannot hold a comment", "remove it"));
    }
    if start.starts_with("```") {
        let mend = "remove the ``` lines at its start and end";
        return Err(Error::at(line, "the file is inside a Markdown code fence", mend));
    }
    if start.starts_with('{') {
        return json_format(text);
    }
    if ["<?", "<!", "<graphml"].iter().any(|opening| start.starts_with(opening)) {
        return Ok(Format::Graphml);
    }
    let opens_stp = |line: &str| {
        let words: Vec<_> = line.split_whitespace().take(3).map(str::to_ascii_lowercase).collect();
        matches!(&words[..], [magic, ..] if magic == "33d32945")
            || matches!(&words[..], [section, graph] if section == "section" && graph == "graph")
    };
    if head().any(opens_stp) {
        Ok(Format::Stp)
    } else if head().any(tsplib::is_sign) {
        Ok(Format::Tsplib)
    } else if gml::is_gml(text) {
        Ok(Format::Gml)
    } else {
        table::detect(text, options)
    }
}

/// Tells JSON formats apart by the strings of the outer object, and refuses deep nesting. It does
/// not parse, so that broken JSON still reaches the reader that can best describe the fault.
pub(super) fn json_format(text: &str) -> Result<Format> {
    let (mut depth, mut opened, mut escaped) = (0usize, None, false);
    let (mut nodes, mut metric) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        match (opened, byte) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), b'\\') => escaped = true,
            (Some(start), b'"') => {
                opened = None;
                let is_key = || text[at + 1..].trim_start().starts_with(':');
                match &text[start..at] {
                    _ if depth != 1 => {}
                    "nodes" | "links" if is_key() => nodes = true,
                    "metric" if is_key() => metric = true,
                    "header"
                        if text[..start].trim_end_matches(['"', ':', ' ']).ends_with("type") =>
                    {
                        return Ok(Format::Trace);
                    }
                    _ => {}
                }
            }
            (None, b'"') => opened = Some(at + 1),
            (None, b'{' | b'[') => depth += 1,
            (None, b'}' | b']') => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > DEPTH.most {
            DEPTH.check(depth, Lines::new(text.as_bytes()).at(at))?;
        }
    }
    Ok(if nodes && !metric { Format::NodeLink } else { Format::Scenario })
}
