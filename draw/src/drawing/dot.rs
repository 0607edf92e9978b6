//! Figures as a Graphviz graph, with everything pinned in place and the quantities as attributes.

use super::figure::{Edge, EdgeKind, Figure, Role};
use super::marks::LINK;
use super::paint::Lettering;
use crate::canvas::{INK, Paint, SLATE, Text};
use crate::layout::Layout;
use crate::plane::{Curve, Point, bounds, point};
use crate::symbol::{self, Span, Symbol};
use crate::text::{self, rounded};

/// Graphviz measures a vertex in inches, and all else in points.
const POINTS_PER_INCH: f64 = 72.0;
/// The length of Graphviz's arrowhead, at `arrowsize=1`.
const ARROW: f64 = 10.0;

pub(super) fn edge_label(edge: &Edge) -> String {
    let length = text::length(&edge.length);
    match edge.kind {
        EdgeKind::Kept | EdgeKind::New => format!("{length} ({})", text::count(edge.load)),
        EdgeKind::Dropped | EdgeKind::Cheapest => length,
    }
}

/// Graphviz sets one index after the other, so a symbol needs room for both in its lower line.
pub(super) fn room_for_name(name: &str) -> String {
    let name = text::label(name);
    match &symbol::spans(&name)[..] {
        [Span::Symbol(symbol)] if !symbol.upper.is_empty() => format!("{name}_{}", symbol.upper),
        _ => name.clone(),
    }
}

/// Each figure comes with its shift.
pub(super) fn write<'a>(
    figures: impl Iterator<Item = (&'a Figure, Point)>,
    layout: &Layout,
    lettering: Lettering,
    caption: Option<&str>,
) -> String {
    let mut lines = vec![
        "digraph shapcast {".into(),
        "  // Remove `layout` to have Graphviz place the vertices itself.".into(),
        "  graph [layout=nop2, rankdir=RL, outputorder=edgesfirst, pad=0.2, fontname=Helvetica];"
            .into(),
        format!(
            "  node [label=\"\", shape=circle, fixedsize=true, style=filled, fontname=Helvetica, fontsize=12, fontcolor=\"#{INK}\"];"
        ),
        format!(
            "  edge [arrowhead=none, fontname=\"Helvetica-Oblique\", fontsize=10, fontcolor=\"#{SLATE}\"];"
        ),
    ];
    // The vertices of the second figure, the optimum, are o0, o1 and so on.
    for ((figure, shift), prefix) in figures.zip(["", "o"]) {
        lines.extend(Writer { layout, shift, prefix }.figure(figure, lettering));
    }
    if let Some(caption) = caption {
        let key = if layout.shows_lengths {
            "\nBeside an edge: its length (and its agents)."
        } else {
            ""
        };
        lines.push(format!("  label={};", label(&format!(" \n{caption}{key}"))));
    }
    lines.join("\n") + "\n}\n"
}

struct Writer<'a> {
    layout: &'a Layout,
    shift: Point,
    prefix: &'a str,
}

impl Writer<'_> {
    fn figure(&self, figure: &Figure, lettering: Lettering) -> Vec<String> {
        let Self { layout, prefix, .. } = *self;
        let labels = figure.labels(layout, lettering);
        let mut lines = Vec::new();
        for (rank, (node, name)) in figure.nodes.iter().zip(&labels.names).enumerate() {
            if !node.has_appeared && !lettering.has_links {
                continue;
            }
            let radius = node.role.radius(layout);
            let mut attributes = vec![format!("tooltip={}", quote(&node.name))];
            attributes.extend(
                name.iter()
                    .map(|name| self.label(["xlabel", "xlp"], &text::label(&node.name), name)),
            );
            attributes.push(format!(
                "agents={}, pos=\"{}!\"",
                node.agents,
                self.at(layout.places[rank])
            ));
            attributes.push(format!("width={}", rounded(2.0 * radius / POINTS_PER_INCH)));
            attributes.extend(paint(node.role.paint(radius)));
            attributes.extend((node.role == Role::Root).then(|| "shape=square".into()));
            lines.push(format!("  {prefix}{rank} [{}];", attributes.join(", ")));
        }
        for &ends in layout.links.iter().filter(|_| lettering.has_links) {
            lines.push(self.edge(ends, false, LINK, vec!["link=true, constraint=false".into()]));
        }
        for (edge, text) in figure.edges.iter().zip(&labels.edges) {
            let mut attributes = vec![format!("length={}", quote(&edge.length.to_string()))];
            attributes.push(match edge.kind {
                EdgeKind::Dropped => "load=0, style=dashed".into(),
                EdgeKind::Kept => format!("load={}", edge.load),
                EdgeKind::New => format!("load={}, arrowhead=normal", edge.load),
                EdgeKind::Cheapest => "optimum=true".into(),
            });
            attributes
                .extend(text.iter().map(|text| self.label(["label", "lp"], &text.content, text)));
            attributes.push(format!("tooltip={}", quote(&edge_label(edge))));
            lines.push(self.edge(
                edge.ends,
                edge.kind == EdgeKind::New,
                edge.paint(layout),
                attributes,
            ));
        }
        for (i, region) in figure.regions.iter().enumerate() {
            let members: String = region.members.iter().map(|rank| format!(" {rank};")).collect();
            let [low, high] = bounds(region.members.iter().map(|&rank| layout.places[rank]));
            let margin = region.margin(layout.radius);
            let corners =
                [point(low.x - margin, high.y + margin), point(high.x + margin, low.y - margin)];
            lines.push(format!(
                "  subgraph cluster_{i} {{ graph [level={}, charges={}, bb=\"{}\", style=\"rounded,filled\", {}];{members} }}",
                region.level,
                region.charges,
                corners.map(|corner| self.at(corner)).join(","),
                paint(region.paint()).join(", ")
            ));
        }
        lines
    }

    fn edge(
        &self,
        ends: [usize; 2],
        has_arrow: bool,
        line: Paint,
        mut attributes: Vec<String>,
    ) -> String {
        let mut curve = self.layout.curve(ends);
        // An edge stops short of the centres, and leaves room for the arrowhead that Graphviz adds.
        let toward_control = |end: Point, distance| end + (curve.control - end).unit() * distance;
        let tip = toward_control(curve.to, self.layout.speck);
        let end =
            if has_arrow { toward_control(curve.to, self.layout.radius + ARROW) } else { tip };
        curve = Curve { from: toward_control(curve.from, self.layout.speck), to: end, ..curve };
        let arrow = if has_arrow { format!("e,{} ", self.at(tip)) } else { String::new() };
        attributes.extend(paint(line));
        attributes.push(format!("pos=\"{arrow}{}\"", curve.cubic().map(|p| self.at(p)).join(" ")));
        let [from, to] = ends.map(|rank| format!("{}{rank}", self.prefix));
        format!("  {from} -> {to} [{}];", attributes.join(", "))
    }

    fn label(&self, [attribute, position]: [&str; 2], content: &str, room: &Text) -> String {
        let [low, high] = room.bounds();
        format!("{attribute}={}, {position}=\"{}\"", label(content), self.at((low + high) * 0.5))
    }

    /// In Graphviz `y` runs upward.
    fn at(&self, p: Point) -> String {
        let p = p + self.shift;
        format!("{},{}", rounded(p.x), rounded(-p.y))
    }
}

fn paint(paint: Paint) -> Vec<String> {
    let stroke =
        paint.stroke.map(|(hex, width)| format!("color=\"#{hex}\", penwidth={}", rounded(width)));
    let fill = paint
        .fill
        .map(|(hex, opacity)| format!("fillcolor=\"#{hex}{:02X}\"", (opacity * 255.0) as u8));
    stroke.into_iter().chain(fill).collect()
}

/// A lone symbol is set with its indices, which takes Graphviz's HTML. All else is plain text.
fn label(text: &str) -> String {
    let [Span::Symbol(Symbol { letter, upper, lower })] = &symbol::spans(text)[..] else {
        return quote(text);
    };
    let index = |tag, index: &str| {
        if index.is_empty() { String::new() } else { format!("<{tag}>{index}</{tag}>") }
    };
    format!("<<i>{letter}</i>{}{}>", index("sup", upper), index("sub", lower))
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quote(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n"))
}
