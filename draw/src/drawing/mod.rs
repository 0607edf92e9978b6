//! One moment of a run as SVG, DOT or TikZ.

mod dot;
pub(crate) mod figure;
mod marks;
pub(crate) mod moment;
mod optimum;
mod paint;
pub(crate) mod view;

use figure::Figure;
use moment::Moment;
use optimum::Cheapest;
use paint::Lettering;
pub use view::View;

use crate::canvas::{Anchor, Canvas, Text};
use crate::error::{Error, require};
use crate::key::Key;
use crate::layout::{Labels, Layout};
use crate::plane::{Point, bounds, point};
use crate::{Trace, svg, text, tikz};

/// The box that the vertices fill at zoom 1: of one figure, and of each of two.
const ALONE: Point = point(820.0, 560.0);
const PAIRED: Point = point(640.0, 560.0);
/// Between two figures.
const GUTTER: f64 = 40.0;
const CAPTION_FONT: f64 = 14.0;
/// The caption and the key may be this wide, though the figures are narrower.
const CAPTION_WIDTH: f64 = 480.0;

/// One moment of a run. The records are replayed, and not judged.
///
/// ```
/// use shapcast_draw::dynamics::{Options, Scenario};
/// use shapcast_draw::{Drawing, Trace, View};
///
/// let scenario = Scenario::from_json(r#"{"version": 1, "root": "r",
///     "metric": {"edges": [["r", "a", 3]]}, "epochs": [{"arrive": ["a"]}]}"#)?;
/// let drawing = Drawing::new(Trace::play(&scenario, Options::default()), View::default())?;
/// assert!(drawing.svg().starts_with("<svg"));
/// assert!(drawing.dot().starts_with("digraph"));
/// assert!(drawing.tikz().contains("\\begin{tikzpicture}"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Drawing {
    layout: Layout,
    /// The game, and then the optimum if that was asked for.
    figures: Vec<Figure>,
    /// How far each figure is moved, so that they stand side by side.
    shifts: Vec<Point>,
    canvas: Canvas,
    view: View,
    notes: Vec<String>,
}

impl Drawing {
    /// Fails if the trace is broken, has an impossible record before the moment, or ends before it; and if cuts
    /// are asked of a game on links.
    pub fn new(trace: Trace<'_>, view: View) -> Result<Self, Error> {
        let mut moment = Moment::new(trace, view.when)?;
        require(view.cuts.is_none() || moment.replay.graph.is_none(), || {
            "a game on links has no cuts; ask for none".into()
        })?;
        let mut notes = Vec::new();
        if view.cuts.is_some() && !moment.is_tree {
            notes.push("the paths form no tree at this moment, so no cut is charged".into());
        }
        let cheapest = view.effort.map(|effort| Cheapest::new(&moment, effort)).transpose()?;
        for &(u, v, _) in cheapest.iter().flat_map(|cheapest| &cheapest.edges) {
            moment.appearances.walk(&[u, v]);
        }
        notes.extend(moment.appearances.add_links(&moment.replay.network, view.has_links));

        let regions = view.cuts.map(|cuts| figure::regions(&mut moment, cuts)).unwrap_or_default();
        let mut figures = vec![Figure::of_game(&moment, regions)];
        let mut canvas = Canvas { title: moment.caption(), ..Canvas::default() };
        if let Some(cheapest) = &cheapest {
            let cost = text::cost(&moment.replay.cost(), &moment.replay.network);
            figures[0].heading = Some(format!("What the agents use: cost {cost}"));
            figures.push(Figure::of_cheapest(&moment, cheapest));
            canvas.title += &format!(" {}", cheapest.comparison(&moment));
        }
        let size = if cheapest.is_some() { PAIRED } else { ALONE };
        let layout = Layout::new(&moment.replay.network, &moment.appearances, size, view.zoom);
        let mut drawing = Self { layout, figures, shifts: Vec::new(), canvas, view, notes };
        drawing.paint_figures();
        if view.has_caption {
            drawing.write_caption();
        }
        Ok(drawing)
    }

    /// As an SVG document, in which text stays text.
    pub fn svg(&self) -> String {
        svg::write(&self.canvas)
    }

    /// As a Graphviz graph, with its vertices pinned in place and its quantities as attributes. Programs read
    /// its edges, so it holds the input's links only if [`View::with_links`] asks for them.
    pub fn dot(&self) -> String {
        let lettering = Lettering {
            has_names: self.view.has_names,
            has_links: self.view.has_links == Some(true) && !self.layout.links.is_empty(),
            room_for_name: dot::room_for_name,
            edge_label: dot::edge_label,
        };
        let headings =
            self.figures.iter().zip(["Left", "Right"]).filter_map(|(figure, side)| {
                Some(format!("\n{side}. {}.", figure.heading.as_ref()?))
            });
        let caption = self.canvas.title.clone() + &headings.collect::<String>();
        let figures = self.figures.iter().zip(self.shifts.iter().copied());
        dot::write(figures, &self.layout, lettering, self.view.has_caption.then_some(&caption))
    }

    /// As a `tikzpicture`, which needs no package but `tikz`.
    pub fn tikz(&self) -> String {
        tikz::write(&self.canvas)
    }

    /// What the drawing leaves out, for its reader.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn paint_figures(&mut self) {
        let lettering = Lettering {
            has_names: self.view.has_names,
            has_links: !self.layout.links.is_empty(),
            room_for_name: text::label,
            edge_label: |edge| text::length(&edge.length),
        };
        let labels: Vec<_> =
            self.figures.iter().map(|figure| figure.labels(&self.layout, lettering)).collect();
        self.note_missing(&labels[0]);
        let painted: Vec<_> = self
            .figures
            .iter()
            .zip(&labels)
            .map(|(figure, labels)| figure.paint(&self.layout, labels))
            .collect();
        let [corner, _] = bounds(painted.iter().flat_map(Canvas::bounds));
        let mut shift = Point::default();
        for (figure, mut painted) in self.figures.iter().zip(painted) {
            painted.texts.extend(figure.heading_at(corner.x, corner.y));
            let [_, high] = painted.bounds();
            self.canvas.add(painted, shift);
            self.shifts.push(shift);
            shift.x += high.x - corner.x + GUTTER;
        }
    }

    fn note_missing(&mut self, labels: &Labels) {
        let mut note = |what: &str, found: Vec<bool>| {
            let missing = found.iter().filter(|is_found| !**is_found).count();
            if missing > 0 {
                let all = found.len();
                self.notes.push(format!(
                    "{missing} of {all} {what} have no room; a larger zoom shows more"
                ));
            }
        };
        if self.view.has_names {
            let names = self.figures[0].nodes.iter().zip(&labels.names);
            note(
                "names",
                names
                    .filter(|(node, _)| node.has_appeared)
                    .map(|(_, name)| name.is_some())
                    .collect(),
            );
        }
        if self.layout.shows_lengths {
            note("lengths", labels.edges.iter().map(Option::is_some).collect());
        }
    }

    /// Writes the title beneath the figures, and a key to what they hold.
    fn write_caption(&mut self) {
        let [low, high] = self.canvas.bounds();
        let width = (high.x - low.x).max(CAPTION_WIDTH);
        let mut at = point(low.x, high.y + 26.0);
        for line in text::wrap(&self.canvas.title, CAPTION_FONT, width) {
            self.canvas.write(Text::new(line, at, Anchor::Start, CAPTION_FONT));
            at.y += 1.7 * CAPTION_FONT;
        }
        marks::explain(
            &self.figures,
            &self.layout,
            &mut self.canvas,
            &mut Key::new(at, width, 20.0),
        );
    }
}
