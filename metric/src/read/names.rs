//! Vertex names in the order they were met.

use std::borrow::Cow;
use std::hash::BuildHasher;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::error::{Result, quote};
use super::limits::VERTICES;
use super::number::integer;
use crate::Vertex;

/// A set of names. An accent is the same whether it is one character or two, as macOS stores it;
/// such a name keeps its first spelling.
#[derive(Default)]
pub(super) struct Names {
    composed: IndexSet<Box<str>>,
    spellings: Vec<(usize, String)>,
}

pub(super) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

impl Names {
    /// The vertex with this name, and whether it is new.
    pub(super) fn add(&mut self, name: &str, line: usize) -> Result<(Vertex, bool)> {
        if let Some(known) = self.find(name) {
            return Ok((known, false));
        }
        VERTICES.check(self.len() + 1, line)?;
        let key = composed(name);
        if key != name {
            self.spellings.push((self.len(), name.to_owned()));
        }
        Ok((Vertex::new(self.composed.insert_full(key.into()).0), true))
    }

    pub(super) fn find(&self, name: &str) -> Option<Vertex> {
        self.composed.get_index_of(&*composed(name)).map(Vertex::new)
    }

    pub(super) fn len(&self) -> usize {
        self.composed.len()
    }

    pub(super) fn into_vec(self) -> Vec<String> {
        let mut names: Vec<String> = self.composed.into_iter().map(String::from).collect();
        for (index, spelling) in self.spellings {
            names[index] = spelling;
        }
        names
    }
}

/// A note on names that differ only in case, in blanks or in the spelling of a number.
pub(super) fn lookalikes(names: &[String]) -> Option<String> {
    let key = |name: &str| match integer(name) {
        Some(value) => value.to_string(),
        None => name.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect(),
    };
    let hash = |(index, name): (usize, &String)| (FxBuildHasher.hash_one(key(name)), index);
    let mut hashed: Vec<_> = names.iter().enumerate().map(hash).collect();
    hashed.sort_unstable();
    let pairs = hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    let pairs = pairs.map(|pair| [pair[0].1, pair[1].1]);
    let first = pairs.filter(|&[a, b]| key(&names[a]) == key(&names[b])).min()?;
    let [one, other] = first.map(|index| quote(&names[index]));
    Some(format!("{one} and {other} are two vertices; if they are one, spell them alike"))
}

/// Makes labels into names. Each label that is repeated gets its vertex's id in brackets, and
/// its place in the file too if that is not enough.
pub(super) fn distinct(
    mut labels: Vec<String>,
    id: impl Fn(usize) -> String,
    notes: &mut Vec<String>,
) -> Vec<String> {
    let mut taken = IndexSet::with_capacity(labels.len());
    let mut repeated = IndexSet::new();
    for label in &labels {
        let key = Box::<str>::from(composed(label));
        if let Some(key) = taken.replace(key) {
            repeated.insert(key);
        }
    }
    let mut renamed = Vec::new();
    for (index, label) in labels.iter_mut().enumerate() {
        if repeated.contains(&*composed(label)) {
            *label += &format!(" ({})", id(index));
            while !taken.insert(composed(label).into()) {
                *label += &format!(" ({})", index + 1);
            }
            renamed.push(index);
        }
    }
    if let Some(&first) = renamed.first() {
        notes.push(format!(
            "{} vertices have a label that another has too; they stay distinct, named like {}",
            renamed.len(),
            quote(&labels[first])
        ));
    }
    labels
}
