//! Long work: off the GIL, open to Ctrl-C, and with no panic that reaches Python.

use std::any::Any;
use std::fmt::Display;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use serde::Serialize;
use shapcast_metric::Stop;

/// How often the waiting thread lets Python handle signals.
const POLL: Duration = Duration::from_millis(20);
/// How long stopped work is waited for. If it takes longer to reach a checkpoint, it ends unwatched.
const GRACE: Duration = Duration::from_millis(500);
/// As much as the program's main thread has.
const STACK: usize = 8 << 20;

/// Does the work on a thread of its own, since Python handles signals only on its main thread, and only
/// while that holds the GIL.
pub(crate) fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (stop, (sender, receiver)) = (Stop::new(), mpsc::channel());
    let obeyed = stop.clone();
    let thread = std::thread::Builder::new().name("shapcast".into()).stack_size(STACK);
    let thread =
        thread.spawn(move || obeyed.run(work).map(|result| sender.send(result).is_ok()))?;
    let receiver = Mutex::new(receiver);
    let wait =
        |time| py.detach(|| receiver.lock().expect("waiting never panics").recv_timeout(time));
    loop {
        match wait(POLL) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => return Err(fault(thread.join().err())),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(signal) = py.check_signals() {
            stop.request();
            drop(wait(GRACE));
            return Err(signal);
        }
    }
}

fn fault(panic: Option<Box<dyn Any + Send>>) -> PyErr {
    let text = panic.as_ref().and_then(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        text.or(panic.downcast_ref::<&str>().copied())
    });
    let text = text.unwrap_or("no message");
    PyRuntimeError::new_err(format!("a fault in Shapcast, which is worth reporting: {text}"))
}

/// Bad input.
pub(crate) fn refused(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key of a result is text")
}
