//! The frame of a plot: its scales, its grid and its titles.

use crate::canvas::{Anchor, Canvas, Form, GREY, PALE, Paint, SLATE, Text};
use crate::plane::{Point, point};

/// A range of values, with the labelled ticks in it.
pub(super) struct Scale {
    pub(super) range: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
}

impl Scale {
    /// Covers `low` to `high` in at most about `count` round steps, none finer than `finest`.
    pub(super) fn linear(low: f64, high: f64, count: f64, finest: f64) -> Self {
        let rough = ((high - low) / count).max(finest);
        let power = 10f64.powf(rough.log10().floor());
        let step =
            power * [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= rough).unwrap_or(10.0);
        let first = (low / step).floor() as i64;
        let last = ((high / step).ceil() as i64).max(first + 1);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let ticks = (first..=last)
            .map(|i| i as f64 * step)
            .map(|value| (value, format!("{value:.places$}")));
        Self { range: [first as f64 * step, last as f64 * step], ticks: ticks.collect() }
    }

    /// Where a value lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

pub(super) struct Axes {
    /// The upper left one.
    pub(super) corner: Point,
    pub(super) size: Point,
    pub(super) x: Scale,
    pub(super) y: Scale,
}

impl Axes {
    pub(super) fn at(&self, x: f64, y: f64) -> Point {
        self.corner + point(self.size.x * self.x.share(x), self.size.y * (1.0 - self.y.share(y)))
    }

    /// Draws the grid and the ticks, with a title above and the meaning of `x` below.
    pub(super) fn draw(&self, canvas: &mut Canvas, title: &str, x_title: &str) {
        let ([left, right], floor) = (self.x.range, self.y.range[0]);
        let label = |text: &str, at, anchor| Text::new(text, at, anchor, 13.0).coloured(SLATE);
        for (y, text) in &self.y.ticks {
            canvas.draw(
                Form::Line(vec![self.at(left, *y), self.at(right, *y)]),
                Paint::line(PALE, 1.0),
            );
            canvas.write(label(text, self.at(left, *y) - point(8.0, 0.0), Anchor::End));
        }
        canvas.draw(
            Form::Line(vec![self.at(left, floor), self.at(right, floor)]),
            Paint::line(GREY, 1.0),
        );
        for (x, text) in &self.x.ticks {
            let foot = self.at(*x, floor);
            canvas.draw(Form::Line(vec![foot, foot + point(0.0, 4.0)]), Paint::line(GREY, 1.0));
            canvas.write(label(text, foot + point(0.0, 15.0), Anchor::Middle));
        }
        canvas.write(label(
            x_title,
            self.corner + point(self.size.x / 2.0, self.size.y + 38.0),
            Anchor::Middle,
        ));
        canvas.write(Text::new(title, self.corner - point(30.0, 26.0), Anchor::Start, 15.0).bold());
    }
}
