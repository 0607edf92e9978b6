//! The `metric` object of scenarios and traces, and exact numbers in JSON.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::{Error, Geometry, Graph, Matrix, Network, Points, Rational, Unit, Vertex};

/// A JSON string's content, or a JSON number's own digits, which never pass through a float.
#[derive(Debug)]
struct Text(String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        match raw.get().as_bytes().first() {
            Some(b'"') => serde_json::from_str(raw.get()).map(Self).map_err(D::Error::custom),
            Some(b'-' | b'0'..=b'9') => Ok(Self(raw.get().to_owned())),
            _ => {
                let found: String = raw.get().chars().take(20).collect();
                Err(D::Error::custom(format!("expected a number or a string, found {found}")))
            }
        }
    }
}

/// Written as an exact string.
impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Read exactly from a number or a string. This works with `serde_json` alone.
impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Text::deserialize(deserializer)?.0.parse().map_err(D::Error::custom)
    }
}

/// Edges whose names become vertices as they are read, in a fraction of the room of their texts.
#[derive(Default)]
struct EdgeList {
    vertices: HashMap<String, Vertex>,
    edges: Vec<(Vertex, Vertex, Rational)>,
}

impl<'de> Deserialize<'de> for EdgeList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for EdgeList {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of edges")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(edge) = list.next_element::<Vec<Text>>()? {
            let place = self.edges.len();
            let refuse = |cause: &dyn fmt::Display| {
                A::Error::custom(format!("metric.edges[{place}]: {cause}"))
            };
            let Ok([u, v, length]) = <[Text; 3]>::try_from(edge) else {
                return Err(refuse(&"an edge is [name, name, length]; give all three"));
            };
            let length = length.0.parse::<Rational>().map_err(|error| refuse(&error))?;
            let [u, v] = [u, v].map(|Text(name)| {
                let fresh = Vertex::new(self.vertices.len());
                *self.vertices.entry(name).or_insert(fresh)
            });
            self.edges.push((u, v, length));
        }
        Ok(self)
    }
}

impl EdgeList {
    /// The names, in the order of their first mention.
    fn take_names(&mut self) -> Vec<String> {
        let mut names = vec![String::new(); self.vertices.len()];
        for (name, v) in std::mem::take(&mut self.vertices) {
            names[v.index()] = name;
        }
        names
    }

    /// Numbers the vertices as `names` lists them.
    fn renumber(&mut self, names: &[String]) -> Result<(), String> {
        let mut listed = HashMap::with_capacity(names.len());
        for (name, v) in names.iter().zip(Vertex::all(names.len())) {
            if listed.insert(name, v).is_some() {
                return Err(format!("metric.names: {}", Error::RepeatedName(name.clone())));
            }
        }
        let mentioned = self.take_names();
        for (i, (u, v, _)) in self.edges.iter_mut().enumerate() {
            for end in [u, v] {
                let name = &mentioned[end.index()];
                let unlisted = || format!("metric.edges[{i}]: {name:?} is not in `names`");
                *end = *listed.get(name).ok_or_else(unlisted)?;
            }
        }
        Ok(())
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `edges`, `matrix` or `points`")]
struct Given {
    names: Option<Vec<Text>>,
    edges: Option<EdgeList>,
    matrix: Option<Vec<Vec<Rational>>>,
    points: Option<Vec<Vec<Text>>>,
    geometry: Option<Geometry>,
    radius: Option<Rational>,
    tick: Option<Rational>,
    #[serde(default)]
    positions: BTreeMap<String, [f64; 2]>,
}

impl<'de> Deserialize<'de> for Network {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Given::deserialize(deserializer)?.build().map_err(D::Error::custom)
    }
}

impl Given {
    fn build(self) -> Result<Network, String> {
        let unit = self.tick.map(Unit::new).transpose().map_err(|e| format!("metric.tick: {e}"))?;
        let names = self.names.map(|names| names.into_iter().map(|name| name.0).collect());
        if self.points.is_none() && (self.geometry.is_some() || self.radius.is_some()) {
            return Err("metric: `geometry` and `radius` go with `points` only".into());
        }
        let network = match (self.edges, self.matrix, self.points, names) {
            (Some(edges), None, None, names) => from_edges(edges, names, unit)?,
            (None, Some(rows), None, Some(names)) => from_matrix(rows, names, unit)?,
            (None, None, Some(points), None) => {
                from_points(points, self.geometry.unwrap_or_default(), self.radius, unit)?
            }
            _ => {
                return Err(
                    "metric: give either `edges`, or `names` with a `matrix`, or `points`".into()
                );
            }
        };
        if network.names().is_empty() {
            return Err("metric: there is no vertex; give the root at least, as in `names`".into());
        }
        if self.positions.is_empty() {
            return Ok(network);
        }
        let mut positions = vec![None; network.names().len()];
        for (name, place) in self.positions {
            let v = network.find(&name).map_err(|e| format!("metric.positions: {e}"))?;
            positions[v.index()] = Some(place);
        }
        Ok(network.with_positions(positions))
    }
}

fn from_edges(
    mut list: EdgeList,
    listed: Option<Vec<String>>,
    given_unit: Option<Unit>,
) -> Result<Network, String> {
    let names = match listed {
        Some(names) => list.renumber(&names).map(|()| names)?,
        None => list.take_names(),
    };
    let whole = |e: Error| format!("metric.edges: {}", e.with_names(&names));
    let graph_in = |unit: &Unit| {
        let mut edges = Vec::with_capacity(list.edges.len());
        for (i, (u, v, length)) in list.edges.iter().enumerate() {
            let ticks = unit.ticks(length).map_err(|e| format!("metric.edges[{i}]: {e}"))?;
            edges.push((*u, *v, ticks));
        }
        Graph::new(names.len(), edges).map_err(whole)
    };
    let common = || Unit::common(list.edges.iter().map(|edge| &edge.2));
    let unit = given_unit.clone().map_or_else(common, Ok).map_err(whole)?;
    let each_fits = || list.edges.iter().all(|edge| unit.ticks(&edge.2).is_ok());
    let (graph, unit) = match graph_in(&unit) {
        Ok(graph) => (graph, unit),
        Err(fault) if given_unit.is_some() || !each_fits() => return Err(fault),
        // Paths that are too long for that tick may fit, exactly, in a larger one.
        Err(fault) => {
            let total = list.edges.iter().map(|edge| edge.2.clone()).sum();
            let coarse = Unit::decimal(&total, 17);
            let graph = Some(&coarse)
                .filter(|coarse| coarse.tick() > unit.tick())
                .and_then(|unit| graph_in(unit).ok());
            (graph.ok_or(fault)?, coarse)
        }
    };
    Network::from_graph(names, graph, unit).map_err(|e| format!("metric: {e}"))
}

fn from_matrix(
    rows: Vec<Vec<Rational>>,
    names: Vec<String>,
    unit: Option<Unit>,
) -> Result<Network, String> {
    let whole = |e: Error| format!("metric.matrix: {}", e.with_names(&names));
    if rows.len() != names.len() {
        return Err(whole(Error::NameCount(names.len(), rows.len())));
    }
    let unit = unit.map_or_else(|| Unit::common(rows.iter().flatten()), Ok).map_err(whole)?;
    let ticks = rows.into_iter().enumerate().map(|(i, row)| {
        let entry = |(j, c)| unit.ticks(c).map_err(|e| format!("metric.matrix[{i}][{j}]: {e}"));
        row.iter().enumerate().map(entry).collect()
    });
    let matrix = Matrix::closed(ticks.collect::<Result<_, _>>()?).map_err(whole)?;
    Network::from_matrix(names, matrix, unit).map_err(|e| format!("metric.names: {e}"))
}

fn from_points(
    rows: Vec<Vec<Text>>,
    geometry: Geometry,
    radius: Option<Rational>,
    unit: Option<Unit>,
) -> Result<Network, String> {
    let (mut names, mut places) = (Vec::new(), Vec::<Vec<Rational>>::new());
    for (i, row) in rows.into_iter().enumerate() {
        let mut row = row.into_iter();
        let name = row.next().ok_or_else(|| format!("metric.points[{i}]: a point is [name, x, y]"));
        names.push(name?.0);
        let place = row.map(|text| text.0.parse()).collect::<Result<_, Error>>();
        places.push(place.map_err(|e| format!("metric.points[{i}]: {e}"))?);
    }
    let points = match (geometry, radius, unit) {
        (_, None, None) => Points::new(geometry, &places),
        (Geometry::GreatCircle, Some(radius), None) => Points::on_sphere(radius, &places),
        (_, None, Some(unit)) => Points::with_unit(geometry, &places, unit),
        _ => return Err("metric: `radius` goes with `great-circle`, and `tick` does not".into()),
    };
    let points = points.map_err(|e| format!("metric.points: {}", e.with_names(&names)))?;
    Network::from_points(names, points).map_err(|e| format!("metric.points: {e}"))
}

/// A name, or a length: a JSON number where every reader takes that exactly, else a string.
#[derive(Serialize)]
#[serde(untagged)]
enum Cell<'a> {
    Name(&'a str),
    Whole(i64),
    Exact(Rational),
}

impl From<Rational> for Cell<'_> {
    fn from(number: Rational) -> Self {
        match number.to_integer() {
            Some(whole) if whole.unsigned_abs() <= 1 << 53 => Self::Whole(whole as i64),
            _ => Self::Exact(number),
        }
    }
}

/// A list that is written as it is made.
struct Lazy<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Written whole, so that it reads back with the same vertices, ticks and distances.
impl Serialize for Network {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (metric, unit) = (self.metric(), self.unit());
        let vertices = || Vertex::all(metric.vertex_count());
        let name = |v| Cell::Name(self.name(v));
        let length = |ticks| Cell::from(unit.length(ticks));
        let mut map = serializer.serialize_map(None)?;
        if let Some(points) = metric.structure().points().filter(|points| points.unit() == unit) {
            map.serialize_entry("geometry", &points.geometry())?;
            match points.radius() {
                Some(radius) => map.serialize_entry("radius", radius)?,
                None => map.serialize_entry("tick", unit.tick())?,
            }
            let row = |v| -> Vec<_> {
                let coordinates = points.coordinates(v).into_iter().map(Cell::from);
                std::iter::once(name(v)).chain(coordinates).collect()
            };
            map.serialize_entry("points", &Lazy(|| vertices().map(row)))?;
        } else {
            if *unit != Unit::default() {
                map.serialize_entry("tick", unit.tick())?;
            }
            map.serialize_entry("names", self.names())?;
            if let Some(graph) = metric.structure().graph() {
                let row = |(u, v, ticks)| [name(u), name(v), length(ticks)];
                map.serialize_entry("edges", &Lazy(|| graph.edges().map(row)))?;
            } else {
                let row = |u| vertices().map(|v| length(metric.distance(u, v))).collect::<Vec<_>>();
                map.serialize_entry("matrix", &Lazy(|| vertices().map(row)))?;
            }
        }
        let placed = self.names().iter().zip(self.positions.iter());
        let positions: BTreeMap<_, _> = placed.filter_map(|(name, &p)| Some((name, p?))).collect();
        if !positions.is_empty() {
            map.serialize_entry("positions", &positions)?;
        }
        map.end()
    }
}
