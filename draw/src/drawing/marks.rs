//! How each vertex, edge and cut is painted, and what the key says of it.

use std::collections::{BTreeMap, BTreeSet};

use super::figure::{Edge, EdgeKind, Figure, Region, Role};
use crate::canvas::{
    Anchor, BLUE, Canvas, FAINT, Form, GREEN, GREY, INK, ORANGE, Paint, SKY, SLATE, Shape, Text,
    VERMILION, WHITE,
};
use crate::key::Key;
use crate::layout::{LENGTH_FONT, Layout};
use crate::plane::{Curve, Point, point};
use crate::text;

pub(super) const LINK: Paint = Paint::line(FAINT, 1.0);
/// The radius of a vertex in the key.
const SAMPLE_RADIUS: f64 = 5.0;

impl Role {
    pub(super) fn paint(self, radius: f64) -> Paint {
        let ring = |colour| Paint::line(colour, radius * 0.28);
        match self {
            Self::Root => ring(INK).filled(INK, 1.0),
            Self::Leaf => ring(BLUE).filled(SKY, 1.0),
            Self::Occupied => ring(BLUE).filled(BLUE, 1.0),
            Self::Passed => ring(BLUE).filled(WHITE, 1.0),
            Self::Outside => ring(GREY).filled(GREY, 1.0),
            Self::Unrevealed => ring(GREY).filled(WHITE, 1.0),
        }
    }

    pub(super) fn radius(self, layout: &Layout) -> f64 {
        match self {
            Self::Root => layout.root_radius(),
            Self::Leaf | Self::Occupied | Self::Passed => layout.radius,
            Self::Outside | Self::Unrevealed => layout.speck,
        }
    }

    pub(crate) fn shape(self, centre: Point, radius: f64) -> Shape {
        let form = if self == Self::Root { Form::square } else { Form::Circle };
        (form(centre, radius), self.paint(radius))
    }

    pub(crate) fn explain(self, canvas: &mut Canvas, key: &mut Key) {
        let meaning = match self {
            Self::Root => "root",
            Self::Leaf => "leaf: one agent, alone",
            Self::Occupied => "has agents",
            Self::Passed => "only passed through",
            Self::Outside => "not in use",
            Self::Unrevealed => "not revealed",
        };
        let radius = if self.is_in_use() { SAMPLE_RADIUS } else { 0.6 * SAMPLE_RADIUS };
        key.add(canvas, meaning, |at| vec![self.shape(at, radius)]);
    }
}

impl Edge {
    pub(super) fn width(&self, layout: &Layout) -> f64 {
        match self.kind {
            EdgeKind::Dropped => 1.4,
            EdgeKind::Kept => layout.width(self.load),
            EdgeKind::New => layout.width(self.load).max(2.0),
            EdgeKind::Cheapest => 1.7 * layout.width(1),
        }
    }

    pub(super) fn paint(&self, layout: &Layout) -> Paint {
        let line = |colour| Paint::line(colour, self.width(layout));
        match self.kind {
            EdgeKind::Dropped => line(SLATE).dashed(),
            EdgeKind::Kept => line(SLATE),
            EdgeKind::New => line(VERMILION),
            EdgeKind::Cheapest => line(GREEN),
        }
    }
}

impl Region {
    pub(crate) fn paint(&self) -> Paint {
        if self.is_overcharged() {
            Paint::line(ORANGE, 2.2).filled(ORANGE, 0.3)
        } else {
            Paint::line(GREEN, 0.6).filled(GREEN, 0.08)
        }
    }

    /// How far its outline keeps from vertices of this radius.
    pub(super) fn margin(&self, radius: f64) -> f64 {
        radius * if self.is_overcharged() { 3.4 } else { 2.2 }
    }

    fn meaning(&self) -> String {
        let charged = if self.is_overcharged() { ", charged twice or more" } else { "" };
        format!("cut of level {}{charged}", self.level)
    }
}

/// The head of an edge of this width, which stops `gap` short of the edge's end.
pub(super) fn arrowhead(curve: Curve, gap: f64, width: f64) -> Shape {
    let back = (curve.control - curve.to).unit();
    let (tip, size) = (curve.to + back * gap, 4.0 + width);
    let (base, wing) = (tip + back * (1.8 * size), back.across() * (0.8 * size));
    (Form::Polygon(vec![tip, base + wing, base - wing]), Paint::solid(VERMILION))
}

/// Gives each kind of mark in the figures its entry.
pub(super) fn explain(figures: &[Figure], layout: &Layout, canvas: &mut Canvas, key: &mut Key) {
    let has_links = !layout.links.is_empty();
    let nodes = figures.iter().flat_map(|figure| &figure.nodes);
    let roles: BTreeSet<_> =
        nodes.filter(|node| node.has_appeared || has_links).map(|node| node.role).collect();
    roles.into_iter().for_each(|role| role.explain(canvas, key));

    let edges = || figures.iter().flat_map(|figure| &figure.edges);
    let of_kind = |kind| edges().filter(move |edge| edge.kind == kind);
    let by_load: BTreeMap<_, _> = of_kind(EdgeKind::Kept).map(|edge| (edge.load, edge)).collect();
    let mut by_load = by_load.into_values();
    for edge in [by_load.next(), by_load.next_back()].into_iter().flatten() {
        let meaning = format!("edge with {}", text::counted(edge.load, "agent"));
        key.add_line(canvas, &meaning, edge.paint(layout));
    }
    if of_kind(EdgeKind::New).next().is_some() {
        key.add(canvas, "new edge, toward the root", |at| {
            let curve = Curve::new(at - point(9.0, 0.0), at + point(10.0, 0.0), 0.0);
            let shaft = Form::Line(vec![curve.from, at]);
            vec![(shaft, Paint::line(VERMILION, 2.0)), arrowhead(curve, 0.0, 1.0)]
        });
    }
    for (kind, meaning) in
        [(EdgeKind::Dropped, "dropped edge"), (EdgeKind::Cheapest, "edge of the cheapest network")]
    {
        if let Some(edge) = of_kind(kind).next() {
            key.add_line(canvas, meaning, edge.paint(layout));
        }
    }
    if has_links {
        key.add_line(canvas, "link of the input", LINK);
    }
    if layout.shows_lengths && edges().next().is_some() {
        let at = key.make_room(canvas, "length of an edge");
        canvas.write(Text::new("12", at, Anchor::Middle, LENGTH_FONT).italic().coloured(SLATE));
    }
    let regions = figures.iter().flat_map(|figure| &figure.regions);
    let kinds: BTreeMap<_, _> = regions.map(|region| (region.meaning(), region.paint())).collect();
    for (meaning, paint) in kinds {
        key.add(canvas, &meaning, |at| vec![(Form::Circle(at, 8.0), paint)]);
    }
}
