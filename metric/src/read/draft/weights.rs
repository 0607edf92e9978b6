//! Finds the edge attribute that holds lengths.

use indexmap::IndexSet;

use crate::read::Options;
use crate::read::amount::{may_be_length, speaks_of_length, unit_in_name};
use crate::read::attribute::{Attribute, is_wanted};
use crate::read::error::{Error, Result, quote, quote_all};
use crate::read::lengths::{Length, LengthParser};
use crate::read::number::Number;
use crate::read::role::Role;

/// So many names of other attributes are kept for a message.
const NAMES_KEPT: usize = 12;

pub(super) struct Weights<'a> {
    options: &'a Options,
    /// The first attribute seen that holds lengths.
    chosen: Option<String>,
    parser: LengthParser<'a>,
    lengths: Vec<Length>,
    /// The line of the first edge without a length.
    lacking: Option<usize>,
    /// Set when two attributes could be the length, and they disagree.
    pub(super) rivalry: Option<Error>,
    /// A few of the attributes that hold other numbers.
    pub(super) unknown: IndexSet<String>,
    pub(super) capacity: Option<String>,
    /// How many edges have a number for a label, as a drawing shows a length.
    pub(super) numbered_labels: usize,
}

impl<'a> Weights<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self {
            options,
            chosen: None,
            parser: LengthParser::new(options),
            lengths: Vec::new(),
            lacking: None,
            rivalry: None,
            unknown: IndexSet::new(),
            capacity: None,
            numbered_labels: 0,
        }
    }

    /// Takes in the attributes of the next edge.
    pub(super) fn add<'b>(
        &mut self,
        attributes: impl Iterator<Item = (Role, &'b Attribute<'b>)>,
        line: usize,
    ) -> Result<()> {
        let Options { hops, no_edge, coordinates, weight, .. } = self.options;
        if *hops && no_edge.is_none() || coordinates.is_some() {
            return Ok(());
        }
        let mut candidates = Vec::new();
        for (role, attribute) in attributes {
            let is_it = |wanted: &String| is_wanted(&attribute.name, wanted);
            if weight.as_ref().map_or(role == Role::Length, is_it) {
                candidates.push(attribute);
            } else {
                self.add_other(role, attribute);
            }
        }
        if candidates.iter().any(|candidate| !candidate.is_nested) {
            candidates.retain(|candidate| !candidate.is_nested);
        }
        // `--weight Cost` settles a file that has both `cost` and `Cost`.
        let is_exact = |a: &&Attribute<'_>| weight.as_deref() == Some(&*a.name);
        if candidates.iter().any(is_exact) {
            candidates.retain(is_exact);
        }
        let Some(first) = candidates.first() else {
            self.lacking.get_or_insert(line);
            return Ok(());
        };
        let chosen = self.chosen.get_or_insert_with(|| first.name.to_string());
        let own = candidates.iter().find(|candidate| candidate.name == *chosen);
        let exact = |text: &str| Number::parse(text).map(|number| number.exact());
        let differs = |other: &&&Attribute<'_>| {
            own.is_none_or(|own| {
                own.value != other.value && exact(&own.value) != exact(&other.value)
            })
        };
        if let Some(rival) = candidates.iter().find(differs).filter(|_| self.rivalry.is_none()) {
            let both = [quote(chosen), quote(&rival.name)].join(" and ");
            let cause = format!("both {both} could be the length, and they differ");
            self.rivalry = Some(Error::at(rival.line, cause, "choose one with --weight"));
        }
        if let Some(own) = own.filter(|_| self.rivalry.is_none()) {
            self.lengths.push(self.parser.parse(&own.value, own.line)?);
        }
        Ok(())
    }

    fn add_other(&mut self, role: Role, Attribute { name, value, .. }: &Attribute<'_>) {
        // Once there are lengths, no message will name the others.
        if self.chosen.is_some() {
            return;
        }
        if role == Role::Label {
            self.numbered_labels += usize::from(may_be_length("", value));
        }
        if self.unknown.len() == NAMES_KEPT || self.unknown.contains(&**name) {
            return;
        }
        let is_unknown = match role {
            Role::Capacity if self.capacity.as_deref() == Some(name) => false,
            // An `orbit distance` has no bits.
            Role::Capacity if speaks_of_length(name) => true,
            Role::Capacity => {
                self.capacity.get_or_insert_with(|| name.to_string());
                false
            }
            // On an edge, `lat` may be a latency and `longitud` a length.
            Role::Latitude | Role::Longitude | Role::Label => true,
            Role::Other | Role::Length | Role::X | Role::Y | Role::Z => true,
            Role::Source | Role::Target | Role::Position | Role::Name | Role::Id => false,
            Role::Terminal | Role::Root => false,
        };
        if is_unknown && may_be_length(name, value) {
            self.unknown.insert(name.to_string());
        }
    }

    /// The unit beside the lengths, else the one in their attribute's name.
    pub(super) fn unit_name(&self) -> Option<String> {
        self.parser.unit().map(String::from).or_else(|| unit_in_name(self.chosen.as_ref()?))
    }

    /// The length of every edge, or `None` if no edge has one.
    pub(super) fn take(&mut self, notes: &mut Vec<String>) -> Result<Option<Vec<Length>>> {
        notes.extend(self.parser.note());
        match (&self.chosen, self.lacking, &self.options.weight) {
            (Some(_), None, _) => Ok(Some(std::mem::take(&mut self.lengths))),
            (Some(name), Some(line), _) => Err(Error::at(
                line,
                format!("this edge has no {}, though others do", quote(name)),
                "give it one, or give every edge length 1 with --hops",
            )),
            (None, _, Some(wanted)) if !self.options.hops => {
                let known = quote_all(self.unknown.iter().chain(&self.capacity));
                let mend = match known.as_str() {
                    "" => "leave out --weight: the edges hold no numbers".into(),
                    known => format!("give --weight one of {known}"),
                };
                Err(Error::whole(format!("no edge has the attribute {}", quote(wanted)), mend))
            }
            (None, _, _) => Ok(None),
        }
    }
}
