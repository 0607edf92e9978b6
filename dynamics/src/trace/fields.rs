//! The fields that a trace defines. One of these in the wrong place is refused, since it would be a claim
//! that nobody judges. Any other field is passed over, so that other producers can add theirs.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;

const DEFINED: &[&str] = &[
    "type",
    "version",
    "dynamics",
    "rules",
    "choice",
    "seed",
    "lowerbound",
    "root",
    "metric",
    "start",
    "epoch",
    "groups",
    "group",
    "step",
    "vertex",
    "to",
    "rehang",
    "cost",
    "at",
    "agents",
    "first",
    "parent",
    "path",
];

/// The fields of an object that its type has no slot for.
pub(super) type Others = BTreeMap<String, IgnoredAny>;

/// Refuses a defined field that `place` does not take. `slots` says which of its slots are filled.
pub(super) fn require_only(
    place: &str,
    allowed: &[&str],
    slots: &[(&str, bool)],
    others: &Others,
) -> Result<(), String> {
    let filled = slots.iter().filter(|(_, is_filled)| *is_filled).map(|&(name, _)| name);
    let mut present = filled.chain(others.keys().map(String::as_str));
    match present.find(|name| !allowed.contains(name) && DEFINED.contains(name)) {
        Some(name) => Err(format!(
            "the field `{name}` does not belong in {place}; remove it, or give it a name of your own"
        )),
        None => Ok(()),
    }
}
