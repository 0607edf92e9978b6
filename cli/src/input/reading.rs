//! The flags that settle how a file is read. A scenario's reference to a file has the same fields.

use anyhow::Result;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, StringValueParser, TypedValueParser};
use serde::{Deserialize, Serialize};
use shapcast_metric::Limits;
use shapcast_metric::read::{Format, Options};

use crate::flags::{AnySpelling, one_of};

pub(super) const HEADING: &str = "Reading";

#[derive(Clone, Debug, clap::Args, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Reading {
    /// The format of FILE [default: found from its content]
    #[arg(long, help_heading = HEADING, value_parser = AnySpelling(PossibleValuesParser::new(format_names())))]
    pub(super) format: Option<String>,
    /// The encoding, such as windows-1251 [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// The decimal mark of a table [default: found from its numbers]
    #[arg(long, value_parser = one_of::<Mark>(), value_name = "MARK", help_heading = HEADING)]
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
    #[arg(value_parser = StringValueParser::new().map(|word| word.to_ascii_lowercase()))]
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
    AnySpelling(PossibleValuesParser::new(["yes", "no"])).map(|answer| answer == "yes")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Point,
    Comma,
}

pub(crate) fn format_names() -> impl Iterator<Item = &'static str> {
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

    pub(crate) fn options(&self) -> Result<Options> {
        Ok(Options::deserialize(serde_json::to_value(self)?)?.with_limits(self.size.limits()))
    }
}
