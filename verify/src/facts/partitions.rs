//! The checker's own duals: one greedy partition of the revealed vertices for each level.

use shapcast_metric::Ticks;

use super::revealed::Revealed;

/// No two vertices are 2^63 apart, so every higher level is one cut.
const TOP_LEVEL: usize = 64;

/// The vertices of one centre, at one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut {
    pub(crate) level: i32,
    pub(crate) centre: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Partitions {
    /// By level, from 1: distances are whole, so every lower level is the same partition as level 1.
    levels: Vec<Partition>,
    /// Without a table, the distance from each vertex to the nearest other.
    gaps: Vec<Ticks>,
    /// The least distance above zero and the greatest, among the first `measured` vertices.
    extent: Option<(Ticks, Ticks)>,
    measured: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    pub(crate) centre_of: Vec<u32>,
    pub(crate) centres: Vec<u32>,
}

impl Partitions {
    /// The cut that an edge of this length above `x` charges.
    #[inline]
    pub(crate) fn charged(
        &mut self,
        revealed: &mut Revealed,
        x: usize,
        length: Ticks,
    ) -> Option<Cut> {
        let level = length.checked_ilog2()? as i32 - 2;
        Some(Cut { level, centre: self.level(revealed, level.max(1) as usize).centre_of[x] })
    }

    /// Level `j`, for `j` from 1, over all that is revealed.
    #[inline]
    pub(crate) fn level(&mut self, revealed: &mut Revealed, j: usize) -> &Partition {
        if self.levels.get(j).is_none_or(|level| level.centre_of.len() != revealed.len()) {
            self.update(revealed, j);
        }
        &self.levels[j]
    }

    fn update(&mut self, revealed: &mut Revealed, j: usize) {
        self.levels.resize_with(self.levels.len().max(j + 1), Partition::default);
        let radius = 1 << (j - 1);
        if !revealed.has_table() {
            self.levels[j] = self.by_offers(revealed, radius);
        }
        let partition = &mut self.levels[j];
        for x in partition.centre_of.len()..revealed.len() {
            let row = revealed.row(x).expect("without a table the level is whole");
            let (mut least, mut nearest) = (radius, None);
            for &centre in &partition.centres {
                if row[centre as usize] < least {
                    (least, nearest) = (row[centre as usize], Some(centre));
                }
            }
            partition.push(nearest);
        }
    }

    /// The greedy pass without looking at all pairs: each centre offers itself to the vertices near it.
    fn by_offers(&mut self, revealed: &mut Revealed, radius: Ticks) -> Partition {
        if self.gaps.len() != revealed.len() {
            self.gaps = revealed.gaps();
        }
        let mut partition = Partition::default();
        let mut offers = vec![(radius, None); revealed.len()];
        for x in 0..revealed.len() {
            let (_, taken) = offers[x];
            partition.push(taken);
            if taken.is_none() && self.gaps[x] < radius {
                revealed.each_near(x, radius, |near| {
                    offers[near.vertex] = offers[near.vertex].min((near.distance, Some(x as u32)));
                });
            }
        }
        partition
    }

    /// The levels worth judging: with a table, all that are not trivial; else those that were charged.
    pub(crate) fn levels_of_note(&mut self, revealed: &Revealed) -> Vec<usize> {
        if !revealed.has_table() {
            let is_built = |&j: &usize| !self.levels[j].centres.is_empty();
            return (0..self.levels.len()).filter(is_built).collect();
        }
        let rows = (self.measured..revealed.len()).filter_map(|x| revealed.row(x));
        for &distance in rows.flatten().filter(|&&distance| distance > 0) {
            let (least, most) = self.extent.unwrap_or((distance, distance));
            self.extent = Some((least.min(distance), most.max(distance)));
        }
        self.measured = revealed.len();
        let Some((least, most)) = self.extent else { return Vec::new() };
        // Up to the first of these no two distinct places share a cut; from the last on, all do.
        (least.ilog2() as usize + 1..=TOP_LEVEL.min(most.ilog2() as usize + 2)).collect()
    }
}

impl Partition {
    /// Puts the next vertex with this centre, or makes it one.
    fn push(&mut self, centre: Option<u32>) {
        let x = self.centre_of.len() as u32;
        if centre.is_none() {
            self.centres.push(x);
        }
        self.centre_of.push(centre.unwrap_or(x));
    }
}
