//! Playing a run at the terminal: with its trace, a progress bar and Ctrl-C.

use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use shapcast_dynamics::trace::{Header, Writer};
use shapcast_dynamics::{Game, Record};
use shapcast_verify::{Session, Summary};

use crate::files::Output;
use crate::terminal::{Interrupted, catch_interrupt, note, progress};

/// `observe` sees each record, the last too, with the game just after it.
pub(crate) fn play(
    session: Session<'_>,
    trace: Option<Output>,
    mut observe: impl FnMut(&Record, &Game) -> Result<()>,
) -> Result<(Header, Summary)> {
    let (header, is_interrupted) = (session.header().clone(), catch_interrupt());
    let mut trace = trace.map(|output| Writer::new(output, &header)).transpose()?;
    let bar = progress(session.epoch_count(), "epochs");
    let summary = session.play(|record, game| -> Result<()> {
        if is_interrupted.load(Relaxed) {
            if let Some(trace) = trace.take() {
                let path = trace.into_inner().keep_partial()?;
                note(format!("the trace so far is in {}", path.display()));
            }
            return Err(Interrupted.into());
        }
        trace.iter_mut().try_for_each(|trace| trace.write(record))?;
        observe(record, game)?;
        match record.epoch() {
            Some(epoch) => bar.set_position(epoch),
            None => {
                trace.take().map(|trace| trace.into_inner().finish()).transpose()?;
                bar.set_message("epochs; checking the final state");
            }
        }
        Ok(())
    })?;
    Ok((header, summary))
}
