//! The replay of EQ-P: the order of its records, and the states that they lead to.

mod events;
mod moves;

use shapcast_dynamics::{Class, Game, Record};

use super::replay::{CHEAP_TABLE, Halt, Replay};
use crate::facts::moment::{Level, Moment, Rest, Rivals};
use crate::facts::snapshot::Snapshot;
use crate::facts::tree::Tree;

#[derive(Clone, Debug)]
pub(super) struct EqP {
    pub(super) tree: Tree,
    /// The tree worked out in full: after each record while the run is checked in full, and at the end.
    pub(super) state: Option<Box<Snapshot>>,
    /// An earlier state, kept for its buffers.
    spare: Option<Box<Snapshot>>,
    last_mover: Option<usize>,
    /// Whether the paper's induction has begun: the rules have an order, and the run has been
    /// leaf-unbalanced or better.
    pub(super) is_covered: bool,
    last: Last,
    /// By level, how many vertices it held when it was last announced.
    announced: Vec<usize>,
}

/// What the last record was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Last {
    Settled,
    Arrival { epoch: u64 },
    Other { epoch: u64 },
}

impl EqP {
    /// A start with agents is an open epoch 0.
    pub(super) fn new(tree: Tree) -> Self {
        let has_agents = tree.nodes.iter().any(|node| node.agents > 0);
        Self {
            tree,
            state: None,
            spare: None,
            last_mover: None,
            is_covered: false,
            last: if has_agents { Last::Other { epoch: 0 } } else { Last::Settled },
            announced: Vec::new(),
        }
    }

    /// Judges the start.
    pub(super) fn begin(&mut self, replay: &mut Replay) -> Result<(), Halt> {
        replay.keep_table(replay.is_thorough())?;
        let state = self.snapshot(replay);
        self.note_cover(replay, &state);
        if replay.is_thorough() {
            self.announce_levels(replay);
            self.adopt(replay, state, false);
        }
        Ok(())
    }

    pub(super) fn observe(&mut self, replay: &mut Replay, record: &Record) -> Result<(), Halt> {
        self.follow_order(replay, record);
        match record {
            Record::Arrive { groups, .. } => self.arrive(replay, groups),
            Record::Depart { groups, .. } => self.depart(replay, groups),
            Record::Move { step, vertex, to, rehang, .. } => {
                self.make_move(replay, *step, (*vertex, *to), rehang)
            }
            Record::Settled { cost, .. } => {
                replay.announce(Moment::Cost { stated: cost, actual: self.tree.cost });
                self.announce_rest(replay, true);
                Ok(())
            }
            Record::End => self.end(replay),
            _ => Err(replay.halt("EQ-P has no record of this type")),
        }
    }

    /// An epoch is arrivals into an equilibrium, then departures, then moves, then `settled`.
    fn follow_order(&mut self, replay: &mut Replay, record: &Record) {
        if let Last::Arrival { epoch } | Last::Other { epoch } = self.last {
            if record.epoch() != Some(epoch) {
                replay.object(&format!("epoch {epoch} has no `settled` record"));
            }
            let needs_rest = match record {
                Record::Arrive { .. } => true,
                Record::Depart { epoch, .. } => self.last != Last::Arrival { epoch: *epoch },
                _ => false,
            };
            if needs_rest {
                self.announce_rest(replay, false);
            }
        }
        self.last = match (record, record.epoch()) {
            (Record::Settled { .. }, _) | (_, None) => Last::Settled,
            (Record::Arrive { .. }, Some(epoch)) => Last::Arrival { epoch },
            (_, Some(epoch)) => Last::Other { epoch },
        };
    }

    fn note_cover(&mut self, replay: &Replay, state: &Snapshot) {
        self.is_covered |=
            replay.context.rulebook.has_order && state.class <= Class::LeafUnbalanced;
    }

    fn snapshot(&mut self, replay: &mut Replay) -> Box<Snapshot> {
        Snapshot::take(&self.tree, self.last_mover, &mut replay.context, self.spare.take())
    }

    /// Announces a new state with its rivals, and makes it the present one.
    fn adopt(&mut self, replay: &mut Replay, state: Box<Snapshot>, follows_step: bool) {
        self.note_cover(replay, &state);
        // A large state that is not even an equilibrium may have too many pairs.
        let has_few_pairs = replay.context.revealed.has_table() || state.some_move.is_none();
        let mut announce_rivals = |pair| {
            replay.announce(Moment::Rivals(Rivals { state: &state, pair, follows_step }));
        };
        for cut in state.overcharged().filter(|_| has_few_pairs) {
            let vertices = cut.iter().map(|charge| charge.vertex);
            for leaf in vertices.clone().filter(|&x| state.tree.is_leaf(x)) {
                let others = vertices.clone().filter(|&x| x < leaf || !state.tree.is_leaf(x));
                others.for_each(|other| announce_rivals([other, leaf]));
            }
        }
        state.special.into_iter().for_each(announce_rivals);
        replay.announce(Moment::State(&state));
        self.state = Some(state);
    }

    fn announce_rest(&self, replay: &mut Replay, ends_epoch: bool) {
        if let Some(state) = &self.state {
            replay.announce(Moment::Rest(Rest { state, ends_epoch, is_covered: self.is_covered }));
        }
    }

    /// The levels of note, each with the vertices that are new to it.
    fn levels(&mut self, replay: &mut Replay) -> Vec<Level> {
        let context = &mut replay.context;
        let levels = context.partitions.levels_of_note(&context.revealed);
        self.announced.resize(levels.last().map_or(0, |top| top + 1).max(self.announced.len()), 0);
        let level = |j: usize| Level {
            j,
            cuts: context.partitions.level(&mut context.revealed, j).centres.len(),
            first_new: std::mem::replace(&mut self.announced[j], context.revealed.len()),
        };
        levels.into_iter().map(level).collect()
    }

    fn announce_levels(&mut self, replay: &mut Replay) {
        self.levels(replay).into_iter().for_each(|level| replay.announce(Moment::Level(level)));
    }

    fn end(&mut self, replay: &mut Replay) -> Result<(), Halt> {
        if self.state.is_none() {
            replay.keep_table(replay.context.revealed.len() <= CHEAP_TABLE)?;
            let state = self.snapshot(replay);
            self.announce_levels(replay);
            self.adopt(replay, state, false);
            self.announce_rest(replay, true);
        }
        if replay.context.revealed.has_table() {
            for level in self.levels(replay) {
                replay.announce(Moment::FinalLevel(level));
            }
        }
        Ok(())
    }

    pub(super) fn audit(&self, replay: &mut Replay, game: &Game) {
        replay.announce(Moment::TreeAudit { game, tree: &self.tree });
        if let Some(state) = &self.state {
            replay.announce(Moment::ChargeAudit { game, state });
        }
    }
}
