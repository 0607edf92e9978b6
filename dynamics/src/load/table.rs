//! Epochs from a table with the columns epoch, event, vertex and agents.

use std::cell::LazyCell;
use std::collections::HashMap;

use shapcast_metric::read::Source;
use shapcast_metric::{Network, Rational, Vertex};
use unicode_normalization::UnicodeNormalization;

use super::Error;
use crate::{Epoch, Group, Scenario};

const COLUMNS: [&[&str]; 4] = [
    &["epoch", "time", "step", "round"],
    &["event", "action"],
    &["vertex", "node", "at"],
    &["agents", "count"],
];
const MOST_ROWS: usize = 4_000_000;

/// A cause and its mend.
type Fault = (String, String);

struct Row {
    epoch: u64,
    departs: bool,
    at: Vertex,
    agents: u64,
    line: usize,
}

/// Reads the table, and makes its epochs into a scenario with `play`.
pub(super) fn read(
    source: &Source,
    network: &Network,
    note: &mut dyn FnMut(&str),
    play: impl FnOnce(Vec<Epoch>) -> Result<Scenario, crate::Error>,
) -> Result<Scenario, Error> {
    let mut rows = rows(source, network, note)?;
    if rows.is_empty() {
        return Err(Error::at(source.name(), "the table has no rows; add an arrival"));
    }
    rows.sort_by_key(|row| (row.epoch, row.departs));
    let batches = || rows.chunk_by(|a, b| a.epoch == b.epoch);
    if batches().zip(1..).any(|(batch, number)| batch[0].epoch != number) {
        note("the table's epochs are played in rising order, and numbered from 1 in the output");
    }
    let add = |epoch: Epoch, row: &Row| {
        let group = Group::new(row.at, row.agents);
        if row.departs { epoch.depart(group) } else { epoch.arrive(group) }
    };
    play(batches().map(|batch| batch.iter().fold(Epoch::new(), add)).collect()).map_err(|error| {
        // The scenario gives a place such as `epochs[3].depart[0]`; the user needs the line.
        let mut numbers = error.place().split(['[', ']']).filter_map(|part| part.parse().ok());
        let departs = error.place().contains("depart");
        let batch = numbers.next().and_then(|epoch| batches().nth(epoch)).unwrap_or_default();
        let row =
            numbers.next().and_then(|i| batch.iter().filter(|row| row.departs == departs).nth(i));
        match (row, error.to_string().strip_prefix(error.place())) {
            (Some(row), Some(cause)) => Error(format!("{}:{}{cause}", source.name(), row.line)),
            _ => error.into(),
        }
    })
}

fn rows(source: &Source, network: &Network, note: &mut dyn FnMut(&str)) -> Result<Vec<Row>, Error> {
    // The table may store an accent as two characters where the network has one, or the reverse.
    let composed = |name: &str| name.nfc().collect::<String>();
    let by_composed = LazyCell::new(|| -> HashMap<_, _> {
        Vertex::all(network.names().len()).map(|v| (composed(network.name(v)), v)).collect()
    });
    let vertex = |name: &str| {
        let known = network.vertex(name).or_else(|| by_composed.get(&composed(name)).copied());
        known.map_or_else(|| network.find(name), Ok)
    };
    let mut rows = Vec::new();
    let notes = source.rows(&COLUMNS, 3, |line, cells| {
        if rows.len() == MOST_ROWS {
            return Err((
                format!("the table is past the limit of {MOST_ROWS} rows"),
                "split it".into(),
            ));
        }
        rows.push(Row {
            epoch: whole(cells[0], "epoch")?,
            departs: departs(cells[1])?,
            at: vertex(cells[2]).map_err(|error| (error.to_string(), "correct the row".into()))?,
            agents: if cells[3].is_empty() { 1 } else { whole(cells[3], "number of agents")? },
            line,
        });
        Ok(())
    })?;
    notes.iter().for_each(|text| note(&format!("{}: {text}", source.name())));
    Ok(rows)
}

fn departs(event: &str) -> Result<bool, Fault> {
    match event.to_lowercase().as_str() {
        "arrive" | "arrives" | "arrival" | "join" => Ok(false),
        "depart" | "departs" | "departure" | "leave" => Ok(true),
        _ => Err((format!("{event:?} is not an event"), "write arrive or depart".into())),
    }
}

/// Takes `12`, and a spreadsheet's `12.0` or `1E+06`, but not `1.000`, which may be a thousand.
fn whole(cell: &str, what: &str) -> Result<u64, Fault> {
    let is_grouped = cell
        .rsplit_once(['.', ','])
        .is_some_and(|(_, last)| last.len() == 3 && last.bytes().all(|byte| byte.is_ascii_digit()));
    let number = cell.replace(',', ".").parse::<Rational>().ok().filter(|_| !is_grouped);
    number.and_then(|number| number.to_integer()?.try_into().ok()).ok_or_else(|| {
        let shown: String = cell.chars().take(60).collect();
        let cause = format!("the {what} {shown:?} is not a plain whole number");
        (cause, "write digits alone, with no mark for thousands".into())
    })
}
