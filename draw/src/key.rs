//! The key beneath a picture: a sample of each mark, with its meaning.

use crate::canvas::{Anchor, Canvas, Form, Paint, SLATE, Shape, Text};
use crate::plane::{Point, point};
use crate::text;

const FONT: f64 = 12.0;
const ROW: f64 = 21.0;
/// Between one entry's text and the next one's sample.
const GAP: f64 = 18.0;

/// Entries flow from left to right, and wrap.
pub(crate) struct Key {
    left: f64,
    right: f64,
    /// The width of a sample.
    sample: f64,
    /// The least width of an entry.
    column: f64,
    /// Where the next entry starts.
    at: Point,
}

impl Key {
    pub(crate) fn new(start: Point, width: f64, sample: f64) -> Self {
        Self { left: start.x, right: start.x + width, sample, column: 0.0, at: start }
    }

    /// Sets the entries one beneath another, so many to a row.
    pub(crate) fn in_columns(self, count: u32) -> Self {
        Self { column: ((self.right - self.left) / f64::from(count)).floor() - GAP, ..self }
    }

    /// `sample` makes the marks round a centre.
    pub(crate) fn add(
        &mut self,
        canvas: &mut Canvas,
        meaning: &str,
        sample: impl FnOnce(Point) -> Vec<Shape>,
    ) {
        let centre = self.make_room(canvas, meaning);
        canvas.shapes.extend(sample(centre));
    }

    pub(crate) fn add_line(&mut self, canvas: &mut Canvas, meaning: &str, paint: Paint) {
        let half = point(self.sample / 2.0 - 2.0, 0.0);
        self.add(canvas, meaning, |at| vec![(Form::Line(vec![at - half, at + half]), paint)]);
    }

    /// Writes a meaning, and returns the centre of the room for its sample.
    pub(crate) fn make_room(&mut self, canvas: &mut Canvas, meaning: &str) -> Point {
        let indent = self.sample + 6.0;
        let width = self.column.max(indent + text::width(meaning, FONT));
        if self.at.x > self.left && self.at.x + width > self.right {
            self.at = point(self.left, self.at.y + ROW);
        }
        let start = self.at;
        canvas.write(
            Text::new(meaning, start + point(indent, 0.0), Anchor::Start, FONT).coloured(SLATE),
        );
        self.at.x += width + GAP;
        start + point(self.sample / 2.0, 0.0)
    }
}
