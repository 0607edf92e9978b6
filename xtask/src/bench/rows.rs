//! The work that `shapcast` is timed on, one row of the table for each.

use super::inputs::Input;

pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) work: Work,
    /// The points, runs or `m`: in full, and with `--quick`.
    pub(super) sizes: [usize; 2],
    pub(super) role: Role,
}

#[derive(Clone, Copy)]
pub(super) enum Work {
    /// `shapcast run`, with these flags.
    Run(Input, &'static str),
    /// The same, with every agent in one batch.
    Batch,
    LowerBound,
    /// `shapcast verify`, with these flags.
    Sweep(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Compared,
    /// The first release would take hours, or more memory than a machine has.
    NeverCompared,
    /// Too long to run unless it is named.
    OnRequest,
}

const fn row(name: &'static str, work: Work, sizes: [usize; 2], role: Role) -> Row {
    Row { name, work, sizes, role }
}

const FINAL: &str = "--check final";
const NON_EQ_P: &str = "--dynamics non-eq-p --check final";
const SIMPLE_GENERATORS: &str = "--generators uniform,clusters,graph,large,trees,large-trees";

#[rustfmt::skip]
pub(super) const ROWS: &[Row] = {
    use Input::{GridGraph, Line, Sites, Tsplib, Uniform};
    use Role::{Compared, NeverCompared, OnRequest};
    use Work::{Batch, LowerBound, Run, Sweep};
    &[
        row("sweep", Sweep(""), [5_000, 500], Compared),
        row("sweep-simple", Sweep(SIMPLE_GENERATORS), [3_000, 300], Compared),
        row("sweep-rationals", Sweep("--plain-rationals"), [5_000, 500], OnRequest),
        row("uniform", Run(Uniform, FINAL), [100_000, 10_000], Compared),
        row("churn", Run(Uniform, "--churn 0.3 --check final"), [100_000, 10_000], Compared),
        row("million", Run(Uniform, FINAL), [1_000_000, 100_000], OnRequest),
        row("usa13509", Run(Tsplib("usa13509"), FINAL), [13_509, 13_509], Compared),
        row("pla85900", Run(Tsplib("pla85900"), FINAL), [85_900, 85_900], Compared),
        row("line", Run(Line, FINAL), [20_000, 4_000], Compared),
        row("grid-graph", Run(GridGraph, "--order random --check final"), [100_000, 10_000], Compared),
        row("batch", Batch, [1_500, 400], Compared),
        row("batch-large", Batch, [10_000, 2_000], NeverCompared),
        row("sites", Run(Sites, FINAL), [10_000, 2_000], Compared),
        row("sites-large", Run(Sites, FINAL), [100_000, 20_000], NeverCompared),
        row("non-eq-p-small", Run(Uniform, NON_EQ_P), [1_000, 200], Compared),
        row("non-eq-p", Run(Uniform, NON_EQ_P), [10_000, 2_000], Compared),
        row("check-all", Run(Uniform, "--check all"), [1_000, 200], Compared),
        row("reference", Run(Uniform, "--engine reference --check final"), [1_000, 200], Compared),
        row("lowerbound", LowerBound, [20, 10], Compared),
        row("lowerbound-large", LowerBound, [30, 14], NeverCompared),
    ]
};
