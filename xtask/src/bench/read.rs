//! How the time and memory to read a file grow with its size.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use shapcast_metric::read::{Options, Source};

use super::{Bench, Measure};

/// The vertices of the smaller file. A matrix gets as many entries.
const SMALL: usize = 100_000;
/// Sorting and cache misses add to a linear cost; a quadratic one would give 100.
const MOST_GROWTH: f64 = 15.0;

type Generator = fn(&mut dyn Write, usize) -> io::Result<usize>;

pub(super) fn run(bench: &Bench) -> Result<()> {
    let formats: [(&str, Generator); 13] = [
        ("TSPLIB points", tsplib),
        ("SteinLib", stp),
        ("GML", gml),
        ("GraphML", graphml),
        ("node-link JSON", node_link),
        ("DIMACS", dimacs),
        ("Matrix Market", matrix_market),
        ("Pajek", pajek),
        ("SNDlib", sndlib),
        ("TNTP", tntp),
        ("an edge table", edge_table),
        ("a point table", point_table),
        ("a matrix table", matrix_table),
    ];
    for (format, generate) in formats {
        let path = bench.scratch.path().join("read");
        let (small_bytes, small) = measure(&path, generate, SMALL)?;
        let (large_bytes, large) = measure(&path, generate, 10 * SMALL)?;
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        let size = large_bytes / small_bytes;
        bench.row(
            &format!(
                "Reading {format}, {:.0} MB against {:.1} MB",
                large_bytes / 1e6,
                small_bytes / 1e6
            ),
            &format!("{large}: {size:.1}× the file, {time:.1}× the time, {memory:.1}× the memory"),
            Some(("about 10×, at most 15×", time.max(memory) <= MOST_GROWTH)),
        );
    }
    Ok(())
}

/// The size of a generated file, and the quickest of three readings of it.
fn measure(path: &Path, generate: Generator, size: usize) -> Result<(f64, Measure)> {
    let mut file = BufWriter::new(File::create(path)?);
    let vertices = generate(&mut file, size)?;
    let bytes = file.into_inner()?.metadata()?.len();
    let read = || -> Result<Measure> {
        let mut measure =
            Measure::of(Command::new(std::env::current_exe()?).arg("bench-read").arg(path))?;
        let (count, seconds): (usize, f64) = serde_json::from_str(&measure.stdout)?;
        ensure!(count == vertices, "a generated file of {vertices} vertices was read as {count}");
        measure.seconds = seconds;
        Ok(measure)
    };
    let mut best = read()?;
    for again in [read()?, read()?] {
        best = if again.seconds < best.seconds { again } else { best };
    }
    Ok((bytes as f64, best))
}

/// Reads one file, and prints its number of vertices and the seconds that took.
pub(crate) fn job(path: &Path) -> Result<()> {
    let (start, options) = (Instant::now(), Options::new());
    let instance = Source::open(path, &options)?.instance(&options)?;
    say!("[{}, {}]", instance.names().len(), start.elapsed().as_secs_f64());
    Ok(())
}

/// A number below a million that looks unrelated to its neighbours.
fn scatter(index: usize) -> u64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) % 1_000_000
}

/// A random tree on the vertices 1 to `count`, with lengths.
fn edges(count: usize) -> impl Iterator<Item = (usize, usize, u64)> {
    (2..=count).map(|v| (v, 1 + scatter(2 * v) as usize % (v - 1), 1 + scatter(2 * v + 1) % 999))
}

fn points(out: &mut dyn Write, count: usize, gap: char) -> io::Result<usize> {
    (1..=count)
        .try_for_each(|v| writeln!(out, "{v}{gap}{}{gap}{}", scatter(2 * v), scatter(2 * v + 1)))?;
    Ok(count)
}

fn triples(out: &mut dyn Write, count: usize, opening: &str) -> io::Result<usize> {
    edges(count).try_for_each(|(u, v, length)| writeln!(out, "{opening}{u} {v} {length}"))?;
    Ok(count)
}

fn tsplib(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION")?;
    points(out, count, ' ')
}

fn point_table(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "name,x,y")?;
    points(out, count, ',')
}

fn stp(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "SECTION Graph\nNodes {count}\nEdges {}", count - 1)?;
    triples(out, count, "E ")?;
    writeln!(out, "END\nEOF").map(|()| count)
}

fn gml(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "graph [")?;
    (1..=count).try_for_each(|v| writeln!(out, "node [ id {v} label \"v{v}\" ]"))?;
    edges(count)
        .try_for_each(|(u, v, c)| writeln!(out, "edge [ source {u} target {v} weight {c} ]"))?;
    writeln!(out, "]").map(|()| count)
}

fn graphml(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "<graphml><key id='w' for='edge' attr.name='weight'/><graph>")?;
    (1..=count).try_for_each(|v| writeln!(out, "<node id='{v}'/>"))?;
    for (u, v, length) in edges(count) {
        writeln!(out, "<edge source='{u}' target='{v}'><data key='w'>{length}</data></edge>")?;
    }
    writeln!(out, "</graph></graphml>").map(|()| count)
}

fn node_link(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    write!(out, r#"{{"nodes": [{{"id": 1}}"#)?;
    (2..=count).try_for_each(|v| write!(out, r#", {{"id": {v}}}"#))?;
    write!(out, r#"], "edges": ["#)?;
    for (u, v, length) in edges(count) {
        let comma = if u > 2 { ", " } else { "" };
        write!(out, r#"{comma}{{"source": {u}, "target": {v}, "weight": {length}}}"#)?;
    }
    writeln!(out, "]}}").map(|()| count)
}

fn dimacs(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "p edge {count} {}", count - 1)?;
    triples(out, count, "e ")
}

fn matrix_market(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate real symmetric\n{count} {count} {}",
        count - 1
    )?;
    triples(out, count, "")
}

fn pajek(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "*Vertices {count}\n*Edges")?;
    triples(out, count, "")
}

fn sndlib(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "NODES (")?;
    points(out, count, ' ')?;
    writeln!(out, ")\nLINKS (")?;
    edges(count).try_for_each(|(u, v, _)| writeln!(out, "L{u} ( {u} {v} ) 0 0 0 0 ( )"))?;
    writeln!(out, ")").map(|()| count)
}

fn tntp(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "<NUMBER OF LINKS> {}", count - 1)?;
    edges(count).try_for_each(|(u, v, length)| writeln!(out, "{u} {v} 900 {length} ;"))?;
    Ok(count)
}

fn edge_table(out: &mut dyn Write, count: usize) -> io::Result<usize> {
    writeln!(out, "source,target,length")?;
    edges(count).try_for_each(|(u, v, length)| writeln!(out, "v{u},v{v},{length}.5"))?;
    Ok(count)
}

fn matrix_table(out: &mut dyn Write, entries: usize) -> io::Result<usize> {
    let count = entries.isqrt();
    for u in 0..count {
        let row: Vec<_> = (0..count).map(|v| scatter(u).abs_diff(scatter(v)).to_string()).collect();
        writeln!(out, "{}", row.join(","))?;
    }
    Ok(count)
}
