//! HTML as a list of tags and texts, each with its bytes.

use std::convert::Infallible;
use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Error, Span, Tokenizer};

use crate::formats::Fault;

pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) bytes: Range<usize>,
}

pub(super) enum Kind {
    Start {
        name: String,
        attributes: Vec<Attribute>,
        is_closed: bool,
    },
    End {
        name: String,
    },
    /// With its entities decoded.
    Text(String),
    /// A comment or a doctype.
    Other,
}

pub(super) struct Attribute {
    pub(super) name: String,
    pub(super) value: String,
    /// The offset after its name.
    pub(super) name_end: usize,
}

pub(super) fn tokenize(text: &str) -> Result<Vec<Token>, Fault> {
    let mut collector = Collector::default();
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| {
        collector.take(event, span);
        None::<Infallible>
    });
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(text, emitter).for_each(drop);
    if collector.is_cut_off {
        let at = collector.done + text[collector.done..].find('<').unwrap_or(0);
        return Err(Fault::new(
            at,
            "the file ends inside this tag or comment, so it may be truncated",
        ));
    }
    collector.end_text(text.len());
    Ok(collector.tokens)
}

#[derive(Default)]
struct Collector {
    tokens: Vec<Token>,
    /// The end of the last token, and the text since.
    done: usize,
    text: String,
    /// The start tag that is being read: its offset, name and attributes.
    open: (usize, String, Vec<Attribute>),
    is_cut_off: bool,
}

impl Collector {
    fn take(&mut self, event: CallbackEvent<'_>, Span { start, end }: Span<usize>) {
        let string = |bytes| String::from_utf8_lossy(bytes).into_owned();
        match event {
            _ if self.is_cut_off => {}
            CallbackEvent::String { value } => self.text.push_str(&string(value)),
            CallbackEvent::OpenStartTag { name } => self.open = (start, string(name), Vec::new()),
            CallbackEvent::AttributeName { name } => {
                self.open.2.push(Attribute {
                    name: string(name),
                    value: String::new(),
                    name_end: end,
                });
            }
            CallbackEvent::AttributeValue { value } => {
                self.open.2.last_mut().into_iter().for_each(|last| last.value = string(value));
            }
            CallbackEvent::CloseStartTag { self_closing } => {
                let (start, name, attributes) = std::mem::take(&mut self.open);
                self.push(Kind::Start { name, attributes, is_closed: self_closing }, start..end);
            }
            CallbackEvent::EndTag { name } => {
                self.push(Kind::End { name: string(name) }, start..end)
            }
            CallbackEvent::Error(error) => {
                self.is_cut_off = matches!(error, Error::EofInTag | Error::EofInComment)
            }
            _ => self.push(Kind::Other, start..end),
        }
    }

    fn push(&mut self, kind: Kind, bytes: Range<usize>) {
        let bytes = bytes.start.max(self.done)..bytes.end.max(self.done);
        self.end_text(bytes.start);
        self.done = bytes.end;
        self.tokens.push(Token { kind, bytes });
    }

    fn end_text(&mut self, end: usize) {
        let text = std::mem::take(&mut self.text);
        self.tokens.extend(
            (self.done < end).then_some(Token { kind: Kind::Text(text), bytes: self.done..end }),
        );
    }
}
