//! Finds the edge attribute that holds lengths.

use indexmap::IndexSet;

use super::Attribute;
use crate::read::Options;
use crate::read::error::{Error, Result, quote, quote_all};
use crate::read::lengths::Lengths;
use crate::read::names::composed;
use crate::read::number::{Number, is_numeric};
use crate::read::role::Role;

/// Whether `--weight wanted` means this name.
pub(in crate::read) fn is_wanted(name: &str, wanted: &str) -> bool {
    name == wanted || composed(name.trim()).to_lowercase() == composed(wanted.trim()).to_lowercase()
}

pub(super) struct Weights<'a> {
    pub(super) options: &'a Options,
    /// The first attribute seen that holds lengths.
    chosen: Option<String>,
    lengths: Lengths,
    /// The line of the first edge without a length.
    lacking: Option<usize>,
    /// Set when two attributes could be the length, and they disagree.
    pub(super) rivalry: Option<Error>,
    /// A few of the attributes that hold other numbers.
    pub(super) unknown: IndexSet<String>,
    pub(super) capacity: Option<String>,
}

impl<'a> Weights<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        let (lengths, unknown) = Default::default();
        Self {
            options,
            chosen: None,
            lengths,
            lacking: None,
            rivalry: None,
            unknown,
            capacity: None,
        }
    }

    /// Takes in the attributes of the next edge.
    pub(super) fn add<'b>(
        &mut self,
        attributes: impl Iterator<Item = (Role, &'b Attribute<'b>)>,
        line: usize,
    ) -> Result<()> {
        if self.options.hops {
            return Ok(());
        }
        let mut candidates = Vec::new();
        for (role, attribute @ Attribute { name, value, .. }) in attributes {
            let wanted = self.options.weight.as_ref();
            if wanted.map_or(role == Role::Length, |wanted| is_wanted(name, wanted)) {
                candidates.push(attribute);
            } else if role == Role::Capacity {
                self.capacity.get_or_insert_with(|| name.to_string());
            } else if matches!(role, Role::Other | Role::Length | Role::X | Role::Y | Role::Z)
                && self.unknown.len() < 12
                && !self.unknown.contains(&**name)
                && is_numeric(value)
            {
                self.unknown.insert(name.to_string());
            }
        }
        // `--weight Cost` settles a file that has both `cost` and `Cost`.
        let is_exact = |a: &&Attribute<'_>| self.options.weight.as_deref() == Some(&*a.name);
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
        match own.filter(|_| self.rivalry.is_none()) {
            Some(own) => self.lengths.push(Number::length(&own.value, own.line)?, own.line),
            None => Ok(()),
        }
    }

    /// The length of every edge, or `None` if no edge has one.
    pub(super) fn take(&mut self) -> Result<Option<Lengths>> {
        match (&self.chosen, self.lacking, &self.options.weight) {
            (Some(_), None, _) => Ok(Some(std::mem::take(&mut self.lengths))),
            (Some(name), Some(line), _) => Err(Error::at(
                line,
                format!("this edge has no {}, though others do", quote(name)),
                "give it one, or give every edge length 1 with --hops",
            )),
            (None, _, Some(wanted)) => {
                let known = quote_all(self.unknown.iter().chain(&self.capacity));
                let mend = match known.as_str() {
                    "" => "leave out --weight: the edges hold no numbers".into(),
                    known => format!("give --weight one of {known}"),
                };
                Err(Error::whole(format!("no edge has the attribute {}", quote(wanted)), mend))
            }
            (None, _, None) => Ok(None),
        }
    }
}
