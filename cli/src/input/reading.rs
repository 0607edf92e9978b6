//! The flags that settle how a file is read. A scenario's reference to a file has the same fields.

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use serde::Deserialize;
use shapcast_metric::read::{DecimalMark, Format, Options};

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
    pub(super) const FLAGS: [&str; 7] =
        ["format", "encoding", "decimal", "weight", "hops", "undirected", "root_component"];

    /// The options that bear on any text, a schedule's too.
    pub(super) fn text_options(&self) -> Options {
        self.encoding.iter().fold(Options::new(), Options::with_encoding)
    }

    pub(super) fn options(&self) -> Options {
        let format = Format::ALL
            .iter()
            .copied()
            .find(|format| Some(format.name()) == self.format.as_deref());
        let mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let options = format.into_iter().fold(self.text_options(), Options::with_format);
        let options = mark.into_iter().fold(options, Options::with_decimal);
        let options = self.weight.iter().fold(options, Options::with_weight);
        options
            .with_hops(self.hops)
            .with_undirected(self.undirected)
            .with_root_component(self.root_component)
    }

    /// A reference's fields, overridden by those of these flags that are not about FILE's own text.
    pub(super) fn over(&self, reference: Self) -> Self {
        Self {
            decimal: self.decimal.or(reference.decimal),
            weight: self.weight.clone().or(reference.weight),
            hops: self.hops || reference.hops && self.weight.is_none(),
            undirected: self.undirected || reference.undirected,
            root_component: self.root_component || reference.root_component,
            ..reference
        }
    }
}
