//! The local search mostly finds an optimal tree first, which would hide a reduction or a search that
//! drops too much. Here each must keep the best tree without being told of it.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::ascent::Dual;
use super::exact::{Outcome, Programme};
use super::reduce::Prices;
use super::*;

fn ample() -> Budget {
    Budget::for_graph(2, 1)
}

/// Random graphs with many ties, each with the moats of some root and the cost of the best tree.
fn instances() -> impl Iterator<Item = (Links, Dual, u128)> {
    let mut dice = SplitMix64::seed_from_u64(1);
    let mut below = move |limit: usize| (dice.next_u64() % limit as u64) as usize;
    (0..400).map(move |_| {
        let (count, terminals) = (12 + below(40), 2 + below(10));
        let (least, spread) = [(0, 4), (1, 1), (100, 10), (1, 1000)][below(4)];
        let ends = (1..count).cycle().take(count * (1 + below(3)));
        let edge = |v| (Vertex::new(v), Vertex::new(below(v)), (least + below(spread)) as Ticks);
        let terminals: Vec<_> = Vertex::all(count).skip(count - terminals).collect();
        let links = Links::new(ends.map(edge).collect(), &terminals).unwrap();
        // Moats that were cut short must serve too.
        let mut budget = ample();
        budget.spend(budget.left() as usize - [1000, 3000, 1_000_000][below(3)]);
        let dual = Dual::ascend(&links, links.terminals[below(terminals.len())], &mut budget);
        let best = solve::solve(&links, ample()).upper();
        (links, dual, best)
    })
}

#[test]
fn the_search_finds_the_best_tree_just_when_it_is_within_the_gap() {
    for (links, dual, best) in instances() {
        let programme = Programme::new(&links, &dual, &mut ample()).unwrap();
        let gap = (best - dual.bound) as u64;
        assert!(matches!(programme.search(gap, &mut ample()), Outcome::NoneWithinGap));
        for wider in [gap + 1, u64::MAX] {
            let found = programme.search(wider, &mut ample());
            assert!(matches!(found, Outcome::Optimal(tree) if tree.cost == best), "{links:?}");
        }
    }
}

#[test]
fn reductions_keep_the_best_tree_and_drop_most_else() {
    let (mut arcs, mut kept) = (0, 0);
    for (links, dual, best) in instances() {
        let mut prices = Prices::new(&links);
        prices.raise(&links, &dual, &mut ample());
        let reduced = prices.reduce(&links, best + 1, &mut ample()).unwrap();
        assert_eq!(solve::solve(&reduced, ample()).upper(), best, "{links:?}");
        (arcs, kept) = (arcs + links.arcs.len(), kept + reduced.arcs.len());
    }
    assert!(2 * kept < arcs, "{kept} of {arcs}");
}
