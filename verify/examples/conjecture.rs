//! Tests a guess with a statement, a generator and a choice rule of its own:
//! "an equilibrium of EQ-P never costs more than 1.25 times the MST".
//!
//! Run it with `cargo run --release -p shapcast-verify --example conjecture`.

#![allow(clippy::print_stdout, reason = "this is a program")]

use shapcast_metric::{Geometry, Network, Points, Rational, Vertex};
use shapcast_verify::State;
use shapcast_verify::dynamics::{Decision, Epoch, Record, Scenario};
use shapcast_verify::sweep::{Dice, Statement, Sweep, Verdict};

/// The statement sees each record with the checker's own tree, and compares exactly.
#[derive(Clone)]
struct Cheap;

impl Statement for Cheap {
    const ID: &str = "cheap";
    const WORDS: &str = "An equilibrium costs at most 1.25 times the MST.";

    fn when(&self, record: &Record) -> bool {
        matches!(record, Record::Settled { .. })
    }

    fn test(&mut self, _: &Record, state: &State<'_>) -> Verdict {
        let bound = Rational::new(5, 4) * state.mst().into();
        Verdict::at_most("the cost, and 1.25 MST", state.cost().into(), bound)
    }

    /// Until they settle, two neighbours each pay for a long edge.
    fn broken_example(&self) -> Scenario {
        let json = r#"{"version": 1, "root": "r", "metric": {"edges": [["r", "a", 9], ["a", "b", 1]]},
                       "epochs": [{"arrive": ["a", "b"]}]}"#;
        Scenario::from_json(json).expect("the scenario is well formed")
    }
}

/// The generator draws from the run's dice alone: homes along a street, one arrival at a time.
fn street(dice: &mut Dice) -> Scenario {
    let count = 5 + dice.below(15);
    let places = (0..count).map(|_| [dice.between(0..=1000) as i64, dice.between(0..=50) as i64]);
    let points = Points::from_ticks(Geometry::Euclidean, places).expect("the points are small");
    let names = (0..count).map(|i| format!("home{i}")).collect();
    let network = Network::from_points(names, points).expect("the names are distinct");
    let epochs = Vertex::all(count).skip(1).map(|v| Epoch::new().arrive(v)).collect();
    Scenario::new(network, Vertex::new(0), epochs).expect("every vertex exists")
}

/// The choice rule takes the longest new edge that the paper allows.
fn longest(decision: &Decision<'_>) -> usize {
    decision.candidates().len() - 1
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sweep = Sweep::new(0)
        .with_runs(2000)
        .with_statement(Cheap)?
        .with_generator("street", 100, street)
        .with_only(&["street", "uniform", "slack"])?
        .with_chooser("longest", longest);
    let report = sweep.run();
    println!("{report}");

    let witnesses = report.findings().iter().filter_map(|failure| failure.witness());
    match witnesses.min_by_key(|witness| witness.vertices()) {
        Some(witness) => println!("{}\n{}", witness.finding(), witness.to_json()),
        None => println!("the guess survived"),
    }
    Ok(())
}
