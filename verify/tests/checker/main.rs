//! The checker: on the cases, against the engine, and on traces that lie.

mod cases;
mod engine;
mod free;
mod lies;
mod links;

use shapcast_verify::Summary;
use shapcast_verify::dynamics::Scenario;

fn case(name: &str) -> Scenario {
    let path = format!("{}/../cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scenario::from_json(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// The checks that failed, each once, in order.
fn failed(summary: &Summary) -> Vec<&str> {
    let mut ids = Vec::new();
    for id in summary.findings().iter().map(|finding| finding.check()) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    ids
}
