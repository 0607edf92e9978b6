//! A figure on a canvas.

use super::figure::{Edge, EdgeKind, Figure};
use super::marks::{LINK, arrowhead};
use crate::canvas::{Anchor, Canvas, Form, INK, SLATE, Text, VERMILION};
use crate::layout::{Labels, Layout, WishedEdge, Wishes};
use crate::plane::{outline, point};

/// Up to this many new edges, the names of their ends are written however crowded the picture is.
const SINGLED_OUT: usize = 3;

/// What a format writes on a figure.
#[derive(Clone, Copy)]
pub(super) struct Lettering {
    pub(super) has_names: bool,
    /// Whether links are drawn, and with them the vertices that have not appeared.
    pub(super) has_links: bool,
    /// A text that takes as much room as a name does.
    pub(super) room_for_name: fn(&str) -> String,
    pub(super) edge_label: fn(&Edge) -> String,
}

impl Figure {
    pub(super) fn labels(&self, layout: &Layout, lettering: Lettering) -> Labels {
        let names = self.nodes.iter().map(|node| {
            let is_wanted = lettering.has_names && (node.has_appeared || lettering.has_links);
            is_wanted.then(|| (lettering.room_for_name)(&node.name))
        });
        let edges = self.edges.iter().map(|edge| WishedEdge {
            ends: edge.ends,
            width: edge.width(layout),
            label: layout.shows_lengths.then(|| (lettering.edge_label)(edge)),
        });
        let new: Vec<_> = self.edges.iter().filter(|edge| edge.kind == EdgeKind::New).collect();
        let changed = new.iter().filter(|_| new.len() <= SINGLED_OUT).flat_map(|edge| edge.ends);
        layout.labels(&Wishes {
            names: &names.collect::<Vec<_>>(),
            important: &[0].into_iter().chain(changed).collect::<Vec<_>>(),
            edges: &edges.collect::<Vec<_>>(),
        })
    }

    pub(super) fn paint(&self, layout: &Layout, labels: &Labels) -> Canvas {
        let places = &layout.places;
        let mut canvas = Canvas { frame: places.clone(), ..Canvas::default() };
        for region in &self.regions {
            let members = region.members.iter().map(|&rank| places[rank]).collect();
            canvas.draw(
                Form::Polygon(outline(members, region.margin(layout.radius))),
                region.paint(),
            );
        }
        for &ends in &layout.links {
            canvas.draw(Form::Curve(layout.curve(ends)), LINK);
        }
        for (edge, label) in self.edges.iter().zip(&labels.edges) {
            let (curve, is_new) = (layout.curve(edge.ends), edge.kind == EdgeKind::New);
            canvas.draw(Form::Curve(curve), edge.paint(layout));
            canvas
                .shapes
                .extend(is_new.then(|| arrowhead(curve, layout.radius, edge.width(layout))));
            let colour = if is_new { VERMILION } else { SLATE };
            canvas.texts.extend(label.clone().map(|label| label.coloured(colour).haloed()));
        }
        for ((node, &place), label) in self.nodes.iter().zip(places).zip(&labels.names).rev() {
            if node.has_appeared || !layout.links.is_empty() {
                canvas.shapes.push(node.role.shape(place, node.role.radius(layout)));
            }
            let colour = if node.role.is_in_use() { INK } else { SLATE };
            canvas.texts.extend(label.clone().map(|label| label.coloured(colour).haloed()));
        }
        canvas
    }

    /// Its heading, for a picture whose upper left corner is here.
    pub(super) fn heading_at(&self, left: f64, top: f64) -> Option<Text> {
        let heading = self.heading.as_ref()?;
        Some(Text::new(heading, point(left, top - 22.0), Anchor::Start, 14.0).bold())
    }
}
