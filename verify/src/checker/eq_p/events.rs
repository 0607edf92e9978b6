//! Arrivals and departures under EQ-P.

use shapcast_dynamics::{Arrival, Group};

use super::EqP;
use crate::checker::replay::{Halt, Replay};
use crate::facts::moment::{Event, Moment};

impl EqP {
    pub(super) fn arrive(&mut self, replay: &mut Replay, groups: &[Arrival]) -> Result<(), Halt> {
        let known = replay.context.revealed.len();
        let ranks = replay.admit(groups)?;
        self.tree.nodes.resize_with(replay.context.revealed.len(), Default::default);
        replay.keep_table(replay.is_thorough())?;
        if !replay.is_thorough() {
            (self.state, self.spare) = (None, None);
        }

        // Every newcomer faces the tree as it was before the batch.
        let mut parents = Vec::with_capacity(groups.len());
        for (group, &x) in groups.iter().zip(&ranks) {
            let parent = self.new_parent(replay, group, x)?;
            self.announce_newcomer(replay, group, x, parent);
            parents.push(parent);
        }
        let mut crowded = None;
        for ((group, x), parent) in groups.iter().zip(ranks).zip(parents) {
            if let Some(parent) = parent {
                self.tree.swap(replay.context.swap(x, parent));
            }
            self.tree.arrive(x, group.agents());
            if parent.is_some() && !self.tree.is_leaf(x) {
                crowded = Some(x);
            }
        }
        if replay.is_thorough() && known != replay.context.revealed.len() {
            self.announce_levels(replay);
        }
        self.announce_event(replay, Event { is_arrival: true, change: None, crowded });
        Ok(())
    }

    /// The parent of a newcomer's vertex, if that is outside the tree.
    fn new_parent(
        &self,
        replay: &mut Replay,
        group: &Arrival,
        x: usize,
    ) -> Result<Option<usize>, Halt> {
        let revealed = &replay.context.revealed;
        let stated =
            group.parent().and_then(|v| revealed.rank(v)).filter(|&y| self.tree.contains(y));
        let needed = if self.tree.contains(x) {
            if group.parent().is_none() || stated.is_some_and(|y| self.tree.parent(x) == Some(y)) {
                return Ok(None);
            }
            "its own parent, or none, since it is in the tree already"
        } else if stated.is_some() {
            return Ok(stated);
        } else {
            "a parent in the tree, since it is not in the tree yet"
        };
        Err(replay.halt(&format!("the arrival at {} must name {needed}", revealed.name(x))))
    }

    fn announce_newcomer(
        &self,
        replay: &mut Replay,
        group: &Arrival,
        x: usize,
        parent: Option<usize>,
    ) {
        let path = || parent.map(|_| x).into_iter().chain(self.tree.path(parent.unwrap_or(x)));
        let revealed = &replay.context.revealed;
        if let Some(stated) = group.path()
            && !path().map(|y| revealed.vertices[y]).eq(stated.iter().copied())
        {
            let (name, due) = (revealed.name(x), revealed.names(&path().collect::<Vec<_>>()));
            replay.object(&format!(
                "the arrival at {name} states a `path`, but the tree gives it {due}"
            ));
        }
        if let Some(state) = &self.state {
            replay.announce(Moment::Newcomer { state, path: &path().collect::<Vec<_>>() });
        }
    }

    pub(super) fn depart(&mut self, replay: &mut Replay, groups: &[Group]) -> Result<(), Halt> {
        for group in groups {
            let (x, _) = replay.locate(group, |x| self.tree.nodes[x].agents)?;
            replay.agents -= group.agents();
            self.tree.depart(x, group.agents());
        }
        self.announce_event(replay, Event { is_arrival: false, change: None, crowded: None });
        Ok(())
    }

    fn announce_event(&mut self, replay: &mut Replay, event: Event<'_>) {
        let Some(before) = self.state.take() else {
            return replay.announce(Moment::Event(event));
        };
        let class = self.spare.insert(before).class;
        let after = self.snapshot(replay);
        replay.announce(Moment::Event(Event { change: Some((class, &after)), ..event }));
        self.adopt(replay, after, false);
    }
}
