//! The `metric` object of scenarios and traces, and exact numbers in JSON.

use std::collections::{BTreeMap, HashMap};

use serde::de::Error as _;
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

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `edges`, `matrix` or `points`")]
struct Given {
    names: Option<Vec<Text>>,
    edges: Option<Vec<Vec<Text>>>,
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
            (None, Some(rows), None, Some(names)) => from_matrix(&rows, names, unit)?,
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
    edges: Vec<Vec<Text>>,
    listed: Option<Vec<String>>,
    unit: Option<Unit>,
) -> Result<Network, String> {
    let is_listed = listed.is_some();
    let mut names = listed.unwrap_or_default();
    let mut vertices: HashMap<_, _> = names.iter().cloned().zip(Vertex::all(names.len())).collect();
    if vertices.len() < names.len() {
        let repeated = names.iter().enumerate().find(|(i, name)| vertices[*name].index() != *i);
        let name = repeated.map(|(_, name)| name.clone()).unwrap_or_default();
        return Err(format!("metric.names: {}", Error::RepeatedName(name)));
    }
    let mut exact = Vec::with_capacity(edges.len());
    for (i, edge) in edges.into_iter().enumerate() {
        let Ok([u, v, length]) = <[Text; 3]>::try_from(edge) else {
            return Err(format!(
                "metric.edges[{i}]: an edge is [name, name, length]; give all three"
            ));
        };
        let mut vertex = |Text(name)| match vertices.get(&name) {
            Some(&v) => Ok(v),
            None if is_listed => Err(format!("metric.edges[{i}]: {name:?} is not in `names`")),
            None => {
                names.push(name.clone());
                Ok(*vertices.entry(name).or_insert(Vertex::new(names.len() - 1)))
            }
        };
        let length = length.0.parse::<Rational>().map_err(|e| format!("metric.edges[{i}]: {e}"))?;
        exact.push((vertex(u)?, vertex(v)?, length));
    }
    let whole = |e: Error| format!("metric.edges: {}", e.with_names(&names));
    let unit = unit.map_or_else(|| Unit::common(exact.iter().map(|e| &e.2)), Ok).map_err(whole)?;
    let mut edges = Vec::with_capacity(exact.len());
    for (i, (u, v, length)) in exact.iter().enumerate() {
        edges.push((*u, *v, unit.ticks(length).map_err(|e| format!("metric.edges[{i}]: {e}"))?));
    }
    let graph = Graph::new(names.len(), edges).map_err(whole)?;
    Network::from_graph(names, graph, unit).map_err(|e| format!("metric: {e}"))
}

fn from_matrix(
    rows: &[Vec<Rational>],
    names: Vec<String>,
    unit: Option<Unit>,
) -> Result<Network, String> {
    let whole = |e: Error| format!("metric.matrix: {}", e.with_names(&names));
    if rows.len() != names.len() {
        return Err(whole(Error::NameCount(names.len(), rows.len())));
    }
    let unit = unit.map_or_else(|| Unit::common(rows.iter().flatten()), Ok).map_err(whole)?;
    let ticks = rows.iter().enumerate().map(|(i, row)| {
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
