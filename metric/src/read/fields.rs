//! Options as JSON fields, which is how a scenario says how to read the file that it refers to.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::{DecimalMark, Format, NoEdge, Options};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Fields {
    format: Option<String>,
    encoding: Option<String>,
    decimal: Option<Mark>,
    header: Option<bool>,
    ends: Option<Vec<String>>,
    coordinates: Option<Vec<String>>,
    degrees: Option<bool>,
    no_edge: Option<Value>,
    weight: Option<String>,
    hops: bool,
    undirected: bool,
    root_component: bool,
    round: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Point,
    Comma,
}

/// The fields are named as the program's flags for reading, such as `weight` and `no-edge`. There is
/// none for the root or the limits: a file may not lift the limits that it is held to.
///
/// ```
/// use shapcast_metric::read::Options;
///
/// let options: Options = serde_json::from_str(r#"{"weight": "km", "root-component": true}"#)?;
/// assert_eq!(options, Options::new().with_weight("km").with_root_component(true));
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<'de> Deserialize<'de> for Options {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Fields::deserialize(deserializer)?.into_options().map_err(D::Error::custom)
    }
}

impl Fields {
    fn into_options(self) -> Result<Options, String> {
        if self.coordinates.is_some() && (self.weight.is_some() || self.hops) {
            return Err("--coordinates gives the lengths; leave out --weight and --hops".into());
        }
        let ends = self.ends.map(<[String; 2]>::try_from).transpose();
        Ok(Options {
            format: self.format.as_deref().map(format_named).transpose()?,
            encoding: self.encoding,
            decimal: self.decimal.map(|mark| match mark {
                Mark::Point => DecimalMark::Point,
                Mark::Comma => DecimalMark::Comma,
            }),
            header: self.header,
            ends: ends.map_err(|_| "--ends takes two names, as in --ends from,to")?,
            coordinates: self.coordinates,
            degrees: self.degrees,
            no_edge: self.no_edge.map(no_edge).transpose()?,
            weight: self.weight,
            hops: self.hops,
            undirected: self.undirected,
            root_component: self.root_component,
            round: self.round,
            ..Options::new()
        })
    }
}

fn format_named(name: &str) -> Result<Format, String> {
    let formats = || Format::ALL.iter().copied().filter(|&format| format != Format::Trace);
    formats().find(|format| format.name() == name).ok_or_else(|| {
        let names: Vec<_> = formats().map(Format::name).collect();
        format!("the format {name:?} is not one of {}", names.join(", "))
    })
}

fn no_edge(value: Value) -> Result<NoEdge, String> {
    let word = match value {
        Value::String(word) => word,
        number => number.to_string(),
    };
    // A file has one spelling of each word, so that earlier releases read it too.
    let parsed = match word.as_str() {
        "none" | "blank" => word.parse(),
        number => number.parse().map(NoEdge::Number),
    };
    parsed.map_err(|error| format!("--no-edge takes blank, none or a number: {error}"))
}
