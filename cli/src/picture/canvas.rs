//! Shapes and colours, apart from the format that they are written in.

use super::plane::{Curve, Point, bounds, point};
use super::text;

/// Six hexadecimal digits.
pub(super) type Colour = &'static str;

// The hues are Okabe and Ito's, which stay apart under the common kinds of colour blindness.
pub(super) const BLUE: Colour = "0072B2";
pub(super) const SKY: Colour = "56B4E9";
pub(super) const VERMILION: Colour = "D55E00";
pub(super) const ORANGE: Colour = "E69F00";
pub(super) const GREEN: Colour = "009E73";
pub(super) const INK: Colour = "1F2933";
pub(super) const SLATE: Colour = "5B6B7B";
pub(super) const GREY: Colour = "A3ADB8";
pub(super) const PALE: Colour = "E1E6EB";
pub(super) const WHITE: Colour = "FFFFFF";

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// The share of a text that lies to the left of its anchor.
    pub(super) fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Paint {
    /// With its width.
    pub(super) stroke: Option<(Colour, f64)>,
    /// With its opacity.
    pub(super) fill: Option<(Colour, f64)>,
    pub(super) is_dashed: bool,
}

impl Paint {
    pub(super) fn line(colour: Colour, width: f64) -> Self {
        Self { stroke: Some((colour, width)), ..Self::default() }
    }

    pub(super) fn solid(colour: Colour) -> Self {
        Self::default().filled(colour, 1.0)
    }

    pub(super) fn filled(self, colour: Colour, opacity: f64) -> Self {
        Self { fill: Some((colour, opacity)), ..self }
    }

    pub(super) fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Curve(Curve),
    Line(Vec<Point>),
    Polygon(Vec<Point>),
    Circle(Point, f64),
}

impl Form {
    pub(super) fn rectangle(low: Point, high: Point) -> Self {
        Self::Polygon(vec![low, point(high.x, low.y), high, point(low.x, high.y)])
    }

    pub(super) fn square(centre: Point, radius: f64) -> Self {
        Self::rectangle(centre - point(radius, radius), centre + point(radius, radius))
    }
}

/// One line of text, anchored at half its height.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub(super) content: String,
    pub(super) at: Point,
    pub(super) anchor: Anchor,
    pub(super) size: f64,
    pub(super) colour: Colour,
    pub(super) is_bold: bool,
    /// Whether white is put behind it, to part it from lines that it crosses.
    pub(super) has_halo: bool,
}

impl Text {
    pub(super) fn new(content: impl ToString, at: Point, anchor: Anchor, size: f64) -> Self {
        Self {
            content: content.to_string(),
            at,
            anchor,
            size,
            colour: INK,
            is_bold: false,
            has_halo: false,
        }
    }

    pub(super) fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub(super) fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }

    pub(super) fn haloed(self) -> Self {
        Self { has_halo: true, ..self }
    }
}

/// A picture. Later forms cover earlier ones, and texts cover all.
#[derive(Debug, Default)]
pub(super) struct Canvas {
    /// What the picture shows, for those who cannot see it.
    pub(super) title: String,
    pub(super) forms: Vec<(Form, Paint)>,
    pub(super) texts: Vec<Text>,
    /// Points that the picture reaches, even if nothing is drawn there.
    pub(super) frame: Vec<Point>,
}

impl Canvas {
    pub(super) fn draw(&mut self, form: Form, paint: Paint) {
        self.forms.push((form, paint));
    }

    pub(super) fn write(&mut self, text: Text) {
        self.texts.push(text);
    }

    /// The box round everything.
    pub(super) fn bounds(&self) -> [Point; 2] {
        let forms = self.forms.iter().flat_map(|(form, _)| match *form {
            Form::Curve(curve) => [0.0, 0.5, 1.0].map(|t| curve.at(t)).to_vec(),
            Form::Line(ref points) | Form::Polygon(ref points) => points.clone(),
            Form::Circle(centre, r) => vec![centre - point(r, r), centre + point(r, r)],
        });
        let texts = self.texts.iter().flat_map(|text| {
            let size = point(text::width(&text.content, text.size), text.size);
            let low = text.at - point(size.x * text.anchor.share(), size.y / 2.0);
            [low, low + size]
        });
        bounds(forms.chain(texts).chain(self.frame.iter().copied()))
    }
}
