//! Printing that does not panic, as `println!` does when it cannot write.

use std::fmt;
use std::io::{Error, ErrorKind, Write};
use std::sync::OnceLock;

use anyhow::{Result, bail};

/// The first failure to write a result.
static LOST: OnceLock<Error> = OnceLock::new();

/// Prints a line of a result. If that fails the chore goes on, and [`finish`] reports it.
macro_rules! say {
    ($($line:tt)*) => { $crate::terminal::write_result(format_args!($($line)*)) };
}

/// Prints a line to stderr. If that fails there is nowhere to say so.
macro_rules! tell {
    ($($line:tt)*) => { $crate::terminal::write_note(format_args!($($line)*)) };
}

pub(crate) fn write_result(line: fmt::Arguments<'_>) {
    // A reader that stops early, as `head` does, is no error.
    if let Err(error) = writeln!(std::io::stdout(), "{line}")
        && error.kind() != ErrorKind::BrokenPipe
    {
        LOST.get_or_init(|| error);
    }
}

pub(crate) fn write_note(line: fmt::Arguments<'_>) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Fails if some line of the result was lost.
pub(crate) fn finish() -> Result<()> {
    match LOST.get() {
        Some(error) => bail!("cannot write the result: {error}"),
        None => Ok(()),
    }
}
