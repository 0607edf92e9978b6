//! Two ways to a first tree.

use petgraph::unionfind::UnionFind;

use super::budget::Budget;
use super::dijkstra::Dijkstra;
use super::links::Links;
use super::tree::Tree;

/// Mehlhorn's method: the paths of the terminals' MST in the graph's metric, found where their
/// Voronoi regions touch. Returns the cost of that MST too. It runs whatever the budget.
pub(super) fn by_regions(links: &Links, budget: &mut Budget) -> (Tree, u128) {
    let terminals = links.terminals.iter().copied();
    let search = Dijkstra::run(links, terminals, |arc| links.arcs[arc].length, budget);
    let mut regions = UnionFind::new(links.vertex_count());
    for &arc in search.via.iter().flatten() {
        regions.union(links.tail(arc), links.arcs[arc].head);
    }
    let ends = |arc: usize| [links.tail(arc), links.arcs[arc].head];
    let mut crossings = Vec::new();
    for arc in links.edges() {
        let [u, v] = ends(arc);
        if !regions.equiv(u, v) {
            let length = u128::from(links.arcs[arc].length);
            crossings.push((search.distances[u] + length + search.distances[v], arc));
        }
    }
    crossings.sort_unstable();
    let (mut is_used, mut mst) = (links.is_terminal.clone(), 0);
    for (length, arc) in crossings {
        let [u, v] = ends(arc);
        if regions.union(u, v) {
            mst += length;
            for end in [u, v] {
                for w in search.path(links, end) {
                    if std::mem::replace(&mut is_used[w], true) {
                        break;
                    }
                }
            }
        }
    }
    (Tree::spanning(links, (0..is_used.len()).filter(|&v| is_used[v]), budget), mst)
}

/// Takahashi and Matsuyama's method: from `root`, add the path to the nearest terminal until none is
/// left. Nearness is by `weight`, given for each arc. None if the budget ends first.
pub(super) fn by_nearest_terminals(
    links: &Links,
    root: usize,
    weight: impl Fn(usize) -> u64,
    budget: &mut Budget,
) -> Option<Tree> {
    let (mut search, mut is_used) = (Dijkstra::new(links), vec![false; links.vertex_count()]);
    let mut missing = links.terminals.len();
    search.offer(root, 0, None);
    while missing > 0 {
        let (v, mut distance) = search.settle(links, budget).filter(|_| !budget.is_spent())?;
        if links.is_terminal[v] && !is_used[v] {
            let path: Vec<_> = search.path(links, v).take_while(|&w| !is_used[w]).collect();
            for w in path {
                is_used[w] = true;
                missing -= usize::from(links.is_terminal[w]);
                search.offer(w, 0, None);
            }
            distance = 0;
        }
        for arc in links.leaving(v) {
            search.offer(links.arcs[arc].head, distance + u128::from(weight(arc)), Some(arc));
        }
    }
    Some(Tree::spanning(links, (0..is_used.len()).filter(|&v| is_used[v]), budget))
}
