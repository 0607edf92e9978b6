//! The networks that the benchmarks play, as files that every release can read.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

#[derive(Clone, Copy)]
pub(super) enum Input {
    /// Uniform points in a square.
    Uniform,
    /// Points that each lie on one of a few sites.
    Sites,
    /// Evenly spaced points on a line, in order.
    Line,
    /// A square grid with random lengths.
    GridGraph,
    /// A public instance, by name.
    Tsplib(&'static str),
}

const SIDE: u64 = 1_000_000_000;
const SITES: usize = 20;
const LONGEST_LINK: u64 = 1000;

impl Input {
    pub(super) fn describe(self, size: usize) -> String {
        match self {
            Self::Uniform => format!("{size} uniform points"),
            Self::Sites => format!("{size} points on {SITES} sites"),
            Self::Line => format!("{size} points on a line"),
            Self::GridGraph => format!("a grid graph of {size} vertices"),
            Self::Tsplib(name) => name.to_owned(),
        }
    }

    /// Its file, which is written to `scratch` unless it is public; `None` if it is, and no folder is given.
    pub(super) fn file(
        self,
        size: usize,
        scratch: &Path,
        tsplib: Option<&Path>,
    ) -> Result<Option<PathBuf>> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut point = || [(); 2].map(|()| rng.next_u64() % SIDE);
        let (name, text) = match self {
            Self::Tsplib(name) => {
                return Ok(tsplib.map(|folder| folder.join(format!("{name}.tsp"))));
            }
            Self::Uniform => ("points.tsp", points(size, |_| point())?),
            Self::Line => ("points.tsp", points(size, |i| [1000 * i as u64, 0])?),
            Self::Sites => {
                let sites = [(); SITES].map(|()| point());
                ("points.tsp", points(size, |_| sites[rng.next_u64() as usize % SITES])?)
            }
            Self::GridGraph => ("grid.csv", grid(size, || 1 + rng.next_u64() % LONGEST_LINK)?),
        };
        let path = scratch.join(name);
        std::fs::write(&path, text)?;
        Ok(Some(path))
    }
}

fn points(size: usize, mut place: impl FnMut(usize) -> [u64; 2]) -> Result<String> {
    let mut text =
        format!("TYPE: TSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n");
    for i in 0..size {
        let [x, y] = place(i);
        writeln!(text, "{} {x} {y}", i + 1)?;
    }
    Ok(text + "EOF\n")
}

fn grid(size: usize, mut length: impl FnMut() -> u64) -> Result<String> {
    let (side, mut text) = (size.isqrt(), "source,target,weight\n".to_owned());
    let across = (0..size).filter(|i| (i + 1) % side != 0).map(|i| (i, i + 1));
    let down = (0..size).map(|i| (i, i + side));
    for (u, v) in across.chain(down).filter(|&(_, v)| v < size) {
        writeln!(text, "v{u},v{v},{}", length())?;
    }
    Ok(text)
}
