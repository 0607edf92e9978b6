//! What a whole trace ever shows. Pictures are laid out from this, so that all its moments agree.

use std::collections::BTreeSet;

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Record, Sharing};
use shapcast_metric::Vertex;

/// The vertices that a trace reveals, or on links passes, and the edges that it uses. A vertex's rank is
/// its place in order of appearance.
#[derive(Debug)]
pub(crate) struct Appearances {
    pub(crate) vertices: Vec<Vertex>,
    /// By rank, the lower first.
    pub(crate) edges: BTreeSet<[usize; 2]>,
    /// The most agents present at once.
    pub(crate) peak: u64,
    ranks: Vec<Option<usize>>,
    present: u64,
    is_on_links: bool,
}

impl Appearances {
    pub(crate) fn new(header: &Header) -> Self {
        let ranks = vec![None; header.network().names().len()];
        let is_on_links = header.options().sharing() == Sharing::Links;
        let mut appearances = Self {
            vertices: Vec::new(),
            edges: BTreeSet::new(),
            peak: 0,
            ranks,
            present: 0,
            is_on_links,
        };
        appearances.admit(header.root(), 0);
        let start = header.start().vertices();
        start.iter().for_each(|&(v, _, agents)| appearances.admit(v, agents));
        start.iter().for_each(|&(v, parent, _)| appearances.walk(&[v, parent.unwrap_or(v)]));
        appearances
    }

    /// Takes in a record, possible or not.
    pub(crate) fn observe(&mut self, record: &Record) {
        match record {
            Record::Arrive { groups, .. } => {
                groups.iter().for_each(|group| self.admit(group.at(), group.agents()));
                for group in groups {
                    self.walk(group.path().unwrap_or_default());
                    if !self.is_on_links {
                        self.walk(&[group.at(), group.parent().unwrap_or(group.at())]);
                    }
                }
            }
            Record::Depart { groups, .. } => {
                self.present = groups
                    .iter()
                    .fold(self.present, |left, group| left.saturating_sub(group.agents()));
            }
            Record::Move { vertex, to, rehang, .. } => {
                rehang.iter().chain([&(*vertex, *to)]).for_each(|&(v, to)| self.walk(&[v, to]));
            }
            Record::Reroute { path, .. } => self.walk(path),
            _ => {}
        }
    }

    /// The rank of a vertex that appears.
    pub(crate) fn rank(&self, v: Vertex) -> usize {
        self.ranks[v.index()].expect("a replay reveals only what its records do")
    }

    fn admit(&mut self, v: Vertex, agents: u64) {
        if self.ranks[v.index()].is_none() {
            self.ranks[v.index()] = Some(self.vertices.len());
            self.vertices.push(v);
        }
        self.present = self.present.saturating_add(agents);
        self.peak = self.peak.max(self.present);
    }

    fn walk(&mut self, path: &[Vertex]) {
        if self.is_on_links {
            path.iter().for_each(|&v| self.admit(v, 0));
        }
        for hop in path.windows(2).filter(|hop| hop[0] != hop[1]) {
            let ends = self.ranks[hop[0].index()].zip(self.ranks[hop[1].index()]);
            self.edges.extend(ends.map(|(a, b)| [a.min(b), a.max(b)]));
        }
    }
}
