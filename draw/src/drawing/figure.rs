//! One moment of a trace: what is in the picture, and how it is painted.

use std::collections::{BTreeMap, BTreeSet};

use shapcast_duals::{Cut, Level};

use super::view::Cuts;
use crate::appearances::Appearances;
use crate::canvas::{
    Anchor, BLUE, Canvas, Form, GREEN, GREY, INK, ORANGE, Paint, SKY, SLATE, Text, VERMILION, WHITE,
};
use crate::layout::{FONT, Label, Layout};
use crate::plane::{Curve, Point, outline, point};
use crate::replay::{Replay, UsedEdge};
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Root,
    Leaf,
    Occupied,
    Passed,
    Outside,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Age {
    Dropped,
    Kept,
    New,
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) agents: u64,
    pub(super) label: Option<Label>,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub(super) ends: [usize; 2],
    pub(super) length: String,
    pub(super) load: u64,
    pub(super) age: Age,
}

#[derive(Debug)]
pub(super) struct Region {
    pub(super) level: Level,
    pub(super) members: Vec<usize>,
    pub(super) charges: usize,
}

/// Vertices are given by rank.
#[derive(Debug)]
pub(super) struct Figure {
    pub(super) layout: Layout,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) regions: Vec<Region>,
    pub(super) is_tree: bool,
}

impl Role {
    pub(super) fn paint(self, radius: f64) -> Paint {
        let ring = |colour| Paint::line(colour, radius * 0.28);
        match self {
            Self::Root => ring(INK).filled(INK, 1.0),
            Self::Leaf => ring(BLUE).filled(SKY, 1.0),
            Self::Occupied => ring(BLUE).filled(BLUE, 1.0),
            Self::Passed => ring(BLUE).filled(WHITE, 1.0),
            Self::Outside => ring(GREY).filled(GREY, 1.0),
        }
    }

    pub(super) fn radius(self, radius: f64) -> f64 {
        match self {
            Self::Root => radius.max(4.0) * 1.15,
            Self::Outside => radius * 0.55,
            _ => radius,
        }
    }

    fn shape(self, centre: Point, radius: f64) -> (Form, Paint) {
        let form = if self == Self::Root { Form::square } else { Form::Circle };
        (form(centre, self.radius(radius)), self.paint(radius))
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Root => "root",
            Self::Leaf => "leaf",
            Self::Occupied => "has agents",
            Self::Passed => "only passed through",
            Self::Outside => "not in use",
        }
    }
}

impl Edge {
    pub(super) fn paint(&self, layout: &Layout) -> Paint {
        match self.age {
            Age::Dropped => Paint::line(GREY, 1.4).dashed(),
            Age::Kept => Paint::line(SLATE, layout.width(self.load)),
            Age::New => Paint::line(VERMILION, layout.width(self.load).max(2.0)),
        }
    }
}

impl Region {
    pub(super) fn paint(&self) -> Paint {
        match self.charges > 1 {
            true => Paint::line(ORANGE, 2.2).filled(ORANGE, 0.3),
            false => Paint::line(GREEN, 0.6).filled(GREEN, 0.08),
        }
    }
}

impl Figure {
    /// The replay's present state, with what changed since the edges were `before`.
    pub(super) fn new(
        replay: &mut Replay,
        before: Option<&[UsedEdge]>,
        appearances: &Appearances,
        cuts: Option<Cuts>,
        zoom: f64,
    ) -> Self {
        let (in_use, is_tree) = replay.edges();
        let regions = cuts
            .map(|cuts| regions(replay, if is_tree { &in_use } else { &[] }, appearances, cuts));
        let (network, before) = (&replay.network, before.unwrap_or(&in_use));
        let key =
            |used: &UsedEdge| (used.ends[0].min(used.ends[1]), used.ends[0].max(used.ends[1]));
        let [old, new] =
            [before, &in_use].map(|in_use| in_use.iter().map(key).collect::<BTreeSet<_>>());
        let edge = |used: &UsedEdge, age| Edge {
            ends: used.ends.map(|v| appearances.rank(v)),
            length: text::short(&network.unit().length(used.length)),
            load: used.load,
            age,
        };
        let dropped = before.iter().filter(|used| !new.contains(&key(used)));
        let present = in_use
            .iter()
            .map(|used| edge(used, if old.contains(&key(used)) { Age::Kept } else { Age::New }));
        let mut edges: Vec<_> =
            dropped.map(|used| edge(used, Age::Dropped)).chain(present).collect();
        edges.sort_by_key(|edge| (edge.age, edge.ends));

        let mut traffic = vec![0u64; appearances.vertices.len()];
        for used in &in_use {
            used.ends.iter().for_each(|&v| traffic[appearances.rank(v)] += used.load);
        }
        let layout = Layout::new(network, appearances, zoom);
        let names: Vec<_> =
            appearances.vertices.iter().map(|&v| text::label(network.name(v))).collect();
        let ends: Vec<_> = edges.iter().map(|edge| edge.ends).collect();
        let labels = layout.labels(&names, &ends, zoom, &[1.0]);
        let node = |(rank, &v)| {
            let agents = replay.agents(v);
            let role = match (agents, traffic[rank]) {
                _ if rank == 0 => Role::Root,
                (_, 0) => Role::Outside,
                (0, _) => Role::Passed,
                (_, 1) => Role::Leaf,
                _ => Role::Occupied,
            };
            Node { name: text::visible(network.name(v)), role, agents, label: labels[rank] }
        };
        let nodes = replay.duals.revealed().iter().enumerate().map(node).collect();
        Self { layout, nodes, edges, regions: regions.unwrap_or_default(), is_tree }
    }

    pub(super) fn paint(&self, canvas: &mut Canvas) {
        let Layout { places, radius, .. } = &self.layout;
        canvas.frame.clone_from(places);
        for region in &self.regions {
            let margin = radius * if region.charges > 1 { 3.4 } else { 2.2 };
            let outline =
                outline(region.members.iter().map(|&rank| places[rank]).collect(), margin);
            canvas.draw(Form::Polygon(outline), region.paint());
        }
        for edge in &self.edges {
            let (curve, paint) = (self.layout.curve(edge.ends), edge.paint(&self.layout));
            canvas.draw(Form::Curve(curve), paint);
            if edge.age == Age::New {
                let width = self.layout.width(edge.load);
                canvas.draw(arrowhead(curve, *radius, width), Paint::solid(VERMILION));
            }
            if self.layout.shows_lengths {
                let half = point(text::width(&edge.length, FONT - 2.0) / 2.0, 5.0);
                let at = curve.beside(half, places.iter().copied());
                let length = Text::new(&edge.length, at, Anchor::Middle, FONT - 2.0);
                canvas.write(
                    length.coloured(if edge.age == Age::New { VERMILION } else { SLATE }).haloed(),
                );
            }
        }
        for (node, &place) in self.nodes.iter().zip(places).rev() {
            canvas.forms.push(node.role.shape(place, *radius));
            if let Some(label) = node.label {
                let name =
                    Text::new(text::label(&node.name), place + label.offset, label.anchor, FONT);
                canvas.write(
                    name.coloured(if node.role == Role::Outside { SLATE } else { INK }).haloed(),
                );
            }
        }
    }

    /// Writes the canvas's title beneath the picture, and a key to what the picture holds.
    pub(super) fn caption(&self, canvas: &mut Canvas) {
        let [low, high] = canvas.bounds();
        canvas.write(Text::new(&canvas.title, point(low.x, high.y + 26.0), Anchor::Start, 14.0));
        let mut at = point(low.x, high.y + 50.0);
        let mut entry = |meaning: &str, shape: &dyn Fn(Point) -> (Form, Paint)| {
            let width = 38.0 + 1.15 * text::width(meaning, FONT);
            if at.x + width > high.x.max(low.x + 480.0) {
                at = point(low.x, at.y + 20.0);
            }
            canvas.forms.push(shape(at + point(10.0, 0.0)));
            canvas.write(
                Text::new(meaning, at + point(26.0, 0.0), Anchor::Start, FONT).coloured(SLATE),
            );
            at.x += width;
        };
        for role in self.nodes.iter().map(|node| node.role).collect::<BTreeSet<_>>() {
            entry(role.meaning(), &|at| role.shape(at, 5.0));
        }
        let aged = |age| self.edges.iter().filter(move |edge| edge.age == age);
        let loads = [
            aged(Age::Kept).min_by_key(|edge| edge.load),
            aged(Age::Kept).max_by_key(|edge| edge.load),
        ];
        let loads: BTreeMap<_, _> =
            loads.into_iter().flatten().map(|edge| (edge.load, edge)).collect();
        let loads = loads.into_iter().map(|(load, edge)| (text::counted(load, "agent"), edge));
        let changes = [("new edge", Age::New), ("dropped edge", Age::Dropped)];
        let changes = changes
            .into_iter()
            .filter_map(|(meaning, age)| Some((meaning.into(), aged(age).next()?)));
        for (meaning, edge) in loads.chain(changes) {
            let line = |at| Form::Line(vec![at - point(8.0, 0.0), at + point(8.0, 0.0)]);
            entry(&meaning, &|at| (line(at), edge.paint(&self.layout)));
        }
        let meaning = |region: &Region| match region.charges {
            0 | 1 => format!("cut of level {}", region.level),
            _ => format!("overcharged cut of level {}", region.level),
        };
        let kinds: BTreeMap<_, _> =
            self.regions.iter().map(|region| (meaning(region), region.paint())).collect();
        for (meaning, paint) in kinds {
            entry(&meaning, &|at| (Form::Circle(at, 8.0), paint));
        }
    }
}

/// The chosen cuts, the overcharged last. Each edge charges the cut that holds its first end.
fn regions(
    replay: &mut Replay,
    in_use: &[UsedEdge],
    appearances: &Appearances,
    cuts: Cuts,
) -> Vec<Region> {
    let mut charges: BTreeMap<Cut, usize> = BTreeMap::new();
    for used in in_use {
        let cut =
            Level::charged_by(used.length).and_then(|level| replay.duals.cut(level, used.ends[0]));
        cut.into_iter().for_each(|cut| *charges.entry(cut).or_default() += 1);
    }
    let overcharged = charges.iter().filter(|entry| *entry.1 > 1).map(|entry| entry.0.level());
    let (levels, least): (BTreeSet<_>, _) = match cuts {
        Cuts::Level(level) => ([level].into(), 0),
        Cuts::Overcharged => (overcharged.collect(), 2),
    };
    let region = |(cut, members): (Cut, Vec<_>)| Region {
        level: cut.level(),
        members: members.into_iter().map(|v| appearances.rank(v)).collect(),
        charges: charges.get(&cut).copied().unwrap_or(0),
    };
    let regions = levels.into_iter().flat_map(|level| replay.duals.cuts(level)).map(region);
    let mut regions: Vec<_> = regions.filter(|region| region.charges >= least).collect();
    regions.sort_by_key(|region| region.charges > 1);
    regions
}

fn arrowhead(curve: Curve, radius: f64, width: f64) -> Form {
    let back = (curve.0[1] - curve.0[2]).unit();
    let (tip, size) = (curve.0[2] + back * radius, 4.0 + width);
    let base = tip + back * (1.8 * size);
    Form::Polygon(vec![tip, base + back.across() * size * 0.8, base - back.across() * size * 0.8])
}
