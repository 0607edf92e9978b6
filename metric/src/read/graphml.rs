//! GraphML, read as a stream of XML events. No entity is ever expanded but XML's own five.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::draft::{Attribute, Draft, Labels, is_true, is_wanted, required};
use super::error::{Error, Lines, Result};
use super::limits::{DEFAULTS, DEPTH, FIELDS};
use super::role::Role;
use super::{Instance, Options};

/// An opening tag.
struct Element {
    name: String,
    attributes: Vec<Attribute<'static>>,
    line: usize,
}

impl Element {
    fn get(&self, name: &str) -> Option<&str> {
        required(&self.attributes, name, self.line).ok()
    }
}

struct Parser<'a> {
    reader: Reader<&'a [u8]>,
    lines: Lines<'a>,
    depth: usize,
    /// The name of each key, by its id.
    keys: BTreeMap<String, String>,
    /// Default values, each with the kind of element that it is for.
    defaults: Vec<(String, Attribute<'static>)>,
}

pub(super) fn read(text: &str, options: &Options) -> Result<Instance> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let lines = Lines::new(text.as_bytes());
    let mut parser =
        Parser { reader, lines, depth: 0, keys: BTreeMap::new(), defaults: Vec::new() };
    if parser.child(None)?.is_none_or(|root| root.name != "graphml") {
        return Err(Error::whole("this XML is not GraphML", "export the network as GraphML"));
    }
    let mut graph = None;
    while let Some(element) = parser.child(None)? {
        match element.name.as_str() {
            "key" => parser.key(&element, graph.is_some(), options)?,
            "graph" if graph.is_none() => graph = Some(parser.graph(&element, options)?),
            "graph" => return Err(another_graph(&element)),
            _ => drop(parser.text()?),
        }
    }
    if let Some(element) = parser.child(None)? {
        return Err(another_graph(&element));
    }
    let missing = || Error::whole("there is no <graph>", "export it again with its data");
    graph.ok_or_else(missing)?.finish(Labels::ForSerialIds)
}

fn another_graph(element: &Element) -> Error {
    Error::at(element.line, "there is a second or nested graph", "keep one flat graph to a file")
}

fn malformed(line: usize, fault: impl Display) -> Error {
    let fault: String = fault.to_string().chars().take(200).filter(|c| !c.is_control()).collect();
    Error::at(line, format!("the XML is malformed: {fault}"), "mend it, or export it again")
}

fn element(tag: &BytesStart<'_>, line: usize) -> Result<Element> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|fault| malformed(line, fault))?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|fault| malformed(line, fault))?.into_owned();
        Attribute::new(attribute.key.as_ref().to_owned(), value, line).add_to(&mut attributes)?;
    }
    Ok(Element { name: tag.local_name().as_ref().to_owned(), attributes, line })
}

impl Parser<'_> {
    /// The next child of the current element, or `None` at its end. Text before it joins `text`.
    fn child(&mut self, mut text: Option<&mut String>) -> Result<Option<Element>> {
        loop {
            let line = self.lines.at(self.reader.buffer_position() as usize);
            let content = match self.reader.read_event().map_err(|fault| malformed(line, fault))? {
                Event::Start(tag) => {
                    self.depth += 1;
                    DEPTH.check(self.depth, line)?;
                    return element(&tag, line).map(Some);
                }
                Event::Eof if self.depth > 0 => {
                    return Err(malformed(line, "it ends inside an element"));
                }
                Event::End(_) | Event::Eof => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                    let mend = "remove the DOCTYPE, and write each entity out in full";
                    return Err(Error::at(
                        line,
                        "XML entities are declared, and are not read",
                        mend,
                    ));
                }
                Event::Text(content) => content.into_inner(),
                Event::CData(content) => content.into_inner(),
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", name.into_inner());
                    Cow::Owned(unescape(&reference).map_err(|f| malformed(line, f))?.into_owned())
                }
                _ => continue,
            };
            if let Some(text) = &mut text {
                text.push_str(&content);
            }
        }
    }

    /// Passes the rest of the current element, and returns its own text.
    fn text(&mut self) -> Result<String> {
        let mut text = String::new();
        while self.child(Some(&mut text))?.is_some() {
            self.text()?;
        }
        Ok(text.trim().to_owned())
    }

    fn key(&mut self, key: &Element, is_late: bool, options: &Options) -> Result<()> {
        if is_late {
            return Err(Error::at(key.line, "this <key> comes after the graph", "move it above"));
        }
        let id = key.get("id").ok_or_else(|| malformed(key.line, "a <key> has no id"))?;
        let name: String = key.get("attr.name").unwrap_or(id).chars().take(200).collect();
        let matters = !matches!(Role::of(&name), Role::Other | Role::Capacity)
            || options.weight.as_ref().is_some_and(|wanted| is_wanted(&name, wanted));
        while let Some(child) = self.child(None)? {
            let value: String = self.text()?.chars().take(200).collect();
            if child.name == "default" && matters && !value.is_empty() {
                let domain = key.get("for").unwrap_or("all").to_owned();
                self.defaults.push((domain, Attribute::new(name.clone(), value, child.line)));
                DEFAULTS.check(self.defaults.len(), child.line)?;
            }
        }
        // Some writers use one id for a key of nodes and a key of edges.
        self.keys.insert(format!("{} {id}", key.get("for").unwrap_or("all")), name);
        FIELDS.check(self.keys.len(), key.line)
    }

    fn graph<'o>(&mut self, graph: &Element, options: &'o Options) -> Result<Draft<'o>> {
        let by_default =
            graph.get("edgedefault").is_some_and(|v| v.eq_ignore_ascii_case("directed"));
        let mut draft = Draft::new(options);
        while let Some(element) = self.child(None)? {
            let (line, own) =
                (element.line, |name| required(&element.attributes, name, element.line));
            match element.name.as_str() {
                "node" => draft.node(own("id")?, &self.data(&element)?, line)?,
                "edge" => {
                    let directed = element.get("directed").map_or(by_default, is_true);
                    draft.edge(
                        [own("source")?, own("target")?],
                        directed,
                        &self.data(&element)?,
                        line,
                    )?;
                }
                "hyperedge" => {
                    return Err(Error::at(
                        line,
                        "a hyperedge has no length",
                        "replace it by edges",
                    ));
                }
                _ => drop(self.text()?),
            }
        }
        Ok(draft)
    }

    /// The attributes of a node or an edge: those of its tag, its `<data>`, then the defaults.
    fn data(&mut self, owner: &Element) -> Result<Vec<Attribute<'static>>> {
        let mut attributes = owner.attributes.clone();
        while let Some(child) = self.child(None)? {
            if child.name == "graph" {
                return Err(another_graph(&child));
            }
            let value = self.text()?;
            if let Some(id) = child.get("key").filter(|_| child.name == "data") {
                let declared = |domain| self.keys.get(&format!("{domain} {id}"));
                let name =
                    [&owner.name, "all", "node", "edge", "graph"].into_iter().find_map(declared);
                let name = name.map_or(id, String::as_str).to_owned();
                Attribute::new(name, value, child.line).add_to(&mut attributes)?;
            }
        }
        for (domain, default) in &self.defaults {
            let applies = *domain == owner.name || domain == "all";
            if applies && attributes.iter().all(|given| given.name != default.name) {
                attributes.push(default.clone());
            }
        }
        Ok(attributes)
    }
}
