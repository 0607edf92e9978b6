//! Pajek's `.net`: numbered vertices, then sections of edges and arcs.

use super::attribute::Attribute;
use super::draft::{Draft, Labels};
use super::error::{Error, Result, counted, quote};
use super::limits::VERTICES;
use super::number::{is_numeric, whole};
use super::{Instance, Options};

#[derive(Clone, Copy)]
enum Section {
    /// Before the vertices.
    Preamble,
    Vertices,
    /// One edge on a line.
    Pairs {
        directed: bool,
    },
    /// A vertex and its neighbours on a line.
    Lists {
        directed: bool,
    },
    /// An adjacency matrix, of which so many values have been read.
    Matrix {
        values: usize,
    },
    /// A partition or a vector, in a project file.
    Ignored,
}

/// The words of a line. One in quotes may hold blanks.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let text = Some(rest.trim_start()).filter(|text| !text.is_empty())?;
        let (word, after) = match text.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None => text.split_once(char::is_whitespace).unwrap_or((text, "")),
        };
        rest = after;
        Some(word)
    })
}

struct Reader<'a> {
    draft: Draft<'a>,
    count: usize,
    /// The vertices up to this one have been declared.
    declared: usize,
    /// How many edges state no value.
    plain: usize,
}

pub(super) fn read(text: &str, options: &Options) -> Result<Instance> {
    let mut reader = Reader { draft: Draft::new(options), count: 0, declared: 0, plain: 0 };
    let (mut section, mut has_edges, mut last_line) = (Section::Preamble, false, 0);
    for (content, line) in text.lines().map(str::trim).zip(1..) {
        last_line = line;
        if content.starts_with('*') {
            reader.close(section, line)?;
            section = reader.open(section, content, line)?;
            has_edges |= !matches!(section, Section::Preamble | Section::Vertices);
        } else if !content.is_empty() && !content.starts_with('%') {
            reader.line(&mut section, content, line)?;
        }
    }
    reader.close(section, last_line)?;
    if !has_edges && reader.count != 1 {
        return Err(Error::whole("there is no *Edges or *Arcs", "fetch the whole Pajek file"));
    }
    if reader.plain > 0 {
        let edges = counted(reader.plain, "edge");
        reader.draft.notes.push(format!("gave Pajek's default length of 1 to {edges}"));
    }
    reader.draft.finish(Labels::Always)
}

impl Reader<'_> {
    fn open(&mut self, last: Section, content: &str, line: usize) -> Result<Section> {
        let mut words = words(content);
        let keyword = words.next().unwrap_or_default();
        Ok(match (keyword.to_lowercase().as_str(), last) {
            ("*network", Section::Preamble) => Section::Preamble,
            ("*vertices", Section::Preamble) => {
                self.count =
                    whole(words.next().unwrap_or_default(), "the number of vertices", line)?;
                VERTICES.check(self.count, line)?;
                Section::Vertices
            }
            ("*partition" | "*vector", _) | ("*vertices", Section::Ignored) => Section::Ignored,
            ("*edges", _) => Section::Pairs { directed: false },
            ("*arcs", _) => Section::Pairs { directed: true },
            ("*edgeslist", _) => Section::Lists { directed: false },
            ("*arcslist", _) => Section::Lists { directed: true },
            ("*matrix", _) => Section::Matrix { values: 0 },
            _ => {
                let cause = format!("the section {} is not read here", quote(keyword));
                return Err(Error::at(line, cause, "keep one network, of vertices and edges"));
            }
        })
    }

    fn close(&mut self, section: Section, line: usize) -> Result<()> {
        match section {
            Section::Vertices => self.declare_up_to(self.count, line),
            Section::Matrix { values } if values != self.count * self.count => {
                let cause = format!("*Matrix has {values} values for {} vertices", self.count);
                Err(Error::at(line, cause, "make it square, or fetch the whole file"))
            }
            _ => Ok(()),
        }
    }

    /// Vertices that have no label need no line.
    fn declare_up_to(&mut self, last: usize, line: usize) -> Result<()> {
        (self.declared + 1..=last)
            .try_for_each(|id| self.draft.node(&id.to_string(), &[], line))?;
        self.declared = last;
        Ok(())
    }

    fn line(&mut self, section: &mut Section, content: &str, line: usize) -> Result<()> {
        let mut words = words(content);
        match section {
            Section::Preamble | Section::Ignored => Ok(()),
            Section::Vertices => self.vertex(&words.take(4).collect::<Vec<_>>(), line),
            Section::Pairs { directed } => {
                let (Some(u), Some(v)) = (words.next(), words.next()) else {
                    return Err(Error::at(line, "this edge lacks an end", "name both"));
                };
                // What follows the ends may be a colour or a label, as `c Blue`.
                let is_value =
                    |word: &&str| is_numeric(word) || !word.chars().all(char::is_alphabetic);
                let length = words.next().filter(is_value);
                self.plain += usize::from(length.is_none());
                self.draft.plain_edge([u, v], *directed, length.or(Some("1")), line)
            }
            Section::Lists { directed } => {
                let u = words.next().unwrap_or_default();
                words.try_for_each(|v| {
                    self.plain += 1;
                    self.draft.plain_edge([u, v], *directed, Some("1"), line)
                })
            }
            Section::Matrix { values } => words.try_for_each(|value| {
                let count = self.count.max(1);
                let [u, v] = [*values / count, *values % count].map(|end| (end + 1).to_string());
                *values += 1;
                if value.parse() == Ok(0.0) {
                    return Ok(());
                }
                self.draft.plain_edge([&u, &v], true, Some(value), line)
            }),
        }
    }

    fn vertex(&mut self, words: &[&str], line: usize) -> Result<()> {
        let id = whole(words.first().unwrap_or(&""), "the number of a vertex", line)?;
        if id <= self.declared || id > self.count {
            let cause = format!("vertex {id} is out of order, or not between 1 and {}", self.count);
            return Err(Error::at(line, cause, "number the vertices from 1, in rising order"));
        }
        self.declare_up_to(id - 1, line)?;
        self.declared = id;
        // Coordinates are places on a page, and give no length.
        let names = ["label", "graphics.x", "graphics.y"].into_iter();
        let attributes: Vec<_> = names
            .zip(&words[1..])
            .map(|(name, value)| Attribute::new(name, *value, line))
            .collect();
        self.draft.node(&id.to_string(), &attributes, line)
    }
}
