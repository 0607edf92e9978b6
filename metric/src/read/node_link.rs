//! Node-link JSON, as NetworkX and D3 write it. Numbers keep their digits: none becomes a float.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer as _;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::draft::{Attribute, Draft, Labels, is_true, required};
use super::error::{Error, Lines, Result};
use super::format::json_format;
use super::{Instance, Options};

struct Parser<'a> {
    text: &'a str,
    lines: Lines<'a>,
}

pub(super) fn read(text: &str, options: &Options) -> Result<Instance> {
    json_format(text)?;
    let mut parser = Parser { text, lines: Lines::new(text.as_bytes()) };
    let (mut nodes, mut edges, mut directed) = (None, None, false);
    parser.each(text, b'{', |parser, key, value| {
        let list = match key.as_str() {
            "nodes" => &mut nodes,
            "links" | "edges" => &mut edges,
            "directed" => {
                directed = is_true(&plain(value));
                return Ok(());
            }
            _ => return Ok(()),
        };
        // A file may have both `links` and `edges`, to suit every reader.
        match list.replace(value).filter(|&earlier| earlier != value) {
            Some(_) => Err(Error::at(
                parser.line(value),
                format!("`{key}` is a second list, and differs from the first"),
                "keep one",
            )),
            None => Ok(()),
        }
    })?;
    let (Some(nodes), Some(edges)) = (nodes, edges) else {
        let cause = "node-link JSON needs `nodes`, and `links` or `edges`";
        return Err(Error::whole(cause, "write it with NetworkX's node_link_data"));
    };

    // Ends are ids. They are positions only if the nodes have no ids and the ends are not text.
    let (mut draft, mut has_ids, mut by_name) = (Draft::new(options), None, false);
    parser.each(edges, b'[', |parser, _, edge| {
        let (attributes, line) = (parser.attributes(edge)?, parser.line(edge));
        let [source, target] = ["source", "target"].map(|end| required(&attributes, end, line));
        let ends = [source?, target?];
        by_name |= ends.iter().any(|end| end.parse::<usize>().is_err());
        draft.edge(ends, directed, &attributes, line)
    })?;
    let mut position = 0usize..;
    parser.each(nodes, b'[', |parser, _, node| {
        let line = parser.line(node);
        if !node.starts_with('{') {
            return draft.node(&plain(node), &[], line);
        }
        let attributes = parser.attributes(node)?;
        let id = required(&attributes, "id", line);
        match (*has_ids.get_or_insert(id.is_ok()), by_name) {
            (true, _) => draft.node(id?, &attributes, line),
            (false, true) => draft.node(required(&attributes, "name", line)?, &attributes, line),
            (false, false) => {
                draft.node(&position.next().unwrap_or(0).to_string(), &attributes, line)
            }
        }
    })?;
    if has_ids == Some(false) && !by_name {
        draft
            .notes
            .push("the nodes have no `id`, so the ends of edges are positions from 0".into());
        return draft.finish(Labels::Always);
    }
    draft.finish(Labels::Never)
}

/// A string's content, a list without its blanks, nothing for `null`, and any other value as it is.
fn plain(value: &str) -> Cow<'_, str> {
    match value.as_bytes().first() {
        Some(b'"') if !value.contains('\\') => value[1..value.len() - 1].into(),
        Some(b'"') => serde_json::from_str::<String>(value).map_or(value.into(), Cow::Owned),
        Some(b'[') => {
            let mut quoted = false;
            let kept = value.chars().filter(|&c| {
                quoted ^= c == '"';
                quoted || !c.is_whitespace()
            });
            kept.collect::<String>().into()
        }
        Some(b'n') => "".into(),
        _ => value.into(),
    }
}

impl<'a> Parser<'a> {
    /// The line where a slice of the text starts.
    fn line(&mut self, part: &str) -> usize {
        self.lines.at(part.as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn attributes(&mut self, object: &'a str) -> Result<Vec<Attribute<'a>>> {
        let mut attributes = Vec::new();
        self.each(object, b'{', |parser, key, value| {
            Attribute::new(key, plain(value), parser.line(value)).add_to(&mut attributes)
        })?;
        Ok(attributes)
    }

    /// Visits each member of an object or a list, as `opening` demands, without keeping any.
    fn each(
        &mut self,
        json: &'a str,
        opening: u8,
        mut visit: impl FnMut(&mut Self, String, &'a str) -> Result<()>,
    ) -> Result<()> {
        let (first_line, mut refusal) = (self.line(json), None);
        let members = Members(|key, value| visit(self, key, value).map_err(|e| refusal = Some(e)));
        let mut reader = serde_json::Deserializer::from_str(json);
        let read = match opening {
            b'{' => reader.deserialize_map(members),
            _ => reader.deserialize_seq(members),
        };
        read.and_then(|()| reader.end())
            .map_err(|fault| refusal.unwrap_or_else(|| malformed(json, first_line, &fault)))
    }
}

fn malformed(json: &str, first_line: usize, fault: &serde_json::Error) -> Error {
    let (within, message) = (fault.line().saturating_sub(1), fault.to_string());
    let text = json.lines().nth(within).unwrap_or_default();
    let here = text.get(fault.column().saturating_sub(1)..).unwrap_or_default();
    // Python writes these words, which are not JSON.
    if let Some(word) = ["NaN", "Infinity"].into_iter().find(|word| here.starts_with(word)) {
        let cause = format!("{word} is not a finite number");
        return Error::at(first_line + within, cause, "write a number, or null for no value");
    }
    let fault: String =
        message.split(" at line ").next().unwrap_or_default().chars().take(200).collect();
    Error::at(
        first_line + within,
        format!("the JSON is malformed: {fault}"),
        "mend it, or export it again",
    )
}

/// Hands each member to a function, with its key if it has one.
struct Members<F>(F);

impl<'a, F: FnMut(String, &'a str) -> std::result::Result<(), ()>> Visitor<'a> for Members<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("lists of nodes and edges, each one an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0(key, value.get()).map_err(|()| de::Error::custom("refused"))?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut list: A) -> std::result::Result<(), A::Error> {
        while let Some(value) = list.next_element::<&RawValue>()? {
            self.0(String::new(), value.get()).map_err(|()| de::Error::custom("refused"))?;
        }
        Ok(())
    }
}
