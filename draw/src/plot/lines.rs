//! Lines through measured points, in styles that stay apart in grey print.

use super::axes::{Axes, FONT};
use crate::canvas::{
    Anchor, BLUE, Canvas, Colour, Form, GREEN, INK, ORANGE, PURPLE, Paint, Shape, Text, VERMILION,
};
use crate::key::Key;
use crate::plane::{Point, point};

/// A line of more points than this has no marks.
const MARKED: usize = 60;
/// The width of a line's sample in a key, which must show its dashes.
pub(crate) const SAMPLE: f64 = 46.0;

#[derive(Clone, Copy, Debug)]
enum Mark {
    Square,
    Disc,
    /// Wide enough to show round any other mark on the same point.
    Ring,
    /// Hollow, with so many corners, and turned by this share of a full turn.
    Polygon {
        corners: u32,
        turn: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) colour: Colour,
    width: f64,
    dashes: &'static [f64],
    mark: Mark,
}

/// Any two differ in their dashes and in their marks, as well as in colour.
pub(crate) const STYLES: [Style; 6] = [
    Style { colour: BLUE, width: 2.4, dashes: &[], mark: Mark::Square },
    Style { colour: VERMILION, width: 2.4, dashes: &[9.0, 5.0], mark: Mark::Disc },
    Style { colour: INK, width: 1.3, dashes: &[1.0, 4.0], mark: Mark::Ring },
    Style {
        colour: GREEN,
        width: 1.8,
        dashes: &[9.0, 4.0, 0.5, 4.0],
        mark: Mark::Polygon { corners: 3, turn: -0.25 },
    },
    Style {
        colour: PURPLE,
        width: 1.8,
        dashes: &[3.0, 5.0],
        mark: Mark::Polygon { corners: 4, turn: 0.0 },
    },
    Style {
        colour: ORANGE,
        width: 1.8,
        dashes: &[16.0, 5.0],
        mark: Mark::Polygon { corners: 3, turn: 0.25 },
    },
];

impl Style {
    fn line(self) -> Paint {
        Paint { dashes: self.dashes, ..Paint::line(self.colour, self.width) }
    }

    fn mark(self, at: Point) -> Shape {
        match self.mark {
            Mark::Square => (Form::square(at, 3.8), Paint::solid(self.colour)),
            Mark::Disc => (Form::Circle(at, 4.2), Paint::solid(self.colour)),
            Mark::Ring => (Form::Circle(at, 7.5), Paint::line(self.colour, 1.2)),
            Mark::Polygon { corners, turn } => {
                let corner = |i| at + Point::turned(turn + f64::from(i) / f64::from(corners)) * 6.2;
                (Form::Polygon((0..corners).map(corner).collect()), Paint::line(self.colour, 1.7))
            }
        }
    }
}

pub(crate) struct Series {
    pub(crate) style: Style,
    /// As `[x, y]`, by rising `x`.
    pub(crate) points: Vec<[f64; 2]>,
}

impl Series {
    pub(crate) fn draw(&self, canvas: &mut Canvas, axes: &Axes) {
        let places: Vec<_> = self.points.iter().map(|&[x, y]| axes.at(x, y)).collect();
        canvas.draw(Form::Line(thinned(&places)), self.style.line());
        if places.len() <= MARKED {
            canvas.shapes.extend(places.into_iter().map(|at| self.style.mark(at)));
        }
    }

    pub(crate) fn explain(&self, canvas: &mut Canvas, key: &mut Key, meaning: &str) {
        let half = point(SAMPLE / 2.0, 0.0);
        key.add(canvas, meaning, |at| {
            let mark = (self.points.len() <= MARKED).then(|| self.style.mark(at));
            [(Form::Line(vec![at - half, at + half]), self.style.line())]
                .into_iter()
                .chain(mark)
                .collect()
        });
    }

    /// Writes its last value right of the frame, unless other text is there.
    pub(crate) fn write_last(&self, canvas: &mut Canvas, axes: &Axes) {
        let Some(&[x, y]) = self.points.last() else { return };
        let (end, right) = (axes.at(x, y), axes.corner.x + axes.size.x);
        // Beside a line that ends early, the figure would seem to be another's.
        if end.x < right - 0.1 * axes.size.x {
            return;
        }
        let label =
            Text::new(format!("{y:.2}"), point(end.x + 12.0, end.y), Anchor::Start, FONT).bold();
        let [low, high] = label.bounds();
        let is_in_the_way = |other: &Text| {
            let [other_low, other_high] = other.bounds();
            low.x < other_high.x
                && other_low.x < high.x
                && low.y < other_high.y
                && other_low.y < high.y
        };
        if !canvas.texts.iter().any(is_in_the_way) {
            canvas.write(label.coloured(self.style.colour).haloed());
        }
    }
}

/// Of the points in each column of pixels: the first, the highest, the lowest and the last.
fn thinned(places: &[Point]) -> Vec<Point> {
    let thin = |column: &[Point]| {
        let by_height = |a: &usize, b: &usize| column[*a].y.total_cmp(&column[*b].y);
        let all = 0..column.len();
        let kept =
            [Some(0), all.clone().min_by(by_height), all.clone().max_by(by_height), all.last()];
        let kept: std::collections::BTreeSet<_> = kept.into_iter().flatten().collect();
        kept.into_iter().map(|i| column[i]).collect::<Vec<_>>()
    };
    places.chunk_by(|a, b| a.x.floor() == b.x.floor()).flat_map(thin).collect()
}

/// The greatest `y` of some series.
pub(crate) fn highest<'a>(series: impl IntoIterator<Item = &'a Series>) -> f64 {
    series.into_iter().flat_map(|series| &series.points).fold(0.0, |most, &[_, y]| y.max(most))
}
