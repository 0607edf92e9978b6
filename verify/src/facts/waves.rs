//! A move taken agent by agent, at a cost that does not grow with their number.

use smallvec::SmallVec;

use super::arithmetic::Part;
use super::harmonic::LoadChange;
use super::revealed::Revealed;
use super::tree::Tree;

/// Room for this many vertices spares most paths from growing.
const USUAL_PATH: usize = 16;

/// Agents that change, one after another, from one path to another with the same ends.
#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub(crate) agents: u64,
    pub(crate) from: Vec<usize>,
    pub(crate) to: Vec<usize>,
    /// The edges that are only on the old path, and only on the new, with their loads as the wave begins.
    pub(crate) left: Vec<Part>,
    pub(crate) taken: Vec<Part>,
}

/// A move: the waves that make it, and how the states before and after it differ.
#[derive(Clone, Debug)]
pub(crate) struct Waves {
    pub(crate) waves: Vec<Wave>,
    pub(crate) changes: Vec<LoadChange>,
}

impl Wave {
    /// `edge` gives the length and load of any edge as the wave begins.
    pub(crate) fn new(
        agents: u64,
        from: Vec<usize>,
        to: Vec<usize>,
        edge: impl Fn(usize, usize) -> Part,
    ) -> Self {
        let only_on = |path: &[usize], other: &[usize]| {
            let mut others: SmallVec<[_; USUAL_PATH]> = edges(other).collect();
            others.sort_unstable();
            let own = edges(path).filter(|ends| others.binary_search(ends).is_err());
            own.map(|(x, y)| edge(x, y)).collect()
        };
        // Both paths are simple, so the edges of their common end are nowhere else on them.
        let common = from.iter().rev().zip(to.iter().rev()).take_while(|(x, y)| x == y).count();
        let [old, new] = [&from, &to].map(|path| &path[..path.len() - common.saturating_sub(1)]);
        Self { agents, left: only_on(old, new), taken: only_on(new, old), from, to }
    }

    /// What the wave does to the loads.
    pub(crate) fn changes(&self) -> impl Iterator<Item = LoadChange> + Clone + '_ {
        let change =
            |edge: &Part, after| LoadChange { length: edge.length, before: edge.agents, after };
        let left = self.left.iter().map(move |edge| change(edge, edge.agents - self.agents));
        left.chain(self.taken.iter().map(move |edge| change(edge, edge.agents + self.agents)))
    }
}

/// The edges of a path, each with its earlier end first.
pub(crate) fn edges(path: &[usize]) -> impl Iterator<Item = (usize, usize)> + '_ {
    path.array_windows().map(|&[x, y]| (x.min(y), x.max(y)))
}

impl Waves {
    /// The move of `chain[0]` to `target` that rehangs the rest of the chain, in the order that the proof's
    /// Lemma 12 gives.
    ///
    /// Agents go by the last vertex of the chain that they pass, the mover's own first. If it has none, one
    /// agent of the last subtree opens the mover's new edge by its old route, and joins the others last.
    pub(crate) fn of_tree_move(
        [before, after]: [&Tree; 2],
        chain: &[usize],
        target: usize,
        revealed: &Revealed,
    ) -> Self {
        let mut waves: Vec<Wave> = Vec::new();
        let mut add = |agents, from, to| {
            if agents > 0 {
                let wave = Wave::new(agents, from, to, |x, y| edge(before, &waves, revealed, x, y));
                waves.push(wave);
            }
        };
        let path = |tree: &Tree, x| {
            let mut path = Vec::with_capacity(USUAL_PATH);
            path.extend(tree.path(x));
            path
        };
        let (old, new) = (|x| path(before, x), |x| path(after, x));
        let load = |i: usize| chain.get(i).map_or(0, |&x| before.nodes[x].load);
        let mut groups: SmallVec<[_; 4]> =
            (0..chain.len()).map(|i| load(i) - load(i + 1)).collect();
        let (mover, last) = (chain[0], chain[chain.len() - 1]);

        let mut opener = None;
        if groups[0] == 0 {
            let to_mover = before.path(last).take_while(|&x| x != mover);
            let route: Vec<_> = to_mover.chain([mover]).chain(before.path(target)).collect();
            add(1, old(last), route.clone());
            groups[chain.len() - 1] -= 1;
            opener = Some(route);
        }
        for (&x, agents) in chain.iter().zip(groups) {
            add(agents, old(x), new(x));
        }
        if let Some(route) = opener {
            add(1, route, new(last));
        }
        Self { waves, changes: changes(before, after) }
    }
}

/// The length and load of an edge, after these waves have changed a tree.
fn edge(tree: &Tree, waves: &[Wave], revealed: &Revealed, x: usize, y: usize) -> Part {
    let child =
        [(x, y), (y, x)].into_iter().find(|&(child, parent)| tree.parent(child) == Some(parent));
    let mut load = child.map_or(0, |(child, _)| tree.nodes[child].load);
    for wave in waves {
        let on = |path| if edges(path).any(|ends| ends == (x, y)) { wave.agents } else { 0 };
        load = load + on(&wave.to) - on(&wave.from);
    }
    Part { length: revealed.distance(x, y), agents: load }
}

fn changes(before: &Tree, after: &Tree) -> Vec<LoadChange> {
    let mut changes = Vec::with_capacity(USUAL_PATH);
    for (old, new) in before.nodes.iter().zip(&after.nodes).filter(|(old, new)| old != new) {
        if old.parent == new.parent {
            changes.push(LoadChange { length: old.length, before: old.load, after: new.load });
        } else {
            changes.push(LoadChange { length: old.length, before: old.load, after: 0 });
            changes.push(LoadChange { length: new.length, before: 0, after: new.load });
        }
    }
    changes
}
