//! XLIFF 1.2 and 2. A unit with no target gets one, which is marked as needing review.

mod tree;

use super::{Fault, Layout, Output, is_blank, joined, without_controls};
use crate::markup::Escapes;
use crate::{Code, Message, Role};
use tree::{Element, Node};

const STATE_1: &[(&str, &str)] =
    &[("state", "needs-review-translation"), ("state-qualifier", "mt-suggestion")];

/// In XLIFF 2, `translated` is the state before `reviewed`.
const STATE_2: &[(&str, &str)] = &[("state", "translated"), ("subState", "tolmach:needs-review")];

pub(crate) fn read(text: &str) -> Result<Layout, Fault> {
    let root = &tree::parse(text)?
        .filter(|root| root.name() == "xliff")
        .ok_or(Fault::new(0, "the file does not begin as XLIFF does, with <xliff>"))?;
    let mut layout = Layout::default();
    add_units(text, root, true, &mut layout);
    if root.get("srcLang").is_some() && root.get("trgLang").is_none() {
        let at = root.start_tag.end - 1;
        layout.edit(at..at, 0, |output: &Output<'_>, translations: &[Option<Message>]| {
            let language = output
                .language
                .unwrap_or("und")
                .replace(|own: char| !own.is_ascii_alphanumeric(), "-");
            translations.iter().any(Option::is_some).then(|| format!(" trgLang=\"{language}\""))
        });
    }
    Ok(layout)
}

fn add_units(text: &str, parent: &Element, is_for_translation: bool, layout: &mut Layout) {
    for element in parent.elements() {
        let is_for_translation =
            element.get("translate").map_or(is_for_translation, |value| value != "no");
        match element.name() {
            "trans-unit" | "segment" if is_for_translation => add_unit(text, element, layout),
            "file" | "body" | "group" | "unit" => {
                add_units(text, element, is_for_translation, layout)
            }
            _ => {}
        }
    }
}

fn add_unit(text: &str, unit: &Element, layout: &mut Layout) {
    let (Some(source), target) =
        (unit.child("seg-source").or(unit.child("source")), unit.child("target"))
    else {
        return;
    };
    let mut message = Message::default();
    add_content(text, source, &mut message);
    let is_header = unit.get("restype") == Some("x-gettext-domain-header");
    if is_header || is_blank(&message) || target.is_some_and(|target| !is_empty(target)) {
        return;
    }
    let (first, is_version_2) = (layout.messages.len(), unit.name() == "segment");
    layout.messages.push(message);
    let space = source.get("xml:space").map(|value| ("xml:space", value));
    let changes = Vec::from_iter(STATE_1.iter().copied().filter(|_| !is_version_2).chain(space));
    let mut start_tag = start_tag_of(source.tag.prefix(), "target", target, &changes);
    let before = &text[..source.start_tag.start];
    if target.is_none() {
        start_tag.insert_str(0, &before[before.trim_ascii_end().len()..]);
    }
    let end_tag = format!("</{}target>", source.tag.prefix());
    let escapes = Escapes::seen_in(&text[source.bytes()]).with_xml(|_| true);
    let bytes = target.map_or(source.end_tag.end..source.end_tag.end, Element::bytes);
    layout.edit(bytes, first, move |_: &Output<'_>, translations: &[Option<Message>]| {
        let text = |text: &str| escapes.apply(&without_controls(text));
        Some(format!(
            "{start_tag}{}{end_tag}",
            joined(translations[0].as_ref()?, text, |code| code.text.clone())
        ))
    });
    if is_version_2 {
        let start_tag = start_tag_of(unit.tag.prefix(), "segment", Some(unit), STATE_2);
        layout.edit(
            unit.start_tag.clone(),
            first,
            move |_: &Output<'_>, translations: &[Option<Message>]| {
                translations[0].as_ref().map(|_| start_tag.clone())
            },
        );
    }
}

/// Some tools write a target of nothing but empty segments.
fn is_empty(target: &Element) -> bool {
    target.children.iter().all(|node| match node {
        Node::Text(text) => text.trim().is_empty(),
        Node::Element(element) => element.name() == "mrk" && is_empty(element),
    })
}

fn start_tag_of(
    prefix: &str,
    name: &str,
    old: Option<&Element>,
    changes: &[(&str, &str)],
) -> String {
    let attributes = Vec::from_iter(old.iter().flat_map(|old| old.tag.attributes()));
    let kept = attributes.iter().map(|(name, value)| (*name, &value[..]));
    let kept = kept.filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    let written =
        |(name, value): (&str, &str)| format!(" {name}=\"{}\"", value.replace('"', "&quot;"));
    format!(
        "<{prefix}{name}{}>",
        String::from_iter(kept.chain(changes.iter().copied()).map(written))
    )
}

fn add_content(text: &str, parent: &Element, message: &mut Message) {
    for node in &parent.children {
        let element = match node {
            Node::Element(element) => element,
            Node::Text(own) => {
                message.push_text(own);
                continue;
            }
        };
        let code = |role, bytes: std::ops::Range<usize>| {
            Code::new(role, &text[bytes.clone()], bytes.start)
        };
        let is_protected =
            element.get("translate") == Some("no") || element.get("mtype") == Some("protected");
        let is_line_break =
            element.get("ctype") == Some("lb") || element.get("subType") == Some("xlf:lb");
        let pair =
            ["rid", "startRef", "id"].iter().find_map(|name| element.get(name)).unwrap_or_default();
        let role = match element.name() {
            "g" | "pc" | "mrk" if !is_protected && !element.end_tag.is_empty() => {
                let is_segment = element.get("mtype") == Some("seg");
                let [open, close] =
                    if is_segment { [Role::Break; 2] } else { [Role::Open, Role::Close] };
                message.push_code(code(open, element.start_tag.clone()));
                add_content(text, element, message);
                message.push_code(code(close, element.end_tag.clone()));
                continue;
            }
            _ if is_line_break => Role::Break,
            "bpt" | "bx" | "sc" | "sm" => Role::Open,
            "ept" | "ex" | "ec" | "em" => Role::Close,
            "it" => Role::Break,
            _ if element.end_tag.is_empty() && ["g", "pc", "mrk"].contains(&element.name()) => {
                Role::Point
            }
            _ => Role::Word,
        };
        message.push_code(code(role, element.bytes()).named(&format!("#{pair}")));
    }
}
