//! What the replays of all dynamics have in common.

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Arrival, Group};
use shapcast_metric::Stop;
use shapcast_routing::MAX_AGENTS;

use super::ledger::Ledger;
use crate::facts::arithmetic::Arithmetic;
use crate::facts::context::Context;
use crate::facts::describe::counted;
use crate::facts::moment::Moment;
use crate::facts::tree::{Node, Tree};
use crate::statements::{Check, judge_all};

/// Up to this many revealed vertices a table of distances is cheap, even where few states are checked.
pub(super) const CHEAP_TABLE: usize = 1000;

/// A record could not be replayed, so nothing after it can be judged.
#[derive(Debug)]
pub(super) struct Halt;

#[derive(Clone, Debug)]
pub(super) struct Replay {
    pub(super) context: Context,
    pub(super) ledger: Ledger,
    /// Everything is checked while no more vertices than this are revealed.
    pub(super) limit: usize,
    /// If not, every search goes through the neighbour index, as in a large game.
    pub(super) may_keep_table: bool,
    /// The vertices that have been announced to the statement `metric`.
    pub(super) measured: usize,
    pub(super) agents: u64,
    pub(super) arrivals: u128,
}

impl Replay {
    /// The replay, and the tree that its run starts from.
    pub(super) fn open(header: &Header, limit: usize, arithmetic: Arithmetic) -> (Self, Tree) {
        let mut context = Context::new(header, arithmetic);
        let (start, revealed) = (header.start().vertices(), &mut context.revealed);
        start.iter().for_each(|&(v, ..)| _ = revealed.reveal(v));
        let mut nodes = vec![Node::default(); revealed.len()];
        for &(v, parent, agents) in start {
            let (x, parent) = (revealed.reveal(v), parent.and_then(|parent| revealed.rank(parent)));
            let length = parent.map_or(0, |parent| revealed.length(x, parent));
            nodes[x] = Node { parent: parent.map(|parent| parent as u32), length, agents, load: 0 };
        }
        let replay = Self {
            context,
            ledger: Ledger { line: 1, ..Ledger::default() },
            limit,
            may_keep_table: true,
            measured: 0,
            agents: nodes.iter().map(|node| node.agents).sum(),
            arrivals: 0,
        };
        (replay, Tree::new(nodes))
    }

    /// Tests the statements that apply at this moment.
    #[inline(always)]
    pub(super) fn announce(&mut self, moment: Moment<'_>) {
        Stop::checkpoint();
        judge_all(moment, &mut self.context, |check, verdict| self.ledger.enter(check, verdict));
    }

    /// Reports a record that cannot be true.
    pub(super) fn object(&mut self, reason: &str) {
        self.announce(Moment::Impossible(reason));
    }

    /// Reports a record that cannot be replayed.
    pub(super) fn halt(&mut self, reason: &str) -> Halt {
        self.object(reason);
        Halt
    }

    pub(super) fn is_thorough(&self) -> bool {
        self.context.revealed.in_order().len() <= self.limit
    }

    /// Brings the table of distances up to date, or drops it. Distances that are no metric end the replay,
    /// since no lemma speaks of them.
    pub(super) fn keep_table(&mut self, is_wanted: bool) -> Result<(), Halt> {
        self.context.revealed.keep_table(is_wanted && self.may_keep_table);
        while self.context.revealed.has_table() && self.measured < self.context.revealed.len() {
            self.announce(Moment::Reveal(self.measured));
            if self.ledger.has_failed(Check::Metric) {
                return Err(Halt);
            }
            self.measured += 1;
        }
        Ok(())
    }

    /// Reveals the vertices of a batch, and counts its agents in.
    pub(super) fn admit(&mut self, groups: &[Arrival]) -> Result<Vec<usize>, Halt> {
        let mut ranks = Vec::with_capacity(groups.len());
        for group in groups {
            let agents = group.agents();
            if agents == 0 || self.agents.saturating_add(agents) > MAX_AGENTS {
                let name = self.context.revealed.name_of(group.at());
                let reason = format!(
                    "{agents} agents arrive at {name}, but a group has at least 1, and a game at most 10^18"
                );
                return Err(self.halt(&reason));
            }
            self.agents += agents;
            self.arrivals += u128::from(agents);
            ranks.push(self.context.revealed.reveal(group.at()));
        }
        Ok(ranks)
    }

    /// The vertex of a group and the number of its first agent, if they are all among those present there.
    pub(super) fn locate(
        &mut self,
        group: &Group,
        present: impl FnOnce(usize) -> u64,
    ) -> Result<(usize, u64), Halt> {
        let x = self.context.revealed.rank(group.at());
        let (present, agents) = (x.map_or(0, present), group.agents());
        let first = group.first().unwrap_or(present.saturating_sub(agents));
        match x {
            Some(x) if agents > 0 && first.saturating_add(agents) <= present => Ok((x, first)),
            _ => {
                let name = self.context.revealed.name_of(group.at());
                Err(self.halt(&format!(
                    "the record is about {} at {name}, from number {first} on, but {name} has {}",
                    counted(agents, "agent"),
                    counted(present, "agent")
                )))
            }
        }
    }
}
