//! The search: stable subtrees, built from the leaves up.
//!
//! A *forest* hangs a set of vertices below a top vertex. A *branch* is a forest in which the top has one
//! child. Either is *stable* if no vertex of the set has an improving move to another, or to the top.
//! Loads within it do not depend on the rest of the tree, so every part of an equilibrium is stable.
//!
//! A stable branch is a stable forest with an edge added above it. A stable forest is the branch that
//! holds its first vertex, beside a stable forest of the rest. So each is made in just one way.

use std::num::NonZeroUsize;
use std::ops::ControlFlow::{self, Break, Continue};

use shapcast_metric::Stop;

use super::SmallGame;
use super::packed::{Parents, ROOT, Set};
use super::shares::Shares;
use super::tally::Tally;
use super::workers::Workers;

/// The longest list that is kept. A longer one is made anew at each use, which bounds the memory.
const KEPT: usize = 1024;

type List = Option<Box<[Parents]>>;
type Visit<'a> = &'a mut dyn FnMut(Parents) -> ControlFlow<()>;
type VisitShares<'a> = &'a mut dyn FnMut(&Shares<'_>) -> ControlFlow<()>;

struct Search<'a> {
    game: &'a SmallGame,
    occupied: Set,
    branches: Vec<List>,
    forests: Vec<List>,
}

/// Tallies the stable forests below the root that hold every agent.
pub(super) fn tally(game: &SmallGame, threads: NonZeroUsize, listed: usize) -> Tally {
    let workers = Workers::new(threads);
    tally_with(&Search::new(game, &workers), &workers, listed)
}

fn tally_with(search: &Search<'_>, workers: &Workers, listed: usize) -> Tally {
    let game = search.game;
    if search.occupied == Set::EMPTY {
        let mut tally = Tally::new(listed);
        tally.add(game, Set::EMPTY, Parents::default());
        return tally;
    }
    let tasks = game.spans().flat_map(|span| {
        search.splits(span).flat_map(move |set| set.iter().map(move |child| (span, set, child)))
    });
    let work = |tally: &mut Tally, (span, set, child): (Set, Set, usize)| {
        let _ = search.branches_through(ROOT, set, child, &mut |branch| {
            search.forests_beside(branch, ROOT, span.without(set), &mut |tree| {
                tally.add(game, span, tree);
                Continue(())
            })
        });
    };
    let tallies = workers.share_out(tasks, || Tally::new(listed), work);
    tallies.into_iter().fold(Tally::new(listed), Tally::merge)
}

impl<'a> Search<'a> {
    /// Lists the stable branches and forests, from the small sets to the large.
    fn new(game: &'a SmallGame, workers: &Workers) -> Self {
        let count = game.vertices().len();
        let unlisted = vec![None; count << (count - 1)];
        let occupied = game.occupied();
        let mut search = Self { game, occupied, branches: unlisted.clone(), forests: unlisted };
        for size in 1..count - 1 {
            let branches = search.list_all(workers, size, |top, set, visit| {
                search.branches(top, set, &mut |branch| visit(branch.parents()))
            });
            branches.into_iter().for_each(|(slot, list)| search.branches[slot] = list);
            let forests =
                search.list_all(workers, size, |top, set, visit| search.forests(top, set, visit));
            forests.into_iter().for_each(|(slot, list)| search.forests[slot] = list);
        }
        search
    }

    /// What `make` gives for each top and each set of this size, by slot.
    fn list_all(
        &self,
        workers: &Workers,
        size: usize,
        make: impl Fn(usize, Set, Visit<'_>) -> ControlFlow<()> + Sync,
    ) -> Vec<(usize, List)> {
        let sets = self.game.others().subsets().filter(|set| set.len() == size);
        let work = |lists: &mut Vec<_>, set: Set| {
            for top in (0..self.game.vertices().len()).filter(|&top| !set.contains(top)) {
                let mut list = Vec::new();
                let flow = make(top, set, &mut |parents| {
                    list.push(parents);
                    if list.len() > KEPT { Break(()) } else { Continue(()) }
                });
                lists.push((self.slot(top, set), flow.is_continue().then(|| list[..].into())));
            }
        };
        workers.share_out(sets, Vec::new, work).into_iter().flatten().collect()
    }

    fn slot(&self, top: usize, set: Set) -> usize {
        top << (self.game.vertices().len() - 1) | set.index()
    }

    fn has_agents(&self, set: Set) -> bool {
        set.without(self.occupied) != set
    }

    /// The parts of `set` that may be its first branch: they and the rest, if any, need agents.
    fn splits(&self, set: Set) -> impl Iterator<Item = Set> {
        set.leading_subsets().filter(move |&part| {
            self.has_agents(part) && (part == set || self.has_agents(set.without(part)))
        })
    }

    fn forests(&self, top: usize, set: Set, visit: Visit<'_>) -> ControlFlow<()> {
        Stop::checkpoint();
        if set == Set::EMPTY {
            return visit(Parents::default());
        }
        if let Some(list) = &self.forests[self.slot(top, set)] {
            return list.iter().copied().try_for_each(visit);
        }
        self.splits(set).try_for_each(|part| {
            self.branches(top, part, &mut |branch| {
                self.forests_beside(branch, top, set.without(part), visit)
            })
        })
    }

    /// The stable forests made of `branch` and of `rest` beside it.
    fn forests_beside(
        &self,
        branch: &Shares<'_>,
        top: usize,
        rest: Set,
        visit: Visit<'_>,
    ) -> ControlFlow<()> {
        if rest == Set::EMPTY {
            return visit(branch.parents());
        }
        self.forests(top, rest, &mut |forest| {
            let is_stable = branch.stands_beside(&Shares::new(self.game, top, rest, forest));
            if is_stable { visit(branch.parents().with(forest)) } else { Continue(()) }
        })
    }

    fn branches(&self, top: usize, set: Set, visit: VisitShares<'_>) -> ControlFlow<()> {
        match &self.branches[self.slot(top, set)] {
            Some(list) => {
                list.iter().try_for_each(|&branch| visit(&Shares::new(self.game, top, set, branch)))
            }
            None if !self.has_agents(set) => Continue(()),
            None => set.iter().try_for_each(|child| self.branches_through(top, set, child, visit)),
        }
    }

    /// The stable branches in which `child` hangs from the top.
    fn branches_through(
        &self,
        top: usize,
        set: Set,
        child: usize,
        visit: VisitShares<'_>,
    ) -> ControlFlow<()> {
        self.forests(child, set.without(Set::only(child)), &mut |forest| {
            let branch = Shares::new(self.game, top, set, forest.hang(child, top));
            if branch.resists_shortcuts() { visit(&branch) } else { Continue(()) }
        })
    }
}

#[cfg(test)]
mod tests {
    use shapcast_metric::{Graph, Vertex};

    use super::*;

    #[test]
    fn lists_that_are_made_anew_give_the_same_equilibria() {
        let edges = (0..7).map(|v| (Vertex::new(v), Vertex::new((v + 1) % 7), 1 + v as u64 % 3));
        let agents = Vertex::all(7).zip([0, 1, 0, 3, 1, 0, 2]);
        let game = SmallGame::new(&Graph::new(7, edges).unwrap(), Vertex::new(0), agents).unwrap();
        let workers = Workers::new(NonZeroUsize::MIN);
        let mut search = Search::new(&game, &workers);
        let solve = |search: &Search<'_>| tally_with(search, &workers, 999).finish(&game);
        let with_lists = solve(&search);
        search.branches.fill(None);
        search.forests.fill(None);
        assert!(with_lists.count() > 1);
        assert_eq!(solve(&search), with_lists);
    }
}
