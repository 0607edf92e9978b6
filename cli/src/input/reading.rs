//! The flags that settle how a file is read. A scenario's reference to a file has the same fields.

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use shapcast_metric::Limits;
use shapcast_metric::read::{DecimalMark, Format, NoEdge, Options};

pub(super) const HEADING: &str = "Reading";

#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Reading {
    /// The format of FILE [default: found from its content]
    #[arg(long, help_heading = HEADING, value_parser = PossibleValuesParser::new(format_names()))]
    pub(super) format: Option<String>,
    /// The encoding, such as windows-1251 [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// The decimal mark of a table [default: found from its numbers]
    #[arg(long, value_enum, value_name = "MARK", help_heading = HEADING)]
    decimal: Option<Mark>,
    /// Whether a table's first row is a header, of names or of counts [default: found from its cells]
    #[arg(long, value_name = "ANSWER", value_parser = yes_or_no(), help_heading = HEADING)]
    header: Option<bool>,
    /// The two columns, by name or number, or the JSON fields that hold the ends of edges
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = HEADING)]
    ends: Option<Vec<String>>,
    /// The columns, by name or number, or the node attributes that hold x, y and perhaps z
    #[arg(long, value_name = "X,Y", value_delimiter = ',', help_heading = HEADING)]
    coordinates: Option<Vec<String>>,
    /// Whether x and y are longitude and latitude [default: as the file says, else no]
    #[arg(long, value_name = "ANSWER", value_parser = yes_or_no(), help_heading = HEADING)]
    degrees: Option<bool>,
    /// What stands for no edge: a number such as 0 or -1, `blank`, or `none` if a 0 is a length
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = HEADING)]
    #[serde(deserialize_with = "word_or_number")]
    no_edge: Option<String>,
    /// The edge attribute, column name or column number that holds the lengths
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    weight: Option<String>,
    /// Give every edge length 1
    #[arg(long, conflicts_with = "weight", help_heading = HEADING)]
    hops: bool,
    /// Ignore direction: each pair of vertices keeps its shorter length
    #[arg(long, help_heading = HEADING)]
    undirected: bool,
    /// Play the root's component of a disconnected graph
    #[arg(long, help_heading = HEADING)]
    root_component: bool,
    /// Accept a rounding of lengths that changes the MST by over 0.1%
    #[arg(long, help_heading = HEADING)]
    round: bool,
    // A file may not lift the limits that it is held to.
    #[command(flatten)]
    #[serde(skip)]
    pub(super) size: Size,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
pub(crate) struct Size {
    /// Read a scenario or a trace of any size, as memory allows
    #[arg(long, help_heading = HEADING)]
    no_limits: bool,
}

impl Size {
    pub(crate) fn limits(self) -> Limits {
        if self.no_limits { Limits::Lifted } else { Limits::Standard }
    }
}

fn yes_or_no() -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(["yes", "no"]).map(|answer| answer == "yes")
}

fn word_or_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(Some(match Value::deserialize(deserializer)? {
        Value::String(word) => word,
        other => other.to_string(),
    }))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Point,
    Comma,
}

pub(super) fn format_names() -> impl Iterator<Item = &'static str> {
    Format::ALL.iter().copied().filter(|&format| format != Format::Trace).map(Format::name)
}

impl Reading {
    pub(super) const FLAGS: [&str; 14] = [
        "format",
        "encoding",
        "decimal",
        "header",
        "ends",
        "coordinates",
        "degrees",
        "no_edge",
        "weight",
        "hops",
        "undirected",
        "root_component",
        "round",
        "no_limits",
    ];

    /// The options that bear on any text, a schedule's too.
    pub(super) fn text_options(&self) -> Options {
        self.encoding
            .iter()
            .fold(Options::new(), Options::with_encoding)
            .with_limits(self.size.limits())
    }

    pub(super) fn options(&self) -> Result<Options> {
        let format = Format::ALL
            .iter()
            .copied()
            .find(|format| Some(format.name()) == self.format.as_deref());
        let mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let mut options = format.into_iter().fold(self.text_options(), Options::with_format);
        options = mark.into_iter().fold(options, Options::with_decimal);
        options = self.weight.iter().fold(options, Options::with_weight);
        options = self.header.into_iter().fold(options, Options::with_header);
        options = self.degrees.into_iter().fold(options, Options::with_degrees);
        match self.ends.as_deref() {
            Some([source, target]) => options = options.with_ends(source, target),
            Some(_) => bail!("--ends takes two names, as in --ends from,to"),
            None => {}
        }
        if let Some(names) = &self.coordinates {
            ensure!(
                self.weight.is_none() && !self.hops,
                "--coordinates gives the lengths; leave out --weight and --hops"
            );
            options = options.with_coordinates(names);
        }
        if let Some(value) = &self.no_edge {
            let no_edge =
                value.parse::<NoEdge>().context("--no-edge takes blank, none or a number");
            options = options.with_no_edge(no_edge?);
        }
        Ok(options
            .with_hops(self.hops)
            .with_undirected(self.undirected)
            .with_root_component(self.root_component)
            .with_round(self.round))
    }

    /// Whether some flag is about more than FILE's own text and size.
    pub(super) fn bears_on_network(&self) -> bool {
        self.over(Self::default()) != Self { size: self.size, ..Self::default() }
    }

    /// A reference's fields, overridden by those of these flags that are not about FILE's own text.
    pub(super) fn over(&self, reference: Self) -> Self {
        let own = self.clone();
        let has_lengths = own.weight.is_some() || own.hops || own.coordinates.is_some();
        let lengths = if has_lengths { self } else { &reference }.clone();
        Self {
            format: reference.format,
            encoding: reference.encoding,
            decimal: own.decimal.or(reference.decimal),
            header: own.header.or(reference.header),
            ends: own.ends.or(reference.ends),
            coordinates: lengths.coordinates,
            degrees: own.degrees.or(reference.degrees),
            no_edge: own.no_edge.or(reference.no_edge),
            weight: lengths.weight,
            hops: lengths.hops,
            undirected: own.undirected || reference.undirected,
            root_component: own.root_component || reference.root_component,
            round: own.round || reference.round,
            size: own.size,
        }
    }
}
