//! A sweep's coverage of steps and checks, and its final ratios.

use shapcast_verify::sweep::{Counts, Report};

use super::axes::{Axes, Scale, Titles};
use crate::canvas::{
    Anchor, BLUE, Canvas, Colour, Form, GREY, INK, Paint, SKY, SLATE, Text, VERMILION,
};
use crate::key::Key;
use crate::plane::{Point, point};
use crate::text::{count, counted, label};

/// The height of a row of bars.
const ROW: f64 = 21.0;
/// Between panels, for the axis of one and the title of the next.
const PANEL_GAP: f64 = 126.0;
/// Where the right panels start.
const RIGHT: f64 = 520.0;
/// The most bars in a histogram. With more, one run in its tail would be too thin to see.
const MOST_BINS: usize = 48;
/// The last bin of a report also holds every larger ratio.
const OPEN_BIN: f64 = 20.0;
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
    canvas.write(Text::new(&canvas.title, point(-70.0, -112.0), Anchor::Start, 17.0).bold());
    let mut key = Key::new(point(-70.0, -86.0), RIGHT, 12.0);
    for (meaning, colour) in KINDS {
        key.add(&mut canvas, meaning, |at| vec![(Form::square(at, 6.0), Paint::solid(colour))]);
    }
    let steps = total.steps().map(|(name, _)| Bars {
        name,
        counts: kinds.map(|kind| kind.step(name)),
        failed: 0,
    });
    let mut below = bars(
        &mut canvas,
        point(0.0, 0.0),
        steps.collect(),
        &Titles { panel: "Steps taken", x: "moves (log scale)", y: "step" },
    );
    let rehangs: Vec<_> = (total.rehangs())
        .map(|(name, _)| Bars { name, counts: kinds.map(|kind| kind.rehang(name)), failed: 0 })
        .collect();
    if !rehangs.is_empty() {
        let corner = point(0.0, below + PANEL_GAP);
        below = bars(
            &mut canvas,
            corner,
            rehangs,
            &Titles { panel: "Rehangs", x: "times (log scale)", y: "step or shape" },
        );
    }
    let checks = total.checks().map(|(name, all)| Bars {
        name,
        counts: kinds.map(|kind| kind.check(name).applied()),
        failed: all.failed(),
    });
    let titles = Titles {
        panel: "Checks applied",
        x: "times that the premise was met (log scale)",
        y: "check",
    };
    below = below.max(bars(&mut canvas, point(RIGHT, 0.0), checks.collect(), &titles));
    for ((counts, kind), left) in kinds.into_iter().zip(KINDS).zip([0.0, RIGHT]) {
        histogram(&mut canvas, point(left, below + PANEL_GAP), counts, kind);
    }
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
    Scale::new([-0.5, last as f64], ticks)
}

/// Draws a panel of bars, and returns where it ends.
fn bars(canvas: &mut Canvas, corner: Point, rows: Vec<Bars<'_>>, titles: &Titles<'_>) -> f64 {
    let height = rows.len().max(1) as f64;
    let x = decades(rows.iter().flat_map(|row| row.counts).max().unwrap_or(0));
    let ticks = rows.iter().enumerate().map(|(i, row)| (i as f64 + 0.5, label(row.name)));
    let y = Scale::new([height, 0.0], ticks);
    let axes = Axes { corner, size: point(280.0, ROW * height), x, y };
    axes.draw(canvas, titles);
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

/// The final ratios of one kind of run, on a scale of their own. The highest is pointed out.
fn histogram(
    canvas: &mut Canvas,
    corner: Point,
    counts: &Counts,
    (meaning, colour): (&str, Colour),
) {
    let mut bins: Vec<_> = counts.ratios().collect();
    while bins.pop_if(|(_, _, runs)| *runs == 0).is_some() {}
    let merged =
        [1, 2, 5].into_iter().find(|merged| bins.len() <= merged * MOST_BINS).unwrap_or(10);
    let width = bins.first().map_or(0.0, |(from, to, _)| (to - from) * merged as f64);
    let bars: Vec<u64> = bins
        .chunks(merged)
        .map(|bins| bins.iter().fold(0, |sum, &(_, _, runs)| runs.saturating_add(sum)))
        .collect();
    let x = Scale::linear(0.0, (width * bars.len() as f64).max(1.0), 7.0, 0.1);
    let axes = Axes {
        corner,
        size: point(350.0, 170.0),
        x,
        y: decades(bars.iter().copied().max().unwrap_or(0)),
    };
    let panel = format!("Ratios of {meaning}");
    axes.draw(
        canvas,
        &Titles { panel: &panel, x: "final cost over MST", y: "runs of EQ-P (log scale)" },
    );
    for (i, &runs) in bars.iter().enumerate().filter(|&(_, &runs)| runs > 0) {
        let [left, right] = [0.06, 0.94].map(|share| (i as f64 + share) * width);
        canvas.draw(
            Form::rectangle(axes.at(left, axes.y.range[0]), axes.at(right, magnitude(runs))),
            Paint::solid(colour),
        );
    }
    let (Some(&(from, to, _)), Some(&runs)) = (bins.last(), bars.last()) else { return };
    let highest =
        if from >= OPEN_BIN { format!("{from} or more") } else { format!("{from:.2} to {to:.2}") };
    let top = axes.at((bars.len() as f64 - 0.5) * width, magnitude(runs));
    canvas.draw(Form::Line(vec![top, point(top.x, corner.y - 12.0)]), Paint::line(INK, 0.8));
    let at = point(corner.x + axes.size.x, corner.y - 22.0);
    canvas.write(Text::new(format!("highest: {highest}"), at, Anchor::End, 13.0));
}
