//! A trace, played as far as a drawing asks.

use shapcast_metric::minimum_spanning_tree;

use super::view::When;
use crate::appearances::Appearances;
use crate::error::{Error, Result, require};
use crate::replay::{Action, Replay, UsedEdge};
use crate::{Trace, text};

pub(super) struct Moment {
    pub(super) replay: Replay,
    pub(super) appearances: Appearances,
    /// What the line that was asked for did, if it did anything.
    pub(super) change: Option<Change>,
    epoch: u64,
}

pub(super) struct Change {
    action: Action,
    pub(super) edges_before: Vec<UsedEdge>,
}

impl Moment {
    /// Reads the whole trace, since the layout is that of all its moments.
    pub(super) fn new(Trace { header, records }: Trace<'_>, when: When) -> Result<Self> {
        let (replay, appearances) = (Replay::new(&header)?, Appearances::new(&header));
        let mut moment = Self { replay, appearances, change: None, epoch: 0 };
        let (mut last_line, mut last_epoch) = (1, 0);
        for entry in records {
            let (line, record) = entry?;
            moment.appearances.observe(&record);
            last_line = line;
            last_epoch = record.epoch().unwrap_or(0).max(last_epoch);
            let is_past = match when {
                When::Line(asked) => line > asked,
                When::Epoch(asked) => last_epoch > asked,
                When::End => false,
            };
            if is_past {
                continue;
            }
            let before = (when == When::Line(line)).then(|| moment.replay.edges().0);
            let action = moment.replay.apply(&record).map_err(|_| impossible(line))?;
            moment.epoch = last_epoch;
            moment.change =
                action.zip(before).map(|(action, edges_before)| Change { action, edges_before });
        }
        match when {
            When::Line(asked) => require(asked <= last_line, || {
                format!("the run ends at line {last_line}; ask for a line up to that")
            })?,
            When::Epoch(asked) => require(asked <= last_epoch, || {
                format!("the run ends at epoch {last_epoch}; ask for an epoch up to that")
            })?,
            When::End => {}
        }
        Ok(moment)
    }

    pub(super) fn caption(&self) -> String {
        let Self { replay, epoch, change, .. } = self;
        let when = match change {
            Some(Change { action, .. }) => {
                let step = action.step.map(|step| format!(", step {step}")).unwrap_or_default();
                format!("Epoch {epoch}{step}: {}", action.text)
            }
            None if *epoch == 0 => "The start".into(),
            None => format!("After epoch {epoch}"),
        };
        let mst = minimum_spanning_tree(&**replay.network.metric(), replay.revealed()).cost();
        let [cost, mst] =
            [replay.cost(), replay.network.unit().length(mst)].map(|length| text::short(&length));
        format!("{when}. Cost {cost}, MST {mst}.")
    }
}

fn impossible(line: u64) -> Error {
    Error::new(format!(
        "line {line}: this record is not possible; `shapcast check` says why, and the state at line {} \
         can be drawn",
        line - 1
    ))
}
