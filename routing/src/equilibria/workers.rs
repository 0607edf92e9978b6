//! Tasks shared out among threads.

use std::num::NonZeroUsize;

#[cfg(feature = "rayon")]
use rayon::iter::{ParallelBridge, ParallelIterator};

pub(super) struct Workers {
    /// With one thread, or where the system refuses more, the caller does the tasks.
    #[cfg(feature = "rayon")]
    pool: Option<rayon::ThreadPool>,
}

impl Workers {
    #[cfg(feature = "rayon")]
    pub(super) fn new(threads: NonZeroUsize) -> Self {
        /// More threads than this would only wait for tasks.
        const MAX_THREADS: usize = 256;
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(MAX_THREADS));
        let inherit = shapcast_metric::Stop::inheritance();
        let builder = builder.start_handler(move |_| inherit());
        Self { pool: if threads.get() > 1 { builder.build().ok() } else { None } }
    }

    #[cfg(not(feature = "rayon"))]
    pub(super) fn new(_: NonZeroUsize) -> Self {
        Self {}
    }

    /// Does every task once, and returns the states. Which state sees which task is left to chance.
    pub(super) fn share_out<T: Send, S: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, T) + Sync,
    ) -> Vec<S> {
        let step = |mut state, task| {
            work(&mut state, task);
            state
        };
        #[cfg(feature = "rayon")]
        if let Some(pool) = &self.pool {
            return pool.install(|| tasks.par_bridge().fold(&start, step).collect());
        }
        vec![tasks.fold(start(), step)]
    }
}
