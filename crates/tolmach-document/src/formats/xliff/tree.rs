//! XML as a tree whose elements know their bytes. No entity of the file's own is expanded.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::formats::Fault;

const DEEPEST: usize = 256;

pub(super) enum Node {
    Element(Element),
    Text(String),
    /// A comment or a processing instruction.
    Other,
}

#[derive(Default)]
pub(super) struct Element {
    /// With its colon, or empty.
    pub(super) prefix: String,
    pub(super) name: String,
    /// Each one's full name, and its value as it is written.
    pub(super) attributes: Vec<(String, String)>,
    pub(super) start_tag: Range<usize>,
    /// Empty if the start tag closes itself.
    pub(super) end_tag: Range<usize>,
    pub(super) children: Vec<Node>,
}

impl Element {
    pub(super) fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == attribute).map(|(_, value)| value.trim())
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            _ => None,
        })
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.elements().find(|element| element.name == name)
    }

    pub(super) fn bytes(&self) -> Range<usize> {
        self.start_tag.start..self.end_tag.end
    }

    fn new(start: &BytesStart<'_>, start_tag: Range<usize>) -> Result<Self, String> {
        let (full, name) = (start.name().into_inner(), start.local_name().into_inner());
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute =
                attribute.map_err(|problem| format!("the XML is malformed: {problem}"))?;
            attributes.push((attribute.key.into_inner().to_owned(), attribute.value.into_owned()));
        }
        let (prefix, end_tag) =
            (full[..full.len() - name.len()].to_owned(), start_tag.end..start_tag.end);
        Ok(Self {
            prefix,
            name: name.to_owned(),
            attributes,
            start_tag,
            end_tag,
            children: Vec::new(),
        })
    }
}

/// An element with no name, whose children are what the file has at its top.
pub(super) fn parse(text: &str) -> Result<Element, Fault> {
    let (mut reader, mut parents, mut current) =
        (Reader::from_str(text), Vec::new(), Element::default());
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event();
        let (bytes, fault) = (start..reader.buffer_position() as usize, |problem: String| {
            Fault::new(start, problem)
        });
        let node = match event.map_err(|problem| {
            fault(format!("the XML is malformed: {:.200}", problem.to_string()))
        })? {
            Event::Start(_) if parents.len() >= DEEPEST => {
                return Err(fault(format!("the XML is nested over {DEEPEST} deep")));
            }
            Event::Start(tag) => {
                parents.push(std::mem::replace(
                    &mut current,
                    Element::new(&tag, bytes).map_err(fault)?,
                ));
                continue;
            }
            Event::Empty(tag) => Node::Element(Element::new(&tag, bytes).map_err(fault)?),
            Event::End(_) => {
                current.end_tag = bytes;
                Node::Element(std::mem::replace(&mut current, parents.pop().unwrap_or_default()))
            }
            Event::Text(own) => Node::Text(own.xml10_content().into_owned()),
            Event::CData(own) => Node::Text(own.xml10_content().into_owned()),
            Event::GeneralRef(name) => match name.resolve_char_ref() {
                Ok(Some(character)) => Node::Text(character.into()),
                _ => Node::Text(resolve_xml_entity(&name).map(String::from).ok_or_else(|| {
                    fault(format!(
                        "the entity `&{:.40};` is not one of XML's own, and no other is expanded",
                        &*name
                    ))
                })?),
            },
            Event::Eof if parents.is_empty() => return Ok(current),
            Event::Eof => {
                return Err(fault(format!(
                    "the file ends inside <{:.40}>, so it may be truncated",
                    current.name
                )));
            }
            _ => Node::Other,
        };
        current.children.push(node);
    }
}
