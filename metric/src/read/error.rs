//! Why a file was refused, and the wording that messages share.

use std::fmt;

pub(super) type Result<T> = std::result::Result<T, Error>;

/// Why a file was refused. It prints as `file:line: cause; mend`.
///
/// A mend spells an option as the command line does: `--weight` is [`Options::with_weight`].
///
/// [`Options::with_weight`]: super::Options::with_weight
///
/// ```
/// use shapcast_metric::read::{Options, Source};
///
/// let options = Options::new();
/// let source = Source::from_reader("roads.csv", "from,to,km\na,b,4\nb,c,-1\n".as_bytes(), &options)?;
/// let error = source.instance(&options).unwrap_err();
/// assert_eq!((error.file(), error.line()), ("roads.csv", Some(3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    file: String,
    line: usize,
    cause: String,
    mend: String,
}

impl Error {
    /// An error on a line, counted from 1. Line 0 stands for the whole file.
    pub(super) fn at(line: usize, cause: impl Into<String>, mend: impl Into<String>) -> Self {
        Self(Box::new(Parts { file: String::new(), line, cause: cause.into(), mend: mend.into() }))
    }

    pub(super) fn whole(cause: impl Into<String>, mend: impl Into<String>) -> Self {
        Self::at(0, cause, mend)
    }

    pub(super) fn in_file(mut self, file: &str) -> Self {
        file.clone_into(&mut self.0.file);
        self
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, counted from 1, unless the fault lies with the whole file.
    pub fn line(&self) -> Option<usize> {
        Some(self.0.line).filter(|&line| line > 0)
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What to do about it.
    pub fn mend(&self) -> &str {
        &self.0.mend
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line().map(|line| format!(":{line}")).unwrap_or_default();
        write!(f, "{}{line}: {}; {}", self.file(), self.cause(), self.mend())
    }
}

impl std::error::Error for Error {}

/// Text from a file, made short and safe to print.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A name as it is typed after a flag.
pub(super) fn as_argument(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | ',');
    if name.len() <= 60 && name.chars().all(is_plain) { name.to_owned() } else { quote(name) }
}

/// The first few of some names, quoted.
pub(super) fn quote_all<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    names.into_iter().take(12).map(|name| quote(name.as_ref())).collect::<Vec<_>>().join(", ")
}

/// "1 edge", "2 edges".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Finds the line of a byte offset, in time linear in its distance from the last one asked for.
pub(super) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    pub(super) fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let breaks = between.iter().filter(|&&byte| byte == b'\n').count();
        self.line = if offset < self.offset { self.line - breaks } else { self.line + breaks };
        self.offset = offset;
        self.line
    }
}
