//! The built-in generators, and how a run draws one.

mod gadgets;
mod guide;
mod roads;
mod schedules;
mod spaces;
mod trees;

use std::sync::Arc;

use shapcast_dynamics::{Choice, Dynamics, Options, Rules, Scenario};
use shapcast_lowerbound::LowerBound;

use super::draft::{Draft, Space};
use super::trial::Harness;
use super::{Dice, Trial};

#[derive(Clone)]
pub(super) struct Source {
    pub(super) name: String,
    pub(super) weight: u32,
    pub(super) make: Arc<dyn Fn(&mut Table<'_>) -> Trial + Send + Sync>,
}

/// All that a generator may look at. The sweep's rulebook is not here: that in `options` is drawn, and
/// serves only to guide.
pub(super) struct Table<'a> {
    pub(super) dice: Dice,
    pub(super) options: Options,
    harness: &'a Harness,
}

impl<'a> Table<'a> {
    pub(super) fn new(mut dice: Dice, harness: &'a Harness) -> Self {
        let options = Options::default().with_rules(dice.pick(&[Rules::Repaired, Rules::Paper]));
        let random = options.with_choice(Choice::Random).with_seed(dice.between(0..=999_999));
        Self { options: if dice.chance(50) { random } else { options }, dice, harness }
    }

    fn trial(&self, draft: &Draft) -> Trial {
        Trial::new(draft.scenario().expect("a built-in generator makes a scenario"), self.options)
    }

    /// A random schedule on a space of 3 to 23 vertices.
    fn plain(&mut self, space: fn(&mut Dice, usize) -> Space) -> Draft {
        let count = 3 + self.dice.below(21);
        self.scheduled(space, count)
    }

    /// From 24 vertices on, the engine finds neighbours through an index.
    fn large_count(&mut self) -> usize {
        24 + self.dice.below(41)
    }

    fn scheduled(&mut self, space: fn(&mut Dice, usize) -> Space, count: usize) -> Draft {
        let mut draft = Draft::new(space(&mut self.dice, count), count);
        draft.beats = schedules::any(&mut self.dice, count, self.options.dynamics());
        draft
    }

    fn under(&mut self, dynamics: Dynamics) -> Draft {
        self.options = self.options.with_dynamics(dynamics);
        match self.dice.below(10) {
            0 => roads::town(&mut self.dice),
            1..=4 => self.plain(spaces::any),
            _ => self.plain(spaces::knots),
        }
    }

    /// A small draft of any kind, for the guide to improve.
    fn any(&mut self) -> Draft {
        match self.dice.below(5) {
            0 => roads::town(&mut self.dice),
            1 => gadgets::fork(&mut self.dice),
            2 => trees::small(&mut self.dice),
            _ => self.plain(spaces::any),
        }
    }

    fn guided(&mut self, draft: fn(&mut Dice) -> Draft, tries: u32) -> Draft {
        let draft = draft(&mut self.dice);
        let tries = if self.dice.chance(50) { tries } else { 0 };
        guide::toward_rare_steps(self, draft, tries)
    }
}

type Recipe = fn(&mut Table<'_>) -> Draft;

/// With `lower-bound`, the weights add up to 1000.
const RECIPES: &[(&str, u32, Recipe)] = &[
    ("uniform", 30, |table| table.plain(spaces::uniform)),
    ("clusters", 40, |table| table.plain(spaces::clusters)),
    ("line", 20, |table| table.plain(spaces::line)),
    ("grid", 30, |table| table.plain(spaces::grid)),
    ("ties", 40, |table| table.plain(spaces::ties)),
    ("near-ties", 30, |table| table.plain(spaces::near_ties)),
    ("ultrametric", 20, |table| table.plain(spaces::ultrametric)),
    ("graph", 30, |table| table.plain(spaces::graph)),
    ("duplicates", 30, |table| table.plain(spaces::duplicates)),
    ("huge-range", 20, |table| table.plain(spaces::huge_range)),
    ("sphere", 5, |table| table.plain(spaces::sphere)),
    ("large", 100, |table| {
        let count = table.large_count();
        table.scheduled(spaces::any, count)
    }),
    ("roads", 60, |table| table.guided(roads::town, 20)),
    ("fork", 130, |table| table.guided(gadgets::fork, 40)),
    ("lasso", 50, |table| table.guided(gadgets::lasso, 20)),
    ("trees", 80, |table| table.guided(trees::small, 60)),
    ("large-trees", 140, |table| {
        let count = table.large_count();
        trees::any(&mut table.dice, count)
    }),
    ("brink", 40, |table| {
        let draft = table.any();
        guide::to_the_brink(table, draft)
    }),
    ("slack", 30, |table| {
        let draft = table.any();
        guide::toward_least_slack(table, draft)
    }),
    ("non-eq-p", 35, |table| table.under(Dynamics::NonEqP)),
    ("two-phase", 35, |table| table.under(Dynamics::TwoPhase)),
];

pub(super) fn built_in() -> Vec<Source> {
    let source = |&(name, weight, recipe): &(&str, u32, Recipe)| {
        let make = move |table: &mut Table<'_>| {
            let draft = recipe(table);
            table.trial(&draft)
        };
        Source { name: name.to_owned(), weight, make: Arc::new(make) }
    };
    let last = Source { name: "lower-bound".to_owned(), weight: 5, make: Arc::new(lower_bound) };
    RECIPES.iter().map(source).chain([last]).collect()
}

fn lower_bound(table: &mut Table<'_>) -> Trial {
    let m = table.dice.pick(&[1, 2, 2, 2, 3]);
    let g = LowerBound::new(m).expect("G_m exists for small m");
    let scenario = Scenario::new(g.network().clone(), g.root(), g.schedule().collect());
    let options = table.options.with_dynamics(Dynamics::NonEqP);
    Trial { scenario: scenario.expect("its schedule is possible"), options, lower_bound: Some(m) }
}

/// The first runs take the generators in turn, so that even a short sweep uses them all.
pub(super) fn draw<'a>(sources: &'a [Source], run: u64, dice: &mut Dice) -> &'a Source {
    if run < sources.len() as u64 {
        return &sources[run as usize];
    }
    let mut ticket = dice.between(1..=sources.iter().map(|source| u64::from(source.weight)).sum());
    let is_drawn = |source: &&Source| {
        ticket = ticket.saturating_sub(source.weight.into());
        ticket == 0
    };
    sources.iter().find(is_drawn).expect("the ticket is at most the sum of the weights")
}
