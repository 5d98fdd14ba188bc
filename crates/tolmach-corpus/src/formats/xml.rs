//! XML as a stream of elements and text, within limits. No entity of the file's own is expanded.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape::resolve_xml_entity};
use tolmach_io::{Error, LineReader, TextStream, declared_xml_encoding};

/// Inline elements that hold the codes of the original document, not words.
const CODES: [&str; 7] = ["bpt", "ept", "bx", "ex", "sc", "ec", "ut"];

/// Those that stand for something between words, such as a line break or a variable.
const PLACEHOLDERS: [&str; 3] = ["ph", "x", "it"];

pub(super) enum Node {
    Open(Element),
    /// Of the element with this name.
    Close(String),
    Text(String),
}

#[derive(Clone)]
pub(super) struct Element {
    /// Names are without their prefixes.
    pub(super) name: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub(super) fn get(&self, attribute: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(name, _)| name == attribute);
        found.map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }
}

pub(super) struct Xml {
    reader: Reader<TextStream>,
    buffer: Vec<u8>,
    /// The elements that are open, outermost first.
    pub(super) path: Vec<Element>,
    max_depth: usize,
    max_text: usize,
}

impl Xml {
    /// Reads as far as the outermost element, which must be `root`.
    pub(super) fn open(
        mut reader: LineReader,
        root: &str,
        max_depth: usize,
    ) -> Result<Self, Error> {
        let start = reader.peek(|start| start.contains('>'))?;
        let declared = declared_xml_encoding(&start).map_or("", |bytes| &start[bytes]);
        let reader = reader.in_declared_encoding(declared)?;
        let max_text = reader.settings().max_line_bytes;
        let mut reader = Reader::from_reader(TextStream::from(reader));
        reader.config_mut().expand_empty_elements = true;
        let mut xml = Self { reader, buffer: Vec::new(), path: Vec::new(), max_depth, max_text };
        loop {
            match xml.next()? {
                Some(Node::Text(text)) if text.trim().is_empty() => {}
                Some(Node::Open(element)) if element.name == root => return Ok(xml),
                _ => {
                    return Err(xml.error(
                        "the file does not begin as TMX or XLIFF does, with <tmx> or <xliff>",
                    ));
                }
            }
        }
    }

    pub(super) fn line(&self) -> usize {
        self.reader.get_ref().line_number()
    }

    pub(super) fn error(&self, problem: impl std::fmt::Display) -> Error {
        self.reader.get_ref().error(problem)
    }

    pub(super) fn next(&mut self) -> Result<Option<Node>, Error> {
        loop {
            self.buffer.clear();
            self.reader.get_mut().begin_piece();
            let node = match self.reader.read_event_into(&mut self.buffer) {
                Ok(Event::Start(start)) => element(&start).map(Node::Open),
                Ok(Event::End(_)) => Ok(Node::Close(self.path.pop().map(|open| open.name).unwrap_or_default())),
                Ok(Event::Text(text)) => Ok(Node::Text(text.into_inner().into_owned())),
                Ok(Event::CData(text)) => Ok(Node::Text(text.into_inner().into_owned())),
                Ok(Event::GeneralRef(name)) => match name.resolve_char_ref() {
                    Ok(Some(character)) => Ok(Node::Text(character.into())),
                    _ => resolve_xml_entity(&name).map(|text| Node::Text(text.into())).ok_or_else(|| {
                        format!("the entity `&{:.40};` is not one of XML's own, and no other is expanded", &*name)
                    }),
                },
                Ok(Event::Eof) => match self.path.last() {
                    Some(open) => Err(format!("the file ends inside <{:.40}>, so it may be truncated", open.name)),
                    None => return Ok(None),
                },
                Ok(_) => continue,
                Err(quick_xml::Error::Io(cause)) => Err(cause.to_string()),
                Err(quick_xml::Error::Encoding(_)) => return Err(self.reader.get_ref().encoding_error(&self.buffer)),
                Err(problem) => Err(format!("the XML is malformed: {:.200}", problem.to_string())),
            };
            let node = node.map_err(|problem| self.error(problem))?;
            if let Node::Open(element) = &node {
                if self.path.len() >= self.max_depth {
                    let limit = self.max_depth;
                    return Err(self.error(format!(
                        "the XML is nested over {limit} deep\n  \
                         Raise `CorpusSettings::max_depth` to accept it."
                    )));
                }
                self.path.push(element.clone());
            }
            return Ok(Some(node));
        }
    }

    /// The words of the element that was just opened, without its inline markup; and closes it.
    pub(super) fn text(&mut self) -> Result<String, Error> {
        let (depth, mut text) = (self.path.len(), String::new());
        while self.path.len() >= depth {
            let is_code =
                |open: &Element| CODES.iter().chain(&PLACEHOLDERS).any(|name| open.name == *name);
            let is_hidden = self.path[depth..].iter().any(is_code);
            match self.next()? {
                None => break,
                _ if is_hidden => {}
                Some(Node::Text(piece)) => text.push_str(&piece),
                Some(Node::Open(element)) if PLACEHOLDERS.contains(&&*element.name) => {
                    text.push(' ')
                }
                Some(Node::Open(element)) if element.name == "cp" => text.extend(
                    element
                        .get("hex")
                        .and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?)),
                ),
                Some(_) => {}
            }
            if text.len() > self.max_text {
                return Err(self.error(
                    "the segment is longer than a line may be\n  \
                     Raise `ReadSettings::max_line_bytes` to accept it.",
                ));
            }
        }
        Ok(text)
    }
}

/// The attributes that the readers look at.
const WANTED: [&str; 9] = [
    "lang",
    "srclang",
    "srcLang",
    "trgLang",
    "source-language",
    "target-language",
    "translate",
    "state",
    "hex",
];

fn element(start: &BytesStart<'_>) -> Result<Element, String> {
    let mut attributes: Vec<(String, String)> = Vec::new();
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|problem| format!("the XML is malformed: {problem}"))?;
        let name = attribute.key.local_name().into_inner();
        if WANTED.contains(&name) && attributes.iter().all(|(known, _)| known != name) {
            attributes.push((name.to_owned(), attribute.value.chars().take(64).collect()));
        }
    }
    Ok(Element { name: start.local_name().into_inner().to_owned(), attributes })
}
