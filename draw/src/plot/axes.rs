//! The frame of a plot: its scales, its grid and its titles.

use crate::canvas::{Anchor, Canvas, Form, GREY, PALE, Paint, SLATE, Text};
use crate::plane::{Point, point};

pub(crate) const FONT: f64 = 13.0;
/// How far left of the frame the titles start.
pub(crate) const INDENT: f64 = 34.0;

/// A range of values, with the labelled ticks in it.
pub(crate) struct Scale {
    pub(crate) range: [f64; 2],
    pub(crate) ticks: Vec<(f64, String)>,
    is_logarithmic: bool,
}

impl Scale {
    pub(crate) fn new(range: [f64; 2], ticks: impl Iterator<Item = (f64, String)>) -> Self {
        Self { range, ticks: ticks.collect(), is_logarithmic: false }
    }

    /// Covers `low` to `high` in at most about `count` round steps, none finer than `finest`.
    pub(crate) fn linear(low: f64, high: f64, count: f64, finest: f64) -> Self {
        let rough = ((high - low) / count).max(finest);
        let power = 10f64.powf(rough.log10().floor());
        let step =
            power * [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= rough).unwrap_or(10.0);
        let first = (low / step).floor() as i64;
        let last = ((high / step).ceil() as i64).max(first + 1);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let label = |value: f64| match step {
            0.0001..1e6 => format!("{value:.places$}"),
            _ if value == 0.0 => "0".into(),
            _ => format!("{value:.1e}"),
        };
        let ticks = (first..=last).map(|i| i as f64 * step).map(|value| (value, label(value)));
        Self::new([first as f64 * step, last as f64 * step], ticks)
    }

    /// Covers the whole numbers from `low` to `high`, with equal room for each doubling.
    pub(crate) fn logarithmic(low: u32, high: u32) -> Self {
        const MOST_TICKS: usize = 10;
        let (low, high) = (u64::from(low.max(1)), u64::from(high).max(u64::from(low) + 1));
        let doublings = (high / low).ilog2() as usize;
        let mut ticks: Vec<u64> = (0..=u32::BITS).map(|power| 1 << power).collect();
        if 2 * doublings < MOST_TICKS {
            ticks.extend((0..u32::BITS).map(|power| 3 << power));
            ticks.sort_unstable();
        }
        ticks.retain(|tick| (low..=high).contains(tick));
        if ticks.len() < 2 {
            ticks = vec![low, high];
        }
        let ticks = ticks.into_iter().step_by(doublings / (MOST_TICKS - 2) + 1);
        let ticks = ticks.map(|tick| (tick as f64, tick.to_string()));
        Self { is_logarithmic: true, ..Self::new([low as f64, high as f64], ticks) }
    }

    /// With a little room at both ends, so that no mark sits on the frame.
    pub(crate) fn padded(self) -> Self {
        const PAD: f64 = 0.04;
        let [low, high] = self.range;
        let range = if self.is_logarithmic {
            [low / (high / low).powf(PAD), high * (high / low).powf(PAD)]
        } else {
            [low - (high - low) * PAD, high + (high - low) * PAD]
        };
        Self { range, ..self }
    }

    /// Where a value lies, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        let [low, high, value] = [self.range[0], self.range[1], value]
            .map(|x| if self.is_logarithmic { x.ln() } else { x });
        (value - low) / (high - low)
    }
}

pub(crate) struct Axes {
    /// The upper left one.
    pub(crate) corner: Point,
    pub(crate) size: Point,
    pub(crate) x: Scale,
    pub(crate) y: Scale,
}

/// What a panel shows, and what each of its axes measures.
pub(crate) struct Titles<'a> {
    pub(crate) panel: &'a str,
    pub(crate) x: &'a str,
    pub(crate) y: &'a str,
}

impl Axes {
    pub(crate) fn at(&self, x: f64, y: f64) -> Point {
        self.corner + point(self.size.x * self.x.share(x), self.size.y * (1.0 - self.y.share(y)))
    }

    /// Where a key may start, beneath the title of `x`.
    pub(crate) fn foot(&self) -> Point {
        self.corner + point(-INDENT, self.size.y + 68.0)
    }

    /// Draws the grid, the ticks and the titles. That of `y` stands above its axis, to be read level.
    pub(crate) fn draw(&self, canvas: &mut Canvas, titles: &Titles<'_>) {
        let ([left, right], floor) = (self.x.range, self.y.range[0]);
        let label = |text: &str, at, anchor| Text::new(text, at, anchor, FONT).coloured(SLATE);
        let level = |y| Form::Line(vec![self.at(left, y), self.at(right, y)]);
        for (y, text) in &self.y.ticks {
            canvas.draw(level(*y), Paint::line(PALE, 1.0));
            canvas.write(label(text, self.at(left, *y) - point(8.0, 0.0), Anchor::End));
        }
        canvas.draw(level(floor), Paint::line(GREY, 1.0));
        for (x, text) in &self.x.ticks {
            let foot = self.at(*x, floor);
            canvas.draw(Form::Line(vec![foot, foot + point(0.0, 4.0)]), Paint::line(GREY, 1.0));
            canvas.write(label(text, foot + point(0.0, 15.0), Anchor::Middle));
        }
        canvas.write(label(
            titles.x,
            self.corner + point(self.size.x / 2.0, self.size.y + 38.0),
            Anchor::Middle,
        ));
        canvas.write(label(titles.y, self.corner - point(INDENT, 22.0), Anchor::Start));
        if !titles.panel.is_empty() {
            canvas.write(
                Text::new(titles.panel, self.corner - point(INDENT, 47.0), Anchor::Start, 15.0)
                    .bold(),
            );
        }
    }
}
