//! Playing a run past the checker, and into a trace.

use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use shapcast_dynamics::trace::{Header, Writer};
use shapcast_dynamics::{Epoch, Game, Record, Run};
use shapcast_verify::{Checker, Scope, Summary};

use crate::files::Output;
use crate::terminal::{Interrupted, catch_interrupt, note, progress};

/// A run that is ready to be played.
pub(crate) struct Session<'a, I> {
    pub(crate) header: &'a Header,
    pub(crate) run: Run<I>,
    /// How many epochs it has, for the progress bar.
    pub(crate) epochs: u64,
    pub(crate) scope: Scope,
    pub(crate) trace: Option<Output>,
}

impl<I: Iterator<Item = Epoch>> Session<'_, I> {
    /// `observe` sees each record, the last too, with the game just after it.
    pub(crate) fn play(
        self,
        mut observe: impl FnMut(&Record, &Game) -> Result<()>,
    ) -> Result<Summary> {
        let Self { header, mut run, epochs, scope, trace } = self;
        let is_interrupted = catch_interrupt();
        let mut trace = trace.map(|output| Writer::new(output, header)).transpose()?;
        let mut checker = Checker::new(header, scope);
        let bar = progress(epochs, "epochs");
        while let Some(record) = run.next().transpose()? {
            if is_interrupted.load(Relaxed) {
                if let Some(trace) = trace {
                    note(format!(
                        "the trace so far is in {}",
                        trace.into_inner().keep_partial()?.display()
                    ));
                }
                return Err(Interrupted.into());
            }
            trace.iter_mut().try_for_each(|trace| trace.write(&record))?;
            observe(&record, run.game())?;
            if let Some(epoch) = record.epoch() {
                bar.set_position(epoch);
                checker.observe(&record);
            }
            if (scope == Scope::All && run.game().tree().is_some()) || record == Record::End {
                checker.audit(run.game());
            }
        }
        // A large game and its final check need not be in memory together.
        drop(run);
        trace.map(|trace| trace.into_inner().finish()).transpose()?;
        bar.set_message("epochs; checking the final state");
        checker.observe(&Record::End);
        Ok(checker.finish())
    }
}
