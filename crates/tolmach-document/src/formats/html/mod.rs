//! HTML. A message is the text between two block tags, with its inline elements as codes.

mod runs;
mod tokens;

use std::ops::Range;

use super::{Fault, Layout, collapsed, without_controls};
use crate::markup::{Escapes, tags};
use crate::{Message, Role};
use runs::Node;
use tokens::{Attribute, Kind, Token};

const TRANSLATED_ATTRIBUTES: [&str; 3] = ["alt", "placeholder", "title"];

/// Elements that end where the next of their kind starts.
const IMPLICITLY_ENDED: [&str; 8] = ["dd", "dt", "li", "option", "p", "td", "th", "tr"];

/// An encoding must be declared within this many bytes.
const PRESCAN: usize = 1024;

pub(crate) fn read(text: &str) -> Result<Layout, Fault> {
    let (mut layout, mut run) = (Layout::default(), Vec::new());
    let tokens = tokens::tokenize(text)?;
    let mut rest = &tokens[..];
    while let [Token { kind, bytes }, after @ ..] = rest {
        let (mut bytes, mut next) = (bytes.clone(), after);
        let (role, name) = match kind {
            Kind::Text(decoded) => {
                run.push(Node::Text { decoded, bytes });
                rest = after;
                continue;
            }
            Kind::Other => (Some(Role::Point), ""),
            Kind::End { name } => (is_within_a_sentence(name).then_some(Role::Close), &name[..]),
            Kind::Start { name, attributes, is_closed } => {
                let (is_kept, is_empty) =
                    (attributes.iter().any(forbids_translation), *is_closed || tags::is_void(name));
                attributes
                    .iter()
                    .filter(|_| !is_kept)
                    .for_each(|own| add_attribute(text, own, &mut layout));
                let role = if name == "br" {
                    Role::Break
                } else if is_empty {
                    Role::Point
                } else if is_kept || tags::is_verbatim(name) {
                    let length = element_length(name, after);
                    (bytes.end, next) = (rest[length].bytes.end, &after[length..]);
                    if ["script", "style", "svg"].contains(&&name[..]) {
                        Role::Point
                    } else {
                        Role::Word
                    }
                } else {
                    Role::Open
                };
                ((role == Role::Break || is_within_a_sentence(name)).then_some(role), &name[..])
            }
        };
        match role {
            Some(role) => run.push(Node::Code { role, name, bytes }),
            None => runs::add(text, &std::mem::take(&mut run), &mut layout),
        }
        rest = next;
    }
    runs::add(text, &run, &mut layout);
    Ok(layout)
}

fn is_within_a_sentence(name: &str) -> bool {
    tags::is_inline(name) || ["math", "script", "svg"].contains(&name)
}

fn forbids_translation(Attribute { name, value, .. }: &Attribute) -> bool {
    name == "translate" && value.eq_ignore_ascii_case("no")
        || name == "class" && value.split_whitespace().any(|class| class == "notranslate")
}

/// The number of tokens after an element's start tag that are part of it.
fn element_length(element: &str, tokens: &[Token]) -> usize {
    let mut open: Vec<&str> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Start { name, is_closed, .. } => {
                let is_sibling = name == element
                    || element == "p"
                        && tags::is_block(name)
                        && !["br", "button", "select"].contains(&&name[..]);
                if is_sibling && open.is_empty() && IMPLICITLY_ENDED.contains(&element) {
                    return index;
                } else if !is_closed && !tags::is_void(name) {
                    open.push(name);
                }
            }
            Kind::End { name } if !tags::is_void(name) => {
                match open.iter().rposition(|own| own == name) {
                    Some(depth) => open.truncate(depth),
                    None => return index + usize::from(name == element),
                }
            }
            _ => {}
        }
    }
    tokens.len()
}

fn add_attribute(text: &str, attribute: &Attribute, layout: &mut Layout) {
    let after =
        text.get(attribute.name_end..).and_then(|after| after.trim_ascii_start().strip_prefix('='));
    let Some(raw) = after
        .map(str::trim_ascii_start)
        .filter(|_| TRANSLATED_ATTRIBUTES.contains(&&attribute.name[..]))
    else {
        return;
    };
    let quote = raw.chars().next().filter(|first| ['"', '\''].contains(first));
    let length = match quote {
        Some(quote) => raw[1..].find(quote).map(|length| length + 2),
        None => raw.find(|next: char| next.is_ascii_whitespace() || next == '>'),
    };
    let (start, raw) = (text.len() - raw.len(), &raw[..length.unwrap_or(0)]);
    let (mut escapes, quote) = (Escapes::seen_in(raw).with_xml(|_| true), quote.unwrap_or('"'));
    escapes.note(quote, if quote == '"' { "&quot;" } else { "&#39;" });
    layout.replace(
        start..start + raw.len(),
        Message::from(&collapsed(&attribute.value)[..]),
        move |_, translation| {
            Some(format!(
                "{quote}{}{quote}",
                escapes.apply(&without_controls(&translation.to_string()))
            ))
        },
    );
}

/// The bytes of the label in a `meta` element's `charset`.
pub(crate) fn declared_charset(text: &str) -> Option<Range<usize>> {
    let start = text.as_bytes()[..text.len().min(PRESCAN)].to_ascii_lowercase();
    let find = |word: &[u8], from: usize| {
        Some(from + start[from..].windows(word.len()).position(|own| own == word)? + word.len())
    };
    let label = text[find(b"charset=", find(b"<meta", 0)?)?..].trim_start_matches(['"', '\'']);
    let from = text.len() - label.len();
    Some(
        from..from
            + label.find(|next: char| !next.is_ascii_alphanumeric() && !"-_".contains(next))?,
    )
}
