//! A rulebook of your own, "the largest gain first", with a trace, a sweep and a search for its worst game.
//!
//! Run it with `cargo run --release -p shapcast-verify --example largest_gain`.

#![allow(clippy::print_stdout, reason = "this is a program")]

use std::cmp::Reverse;

use shapcast_verify::dynamics::trace::{Header, Writer};
use shapcast_verify::dynamics::{Decision, Options, Rules};
use shapcast_verify::sweep::Sweep;
use shapcast_verify::worst::Search;

/// Under the free rules the candidates are all the improving moves. Of equal gains it takes the first.
fn largest_gain(decision: &Decision<'_>) -> usize {
    let gains = decision.candidates().iter().map(|candidate| decision.gain(candidate));
    gains.enumerate().min_by_key(|(_, gain)| Reverse(gain.clone())).map_or(0, |(index, _)| index)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sweep = Sweep::new(0).with_rules(Rules::Free).with_runs(1000);
    let report = sweep.with_chooser("largest gain", largest_gain).run();
    println!("{} moves checked, {} findings", report.total().moves(), report.findings().len());

    let search = Search::new(6)?.with_rules(Rules::Free).with_budget(100_000);
    let find = search.with_chooser(largest_gain).run()?;
    println!("the worst game found on 6 vertices costs {:.4} times its MST", find.ratio().to_f64());

    let options = Options::default().with_rules(Rules::Free);
    let mut trace = Writer::new(std::io::stdout(), &Header::of(find.scenario(), options))?;
    let mut run = find.scenario().play(options);
    while let Some(record) = run.next_with(&mut largest_gain) {
        trace.write(&record?)?;
    }
    Ok(())
}
