//! One moment of a run as SVG, DOT or TikZ.

mod dot;
mod figure;
mod moment;
mod view;

use figure::Figure;
use moment::Moment;
pub use view::View;

use crate::canvas::Canvas;
use crate::error::{Error, require};
use crate::{Trace, svg, tikz};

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
    figure: Figure,
    caption: String,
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
        let before = moment.change.as_ref().map(|change| &change.edges_before[..]);
        let mut figure =
            Figure::new(&mut moment.replay, before, &moment.appearances, view.cuts, view.zoom);
        let mut notes = Vec::new();
        let unnamed = figure.nodes.iter().filter(|node| node.label.is_none()).count();
        if !view.has_names {
            figure.nodes.iter_mut().for_each(|node| node.label = None);
        } else if unnamed > 0 {
            let all = figure.nodes.len();
            notes.push(format!("{unnamed} of {all} names have no room; a larger zoom shows more"));
        }
        if view.cuts.is_some() && !figure.is_tree {
            notes.push("the paths form no tree at this moment, so no cut is charged".into());
        }
        Ok(Self { figure, caption: moment.caption(), view, notes })
    }

    /// As an SVG document, in which text stays text.
    pub fn svg(&self) -> String {
        svg::write(&self.canvas())
    }

    /// As a Graphviz graph, with its vertices pinned in place and its quantities as attributes.
    pub fn dot(&self) -> String {
        dot::write(&self.figure, self.view.has_caption.then_some(&self.caption))
    }

    /// As a `tikzpicture`, which needs no package but `tikz`.
    pub fn tikz(&self) -> String {
        tikz::write(&self.canvas())
    }

    /// What the drawing leaves out, for its reader.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn canvas(&self) -> Canvas {
        let mut canvas = Canvas { title: self.caption.clone(), ..Canvas::default() };
        self.figure.paint(&mut canvas);
        if self.view.has_caption {
            self.figure.caption(&mut canvas);
        }
        canvas
    }
}
