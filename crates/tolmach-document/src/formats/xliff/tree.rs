//! XML as a tree whose elements know their bytes.

use std::ops::Range;

use tolmach_io::xml::{self, Tag, XmlReader};

use crate::formats::Fault;

const DEEPEST: usize = 256;

pub(super) enum Node {
    Element(Element),
    Text(String),
}

pub(super) struct Element {
    pub(super) tag: Tag,
    pub(super) start_tag: Range<usize>,
    /// Empty if the start tag closes itself.
    pub(super) end_tag: Range<usize>,
    pub(super) children: Vec<Node>,
}

impl Element {
    /// Empty for an element of an extension.
    pub(super) fn name(&self) -> &str {
        self.tag.name().unwrap_or_default()
    }

    pub(super) fn get(&self, attribute: &str) -> Option<&str> {
        self.tag.get(attribute)
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.elements().find(|element| element.name() == name)
    }

    pub(super) fn bytes(&self) -> Range<usize> {
        self.start_tag.start..self.end_tag.end
    }
}

/// The first outermost element.
pub(super) fn parse(text: &str) -> Result<Option<Element>, Fault> {
    let mut reader = XmlReader::new(text.as_bytes(), DEEPEST);
    let (mut open, mut root) = (Vec::<Element>::new(), None);
    loop {
        let (node, bytes) = (reader.next_node(), reader.bytes());
        let node = match node.map_err(|fault| Fault::new(bytes.start, fault.to_string()))? {
            None => return Ok(root),
            Some(xml::Node::Open(tag)) => {
                open.push(Element { tag, start_tag: bytes, end_tag: 0..0, children: Vec::new() });
                continue;
            }
            Some(xml::Node::Text(text)) => Node::Text(text),
            Some(xml::Node::Close) => match open.pop() {
                Some(element) => Node::Element(Element { end_tag: bytes, ..element }),
                None => continue,
            },
            Some(_) => continue,
        };
        match (open.last_mut(), node) {
            (Some(parent), node) => parent.children.push(node),
            (None, Node::Element(element)) => root = root.or(Some(element)),
            (None, Node::Text(_)) => {}
        }
    }
}
