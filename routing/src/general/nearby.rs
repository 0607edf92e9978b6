//! The new edges of a complete graph, shortest first, listed only as far as searches ask.

use std::sync::Arc;

use shapcast_metric::{Metric, Neighbours, Ticks, Vertex};

/// All lists are dropped once they hold this many entries for each vertex.
const ENTRIES_PER_VERTEX: usize = 128;
/// The length of a vertex's first list, ties aside.
const FIRST_ENTRIES: usize = 2;
/// A list is dropped once reveals have doubled it and added this many more: it reaches too far.
const SPARE_ENTRIES: usize = 4;

/// For each vertex, the nearest of the other revealed vertices.
#[derive(Clone, Debug)]
pub(super) struct Nearby {
    /// Each has the radius of its list as its reach.
    revealed: Neighbours,
    lists: Vec<List>,
    total_entries: usize,
}

/// All that are closer than `radius`, nearest first.
#[derive(Clone, Debug, Default)]
struct List {
    entries: Vec<(Ticks, Vertex)>,
    radius: Ticks,
    most_entries: usize,
}

/// Some edges from one vertex, shortest first.
pub(super) struct Ring<'a> {
    pub(super) edges: &'a [(Ticks, Vertex)],
    /// No edge beyond the ring is shorter than this.
    pub(super) next: Ticks,
}

impl Nearby {
    pub(super) fn new(metric: Arc<dyn Metric>) -> Self {
        let lists = vec![List::default(); metric.vertex_count()];
        Self { revealed: Neighbours::new(metric), lists, total_entries: 0 }
    }

    /// Adds a vertex that was not revealed before.
    pub(super) fn reveal(&mut self, v: Vertex) {
        let mut overgrown = Vec::new();
        self.revealed.reaching(v, |other, length| {
            let list = &mut self.lists[other.index()];
            let slot = list.entries.partition_point(|entry| entry.0 <= length);
            list.entries.insert(slot, (length, v));
            self.total_entries += 1;
            if list.entries.len() > list.most_entries {
                overgrown.push(other);
            }
        });
        for other in overgrown {
            self.replace(other, List::default());
        }
        self.revealed.insert(v);
    }

    /// A length that no edge from `v` is below, as far as is known without a search.
    #[inline]
    pub(super) fn least(&self, v: Vertex) -> Ticks {
        let list = &self.lists[v.index()];
        list.entries.first().map_or(list.radius, |entry| entry.0)
    }

    /// The next edges from `v` that are at least `least` long: about as many as are shorter, and all
    /// that tie with the last. Those of `bound` or more are not wanted, and `least` must be below it.
    pub(super) fn ring(&mut self, v: Vertex, least: Ticks, bound: Ticks) -> Ring<'_> {
        if self.lists[v.index()].radius <= least {
            self.widen(v, least, bound);
        }
        let List { entries, radius, .. } = &self.lists[v.index()];
        let (shorter, entries) = entries.split_at(entries.partition_point(|entry| entry.0 < least));
        let longest = entries.get(shorter.len()).map_or(Ticks::MAX, |entry| entry.0);
        let (edges, beyond) = entries.split_at(entries.partition_point(|entry| entry.0 <= longest));
        Ring { edges, next: beyond.first().map_or(*radius, |entry| entry.0) }
    }

    /// Lists `v` anew, past `least`: up to `radius`, or until the list is about twice as long.
    fn widen(&mut self, v: Vertex, least: Ticks, mut radius: Ticks) {
        let wanted = 2 * self.lists[v.index()].entries.len() + FIRST_ENTRIES;
        let (mut entries, mut next_trim) = (Vec::new(), wanted);
        self.revealed.search(v, radius, |other, length| {
            if other != v {
                entries.push((length, other));
            }
            if entries.len() == next_trim {
                next_trim += next_trim.div_ceil(2);
                let (_, &mut (longest, _), _) = entries.select_nth_unstable(wanted - 1);
                radius = radius.min(longest.max(least) + 1);
            }
            radius
        });
        entries.retain(|entry| entry.0 < radius);
        entries.sort_unstable();
        if self.total_entries > ENTRIES_PER_VERTEX * self.lists.len() {
            self.drop_lists();
        }
        let most_entries = 2 * entries.len() + SPARE_ENTRIES;
        self.replace(v, List { entries, radius, most_entries });
    }

    fn drop_lists(&mut self) {
        for v in Vertex::all(self.lists.len()) {
            if self.lists[v.index()].radius > 0 {
                self.replace(v, List::default());
            }
        }
    }

    fn replace(&mut self, v: Vertex, list: List) {
        self.revealed.set_reach(v, list.radius);
        self.total_entries += list.entries.len();
        self.total_entries -= self.lists[v.index()].entries.len();
        self.lists[v.index()] = list;
    }
}
