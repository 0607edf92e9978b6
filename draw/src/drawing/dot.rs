//! A figure as a Graphviz graph, with its vertices pinned in place and its quantities as attributes.

use super::figure::{Age, Figure, Role};
use crate::canvas::{INK, Paint, SLATE};
use crate::text::{label, rounded};

pub(super) fn write(figure: &Figure, caption: Option<&str>) -> String {
    let layout = &figure.layout;
    let mut lines = vec![
        "digraph shapcast {".into(),
        "  // Remove `layout` to have Graphviz place the vertices itself.".into(),
        "  graph [layout=neato, inputscale=72, rankdir=RL, outputorder=edgesfirst, pad=0.2, fontname=Helvetica];".into(),
        format!("  node [label=\"\", shape=circle, fixedsize=true, style=filled, fontname=Helvetica, fontsize=12, fontcolor=\"#{INK}\"];"),
        format!("  edge [arrowhead=none, arrowsize=0.6, fontname=Helvetica, fontsize=10, fontcolor=\"#{SLATE}\"];"),
    ];
    for (rank, (node, place)) in figure.nodes.iter().zip(&layout.places).enumerate() {
        let name = node.label.map(|_| format!(", xlabel={}", quote(&label(&node.name))));
        lines.push(format!(
            "  {rank} [tooltip={}{}, agents={}, pos=\"{},{}!\", width={}, {}{}];",
            quote(&node.name),
            name.unwrap_or_default(),
            node.agents,
            rounded(place.x),
            rounded(-place.y),
            rounded(node.role.radius(layout.radius) / 36.0),
            paint(node.role.paint(layout.radius)).join(", "),
            if node.role == Role::Root { ", shape=square" } else { "" },
        ));
    }
    for edge in &figure.edges {
        let mut attributes = paint(edge.paint(layout));
        attributes.extend(match edge.age {
            Age::Dropped => ["load=0".into(), "style=dashed".into()].to_vec(),
            Age::Kept => [format!("load={}", edge.load)].to_vec(),
            Age::New => [format!("load={}", edge.load), "arrowhead=normal".into()].to_vec(),
        });
        attributes.extend(layout.shows_lengths.then(|| format!("label={}", quote(&edge.length))));
        lines.push(format!("  {} -> {} [{}];", edge.ends[0], edge.ends[1], attributes.join(", ")));
    }
    for (i, region) in figure.regions.iter().enumerate() {
        let members: String = region.members.iter().map(|rank| format!(" {rank};")).collect();

        lines.push(format!(
            "  subgraph cluster_{i} {{ graph [level={}, charges={}, style=\"rounded,filled\", {}];{members} }}",
            region.level, region.charges,
            paint(region.paint()).join(", ")
        ));
    }
    lines.extend(
        caption.map(|caption| format!("  label={};", quote(caption).replacen('"', "\" \\n", 1))),
    );
    lines.join("\n") + "\n}\n"
}

fn paint(paint: Paint) -> Vec<String> {
    let stroke =
        paint.stroke.map(|(hex, width)| format!("color=\"#{hex}\", penwidth={}", rounded(width)));
    let fill = paint
        .fill
        .map(|(hex, opacity)| format!("fillcolor=\"#{hex}{:02X}\"", (opacity * 255.0) as u8));
    stroke.into_iter().chain(fill).collect()
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
