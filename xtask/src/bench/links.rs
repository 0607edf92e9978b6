//! A large grid, played on its own links.

use std::fmt::Write;

use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Bench;

/// The least side of a square with 100,000 vertices.
const SIDE: u64 = 317;
const AGENTS: usize = 1000;

pub(super) fn run(bench: &Bench) -> Result<()> {
    let path = bench.scratch.path().join("grid.gr");
    for (longest, lengths) in [(1000, "random lengths"), (1, "equal lengths")] {
        std::fs::write(&path, grid(longest)?)?;
        let file = path.to_string_lossy();
        let measure = bench.shapcast(["run", &file, "--sharing", "links", "--json"])?;
        let result: serde_json::Value = serde_json::from_str(&measure.stdout)?;
        ensure!(result["equilibrium"] == true, "the grid with {lengths} ends in no equilibrium");
        let work = format!("{AGENTS} agents under EQ-P on the links of a grid with {lengths}");
        bench.row(&work, &format!("{measure}, {} moves", result["moves"]), None);
    }
    Ok(())
}

/// The grid as a SteinLib file. Its first terminal is the root.
fn grid(longest: u64) -> Result<String> {
    let (mut rng, count) = (Xoshiro256PlusPlus::seed_from_u64(1), SIDE * SIDE);
    let across = (1..=count).filter(|v| v % SIDE != 0).map(|v| (v, v + 1));
    let down = (1..=count - SIDE).map(|v| (v, v + SIDE));
    let mut text = format!("SECTION Graph\nNodes {count}\nEdges {}\n", 2 * (count - SIDE));
    for (u, v) in across.chain(down) {
        writeln!(text, "E {u} {v} {}", 1 + rng.next_u64() % longest)?;
    }
    let mut terminals = Vec::new();
    while terminals.len() <= AGENTS {
        let v = 1 + rng.next_u64() % count;
        if !terminals.contains(&v) {
            terminals.push(v);
        }
    }
    writeln!(text, "END\nSECTION Terminals\nTerminals {}", terminals.len())?;
    terminals.iter().try_for_each(|v| writeln!(text, "T {v}"))?;
    Ok(text + "END\nEOF\n")
}
