//! One id in two spellings, as a writer makes it when a column of integers becomes one of floats.

use std::collections::HashMap;

use crate::Vertex;
use crate::read::error::quote;
use crate::read::instance::Edge;
use crate::read::number::{integer, is_digits};

/// Whether a writer of floats could have made this of an integer. `1.000` may be a thousand, and
/// `007` is a name of its own.
fn is_float_spelling(id: &str) -> bool {
    id.contains(['e', 'E']) || id.split_once(['.', ',']).is_some_and(|(_, zeros)| zeros.len() != 3)
}

fn value(id: &str) -> Option<i128> {
    if id.contains(',') { integer(&id.replace(',', ".")) } else { integer(id) }
}

fn note(one: &str, other: &str) -> String {
    format!(
        "{} and {} are one number, and so one vertex, as are any like them",
        quote(one),
        quote(other)
    )
}

/// Joins the ends of edges that spell one integer, such as `1e+05` and `100000`.
pub(super) fn merge(ids: &mut Vec<String>, edges: &mut [Edge], notes: &mut Vec<String>) {
    if !ids.iter().any(|id| is_float_spelling(id) && value(id).is_some()) {
        return;
    }
    // Beside `1.1`, `1.0` is a name; so is `1e5` beside `1f5`.
    let has_decimals =
        ids.iter().any(|id| value(id).is_none() && id.contains('.') && is_decimal(id));
    let has_words = ids.iter().any(|id| value(id).is_none());
    let shared_value = |id: &str| {
        let is_plain =
            !id.contains(['.', ',', 'e', 'E']) && (id == "0" || !id.starts_with(['0', '+']));
        let is_sure = if id.contains('+') {
            true
        } else if id.contains(['e', 'E']) {
            !has_words
        } else {
            !has_decimals
        };
        value(id).filter(|_| is_plain || is_float_spelling(id) && is_sure)
    };
    let (mut kept, mut by_value, mut first_note) = (Vec::<String>::new(), HashMap::new(), None);
    let mut places = Vec::with_capacity(ids.len());
    for id in ids.drain(..) {
        let fresh = kept.len();
        let place =
            shared_value(&id).map_or(fresh, |value| *by_value.entry(value).or_insert(fresh));
        places.push(Vertex::new(place));
        if place == fresh {
            kept.push(id);
            continue;
        }
        first_note.get_or_insert_with(|| note(&kept[place], &id));
        if !is_float_spelling(&id) {
            kept[place] = id;
        }
    }
    *ids = kept;
    notes.extend(first_note);
    edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| places[end.index()]));
}

fn is_decimal(id: &str) -> bool {
    id.split('.').all(is_digits)
}

/// Gives each id that no node has the node whose id is the same integer, if there is just one.
pub(super) fn resolve(ids: &[String], nodes: &mut [Option<Vertex>], notes: &mut Vec<String>) {
    if nodes.iter().all(Option::is_some) {
        return;
    }
    let mut by_value = HashMap::new();
    for (place, id) in ids.iter().enumerate().filter(|(place, _)| nodes[*place].is_some()) {
        if let Some(value) = value(id) {
            by_value.entry(value).and_modify(|only| *only = None).or_insert(Some(place));
        }
    }
    let mut first_note = None;
    for (place, id) in ids.iter().enumerate() {
        if nodes[place].is_none()
            && let Some(&Some(twin)) = value(id).and_then(|value| by_value.get(&value))
        {
            nodes[place] = nodes[twin];
            first_note.get_or_insert_with(|| note(&ids[twin], id));
        }
    }
    notes.extend(first_note);
}
