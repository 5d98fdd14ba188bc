//! From a run of text and inline elements to its messages.

use std::ops::Range;

use crate::formats::{Layout, collapsed, joined, without_controls};
use crate::markup::Escapes;
use crate::message::partners;
use crate::{Code, Message, Role};

pub(super) enum Node<'a> {
    Text { decoded: &'a str, bytes: Range<usize> },
    Code { role: Role, name: &'a str, bytes: Range<usize> },
}

impl Node<'_> {
    fn has_words(&self) -> bool {
        matches!(self, Self::Text { decoded, .. } if decoded.contains(char::is_alphabetic))
    }
}

/// Elements with no words between them, such as a row of links, are each a message of their own.
pub(super) fn add(text: &str, run: &[Node<'_>], layout: &mut Layout) {
    let partners = partners(run.iter().map(|node| match node {
        Node::Code { role, name, .. } => (*role, *name),
        Node::Text { .. } => (Role::Word, ""),
    }));
    let mut parts = Vec::from_iter(std::iter::once(0..run.len()));
    while let Some(part) = parts.pop() {
        let next = |&index: &usize| {
            Some(partners[index].unwrap_or(index) + 1).filter(|&next| next < part.end)
        };
        let outermost = Vec::from_iter(std::iter::successors(part.clone().next(), next));
        if outermost.iter().any(|&index| run[index].has_words()) {
            add_message(text, &run[part], layout);
        } else {
            parts.extend(
                outermost.into_iter().rev().filter_map(|open| Some(open + 1..partners[open]?)),
            );
        }
    }
}

fn add_message(text: &str, nodes: &[Node<'_>], layout: &mut Layout) {
    let (mut message, mut escapes) = (Message::default().keeping_order(), Escapes::default());
    let (mut start, mut end) = (None, 0);
    for (index, node) in nodes.iter().enumerate() {
        match node {
            Node::Code { role, name, bytes } => {
                message.push_code(Code::new(*role, &text[bytes.clone()], bytes.start).named(name));
                (start, end) = (start.or(Some(bytes.start)), bytes.end);
            }
            Node::Text { decoded, bytes } => {
                // The white space around a message is the file's layout.
                let (mut decoded, raw) = (*decoded, &text[bytes.clone()]);
                start = start.or(Some(bytes.end - raw.trim_ascii_start().len()));
                end = bytes.start + raw.trim_ascii_end().len();
                decoded = if index == 0 { decoded.trim_ascii_start() } else { decoded };
                decoded = if index + 1 == nodes.len() { decoded.trim_ascii_end() } else { decoded };
                message.push_text(&collapsed(decoded));
                escapes.adopt(&Escapes::seen_in(raw));
            }
        }
    }
    let escapes = escapes.with_xml(|_| true);
    layout.replace(start.unwrap_or(end)..end, message, move |output, translation| {
        let code = |code: &Code| output.render(code.id..code.id + code.text.len());
        Some(joined(translation, |text| escapes.apply(&without_controls(text)), code))
    });
}
