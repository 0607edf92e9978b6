//! A canvas as SVG, with plain attributes only, so that editors and converters all read it alike.

use crate::canvas::{Anchor, Canvas, Form, Paint, Text};
use crate::plane::{Point, point};
use crate::text::rounded;

const MARGIN: Point = point(16.0, 16.0);

pub(crate) fn write(canvas: &Canvas) -> String {
    let [low, high] = canvas.bounds();
    let (corner, size) = (low - MARGIN, high - low + MARGIN * 2.0);
    let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(|c| c.round() + 0.0);
    let forms: String = canvas.forms.iter().map(|(form, paint)| shape(form, paint)).collect();
    let texts: String = canvas.texts.iter().map(text).collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">
<title>{}</title>
<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="8" fill="#FFFFFF"/>
{forms}{texts}</svg>
"##,
        escape(&canvas.title)
    )
}

/// Text for the body of an XML or HTML element.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn list(points: &[Point]) -> String {
    let pairs = points.iter().map(|p| format!("{},{}", rounded(p.x), rounded(p.y)));
    pairs.collect::<Vec<_>>().join(" ")
}

fn shape(form: &Form, paint: &Paint) -> String {
    let mut tag = match form {
        Form::Curve(curve) if curve.is_straight() => {
            format!(r#"<path d="M{}""#, list(&[curve.0[0], curve.0[2]]))
        }
        Form::Curve(curve) => {
            format!(r#"<path d="M{}Q{}""#, list(&curve.0[..1]), list(&curve.0[1..]))
        }
        Form::Line(points) => format!(r#"<polyline points="{}""#, list(points)),
        Form::Polygon(points) => format!(r#"<polygon points="{}""#, list(points)),
        Form::Circle(centre, radius) => {
            let [x, y, radius] = [centre.x, centre.y, *radius].map(rounded);
            format!(r#"<circle cx="{x}" cy="{y}" r="{radius}""#)
        }
    };
    tag += &match paint.fill {
        None => r#" fill="none""#.into(),
        Some((colour, 1.0)) => format!(r##" fill="#{colour}""##),
        Some((colour, opacity)) => format!(r##" fill="#{colour}" fill-opacity="{opacity}""##),
    };
    if let Some((colour, width)) = paint.stroke {
        tag += &format!(r##" stroke="#{colour}" stroke-width="{}""##, rounded(width));
    }
    tag + if paint.is_dashed { " stroke-dasharray=\"5 6\"/>\n" } else { "/>\n" }
}

fn text(text: &Text) -> String {
    let anchor = match text.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    };
    let weight = if text.is_bold { r#" font-weight="bold""# } else { "" };
    let (x, y) = (rounded(text.at.x), rounded(text.at.y + 0.35 * text.size));
    let tag = |paint: &str| {
        let (size, content) = (text.size, escape(&text.content));
        format!(
            "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{anchor}{weight} {paint}>{content}</text>\n"
        )
    };
    // A copy beneath, since many converters ignore `paint-order`.
    let halo = text
        .has_halo
        .then(|| tag(r##"fill="#FFFFFF" stroke="#FFFFFF" stroke-width="3.5" aria-hidden="true""##));
    halo.unwrap_or_default() + &tag(&format!(r##"fill="#{}""##, text.colour))
}
