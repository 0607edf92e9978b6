//! A header's claim that its run is the lower bound.

use shapcast_dynamics::Record;
use shapcast_dynamics::trace::Header;

use super::replay::Replay;
use crate::facts::moment::Moment;
use crate::facts::rounds::Rounds;
use crate::facts::zigzag::Zigzag;

/// A claim whose graph is right, and whose schedule is being followed.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub(super) graph: Zigzag,
    rounds: Rounds,
}

impl Claim {
    /// The header's claim, if it makes one. One with another graph is reported, and dropped.
    pub(super) fn open(header: &Header, replay: &mut Replay) -> Option<Self> {
        let m = header.lower_bound()?;
        if replay.context.revealed.is_on_links() {
            replay.announce(Moment::FalseClaim(
                "the lower bound is played on the metric, not on links",
            ));
            return None;
        }
        let graph = Zigzag::recognise(m, header)
            .inspect_err(|reason| replay.announce(Moment::FalseClaim(reason)))
            .ok()?;
        Some(Self { graph, rounds: Rounds::default() })
    }

    pub(super) fn follow(&mut self, line: u64, record: &Record) {
        self.rounds.follow(&self.graph, line, record);
    }

    /// At the end of a run: why it was not the paper's schedule, if it was not.
    pub(super) fn fault(&self) -> Option<String> {
        self.rounds.fault(&self.graph)
    }
}
