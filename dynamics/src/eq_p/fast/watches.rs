//! For each edge, the certificates that rest on it.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use shapcast_metric::Vertex;
use shapcast_routing::Edge;

use crate::Candidate;

/// What a certificate needs of the load on the edge above a vertex.
#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    vertex: Vertex,
    is_on_fall: bool,
    key: u32,
}

/// Loads in 32 bits, in order. Above 2^24 near loads share a key, which can only wake a watch early.
#[inline]
fn key(load: u64) -> u32 {
    (load.min(i64::MAX as u64) as i64 as f32).to_bits()
}

impl Need {
    #[inline]
    pub(super) fn at_most(vertex: Vertex, load: u64) -> Self {
        Self { vertex, is_on_fall: false, key: !key(load.saturating_add(1)) }
    }

    #[inline]
    pub(super) fn at_least(vertex: Vertex, load: u64) -> Self {
        Self { vertex, is_on_fall: true, key: key(load.saturating_sub(1)) }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Watches {
    /// By the vertex below the edge: the watches on a rise of its load, and those on a fall.
    posts: Vec<[Post; 2]>,
    book: Book,
}

/// The most urgent watch is on top, and its key is kept at hand: most changes of load read only that.
#[derive(Clone, Debug, Default)]
struct Post {
    top: u32,
    heap: BinaryHeap<Watch>,
}

/// A watch wakes when its key is at least the load's, which for a rise is complemented.
#[derive(Clone, Copy, Debug)]
struct Watch {
    key: u32,
    slot: u32,
    /// The watch is void once this differs from its slot's. After wrapping it could match again, which
    /// would only have a pair examined early.
    stamp: u32,
}

impl Ord for Watch {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl PartialOrd for Watch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Watch {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Watch {}

#[derive(Clone, Debug)]
struct Book {
    certificates: Vec<Certificate>,
    free: Vec<u32>,
    /// For each mover, how often all its certificates were given up. Wrapping is harmless here too.
    surveys: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Certificate {
    pair: Candidate,
    survey: u32,
    stamp: u32,
}

impl Book {
    /// The pair of a watch that is not void. A certificate that a survey has replaced is freed here.
    #[inline]
    fn pair(&mut self, watch: &Watch) -> Option<Candidate> {
        let Certificate { pair, survey, stamp } = self.certificates[watch.slot as usize];
        if stamp != watch.stamp {
            return None;
        }
        if survey != self.surveys[pair.vertex.index()] {
            self.release(watch);
            return None;
        }
        Some(pair)
    }

    fn release(&mut self, watch: &Watch) {
        self.certificates[watch.slot as usize].stamp = watch.stamp.wrapping_add(1);
        self.free.push(watch.slot);
    }

    fn revoke(&mut self, watch: &Watch, due: &mut Vec<Candidate>) {
        if let Some(pair) = self.pair(watch) {
            self.release(watch);
            due.push(pair);
        }
    }
}

impl Watches {
    pub(super) fn new(count: usize) -> Self {
        let book = Book { certificates: Vec::new(), free: Vec::new(), surveys: vec![0; count] };
        Self { posts: vec![Default::default(); count], book }
    }

    pub(super) fn add(&mut self, pair: Candidate, needs: &[Need]) {
        let book = &mut self.book;
        let survey = book.surveys[pair.vertex.index()];
        let slot = book.free.pop().unwrap_or_else(|| {
            book.certificates.push(Certificate { pair, survey, stamp: 0 });
            u32::try_from(book.certificates.len() - 1)
                .expect("memory runs out before 2^32 certificates")
        });
        let stamp = book.certificates[slot as usize].stamp;
        book.certificates[slot as usize] = Certificate { pair, survey, stamp };
        for &Need { vertex, is_on_fall, key } in needs {
            let post = &mut self.posts[vertex.index()][usize::from(is_on_fall)];
            // Void watches are swept out only when they would make the heap grow.
            if post.heap.len() == post.heap.capacity() {
                post.heap.retain(|watch| book.pair(watch).is_some());
                post.heap.reserve_exact(post.heap.len() / 2 + 6);
            }
            post.heap.push(Watch { key, slot, stamp });
            post.top = post.top.max(key);
        }
    }

    /// Gives up every certificate of this mover.
    pub(super) fn forget_mover(&mut self, u: Vertex) {
        let surveys = &mut self.book.surveys[u.index()];
        *surveys = surveys.wrapping_add(1);
    }

    /// Revokes the certificates that do not allow the edge's load, and lists their pairs.
    #[inline]
    pub(super) fn wake(&mut self, edge: Edge, due: &mut Vec<Candidate>) {
        let load = key(edge.load());
        for (post, key) in self.posts[edge.child().index()].iter_mut().zip([!load, load]) {
            // A load is never 0, so neither key is, and an empty post ends the loop.
            while post.top >= key {
                if let Some(watch) = post.heap.peek().copied().filter(|watch| watch.key >= key) {
                    post.heap.pop();
                    self.book.revoke(&watch, due);
                }
                post.top = post.heap.peek().map_or(0, |watch| watch.key);
            }
        }
    }

    /// Revokes every certificate that watches the edge above `v`, and lists their pairs.
    pub(super) fn wake_all(&mut self, v: Vertex, due: &mut Vec<Candidate>) {
        for post in &mut self.posts[v.index()] {
            post.top = 0;
            post.heap.drain().for_each(|watch| self.book.revoke(&watch, due));
        }
    }
}
