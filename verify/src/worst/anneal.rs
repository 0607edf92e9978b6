//! Simulated annealing over plans, in chains that run side by side and grow one vertex at a time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::game::Game;
use super::mutate::Mutant;
use super::plan::Plan;
use super::polish::Polished;
use super::{Search, ShouldStop};
use crate::sweep::Dice;

/// It does not depend on the number of threads, so that the result does not.
const CHAINS: usize = 12;
/// After each round at one size the temperature falls, and the worst chains give way to the best.
const ROUNDS: u64 = 8;
const REPLACED: usize = 2;
/// The first temperature, as a loss of ratio, is this over the number of vertices.
const HEAT: f64 = 0.5;
const COOLING: f64 = 0.78;
/// What a chain gives up to be rid of one move or visit, which would slow every later try.
const COST_OF_A_ROUTE: f64 = 0.002;
/// Of two finds whose ratios differ by less, the one with fewer routes is the better.
const SAME_RATIO: f64 = 1e-6;
/// One try in so many at a size looks for a place for the new vertex.
const TRIES_FOR_EACH_GROWTH: u64 = 50;

#[derive(Clone)]
struct Chain {
    present: Polished,
    best: Polished,
}

struct Annealer<'a> {
    search: &'a Search,
    should_stop: ShouldStop<'a>,
    tries: AtomicU64,
}

/// The best game of each size, from that of `first` to the search's own.
pub(super) fn anneal(search: &Search, first: Game, should_stop: ShouldStop<'_>) -> Vec<Polished> {
    let annealer = Annealer { search, should_stop, tries: AtomicU64::new(0) };
    let sizes = first.count..=search.vertices;
    let best = Polished::unchanged(first, &search.referee);
    let mut chains = vec![Chain { present: best.clone(), best }; CHAINS];
    // Two vertices leave nothing to search. Beyond that, a size has tries in proportion to its cube.
    let weight = |size: usize| if size > 2 { (size as u128).pow(3) } else { 0 };
    let whole = sizes.clone().map(weight).sum::<u128>().max(1) * CHAINS as u128;
    let search_size = |size| {
        let tries = (u128::from(search.budget()) * weight(size) / whole) as u64;
        annealer.search_size(&mut chains, size, tries);
        chains[0].best.clone()
    };
    sizes.clone().map(search_size).collect()
}

fn rank(polished: &Polished) -> f64 {
    polished.ratio - SAME_RATIO * polished.plan.routes() as f64
}

impl Annealer<'_> {
    /// Each chain makes this many tries. They are left with the best first.
    fn search_size(&self, chains: &mut [Chain], size: usize, tries: u64) {
        let dice = |round: u64, chain: usize| {
            let stage = size as u64 * (ROUNDS + 1) + round;
            Dice::new(self.search.seed, stage * CHAINS as u64 + chain as u64)
        };
        let growths = tries / TRIES_FOR_EACH_GROWTH;
        chains.par_iter_mut().with_max_len(1).enumerate().for_each(|(i, chain)| {
            if chain.best.game.count < size {
                chain.best = self.grown(&chain.best, growths, &mut dice(ROUNDS, i));
                chain.present = chain.best.clone();
            }
        });
        let mut temperature = HEAT / size as f64;
        for round in 0..ROUNDS {
            chains.par_iter_mut().with_max_len(1).enumerate().for_each(|(i, chain)| {
                self.walk(chain, (tries - growths) / ROUNDS, temperature, &mut dice(round, i));
            });
            temperature *= COOLING;
            chains.sort_by(|a, b| rank(&b.best).total_cmp(&rank(&a.best)));
            for i in (0..REPLACED).filter(|_| round % 2 == 1) {
                let best = chains[i].best.clone();
                chains[CHAINS - 1 - i] = Chain { present: best.clone(), best };
            }
        }
    }

    /// Counts out up to this many tries.
    fn take(&self, tries: u64) -> impl Iterator<Item = u64> {
        (0..tries).take_while(|_| !(self.should_stop)(self.tries.fetch_add(1, Relaxed)))
    }

    fn mutant<'a>(&'a self, parent: &'a Polished, dice: &'a mut Dice) -> Mutant<'a> {
        Mutant::new(parent, self.search.agents, &self.search.referee, dice)
    }

    /// The best of some ways to add a vertex. It is never worse than its parent.
    fn grown(&self, parent: &Polished, tries: u64, dice: &mut Dice) -> Polished {
        let mut best = Polished::unchanged(parent.game.clone().padded(), &self.search.referee);
        for _ in self.take(tries) {
            let mut mutant = self.mutant(parent, dice);
            mutant.grow();
            best = mutant.polish(|_| best.ratio + SAME_RATIO).unwrap_or(best);
        }
        best
    }

    fn walk(
        &self,
        Chain { present, best }: &mut Chain,
        tries: u64,
        temperature: f64,
        dice: &mut Dice,
    ) {
        let burden = |plan: &Plan| COST_OF_A_ROUTE * plan.routes() as f64;
        for _ in self.take(tries) {
            // The loss that will be accepted is drawn first, so that the program can give up early.
            let luck = f64::from(dice.between(1..=u32::MAX.into()) as u32) / f64::from(u32::MAX);
            let least = present.ratio - burden(&present.plan) + temperature * libm::log(luck);
            let mut mutant = self.mutant(present, dice);
            mutant.mutate();
            let Some(next) = mutant.polish(|plan| least + burden(plan)) else { continue };
            if rank(&next) > rank(best) {
                *best = next.clone();
            }
            *present = next;
        }
    }
}
