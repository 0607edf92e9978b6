//! The checker's own duals, against which it judges the duals crate, and Lemma 5.

use shapcast_duals::{Duals, Level};
use shapcast_dynamics::Rules;
use shapcast_metric::{Rational, Ticks};

use super::Check;
use super::ledger::{Fault, Ledger};
use super::world::World;

/// A level `j` and a centre.
pub(super) type Cut = (i32, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Cuts {
    /// By level, from 1: distances are whole, so every lower level is the same partition as level 1.
    levels: Vec<Partition>,
    /// In a sparse world, the distance from each vertex to the nearest other.
    gaps: Vec<Ticks>,
    library: Option<Duals>,
    /// The least distance above zero and the greatest, among the first so many vertices.
    extent: Option<(Ticks, Ticks)>,
    measured: usize,
}

#[derive(Clone, Debug, Default)]
struct Partition {
    centre_of: Vec<u32>,
    centres: Vec<u32>,
    judged: usize,
}

impl Cuts {
    /// The cut that an edge of this length above `x` charges.
    pub(super) fn charged(&mut self, world: &mut World, x: usize, length: Ticks) -> Option<Cut> {
        let j = length.checked_ilog2()? as i32 - 2;
        Some((j, self.level(world, j.max(1) as usize).centre_of[x] as usize))
    }

    fn level(&mut self, world: &mut World, j: usize) -> &mut Partition {
        if self.levels.len() <= j {
            self.levels.resize(j + 1, Partition::default());
        }
        let (n, radius) = (world.len(), 1 << (j - 1));
        if self.levels[j].centre_of.len() < n && !world.is_dense() {
            self.levels[j] = self.by_claims(world, radius);
        }
        let partition = &mut self.levels[j];
        for x in partition.centre_of.len()..n {
            let near = partition
                .centres
                .iter()
                .map(|&centre| (world.distance(x, centre as usize), centre));
            partition.push(near.filter(|near| near.0 < radius).min().map(|near| near.1));
        }
        partition
    }

    /// The greedy pass without looking at all pairs: each centre offers itself to the vertices near it.
    fn by_claims(&mut self, world: &mut World, radius: Ticks) -> Partition {
        if self.gaps.len() < world.len() {
            self.gaps = vec![Ticks::MAX; world.len()];
            for (x, gap) in self.gaps.iter_mut().enumerate() {
                world.search(x, Ticks::MAX, |_, distance| {
                    *gap = distance;
                    distance
                });
            }
        }
        let (mut partition, mut offers) = (Partition::default(), vec![(radius, 0); world.len()]);
        for x in 0..world.len() {
            let taken = (offers[x].0 < radius).then_some(offers[x].1);
            partition.push(taken);
            if taken.is_none() && self.gaps[x] < radius {
                world.search(x, radius, |y, distance| {
                    offers[y] = offers[y].min((distance, x as u32));
                    radius
                });
            }
        }
        partition
    }

    /// Checks `duals` and `lemma-5` on what was revealed since last time: in a dense world at every level
    /// that is not trivial, and otherwise at those that were charged.
    pub(super) fn check(&mut self, world: &mut World, ledger: &mut Ledger, rules: Rules) {
        let mut library = self.library.take().unwrap_or_else(|| {
            let metric = world.network.metric().clone();
            if world.is_dense() { Duals::new(metric) } else { Duals::indexed(metric) }
        });
        for &v in &world.vertices[library.revealed().len()..] {
            library.reveal(v);
        }
        let mst = world.mst();
        for j in self.levels_to_check(world) {
            let partition = self.level(world, j);
            let fresh = std::mem::replace(&mut partition.judged, world.len())..world.len();
            ledger.report(
                Check::Duals,
                fresh.into_iter().find_map(|x| partition.judge(world, &mut library, j, x)),
            );
            check_lemma_5(world, ledger, rules, mst, j, partition.centres.len() as u128);
        }
        self.library = world.is_dense().then_some(library);
    }

    fn levels_to_check(&mut self, world: &World) -> Vec<usize> {
        if !world.is_dense() {
            return (0..self.levels.len())
                .filter(|&j| !self.levels[j].centres.is_empty())
                .collect();
        }
        let rows = (self.measured..world.len()).filter_map(|x| world.row(x));
        for &distance in rows.flatten().filter(|&&distance| distance > 0) {
            let (least, most) = self.extent.unwrap_or((distance, distance));
            self.extent = Some((least.min(distance), most.max(distance)));
        }
        self.measured = world.len();
        // Up to the first of these no two distinct places share a cut; from the last on, all do.
        let span = |(least, most): (Ticks, Ticks)| {
            least.ilog2() as usize + 1..=(most.ilog2() as usize + 2).min(64)
        };
        self.extent.into_iter().flat_map(span).collect()
    }

    /// Checks that the duals crate certifies the corrected bound of Lemma 5, at each level judged so far.
    pub(super) fn check_bounds(&mut self, world: &World, ledger: &mut Ledger) {
        let Some(library) = &mut self.library else { return };
        for (j, partition) in
            self.levels.iter().enumerate().filter(|(_, level)| level.judged == world.len())
        {
            let k = partition.centres.len() as i128;
            let (own, given) = (
                Rational::new(if k < 2 { 0 } else { k << j }, 4),
                library.lower_bound(Level::new(j as i16)),
            );
            ledger.test(Check::Duals, own == given, || {
                let comparison = world.compare("bound certified, and k * 2^(j-2)", given, "=", own);
                Fault(format!("the duals certify a wrong bound at level {j}"), vec![comparison])
            });
        }
    }
}

impl Partition {
    fn push(&mut self, centre: Option<u32>) {
        let x = self.centre_of.len() as u32;
        self.centres.extend(centre.is_none().then_some(x));
        self.centre_of.push(centre.unwrap_or(x));
    }

    /// What is wrong with the cut that holds `x`, as against the earlier vertices.
    fn judge(&self, world: &World, library: &mut Duals, j: usize, x: usize) -> Option<Fault> {
        let centre = self.centre_of[x] as usize;
        let given = library.cut(Level::new(j as i16), world.vertices[x]).map(|cut| cut.centre());
        if given != Some(world.vertices[centre]) {
            let given = given.map_or("no cut".into(), |v| world.name_of(v));
            let (name, centre) = (world.name(x), world.name(centre));
            return Some(
                format!("at level {j} the duals put {name} with {given}, not with {centre}").into(),
            );
        }
        // The greedy rule itself keeps centres apart. The diameter rests on the triangle inequality too.
        let row = &world.row(x)?[..x];
        let y = (0..x)
            .find(|&y| u128::from(row[y]) >> j != 0 && self.centre_of[y] as usize == centre)?;
        let message = format!("{} and {} share a cut at level {j}", world.name(x), world.name(y));
        Some(Fault(
            message,
            vec![world.compare("their distance, and 2^j", row[y], "<", 1u128 << j)],
        ))
    }
}

pub(super) fn check_lemma_5(
    world: &World,
    ledger: &mut Ledger,
    rules: Rules,
    mst: u128,
    j: usize,
    k: u128,
) {
    if k < 2 {
        return;
    }
    let (quarters, formula) = match rules {
        Rules::Paper => ((2 * (k - 1)) << j, "MST, and 2^(j-1) * (k-1)"),
        _ => (k << j, "MST, and k * 2^(j-2)"),
    };
    ledger.measure(Check::Lemma5, quarters as f64, 4.0 * mst as f64);
    ledger.test(Check::Lemma5, 4 * mst >= quarters, || {
        let comparison = world.compare(formula, mst, ">=", Rational::new(quarters as i128, 4));
        Fault(format!("level j = {j} has k = {k} cuts"), vec![comparison])
    });
}
