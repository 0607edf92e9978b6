//! The final tree as CSV, GraphML and node-link JSON.

use std::borrow::Cow;
use std::io::Write;

use anyhow::{Result, bail};
use serde::Serialize;
use serde_json::{Value, json};
use shapcast_metric::Network;

use super::tree::{Edge, FinalTree, Node};

/// A spreadsheet runs a cell that starts like a formula; an apostrophe before it makes it text. A
/// name that starts with an apostrophe gets one too, so that dropping one always gives the name.
fn as_text(name: &str) -> Cow<'_, str> {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula || name.starts_with(['\'', '\t', '\r', '\n']) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

pub(super) fn csv(tree: &FinalTree<'_>, out: impl Write) -> Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record([
        "vertex",
        "parent",
        "length",
        "agents",
        "load",
        "share",
        "length_exact",
        "share_exact",
    ])?;
    for (node, edges) in &tree.vertices {
        for edge in edges.iter().map(Some).chain(edges.is_empty().then_some(None)) {
            table.serialize((
                as_text(node.id),
                edge.map(|edge| as_text(edge.target)),
                edge.map(|edge| edge.weight.to_string()),
                node.agents,
                edge.map_or(node.load, |edge| edge.load),
                node.share.map(|share| share.to_string()),
                edge.map(|edge| &edge.weight_exact),
                &node.share_exact,
            ))?;
        }
    }
    Ok(table.flush()?)
}

fn about(tree: &FinalTree<'_>) -> Value {
    let root = tree.vertices.first().map(|(root, _)| root.id);
    json!({"version": 1, "root": root, "cost": tree.cost})
}

pub(super) fn node_link(tree: &FinalTree<'_>, mut out: impl Write) -> Result<()> {
    #[derive(Serialize)]
    struct Document<'a> {
        directed: bool,
        multigraph: bool,
        graph: Value,
        nodes: Vec<&'a Node<'a>>,
        edges: &'a [&'a Edge<'a>],
        /// The same list, under the name that D3 and older releases of NetworkX look for.
        links: &'a [&'a Edge<'a>],
    }
    let nodes = tree.vertices.iter().map(|(node, _)| node).collect();
    let edges = &tree.vertices.iter().flat_map(|(_, edges)| edges).collect::<Vec<_>>();
    let document = Document {
        directed: false,
        multigraph: false,
        graph: about(tree),
        nodes,
        edges,
        links: edges,
    };
    serde_json::to_writer_pretty(&mut out, &document)?;
    Ok(writeln!(out)?)
}

/// The name and type of each attribute, by the element that has it.
const KEYS: [(&str, &[(&str, &str)]); 3] = [
    ("graph", &[("version", "int"), ("root", "string"), ("cost", "string")]),
    (
        "node",
        &[
            ("root", "boolean"),
            ("parent", "string"),
            ("agents", "long"),
            ("load", "long"),
            ("share", "double"),
            ("share_exact", "string"),
            ("x", "double"),
            ("y", "double"),
        ],
    ),
    ("edge", &[("weight", "double"), ("weight_exact", "string"), ("load", "long")]),
];

/// XML has no way at all to write most control characters.
pub(super) fn refuse_names_outside_xml(network: &Network) -> Result<()> {
    let is_outside = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    match network.names().iter().find(|name| name.contains(is_outside)) {
        Some(name) => bail!(
            "GraphML cannot hold the control character in the name {name:?}; write .json or .csv"
        ),
        None => Ok(()),
    }
}

/// Tabs and line ends are escaped too, since a parser turns them into spaces inside an attribute.
fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    });
    escaped.collect()
}

pub(super) fn graphml(tree: &FinalTree<'_>, mut out: impl Write) -> Result<()> {
    let [of_graph, of_node, of_edge] = KEYS;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (owner, keys) in KEYS {
        for (name, kind) in keys {
            writeln!(
                out,
                r#"  <key id="{owner}_{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
            )?;
        }
    }
    writeln!(out, "  <graph edgedefault=\"undirected\">\n    {}", data(of_graph, about(tree))?)?;
    for (node, _) in &tree.vertices {
        writeln!(out, r#"    <node id="{}">{}</node>"#, escape(node.id), data(of_node, node)?)?;
    }
    for edge in tree.vertices.iter().flat_map(|(_, edges)| edges) {
        let [source, target] = [edge.source, edge.target].map(escape);
        writeln!(
            out,
            r#"    <edge source="{source}" target="{target}">{}</edge>"#,
            data(of_edge, edge)?
        )?;
    }
    Ok(writeln!(out, "  </graph>\n</graphml>")?)
}

/// A `<data>` element for each key that the JSON form has, so that the two formats cannot differ.
fn data((owner, keys): (&str, &[(&str, &str)]), fields: impl Serialize) -> Result<String> {
    let fields = serde_json::to_value(fields)?;
    let element = |(name, _): &(&str, &str)| {
        let value = fields.get(name)?;
        let text = value.as_str().map_or_else(|| value.to_string(), escape);
        Some(format!(r#"<data key="{owner}_{name}">{text}</data>"#))
    };
    Ok(keys.iter().filter_map(element).collect())
}
