//! A sweep's coverage of steps and checks, and its final ratios.

use shapcast_verify::sweep::{Counts, Report};

use super::axes::{Axes, Scale};
use crate::canvas::{Anchor, BLUE, Canvas, Colour, Form, GREY, Paint, SKY, SLATE, Text, VERMILION};
use crate::plane::{Point, point};
use crate::text::{count, counted, label};

/// The height of a row of bars.
const ROW: f64 = 21.0;
/// Between panels, for the axis of one and the title of the next.
const PANEL_GAP: f64 = 100.0;
const KINDS: [(&str, Colour); 2] =
    [("runs from the empty game", BLUE), ("runs from an arbitrary tree", SKY)];

/// A step, a kind of rehang or a check, with its count in each of [`KINDS`], and its failures.
struct Bars<'a> {
    name: &'a str,
    counts: [u64; 2],
    failed: u64,
}

pub(super) fn plot(report: &Report) -> Canvas {
    let (total, kinds) = (report.total(), [report.reachable(), report.arbitrary()]);
    let title = format!(
        "A sweep of {} and {}: {} rules, seed {}",
        counted(total.runs(), "run"),
        counted(total.moves(), "move"),
        report.rules(),
        report.seed()
    );
    let mut canvas = Canvas { title, ..Canvas::default() };
    canvas.write(Text::new(&canvas.title, point(-70.0, -92.0), Anchor::Start, 17.0).bold());
    for (x, (meaning, colour)) in [-64.0, 150.0].into_iter().zip(KINDS) {
        canvas.draw(Form::square(point(x, -66.0), 6.0), Paint::solid(colour));
        canvas
            .write(Text::new(meaning, point(x + 12.0, -66.0), Anchor::Start, 13.0).coloured(SLATE));
    }
    let steps = total.steps().map(|(name, _)| Bars {
        name,
        counts: kinds.map(|kind| kind.step(name)),
        failed: 0,
    });
    let mut below = bars(&mut canvas, point(0.0, 0.0), steps.collect(), "Steps taken", "moves");
    let rehangs: Vec<_> = (total.rehangs())
        .map(|(name, _)| Bars { name, counts: kinds.map(|kind| kind.rehang(name)), failed: 0 })
        .collect();
    if !rehangs.is_empty() {
        let corner = point(0.0, below + PANEL_GAP);
        below = bars(&mut canvas, corner, rehangs, "Rehangs, by step and shape", "times");
    }
    let checks = total.checks().map(|(name, all)| Bars {
        name,
        counts: kinds.map(|kind| kind.check(name).applied()),
        failed: all.failed(),
    });
    bars(
        &mut canvas,
        point(520.0, 0.0),
        checks.collect(),
        "Checks applied",
        "times that the premise was met",
    );
    histogram(&mut canvas, point(0.0, below + PANEL_GAP), total, kinds);
    canvas
}

/// A count's place on a logarithmic scale, on which 1 is still a short bar.
fn magnitude(count: u64) -> f64 {
    (count as f64).log10()
}

/// Powers of ten, up to one that is at least `most`.
fn decades(most: u64) -> Scale {
    let last = magnitude(most.max(10)).ceil() as usize;
    let name = |power: usize| {
        format!("{}{}", 10u32.pow(power as u32 % 3), ["", "k", "M", "G", "T", "P", "E"][power / 3])
    };
    let ticks = (0..=last).step_by(last / 10 + 1).map(|power| (power as f64, name(power)));
    Scale { range: [-0.3, last as f64], ticks: ticks.collect() }
}

/// Draws a panel of bars, and returns where it ends.
fn bars(
    canvas: &mut Canvas,
    corner: Point,
    rows: Vec<Bars<'_>>,
    title: &str,
    x_title: &str,
) -> f64 {
    let height = rows.len().max(1) as f64;
    let x = decades(rows.iter().flat_map(|row| row.counts).max().unwrap_or(0));
    let ticks = rows.iter().enumerate().map(|(i, row)| (i as f64 + 0.5, label(row.name)));
    let y = Scale { range: [height, 0.0], ticks: ticks.collect() };
    let axes = Axes { corner, size: point(280.0, ROW * height), x, y };
    axes.draw(canvas, title, &format!("{x_title} (log scale)"));
    for (i, row) in rows.iter().enumerate() {
        let middle = i as f64 + 0.5;
        for ((count, (_, colour)), edge) in row.counts.into_iter().zip(KINDS).zip([-0.36, 0.36]) {
            if count > 0 {
                let [from, to] =
                    [axes.at(axes.x.range[0], middle), axes.at(magnitude(count), middle + edge)];
                canvas.draw(Form::rectangle(from, to), Paint::solid(colour));
            }
        }
        let (sum, at) =
            (row.counts[0] + row.counts[1], axes.at(axes.x.range[1], middle) + point(8.0, 0.0));
        let figure = |text: String| Text::new(text, at, Anchor::Start, 12.0);
        canvas.write(match (sum, row.failed) {
            (0, 0) => figure("never".into()).coloured(GREY),
            (_, 0) => figure(count(sum)).coloured(SLATE),
            (_, failed) => figure(format!("{}; {} failed", count(sum), count(failed)))
                .coloured(VERMILION)
                .bold(),
        });
    }
    corner.y + axes.size.y
}

fn histogram(canvas: &mut Canvas, corner: Point, total: &Counts, kinds: [&Counts; 2]) {
    let bins = || total.ratios().filter(|&(_, _, runs)| runs > 0);
    let x = Scale::linear(0.0, bins().map(|(_, to, _)| to).fold(1.0, f64::max), 7.0, 0.1);
    let y = decades(bins().map(|(_, _, runs)| runs).max().unwrap_or(0));
    let axes = Axes { corner, size: point(350.0, 190.0), x, y };
    axes.draw(
        canvas,
        "EQ-P runs by final ratio (log scale)",
        "cost over the MST of all revealed vertices",
    );
    for ((kind, (_, colour)), half) in kinds.into_iter().zip(KINDS).zip([0.0, 0.5]) {
        for (from, to, runs) in kind.ratios().filter(|&(_, _, runs)| runs > 0) {
            let [left, right] = [half, half + 0.5].map(|share| from + (to - from) * share);
            let bar =
                Form::rectangle(axes.at(left, axes.y.range[0]), axes.at(right, magnitude(runs)));
            canvas.draw(bar, Paint::solid(colour));
        }
    }
}
