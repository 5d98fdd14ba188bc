//! XML as a stream of tags and text, within limits. No entity of the file's own is expanded.

use std::borrow::Cow;
use std::io::BufRead;
use std::ops::Range;

use quick_xml::NsReader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;

use crate::lines::explain_invalid;

/// A piece of an XML file.
#[derive(Debug)]
#[non_exhaustive]
pub enum Node {
    /// A start tag. One that closes itself is followed by a [`Close`](Self::Close) of no bytes.
    Open(Tag),
    /// The end of the element last opened.
    Close,
    /// Text, or the character that an entity stands for.
    Text(String),
    /// A comment, a declaration or a processing instruction.
    Other,
}

/// A start tag, whose attributes are well formed.
#[derive(Clone, Debug)]
pub struct Tag {
    start: BytesStart<'static>,
    /// `None` for the namespace of the outermost element, or for none at all.
    extension: Option<String>,
}

impl Tag {
    /// Its name without a prefix, unless it belongs to an extension.
    #[must_use]
    pub fn name(&self) -> Option<&str> {
        self.extension.is_none().then(|| self.start.local_name().into_inner())
    }

    /// Its namespace and its name there, if it is in another namespace than the outermost element.
    #[must_use]
    pub fn extension(&self) -> Option<(&str, &str)> {
        Some((self.extension.as_deref()?, self.start.local_name().into_inner()))
    }

    /// Its prefix with the colon, or nothing.
    #[must_use]
    pub fn prefix(&self) -> &str {
        let full = self.start.name().into_inner();
        &full[..full.find(':').map_or(0, |colon| colon + 1)]
    }

    /// The full name of each attribute, and its value as it is written.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut attributes = self.start.attributes();
        attributes.with_checks(false);
        attributes.map_while(Result::ok).map(|own| (own.key.into_inner(), own.value))
    }

    /// The value of the attribute with this full name, trimmed, unless it is empty.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&str> {
        // Values are borrowed from the tag, since none is unescaped.
        let Some((_, Cow::Borrowed(value))) = self.attributes().find(|&(own, _)| own == name)
        else {
            return None;
        };
        Some(value.trim()).filter(|value| !value.is_empty())
    }
}

/// Why XML cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Its elements are nested deeper than this limit.
    #[error("the XML is nested over {0} deep")]
    TooDeep(usize),
    /// Anything else, in words.
    #[error("{0}")]
    Other(String),
}

/// Reads well-formed XML in UTF-8, a [`Node`] at a time.
pub struct XmlReader<Source> {
    reader: NsReader<Source>,
    buffer: Vec<u8>,
    /// The start of each open element's name, for errors.
    open: Vec<String>,
    /// That of the outermost element.
    namespace: String,
    max_depth: usize,
    bytes: Range<usize>,
}

impl<Source: BufRead> XmlReader<Source> {
    /// A reader that accepts elements nested up to `max_depth` deep.
    pub fn new(source: Source, max_depth: usize) -> Self {
        let mut reader = NsReader::from_reader(source);
        reader.config_mut().expand_empty_elements = true;
        let (buffer, open, namespace) = Default::default();
        Self { reader, buffer, open, namespace, max_depth, bytes: 0..0 }
    }

    /// What it reads from.
    pub fn source(&mut self) -> &mut Source {
        self.reader.get_mut()
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Where the node last read is, or the fault last found.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The next node, or `None` at the end.
    ///
    /// # Errors
    /// If reading fails, or the XML is malformed, cut short or too deep.
    pub fn next_node(&mut self) -> Result<Option<Node>, Fault> {
        self.buffer.clear();
        let event = self.reader.read_event_into(&mut self.buffer);
        self.bytes = self.bytes.end..self.reader.buffer_position() as usize;
        let problem = match event {
            Ok(Event::Start(start)) => {
                let start = start.into_owned();
                return self.open(start).map(|tag| Some(Node::Open(tag)));
            }
            Ok(Event::End(_)) => return Ok(self.open.pop().map(|_| Node::Close)),
            Ok(Event::Text(text)) => return Ok(Some(Node::Text(text.xml10_content().into()))),
            Ok(Event::CData(text)) => return Ok(Some(Node::Text(text.xml10_content().into()))),
            Ok(Event::GeneralRef(name)) => {
                let character = name.resolve_char_ref().ok().flatten().map(String::from);
                if let Some(text) = character.or(resolve_xml_entity(&name).map(String::from)) {
                    return Ok(Some(Node::Text(text)));
                }
                let name = &*name;
                format!(
                    "the entity `&{name:.40};` is not one of XML's own, and no other is expanded"
                )
            }
            Ok(Event::Eof) => match self.open.last() {
                Some(name) => format!("the file ends inside <{name}>, so it may be truncated"),
                None => return Ok(None),
            },
            Ok(_) => return Ok(Some(Node::Other)),
            Err(quick_xml::Error::Io(cause)) => cause.to_string(),
            Err(quick_xml::Error::Encoding(_)) => explain_invalid(&self.buffer),
            Err(problem) => malformed(problem),
        };
        Err(Fault::Other(problem))
    }

    fn open(&mut self, start: BytesStart<'static>) -> Result<Tag, Fault> {
        if self.open.len() >= self.max_depth {
            return Err(Fault::TooDeep(self.max_depth));
        } else if let Some(problem) = start.attributes().with_checks(false).find_map(Result::err) {
            return Err(Fault::Other(malformed(problem)));
        }
        let resolved = self.reader.resolver().resolve_element(start.name()).0;
        let namespace = match &resolved {
            ResolveResult::Bound(namespace) => namespace.into_inner(),
            ResolveResult::Unknown(prefix) => prefix,
            ResolveResult::Unbound => "",
        };
        // No namespace in use is this long, and copying a longer one for each tag would be slow.
        let namespace =
            &namespace[..namespace.char_indices().nth(200).map_or(namespace.len(), |(at, _)| at)];
        if self.open.is_empty() {
            namespace.clone_into(&mut self.namespace);
        }
        let is_own = namespace.is_empty() || namespace == self.namespace;
        self.open.push(start.local_name().into_inner().chars().take(40).collect());
        Ok(Tag { extension: (!is_own).then(|| namespace.to_owned()), start })
    }
}

fn malformed(problem: impl std::fmt::Display) -> String {
    format!("the XML is malformed: {:.200}", problem.to_string())
}
