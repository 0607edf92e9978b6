//! Instance files, schedules, `info`, the writers and the schemas, as scripts see them.

#[path = "../common/mod.rs"]
mod common;
mod inputs;
mod limits;
mod public_data;
mod samples;
mod schemas;
#[cfg(unix)]
mod slurm;
mod writers;

use common::Scratch;

/// A path from `r` through `a` and `b` to `c`.
const ROADS: &str = "from,to,km\nr,a,10\na,b,3.5\nb,c,1\n";

fn with_roads() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("roads.csv", ROADS);
    scratch
}

/// One column of a CSV text, by its name.
#[track_caller]
fn column(text: &str, name: &str) -> Vec<String> {
    let mut table = csv::Reader::from_reader(text.as_bytes());
    let index = table.headers().unwrap().iter().position(|header| header == name).unwrap();
    table.records().map(|row| row.unwrap()[index].to_owned()).collect()
}
