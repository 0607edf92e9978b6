//! The manual's pictures that no command makes. Every figure in them comes from a run that is played here.
//!
//! With `SHAPCAST_REDRAW` set, the tests write the files in place of comparing them.

use std::path::{Path, PathBuf};

use shapcast_dynamics::{Dynamics, Epoch, Options, Rules, Run, Scenario};
use shapcast_lowerbound::{LowerBound, instances};

use crate::canvas::{Anchor, Canvas, Colour, Form, INK, PALE, Paint, SLATE, Text, VERMILION};
use crate::drawing::figure::{Region, Role, regions};
use crate::drawing::moment::Moment;
use crate::drawing::view::{Cuts, When};
use crate::key::Key;
use crate::plane::{Point, outline, point};
use crate::plot::axes::{Axes, INDENT, Scale, Titles};
use crate::plot::lines::{STYLES, Series};
use crate::{Trace, svg};

const FONT: f64 = 13.0;
/// The frame of a plot in the lead picture, and the distance from one panel to the next.
const PLOT: Point = point(212.0, 200.0);
const STRIDE: f64 = 322.0;

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn assert_is_current(name: &str, canvas: &Canvas) {
    let (path, picture) = (repository("docs/images").join(name), svg::write(canvas));
    if std::env::var_os("SHAPCAST_REDRAW").is_some() {
        std::fs::write(&path, &picture).unwrap();
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|old| old == picture);
    assert!(is_current, "{name} is out of date; run this test with SHAPCAST_REDRAW=1");
}

/// The number of revealed vertices, and the cost over their MST.
fn play(mut run: Run<impl Iterator<Item = Epoch>>) -> (u32, f64) {
    run.try_for_each(|record| record.map(drop)).unwrap();
    let game = run.game();
    (game.revealed().len() as u32, game.cost() as f64 / game.mst() as f64)
}

fn write_lines(canvas: &mut Canvas, at: Point, anchor: Anchor, colour: Colour, lines: &[&str]) {
    for (i, line) in lines.iter().enumerate() {
        canvas.write(
            Text::new(line, at + point(0.0, 17.0 * i as f64), anchor, FONT)
                .coloured(colour)
                .haloed(),
        );
    }
}

/// The end of the witness against Claim 8, in which `u` has just moved to the root.
struct Witness {
    moment: Moment,
    /// The cut that `u` charges.
    cut: Region,
}

impl Witness {
    fn new(rules: Rules) -> Self {
        let text = std::fs::read_to_string(repository("cases/claim-8-small.json")).unwrap();
        let scenario = Scenario::from_json(&text).unwrap();
        let trace = Trace::play(&scenario, Options::default().with_rules(rules));
        let mut moment = Moment::new(trace, When::End).unwrap();
        let u = scenario.network().find("u").unwrap();
        let edge = moment.edges.iter().find(|edge| edge.ends[0] == u).unwrap();
        let level = shapcast_duals::Level::charged_by(edge.length).unwrap();
        let cuts = regions(&mut moment, Cuts::Level(level));
        let cut = cuts.into_iter().find(|cut| cut.members.contains(&moment.appearances.rank(u)));
        Self { cut: cut.unwrap(), moment }
    }

    /// The edges in use and the cut, on a grid whose squares have this size.
    fn paint(&self, square: Point, names: &[&str]) -> Canvas {
        let Moment { replay, edges, appearances, .. } = &self.moment;
        let place = |v| {
            let (x, y) = match replay.network.name(v) {
                "r" => (0.0, 0.0),
                "u" => (2.0, 0.0),
                "v10" => (3.2, 0.0),
                "v11" => (3.9, 0.5),
                "y" => (3.6, 1.0),
                "v" => (2.0, 1.0),
                _ => return None,
            };
            Some(point(x * square.x, y * square.y))
        };
        let mut canvas = Canvas::default();
        let members: Vec<_> =
            self.cut.members.iter().map(|&rank| appearances.vertices[rank]).collect();
        let margin = 0.36 * square.y;
        canvas.draw(
            Form::Polygon(outline(members.iter().filter_map(|&v| place(v)).collect(), margin)),
            self.cut.paint(),
        );
        for edge in edges {
            let [from, to] = edge.ends.map(|v| place(v).unwrap());
            let level = shapcast_duals::Level::charged_by(edge.length);
            let charges = level == Some(self.cut.level) && members.contains(&edge.ends[0]);
            let (colour, width) = if charges { (VERMILION, 4.0) } else { (SLATE, 2.0) };
            canvas.draw(Form::Line(vec![from, to]), Paint::line(colour, width));
            let outward = (from - to).across().unit();
            let at = (from + to) * 0.5 - point(15.0 * outward.x, 12.0 * outward.y);
            canvas
                .write(Text::new(edge.length, at, Anchor::Middle, 12.0).coloured(colour).haloed());
        }
        let root = appearances.vertices[0];
        for v in edges.iter().map(|edge| edge.ends[0]).chain([root]) {
            let in_use = if replay.agents(v) > 0 { Role::Occupied } else { Role::Passed };
            let (at, name) = (place(v).unwrap(), replay.network.name(v));
            canvas.shapes.push(if v == root { Role::Root } else { in_use }.shape(at, 6.0));
            if names.contains(&name) {
                let offset = if name == "v" { point(-14.0, 0.0) } else { point(-11.0, 13.0) };
                canvas.write(Text::new(name, at + offset, Anchor::Middle, 14.0).bold());
            }
        }
        canvas
    }
}

#[test]
fn the_picture_of_a_cut_charged_twice_is_current() {
    let witness = Witness::new(Rules::Paper);
    assert_eq!(witness.cut.charges, 2);
    let level = witness.cut.level;
    let power = |above: i16| 1u64 << (level.get() + above);
    let mut canvas = witness.paint(point(120.0, 90.0), &["r", "u", "v"]);
    canvas.title = "A cut that is charged twice".into();
    canvas.write(Text::new(&canvas.title, point(-20.0, -62.0), Anchor::Start, 15.0).bold());
    let mut key = Key::new(point(-20.0, 156.0), 520.0, 22.0);
    let meaning = format!(
        "a cut of level {level}: vertices that are less than {} apart, here u and v",
        power(0)
    );
    key.add(&mut canvas, &meaning, |at| vec![(Form::Circle(at, 8.0), witness.cut.paint())]);
    let meaning = format!(
        "an edge from it toward the root that charges it, being {} to {} long",
        power(2),
        power(3) - 1
    );
    key.add_line(&mut canvas, &meaning, Paint::line(VERMILION, 4.0));
    key.add_line(
        &mut canvas,
        "a shorter edge, which charges a cut of a lower level",
        Paint::line(SLATE, 2.0),
    );
    let mut key = Key::new(point(-20.0, 219.0), 520.0, 22.0);
    [Role::Root, Role::Occupied, Role::Passed]
        .into_iter()
        .for_each(|role| role.explain(&mut canvas, &mut key));
    assert_is_current("charged-twice.svg", &canvas);
}

fn heading(canvas: &mut Canvas, claim: &str, setting: &str) {
    canvas.write(Text::new(claim, point(-INDENT, -74.0), Anchor::Start, 18.0).bold());
    canvas.write(Text::new(setting, point(-INDENT, -50.0), Anchor::Start, FONT));
}

fn ratio_panel(canvas: &mut Canvas, x: Scale, x_title: &str, series: &[Series]) -> Axes {
    let axes = Axes {
        corner: Point::default(),
        size: PLOT,
        x: x.padded(),
        y: Scale::linear(0.0, 5.0, 5.0, 1.0),
    };
    axes.draw(canvas, &Titles { panel: "", x: x_title, y: "final cost over MST" });
    for series in series {
        series.draw(canvas, &axes);
        series.write_last(canvas, &axes);
    }
    axes
}

fn timing_matters() -> Canvas {
    const LARGEST: u32 = 9;
    let graphs: Vec<_> = (1..=LARGEST).map(|m| LowerBound::new(m).unwrap()).collect();
    let series =
        [(Dynamics::EqP, STYLES[0]), (Dynamics::NonEqP, STYLES[1])].map(|(dynamics, style)| {
            let ratio =
                |graph: &LowerBound| play(graph.play(Options::default().with_dynamics(dynamics))).1;
            Series {
                style,
                points: graphs.iter().map(|graph| [graph.m().into(), ratio(graph)]).collect(),
            }
        });
    let mut canvas = Canvas::default();
    heading(&mut canvas, "Timing matters", "The same agents come and go on G_m");
    let x = Scale::linear(1.0, LARGEST.into(), 9.0, 1.0);
    let axes = ratio_panel(&mut canvas, x, "m, the size of the graph", &series);
    write_lines(
        &mut canvas,
        axes.at(0.9, 3.7),
        Anchor::Start,
        STYLES[1].colour,
        &["NON-EQ-P:", "nobody moves"],
    );
    write_lines(
        &mut canvas,
        axes.at(9.3, 0.62),
        Anchor::End,
        STYLES[0].colour,
        &["EQ-P: agents settle"],
    );
    canvas
}

fn log_n_is_tight() -> Canvas {
    const CROWD: u64 = 1_000_000;
    let ends: Vec<_> = (0..=7)
        .map(|levels| play(instances::diamonds(levels, CROWD).unwrap().play(Options::default())))
        .collect();
    for (levels, &(vertices, ratio)) in ends.iter().enumerate() {
        assert_eq!((vertices - 1, ratio), (1 << levels, 1.0 + levels as f64 / 2.0));
    }
    let series = Series {
        style: STYLES[0],
        points: ends.iter().map(|&(n, ratio)| [(n - 1).into(), ratio]).collect(),
    };
    let mut canvas = Canvas::default();
    heading(&mut canvas, "log n is tight", "Crowds arrive on the diamond graph");
    let mut x = Scale::logarithmic(1, ends[ends.len() - 1].0 - 1);
    x.ticks = x.ticks.into_iter().skip(1).step_by(2).collect();
    let axes = ratio_panel(&mut canvas, x, "n vertices beside the root (log scale)", &[series]);
    write_lines(
        &mut canvas,
        axes.at(150.0, 1.7),
        Anchor::End,
        STYLES[0].colour,
        &["EQ-P ends at", "1 + (log₂ n) / 2"],
    );
    canvas
}

fn the_proof_needed_a_repair() -> Canvas {
    let mut canvas = Canvas::default();
    heading(&mut canvas, "The proof needed a repair", "No cut may end up charged twice");
    for (rules, top, name, charges, times) in [
        (Rules::Paper, -22.0, "Printed rules", 2, "twice"),
        (Rules::Repaired, 106.0, "Repaired rules", 1, "once"),
    ] {
        let witness = Witness::new(rules);
        assert_eq!(witness.cut.charges, charges);
        let left = point(-INDENT, top);
        canvas.write(Text::new(name, left, Anchor::Start, FONT).bold());
        canvas.add(witness.paint(point(66.0, 54.0), &["r", "u", "v"]), left + point(16.0, 36.0));
        let cost = format!("cost {}", witness.moment.replay.cost());
        let verdict = format!("charged {times}");
        write_lines(&mut canvas, left + point(0.0, 76.0), Anchor::Start, INK, &[&verdict, &cost]);
    }
    let mut key = Key::new(point(-INDENT, PLOT.y + 38.0), 300.0, 20.0);
    let cuts = [Rules::Paper, Rules::Repaired].map(|rules| Witness::new(rules).cut.paint());
    key.add(&mut canvas, "a cut", |at| {
        [-6.0, 6.0]
            .into_iter()
            .zip(cuts)
            .map(|(x, paint)| (Form::Circle(at + point(x, 0.0), 5.5), paint))
            .collect()
    });
    key.add_line(&mut canvas, "an edge that charges it", Paint::line(VERMILION, 4.0));
    canvas
}

#[test]
fn the_lead_picture_is_current() {
    let title = "Timing matters, log n is tight, and the proof needed a repair";
    let mut canvas = Canvas { title: title.into(), ..Canvas::default() };
    for (i, panel) in
        [timing_matters(), log_n_is_tight(), the_proof_needed_a_repair()].into_iter().enumerate()
    {
        let left = STRIDE * i as f64;
        canvas.add(panel, point(left, 0.0));
        if i > 0 {
            let rule = [-84.0, PLOT.y + 46.0].map(|y| point(left - INDENT - 15.0, y));
            canvas.draw(Form::Line(rule.into()), Paint::line(PALE, 1.0));
        }
    }
    assert_is_current("lead.svg", &canvas);
}
