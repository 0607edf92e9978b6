//! Results on stdout, notes and progress on stderr, and Ctrl-C.

use std::fmt::{self, Display};
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use shapcast_metric::Network;

/// Prints a result.
pub(crate) fn print(text: impl Display) -> Result<()> {
    let mut out = std::io::stdout().lock();
    written(out.write_all(text.to_string().as_bytes()).and_then(|()| out.flush()))
}

/// How the writing of a result went. A reader that stops early, as `head` does, is no error.
pub(crate) fn written(outcome: std::io::Result<()>) -> Result<()> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write the result"),
    }
}

pub(crate) fn print_json(value: &impl Serialize) -> Result<()> {
    print(serde_json::to_string_pretty(value)? + "\n")
}

pub(crate) fn note(text: impl Display) {
    tell(format_args!("note: {text}"));
}

/// Writes a line to stderr. If that fails there is nowhere to say so, and the result still stands.
pub(crate) fn tell(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// A line of a result: its label, and what it says.
pub(crate) fn row(f: &mut impl fmt::Write, label: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "{label:<9} {value}")
}

/// A length with the input's unit, if that is known.
pub(crate) fn length(network: &Network, ticks: u128) -> String {
    let length = network.unit().length(ticks);
    network.unit_name().map_or(length.to_string(), |unit| format!("{length} {unit}"))
}

/// A bar that counts `what` up to `total`. It shows only on a terminal, and goes when it is dropped.
pub(crate) fn progress(total: u64, what: &'static str) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {msg}, {eta} left");
    let bar = ProgressBar::new(total).with_message(what).with_finish(ProgressFinish::AndClear);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// The error of a command that was stopped by Ctrl-C or `kill`.
#[derive(Debug)]
pub(crate) struct Interrupted;

impl Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

/// From now on a first Ctrl-C or `kill` only sets the flag that is returned. A second ends the program.
pub(crate) fn catch_interrupt() -> &'static AtomicBool {
    static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
    // This fails only if the handler is set already, or cannot be; then the signal does what it did.
    let _ = ctrlc::set_handler(|| {
        if IS_INTERRUPTED.swap(true, Relaxed) {
            std::process::exit(130);
        }
    });
    &IS_INTERRUPTED
}
