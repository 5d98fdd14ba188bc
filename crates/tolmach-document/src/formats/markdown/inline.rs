//! From the parser's inline events to a message.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use crate::markup::tags;
use crate::{Code, Message, Role};

pub(super) type Located<'a> = (Event<'a>, Range<usize>);

/// The parser misreads a text whose lines end in CR alone. This has the same offsets.
pub(super) fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\n') { text.into() } else { text.replace('\r', "\n").into() }
}

pub(super) fn is_inline(event: &Event<'_>) -> bool {
    let is_span = |tag: TagEnd| {
        matches!(
            tag,
            TagEnd::Emphasis
                | TagEnd::Strong
                | TagEnd::Strikethrough
                | TagEnd::Link
                | TagEnd::Image
        )
    };
    match event {
        Event::Start(tag) => is_span(tag.to_end()),
        Event::End(tag) => is_span(*tag),
        Event::Html(_) | Event::Rule | Event::TaskListMarker(_) => false,
        _ => true,
    }
}

/// The bytes of a run of inline events, and its message.
pub(super) fn message(text: &str, run: &[Located<'_>]) -> Option<(Range<usize>, Message)> {
    // The parser leaves the backslash of an escape out of its text's bytes.
    let start_of = |(event, bytes): &Located<'_>| {
        let is_escaped = matches!(event, Event::Text(_)) && text[..bytes.start].ends_with('\\');
        bytes.start - usize::from(is_escaped)
    };
    let (mut message, start) = (Message::default().keeping_order(), start_of(run.first()?));
    let (mut rest, mut end, mut links) = (run, start, Vec::new());
    while let [(event, bytes), after @ ..] = rest {
        let code = |role, bytes: Range<usize>| Code::new(role, &text[bytes.clone()], bytes.start);
        let raw = &text[bytes.clone()];
        let delimiter = match event {
            Event::Start(Tag::Strong | Tag::Image { .. }) | Event::End(TagEnd::Strong) => 2,
            Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough)
                if raw.starts_with("~~") =>
            {
                2
            }
            _ => 1,
        };
        let (mut skipped, mut new_end) = (0, bytes.end);
        match event {
            Event::Text(own) => message.push_text(own),
            Event::SoftBreak | Event::HardBreak => {
                let role = if *event == Event::SoftBreak { Role::Space } else { Role::Break };
                new_end = match after.first() {
                    Some((Event::End(_), _)) | None => bytes.end,
                    Some(next) => start_of(next).max(bytes.end),
                };
                message.push_code(code(role, bytes.start..new_end));
            }
            Event::Start(Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }) => {
                skipped = after.iter().position(|(event, _)| matches!(event, Event::End(_)))? + 1;
                message.push_code(code(Role::Word, bytes.clone()));
            }
            Event::Start(tag) => {
                new_end = bytes.start + delimiter;
                if let Tag::Link { link_type, .. } | Tag::Image { link_type, .. } = tag {
                    links.push((*link_type, new_end));
                }
                message.push_code(code(Role::Open, bytes.start..new_end));
            }
            Event::End(TagEnd::Link | TagEnd::Image) => {
                let (link_type, label_start) = links.pop()?;
                let close = end + text.get(end..bytes.end)?.find(']')?;
                let mut code = code(Role::Close, close..bytes.end);
                // The text of `[label]` is also its reference, which must outlive the translation.
                if !matches!(
                    link_type,
                    LinkType::Inline | LinkType::Reference | LinkType::ReferenceUnknown
                ) {
                    code.text = format!("][{}]", &text[label_start..close]);
                    new_end += if text[bytes.end..].starts_with("[]") { 2 } else { 0 };
                }
                message.push_code(code);
            }
            Event::End(_) => message.push_code(code(Role::Close, bytes.end - delimiter..bytes.end)),
            Event::InlineHtml(_) => {
                let (role, name, length) = html(raw, text, after);
                (skipped, new_end) = (length, rest[length].1.end);
                message.push_code(code(role, bytes.start..new_end).named(name));
            }
            Event::FootnoteReference(_) => message.push_code(code(Role::Point, bytes.clone())),
            _ => message.push_code(code(Role::Word, bytes.clone())),
        }
        (rest, end) = (&after[skipped..], new_end);
    }
    Some((start..end, message))
}

/// A tag's role and name, and how many of the events `after` it are part of its code.
fn html<'a>(raw: &'a str, text: &str, after: &[Located<'_>]) -> (Role, &'a str, usize) {
    let Some(tag) = tags::parse(raw) else { return (Role::Point, "", 0) };
    let is_end = |(_, bytes): &Located<'_>| {
        text[bytes.clone()].strip_prefix("</").is_some_and(|rest| rest.starts_with(tag.name))
    };
    let content =
        after.iter().take_while(|(event, _)| !matches!(event, Event::Start(_) | Event::End(_)));
    match content.take(if tag.is_verbatim() { 64 } else { 0 }).position(is_end) {
        Some(length) => (Role::Word, "", length + 1),
        None => (tag.role, tag.name, 0),
    }
}
