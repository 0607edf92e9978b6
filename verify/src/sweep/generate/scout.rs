//! A draft played by the engine alone, for the guides: no names, no checks and no counts.

use std::panic::{AssertUnwindSafe, catch_unwind};

use shapcast_dynamics::{Class, Epoch, Options, Record, Run};
use shapcast_metric::Vertex;

use crate::sweep::draft::{Draft, StartVertex};

/// Far more records than a guided draft has been seen to need.
const MOST_RECORDS: usize = 5000;

pub(super) enum Scouted {
    /// The draft is no scenario, or the paper does not speak of its start.
    Refused,
    /// The engine panicked or did not end. The checked run will say so.
    Broken,
    Played(Vec<Record>),
}

/// The first `most` records of a draft. Their costs are blanked, so that only choices tell two apart.
pub(super) fn scout(draft: &Draft, options: Options, most: usize) -> Scouted {
    let blanked = |record| match record {
        Record::Settled { epoch, .. } => Record::settled(epoch, 0),
        choice => choice,
    };
    let play = || {
        let records = begin(draft, options)?.flatten().take(most.min(MOST_RECORDS));
        Some(records.map(blanked).collect::<Vec<_>>())
    };
    match catch_unwind(AssertUnwindSafe(play)) {
        Ok(None) => Scouted::Refused,
        Ok(Some(records)) if records.len() < MOST_RECORDS => Scouted::Played(records),
        Ok(Some(_)) | Err(_) => Scouted::Broken,
    }
}

/// Whether a draft is a scenario, and the paper speaks of its start.
pub(super) fn is_covered(draft: &Draft, options: Options) -> bool {
    !matches!(scout(draft, options, 0), Scouted::Refused)
}

/// The draft less its first epochs, starting from the tree that they leave. It is `None` if they leave none.
pub(super) fn resumed_at(draft: &Draft, skipped: usize, options: Options) -> Option<Draft> {
    if skipped == 0 {
        return Some(draft.clone());
    }
    let play = || {
        let mut past = draft.clone();
        past.epochs.truncate(skipped);
        let mut run = begin(&past, options)?;
        run.by_ref().flatten().take(MOST_RECORDS).find(|record| *record == Record::End)?;
        let tree = run.game().tree()?;
        let entry = |&v: &Vertex| StartVertex {
            at: v.index(),
            parent: tree.edge(v).map(|edge| edge.parent().index()),
            agents: tree.agents(v),
        };
        Some(draft.resumed(skipped, run.game().revealed()[1..].iter().map(entry).collect()))
    };
    catch_unwind(AssertUnwindSafe(play)).ok()?
}

fn begin(draft: &Draft, options: Options) -> Option<Run<std::vec::IntoIter<Epoch>>> {
    let (mut game, epochs) = draft.game(options)?;
    // An earlier epoch must still end where it did, and Lemma 12 begins with a leaf-unbalanced tree.
    let worst = if draft.is_resumed() { Class::BalancedEquilibrium } else { Class::LeafUnbalanced };
    (game.class() <= Some(worst)).then(|| Run::new(game, epochs))
}
