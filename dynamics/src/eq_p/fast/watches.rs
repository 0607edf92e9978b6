//! For each edge, the certificates that rest on it.

use shapcast_metric::Vertex;
use shapcast_routing::Edge;

use crate::Candidate;

/// A one-sided range of loads: up to a positive number, or from the negation of a negative one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range(i64);

impl Range {
    pub(super) const ANY: Self = Self(i64::MAX);

    pub(super) fn at_most(load: u64) -> Self {
        i64::try_from(load).map_or(Self::ANY, Self)
    }

    pub(super) fn at_least(load: u64) -> Self {
        if load > 1 { Self(-(load as i64)) } else { Self::ANY }
    }

    fn ends(self) -> Ends {
        if self.0 < 0 { Ends(self.0.unsigned_abs(), u64::MAX) } else { Ends(0, self.0 as u64) }
    }
}

/// The least and the most load.
#[derive(Clone, Copy, Debug)]
struct Ends(u64, u64);

impl Ends {
    const ALL: Self = Self(0, u64::MAX);

    fn holds(self, load: u64) -> bool {
        self.0 <= load && load <= self.1
    }

    fn meet(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.min(other.1))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Watches {
    /// By the vertex below the edge: loads that wake nobody, and the watches themselves.
    quiet: Vec<Ends>,
    lists: Vec<Vec<Watch>>,
    certificates: Certificates,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    range: Range,
    slot: u32,
    /// The watch is void once this differs from its slot's. After wrapping it could match again, which
    /// would only have a pair examined early.
    stamp: u32,
}

#[derive(Clone, Debug)]
struct Certificates {
    stamps: Vec<u32>,
    /// Each pair, with its mover's survey when it was certified.
    pairs: Vec<(Candidate, u64)>,
    free: Vec<u32>,
    surveys: Vec<u64>,
}

impl Certificates {
    fn is_current(&self, watch: &Watch) -> bool {
        self.stamps[watch.slot as usize] == watch.stamp
    }

    fn is_wanted(&self, watch: &Watch) -> bool {
        let (pair, survey) = self.pairs[watch.slot as usize];
        self.surveys[pair.vertex.index()] == survey
    }

    /// Voids a current certificate, and returns its pair unless a later survey has replaced it.
    fn revoke(&mut self, watch: &Watch) -> Option<Candidate> {
        self.stamps[watch.slot as usize] = watch.stamp.wrapping_add(1);
        self.free.push(watch.slot);
        self.is_wanted(watch).then(|| self.pairs[watch.slot as usize].0)
    }
}

impl Watches {
    pub(super) fn new(count: usize) -> Self {
        let certificates = Certificates {
            stamps: Vec::new(),
            pairs: Vec::new(),
            free: Vec::new(),
            surveys: vec![0; count],
        };
        Self { quiet: vec![Ends::ALL; count], lists: vec![Vec::new(); count], certificates }
    }

    pub(super) fn add(&mut self, pair: Candidate, ranges: &[(Vertex, Range)]) {
        let book = &mut self.certificates;
        let entry = (pair, book.surveys[pair.vertex.index()]);
        let slot = book.free.pop().unwrap_or_else(|| {
            book.stamps.push(0);
            book.pairs.push(entry);
            u32::try_from(book.pairs.len() - 1).expect("memory runs out before 2^32 certificates")
        });
        book.pairs[slot as usize] = entry;
        let stamp = book.stamps[slot as usize];
        for &(v, range) in ranges {
            let list = &mut self.lists[v.index()];
            // Void watches are swept out only when they would make the list grow.
            if list.len() == list.capacity() {
                list.retain(|watch| {
                    book.is_current(watch)
                        && (book.is_wanted(watch) || book.revoke(watch).is_some())
                });
                list.reserve_exact(list.len() / 2 + 4);
            }
            list.push(Watch { range, slot, stamp });
            self.quiet[v.index()] = self.quiet[v.index()].meet(range.ends());
        }
    }

    /// Gives up every certificate of this mover.
    pub(super) fn forget_mover(&mut self, u: Vertex) {
        self.certificates.surveys[u.index()] += 1;
    }

    /// Revokes the certificates that do not allow the edge's load, and lists their pairs.
    #[inline]
    pub(super) fn wake(&mut self, edge: Edge, due: &mut Vec<Candidate>) {
        if !self.quiet[edge.child().index()].holds(edge.load()) {
            self.sift(edge.child(), due, |ends| ends.holds(edge.load()));
        }
    }

    /// Revokes every certificate that rests on the edge above `v`, and lists their pairs.
    pub(super) fn wake_all(&mut self, v: Vertex, due: &mut Vec<Candidate>) {
        self.sift(v, due, |_| false);
    }

    fn sift(&mut self, v: Vertex, due: &mut Vec<Candidate>, keeps: impl Fn(Ends) -> bool) {
        let mut quiet = Ends::ALL;
        self.lists[v.index()].retain(|watch| {
            let is_kept = keeps(watch.range.ends());
            if is_kept {
                quiet = quiet.meet(watch.range.ends());
            } else if self.certificates.is_current(watch) {
                due.extend(self.certificates.revoke(watch));
            }
            is_kept
        });
        self.quiet[v.index()] = quiet;
    }
}
