//! What the attributes of nodes say: labels, coordinates, terminals and the root.

use super::{Attribute, is_true};
use crate::read::error::{Error, Result};
use crate::read::lengths::Coordinates;
use crate::read::number::Number;
use crate::read::role::Role;
use crate::{Geometry, Points, Vertex};

/// The nodes that have one kind of coordinates.
#[derive(Default)]
struct Placed {
    nodes: Vec<Vertex>,
    coordinates: Option<Coordinates>,
    /// The first fault. It matters only if lengths must come from these coordinates.
    fault: Option<Error>,
}

impl Placed {
    /// Returns the first two coordinates, if the node has a sound set.
    fn add(&mut self, node: Vertex, values: &[&str], line: usize) -> Option<[f64; 2]> {
        if values.iter().all(|value| value.is_empty()) {
            return None;
        }
        let coordinates = self.coordinates.get_or_insert_with(|| Coordinates::new(values.len()));
        let point = if values.len() == coordinates.dimensions && matches!(values.len(), 2 | 3) {
            values.iter().map(|value| Number::finite(value, "coordinate", line)).collect()
        } else {
            let cause = format!("this node has {} coordinates", values.len());
            Err(Error::at(line, cause, "give every node two, or every node three"))
        };
        let point: Vec<_> = point.map_err(|fault| self.fault.get_or_insert(fault)).ok()?;
        let position = [0, 1].map(|axis| point[axis].exact().to_f64());
        coordinates.push(point, line);
        self.nodes.push(node);
        Some(position)
    }
}

#[derive(Default)]
pub(super) struct Nodes {
    pub(super) labels: Vec<Option<Box<str>>>,
    pub(super) positions: Vec<Option<[f64; 2]>>,
    pub(super) terminals: Vec<Vertex>,
    pub(super) root: Option<Vertex>,
    sphere: Placed,
    flat: Placed,
}

impl Nodes {
    pub(super) fn len(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn add<'a>(
        &mut self,
        attributes: impl Iterator<Item = (Role, &'a Attribute<'a>)>,
        line: usize,
    ) {
        let node = Vertex::new(self.len());
        let attributes: Vec<_> = attributes.filter(|(_, a)| !a.value.is_empty()).collect();
        let all = |role| attributes.iter().filter(move |a| a.0 == role).map(|a| &*a.1.value);
        let first = |role| all(role).next().unwrap_or_default();
        self.labels.push(all(Role::Label).chain(all(Role::Name)).next().map(Box::from));
        if is_true(first(Role::Terminal)) {
            self.terminals.push(node);
        }
        self.root = self.root.or(is_true(first(Role::Root)).then_some(node));

        let mut flat: Vec<_> = [first(Role::X), first(Role::Y)].into();
        flat.extend(all(Role::Z).next());
        if flat[..2] == ["", ""] {
            // A position is a list, or in GML one key repeated.
            let is_gap = |c: char| c.is_whitespace() || "[](),!".contains(c);
            let parts = all(Role::Position).flat_map(|value| value.split(is_gap));
            flat = parts.filter(|part| part.parse::<f64>().is_ok()).take(4).collect();
            flat.truncate(if flat.len() < 2 { 0 } else { 4 });
        }
        let on_plane = self.flat.add(node, &flat, line);
        let on_sphere = self.sphere.add(node, &[Role::Latitude, Role::Longitude].map(first), line);
        let drawn = |name| attributes.iter().find(|a| a.1.name == name)?.1.value.parse().ok();
        // GML's `graphics` are a layout, with y downward, and never a geography.
        let layout = || Some([drawn("graphics.x")?, drawn("graphics.y").map(|y: f64| -y)?]);
        self.positions.push(on_sphere.map(|[up, east]| [east, up]).or(on_plane).or_else(layout));
    }

    /// The nodes that have coordinates, and each node's place among them. Latitudes and longitudes
    /// are preferred.
    pub(super) fn points(
        &self,
        notes: &mut Vec<String>,
    ) -> Result<Option<(Points, Vec<Option<Vertex>>)>> {
        for (placed, geometry) in
            [(&self.sphere, Geometry::GreatCircle), (&self.flat, Geometry::Euclidean)]
        {
            if let Some(fault) = &placed.fault {
                return Err(fault.clone());
            }
            if let Some(coordinates) = &placed.coordinates {
                let mut places = vec![None; self.len()];
                for (place, node) in Vertex::all(placed.nodes.len()).zip(&placed.nodes) {
                    places[node.index()] = Some(place);
                }
                return Ok(Some((coordinates.points(geometry, notes)?, places)));
            }
        }
        Ok(None)
    }
}
