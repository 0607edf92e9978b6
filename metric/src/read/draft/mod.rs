//! A graph whose nodes and edges carry named attributes: what GML, GraphML, node-link JSON and
//! edge tables have in common. The rule that gives each edge its length is here.

mod nodes;
mod weights;

use std::borrow::Cow;
use std::collections::HashMap;

use super::error::{Error, Result, quote, quote_all};
use super::instance::{Body, Edge, Edges};
use super::lengths::measure;
use super::limits::FIELDS;
use super::names::{Names, distinct};
use super::role::Role;
use super::{Instance, Options};
use crate::{Unit, Vertex};
use nodes::Nodes;
use weights::Weights;
pub(super) use weights::is_wanted;

/// A named value on a node or an edge.
#[derive(Clone)]
pub(super) struct Attribute<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) value: Cow<'a, str>,
    pub(super) line: usize,
}

impl<'a> Attribute<'a> {
    pub(super) fn new(
        name: impl Into<Cow<'a, str>>,
        value: impl Into<Cow<'a, str>>,
        line: usize,
    ) -> Self {
        Self { name: name.into(), value: value.into(), line }
    }

    /// Adds this attribute to those of one node or edge, within the limit.
    pub(super) fn add_to(self, attributes: &mut Vec<Self>) -> Result<()> {
        FIELDS.check(attributes.len() + 1, self.line)?;
        attributes.push(self);
        Ok(())
    }
}

/// The value of an attribute that the format requires, in any letter case.
pub(super) fn required<'a>(
    attributes: &'a [Attribute<'_>],
    name: &str,
    line: usize,
) -> Result<&'a str> {
    let mut found = attributes.iter().filter(|a| a.name.eq_ignore_ascii_case(name));
    let missing = || Error::at(line, format!("this node or edge has no `{name}`"), "add it");
    let exact = found.clone().find(|attribute| attribute.name == name);
    exact.or_else(|| found.next()).map(|attribute| &*attribute.value).ok_or_else(missing)
}

/// Whether a value says yes.
pub(super) fn is_true(value: &str) -> bool {
    ["1", "1.0", "true", "yes"].iter().any(|yes| value.eq_ignore_ascii_case(yes))
}

/// When vertices are named by their labels and not their ids.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    Always,
    /// When every id is a serial number, such as `7` or `n7`.
    ForSerialIds,
    Never,
}

/// Remembers the role of each attribute name, since files repeat a few names many times.
#[derive(Default)]
struct Roles(HashMap<String, Role>);

impl Roles {
    fn of(&mut self, name: &str) -> Role {
        self.0.get(name).copied().unwrap_or_else(|| {
            let role = Role::of(name);
            if self.0.len() < FIELDS.most {
                self.0.insert(name.to_owned(), role);
            }
            role
        })
    }
}

pub(super) struct Draft<'a> {
    ids: Names,
    /// For each id, the node that has it. An edge may name an id before its node comes.
    declared: Vec<Option<Vertex>>,
    nodes: Nodes,
    pub(super) edges: Vec<Edge>,
    weights: Weights<'a>,
    roles: Roles,
    pub(super) notes: Vec<String>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self {
            ids: Names::default(),
            declared: Vec::new(),
            nodes: Nodes::default(),
            edges: Vec::new(),
            weights: Weights::new(options),
            roles: Roles::default(),
            notes: Vec::new(),
        }
    }

    fn id(&mut self, id: &str, line: usize) -> Result<Vertex> {
        let (vertex, _) = self.ids.add(id, line)?;
        self.declared.resize(self.ids.len(), None);
        Ok(vertex)
    }

    pub(super) fn node(
        &mut self,
        id: &str,
        attributes: &[Attribute<'_>],
        line: usize,
    ) -> Result<()> {
        let slot = self.id(id, line)?.index();
        if self.declared[slot].replace(Vertex::new(self.nodes.len())).is_some() {
            let cause = format!("two nodes have the id {}", quote(id));
            return Err(Error::at(line, cause, "give each its own"));
        }
        self.nodes.add(attributes.iter().map(|a| (self.roles.of(&a.name), a)), line);
        Ok(())
    }

    pub(super) fn edge(
        &mut self,
        [source, target]: [&str; 2],
        directed: bool,
        attributes: &[Attribute<'_>],
        line: usize,
    ) -> Result<()> {
        let ends = [self.id(source, line)?, self.id(target, line)?];
        Edge::add(&mut self.edges, ends, directed, line)?;
        self.weights.add(attributes.iter().map(|a| (self.roles.of(&a.name), a)), line)
    }

    /// Finishes a graph whose vertices are just the ends of its edges.
    pub(super) fn finish_without_nodes(mut self) -> Result<Instance> {
        self.declared = Vertex::all(self.ids.len()).map(Some).collect();
        self.finish(Labels::Never)
    }

    pub(super) fn finish(self, labels: Labels) -> Result<Instance> {
        let Self { ids, declared, mut nodes, mut edges, weights, mut notes, .. } = self;
        let ids = in_node_order(ids.into_vec(), &declared, &mut edges)?;
        let (unit, assumed) = lengths(&mut edges, ids.len(), weights, &nodes, &mut notes)?;
        if let Err(doubt) = &unit {
            notes.push(format!("{}; {}", doubt.cause(), doubt.mend()));
        }
        let is_serial = |id: &String| id.trim_start_matches('n').parse::<i64>().is_ok();
        let by_label =
            labels == Labels::Always || labels == Labels::ForSerialIds && ids.iter().all(is_serial);
        let (names, ids) = if by_label {
            let labels = std::mem::take(&mut nodes.labels).into_iter().zip(&ids);
            let labels = labels.map(|(label, id)| label.map_or_else(|| id.clone(), String::from));
            (distinct(labels.collect(), |index| ids[index].clone(), &mut notes), ids)
        } else {
            (ids, Vec::new())
        };
        let body = Body::Graph(Edges { listed: edges.len(), list: edges, unit, assumed });
        Ok(Instance {
            ids,
            positions: nodes.positions,
            terminals: Some(nodes.terminals).filter(|terminals| !terminals.is_empty()),
            root: nodes.root,
            ..Instance::new(names, body, notes)
        })
    }
}

/// Renumbers ids and edges from the order of first mention to the order of the nodes.
fn in_node_order(
    ids: Vec<String>,
    declared: &[Option<Vertex>],
    edges: &mut [Edge],
) -> Result<Vec<String>> {
    for edge in edges {
        for end in &mut edge.ends {
            *end = declared[end.index()].ok_or_else(|| {
                let cause =
                    format!("an edge ends at {}, the id of no node", quote(&ids[end.index()]));
                Error::at(edge.line as usize, cause, "add that node, or correct the edge")
            })?;
        }
    }
    let mut ordered = vec![String::new(); ids.len()];
    for (id, node) in ids.into_iter().zip(declared.iter().flatten()) {
        ordered[node.index()] = id;
    }
    Ok(ordered)
}

/// Lengths come from an attribute, else from coordinates, else are all 1. Returns the tick or the
/// doubt that stands in its way, and whether any length was assumed.
fn lengths(
    edges: &mut [Edge],
    count: usize,
    mut weights: Weights<'_>,
    nodes: &Nodes,
    notes: &mut Vec<String>,
) -> Result<(Result<Unit>, bool)> {
    if weights.options.hops || edges.is_empty() {
        return Ok((Ok(Unit::default()), false));
    }
    if let Some(doubt) = weights.rivalry.take() {
        return Ok((Err(doubt), true));
    }
    if let Some(lengths) = weights.take()? {
        return Ok((Ok(lengths.onto(edges, count, notes)?), false));
    }
    let unknown = quote_all(&weights.unknown);
    if let Some((points, places)) = nodes.points(notes)?
        && let Some(unmeasured) = measure(edges, &points, &places, notes)
    {
        if !unknown.is_empty() {
            notes.push(format!("--weight can take lengths from one of {unknown} instead"));
        }
        return Ok((Ok(points.unit().clone()), unmeasured > 0));
    }
    if !unknown.is_empty() {
        let cause =
            format!("the edges have numbers under {unknown}, and none is known as a length");
        let mend = "choose one with --weight, or give every edge length 1 with --hops";
        return Ok((Err(Error::whole(cause, mend)), true));
    }
    let capacity = weights.capacity.map(|name| format!(" ({} is a capacity)", quote(&name)));
    notes.push(format!(
        "edges state no length{} and coordinates give none, so all {} have length 1",
        capacity.unwrap_or_default(),
        edges.len()
    ));
    Ok((Ok(Unit::default()), true))
}
