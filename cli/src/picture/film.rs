//! What the page is told of a trace: its frames, each with only what it changed.
//!
//! `page/model.js` has the same types. Vertices are given by rank, and numbers that may pass 2^53 as strings.

use std::collections::BTreeSet;

use anyhow::Result;
use serde::Serialize;
use shapcast_duals::Level;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Class, Dynamics, Record, Rules, Sharing, Step};
use shapcast_metric::{Rational, Vertex};
use shapcast_routing::Convoy;
use shapcast_verify::{Checker, Finding, Scope, Summary};

use super::canvas::Anchor;
use super::cast::Cast;
use super::growth::spanning_costs;
use super::layout::Layout;
use super::replay::{Act, Replay, Routes};
use super::text::{self, rounded};
use crate::terminal::progress;

/// The zooms at which further names appear.
const ZOOMS: [f64; 7] = [1.0, 1.25, 2.0, 3.0, 5.0, 8.0, 16.0];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Film {
    dynamics: Dynamics,
    sharing: Sharing,
    rules: Rules,
    tick: Rational,
    is_epochs_only: bool,
    pub(super) is_thorough: bool,
    /// What was checked, as a sentence.
    pub(super) checked: String,
    pub(super) findings: Vec<Finding>,
    /// The line of a record that is not possible, before which the frames end.
    pub(super) stopped: Option<u64>,
    scenery: Scenery,
    /// For each number of revealed vertices, from 1.
    msts: Vec<Rational>,
    /// Each level that an edge ever charges, with the centre of each vertex's cut.
    levels: Vec<(i16, Vec<usize>)>,
    frames: Vec<Frame>,
}

/// What all frames share.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Scenery {
    vertices: Vec<Spot>,
    /// The ends, the length in ticks, the level charged and the bend of each edge ever used.
    edges: Vec<([usize; 2], String, Option<i16>, f64)>,
    radius: f64,
    widths: [f64; 2],
    shows_lengths: bool,
    unplaced: Option<usize>,
}

#[derive(Serialize)]
struct Spot {
    name: String,
    at: [f64; 2],
    /// The text, its offset, its anchor, and the least zoom that shows it.
    label: Option<(String, [f64; 2], Anchor, f64)>,
}

/// An event or a move, with the records after it that change nothing; or a whole epoch.
#[derive(Default, Serialize)]
struct Frame {
    /// The first and the last.
    lines: [u64; 2],
    epoch: u64,
    kind: &'static str,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<Step>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pays: Option<[Rational; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<Class>,
    revealed: usize,
    /// How many vertices have appeared: the revealed, and on links those passed.
    shown: usize,
    cost: Rational,
    potential: f64,
    changes: Vec<Change>,
}

/// A vertex as it now is. One that leaves the tree only because others did keeps its last entry.
#[derive(Serialize)]
struct Change {
    v: usize,
    agents: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<usize>,
    /// Outside EQ-P, each path that its agents take, and how many do.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    paths: Vec<(Vec<usize>, String)>,
}

impl Film {
    pub(super) fn new(
        header: &Header,
        cast: &Cast,
        records: &[(u64, Record)],
        scope: Scope,
        is_epochs_only: bool,
    ) -> Result<Self> {
        let (mut replay, mut checker) = (Replay::new(header)?, Checker::new(header, scope));
        let actors = replay.duals.revealed().to_vec();
        let start = Act { kind: "start", text: "The start".into(), actors, ..Act::default() };
        let mut frames = vec![Frame::new(&replay, cast, start, [1, 1], 0)];
        frames[0].class = checker.state().map(|state| state.class());

        let is_one_frame = |(_, earlier): &(u64, Record), (_, later): &(u64, Record)| {
            let is_close = matches!(later, Record::Settled { .. } | Record::Close { .. });
            *later == Record::End
                || (earlier.epoch() == later.epoch() && (is_epochs_only || is_close))
        };
        let (bar, mut stopped) = (progress(records.len() as u64, "records"), None);
        for scene in records.chunk_by(is_one_frame) {
            let mut acts = Vec::new();
            for (line, record) in scene {
                checker.observe_at(*line, record);
                if stopped.is_none() {
                    match replay.apply(record) {
                        Ok(act) => acts.extend(act),
                        Err(_) => stopped = Some(*line),
                    }
                }
            }
            if let (None, Some(epoch)) = (stopped, scene[0].1.epoch()) {
                let lines = [scene[0].0, scene[scene.len() - 1].0];
                let frame = Frame::new(&replay, cast, sum_up(acts), lines, epoch);
                frames.push(Frame { class: checker.state().map(|state| state.class()), ..frame });
            }
            bar.inc(scene.len() as u64);
        }

        let (network, summary) = (header.network(), checker.finish());
        let scenery = Scenery::new(&replay, cast);
        let msts = spanning_costs(network.metric(), replay.revealed());
        cast.vertices.iter().for_each(|&v| _ = replay.duals.reveal(v));
        let charged: BTreeSet<_> = scenery.edges.iter().filter_map(|edge| edge.2).collect();
        let centres = |j| {
            let cuts = cast.vertices.iter().filter_map(|&v| replay.duals.cut(Level::new(j), v));
            (j, cuts.map(|cut| cast.rank(cut.centre())).collect())
        };
        Ok(Self {
            dynamics: header.options().dynamics(),
            sharing: header.options().sharing(),
            rules: header.options().rules(),
            tick: network.unit().tick().clone(),
            is_epochs_only,
            is_thorough: summary.is_thorough(),
            checked: checked(&summary, scope),
            findings: summary.findings().to_vec(),
            stopped,
            scenery,
            msts: msts.into_iter().map(|cost| network.unit().length(cost)).collect(),
            levels: charged.into_iter().map(centres).collect(),
            frames,
        })
    }
}

/// One act for the acts of a frame.
fn sum_up(mut acts: Vec<Act>) -> Act {
    if acts.len() == 1 {
        return acts.remove(0);
    }
    let (moves, events): (Vec<_>, Vec<_>) = acts.iter().partition(|act| act.kind == "move");
    let mut parts: Vec<_> = events.iter().take(3).map(|act| act.text.clone()).collect();
    parts.extend((events.len() > 3).then(|| text::counted(events.len() as u64 - 3, "more event")));
    parts.extend((!moves.is_empty()).then(|| text::counted(moves.len() as u64, "move")));
    let text = if parts.is_empty() { "Nothing changes".into() } else { parts.join("; then ") };
    let actors = acts.into_iter().flat_map(|act| act.actors).collect();
    Act { kind: "epoch", text, actors, ..Act::default() }
}

fn checked(summary: &Summary, scope: Scope) -> String {
    let extent = match scope {
        _ if summary.is_thorough() => "Every state and move was checked.".into(),
        Scope::UpTo(limit) => format!(
            "Every state and move was checked up to {limit} revealed vertices, and then the final state \
             alone; `--check all` checks them all."
        ),
        _ => "Only the final state was checked.".into(),
    };
    let omissions: Vec<_> = summary.not_judged().iter().map(ToString::to_string).collect();
    let extent = format!("{extent} Not judged: {}.", omissions.join("; "));
    if summary.is_complete() {
        extent
    } else {
        extent + " Nothing is checked after a record that is not possible."
    }
}

impl Frame {
    fn new(replay: &Replay, cast: &Cast, act: Act, lines: [u64; 2], epoch: u64) -> Self {
        let unit = replay.network.unit();
        let actors: BTreeSet<_> = act.actors.into_iter().collect();
        Self {
            lines,
            epoch,
            kind: act.kind,
            text: act.text,
            step: act.step,
            pays: act.pays.map(|shares| shares.map(|share| unit.length(share))),
            class: None,
            revealed: replay.revealed().len(),
            shown: replay.duals.revealed().len(),
            cost: replay.cost(),
            // Nine digits are plenty to show, and spare the page the last ones, in which platforms differ.
            potential: format!("{:.8e}", replay.potential().to_f64() * unit.tick().to_f64())
                .parse()
                .unwrap_or(0.0),
            changes: actors.into_iter().map(|v| Change::new(replay, cast, v)).collect(),
        }
    }
}

impl Change {
    fn new(replay: &Replay, cast: &Cast, v: Vertex) -> Self {
        let path = |convoy: &Convoy| {
            (convoy.path().iter().map(|&v| cast.rank(v)).collect(), convoy.agents().to_string())
        };
        let (parent, paths) = match &replay.routes {
            Routes::Tree(tree) => (tree.edge(v).map(|edge| cast.rank(edge.parent())), Vec::new()),
            Routes::Paths(routing) => (None, routing.convoys(v).iter().map(path).collect()),
        };
        Self { v: cast.rank(v), agents: replay.agents(v).to_string(), parent, paths }
    }
}

impl Scenery {
    fn new(replay: &Replay, cast: &Cast) -> Self {
        let network = &replay.network;
        let layout = Layout::new(network, cast, 1.0);
        let ends: Vec<_> = cast.edges.iter().copied().collect();
        let names: Vec<_> = cast.vertices.iter().map(|&v| text::label(network.name(v))).collect();
        let labels = layout.labels(&names, &ends, 1.0, &ZOOMS);
        let spot = |(rank, name): (usize, String)| Spot {
            name: text::visible(network.name(cast.vertices[rank])),
            at: [layout.places[rank].x, layout.places[rank].y].map(rounded),
            label: labels[rank].map(|label| {
                (name, [label.offset.x, label.offset.y].map(rounded), label.anchor, label.zoom)
            }),
        };
        let edge = |ends: [usize; 2]| {
            let length = replay.length(cast.vertices[ends[0]], cast.vertices[ends[1]])?;
            let level = Level::charged_by(length).filter(|_| replay.graph.is_none());
            Some((ends, length.to_string(), level.map(Level::get), layout.bend(ends)))
        };
        Self {
            vertices: names.into_iter().enumerate().map(spot).collect(),
            edges: ends.into_iter().filter_map(edge).collect(),
            radius: rounded(layout.radius),
            widths: layout.widths().map(rounded),
            shows_lengths: layout.shows_lengths,
            unplaced: layout.unplaced,
        }
    }
}
