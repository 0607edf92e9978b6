//! Tasks shared out among threads.

use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// More threads than this would only wait for tasks.
const MAX_THREADS: usize = 256;

/// Does every task once, and returns each thread's state. Which thread takes which task is left to chance.
pub(super) fn share_out<T, S: Send>(
    threads: NonZeroUsize,
    tasks: impl Iterator<Item = T> + Send,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, T) + Sync,
) -> Vec<S> {
    let tasks = Mutex::new(tasks.fuse());
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || {
        let mut state = start();
        std::iter::from_fn(next).for_each(|task| work(&mut state, task));
        state
    };
    thread::scope(|scope| {
        // The caller works too, so the tasks get done even where the system refuses a thread.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads.get().min(MAX_THREADS)).map_while(spawn).collect();
        let mut states = vec![worker()];
        for other in others {
            states.push(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        states
    })
}
