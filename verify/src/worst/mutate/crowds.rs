//! Mutations that need any number of agents: crowds, returns and batches.

use super::Mutant;
use crate::worst::plan::{CROWD, ROOT, Route, Stage};
use crate::worst::program::Temptation;

impl Mutant<'_> {
    pub(super) fn any_count(&mut self) -> u64 {
        self.dice.pick(&[0, 1, 1, 2, 2, 3, 3, 4, 6, CROWD, CROWD])
    }

    /// Sets a vertex's count in a stage, and at times in some that follow.
    fn set_count(&mut self, first: usize, v: usize, agents: u64) -> Option<()> {
        let last = if self.dice.chance(70) { first } else { self.stage_from(first) };
        let stages = self.plan.stages.get_mut(first..=last).filter(|_| v != ROOT)?;
        stages.iter_mut().for_each(|stage| stage.counts[v] = agents);
        Some(())
    }

    pub(super) fn recount(&mut self) -> Option<()> {
        let (v, agents) = (self.vertex(), self.any_count());
        let stage = self.stage_from(self.first_stage(v) + 1);
        self.set_count(stage, v, agents)
    }

    /// More agents join a vertex that would like to move, or some leave the one that draws it.
    pub(super) fn resist_temptation(&mut self) -> Option<()> {
        let Temptation { stage, vertex, to } = self.temptation()?;
        let Stage { counts, newcomers, .. } = &self.plan.stages[stage];
        let holder = newcomers.iter().find(|route| route.from == vertex).map_or(vertex, Route::to);
        if self.dice.chance(50) {
            let more = (counts[holder] + self.dice.pick(&[1, 1, 1, 2, 4, CROWD])).min(CROWD);
            (more > counts[holder]).then_some(())?;
            return self.set_count(stage, holder, more);
        }
        let fewer = match counts[to] {
            CROWD.. => self.dice.spread(1..=12),
            count => count.checked_sub(self.dice.pick(&[1, 1, 1, 2]))?,
        };
        self.set_count(stage, to, fewer)
    }

    /// A vertex gets one more visit, after its agents have left.
    pub(super) fn add_return(&mut self) -> Option<()> {
        let v = self.vertex();
        let first = self.first_stage(v);
        let other = self.other_stage(first)?;
        let route = Route::new(v, self.target(v));
        self.insert_stage(other).newcomers.push(route);
        let (early, late) = if other < first { (other, first + 1) } else { (first, other) };
        let gone = (early + 1 + self.dice.below(late - early)).min(late - 1);
        self.plan.stages[gone..late].iter_mut().for_each(|stage| stage.counts[v] = 0);
        Some(())
    }

    pub(super) fn drop_newcomer(&mut self) -> Option<()> {
        let stage = self.index(self.plan.stages.len())?;
        let from = self.plan.stages[stage].newcomers.last()?.from;
        (self.plan.newcomers().filter(|route| route.from == from).count() > 1).then_some(())?;
        self.plan.stages[stage].newcomers.pop().map(drop)
    }

    /// A newcomer leaves its batch, or joins the next.
    pub(super) fn regroup(&mut self) -> Option<()> {
        let stage = self.index(self.plan.stages.len() - 1)?;
        let route = self.plan.stages[stage].newcomers.pop()?;
        if !self.plan.stages[stage].newcomers.is_empty() {
            self.insert_stage(stage + 1);
        }
        self.plan.stages[stage + 1].newcomers.push(route);
        Some(())
    }
}
