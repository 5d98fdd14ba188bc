//! Writing a translation so that it parses as the same text and codes.
//!
//! Whether a mark needs a backslash, or emphasis takes effect, depends on what is around it. So
//! each way of writing is tried on the parser, from the plainest on.

use std::collections::HashSet;
use std::sync::Arc;

use pulldown_cmark::{BrokenLink, Event, Parser, Tag, TagEnd};

use super::{OPTIONS, inline};
use crate::markup::Escapes;
use crate::{Code, Message, Piece, Role};

/// Those that matter anywhere in a line.
const SPECIAL: [char; 10] = ['\\', '*', '_', '[', ']', '<', '`', '&', '~', '!'];

pub(super) struct Writer {
    pub(super) escapes: Escapes,
    /// Of the document's link definitions, in small letters.
    pub(super) labels: Arc<HashSet<String>>,
    pub(super) is_in_a_table: bool,
}

impl Writer {
    /// `None` leaves the source, if no way of writing keeps the structure.
    pub(super) fn write(&self, translation: &Message) -> Option<String> {
        [translation.clone(), spaced(translation)].into_iter().find_map(|message| {
            let escapes_all = [false, true].into_iter().find(|&escapes_all| {
                self.parses_as(&self.written(&message, escapes_all, without_container), &message)
            })?;
            Some(self.written(&message, escapes_all, |code| &code.text))
        })
    }

    fn written(
        &self,
        message: &Message,
        escapes_all: bool,
        code_text: fn(&Code) -> &str,
    ) -> String {
        let mut written = String::new();
        let mut starts_a_line = true;
        for piece in message.pieces() {
            match piece {
                Piece::Code(code) => {
                    written.push_str(code_text(code));
                    starts_a_line = ends_a_line(code);
                }
                Piece::Text(text) => {
                    let text = text.replace(['\r', '\n'], " ");
                    // After any number, a mark at the start of a line could start a block.
                    let first_mark =
                        text.find(|own: char| !own.is_ascii_digit()).filter(|_| starts_a_line);
                    for (at, own) in text.char_indices() {
                        let is_special = SPECIAL.contains(&own)
                            || first_mark == Some(at) && own.is_ascii_punctuation();
                        let form = self.escapes.apply(own.encode_utf8(&mut [0; 4]));
                        let needs_one =
                            escapes_all && is_special || self.is_in_a_table && own == '|';
                        written.extend((needs_one && form.len() == 1).then_some('\\'));
                        written.push_str(&form);
                    }
                }
            }
        }
        written
    }

    fn parses_as(&self, written: &str, message: &Message) -> bool {
        let known = |link: BrokenLink<'_>| {
            self.labels.contains(&link.reference.to_lowercase()).then(|| ("".into(), "".into()))
        };
        let written = &inline::with_line_feeds(written);
        let parser = Parser::new_with_broken_link_callback(written, OPTIONS, Some(known));
        let events = Vec::from_iter(parser.into_offset_iter());
        let [(Event::Start(Tag::Paragraph), _), run @ .., (Event::End(TagEnd::Paragraph), _)] =
            &events[..]
        else {
            return false;
        };
        run.iter().all(|(event, _)| inline::is_inline(event))
            && inline::message(written, run)
                .is_some_and(|(_, parsed)| outline(&parsed) == outline(message))
    }
}

fn ends_a_line(code: &Code) -> bool {
    matches!(code.role, Role::Space | Role::Break) && !code.text.starts_with('<')
}

/// A line end has the `>` and the indent of the next line, which a message alone lacks.
fn without_container(code: &Code) -> &str {
    if ends_a_line(code) { code.text.trim_end_matches([' ', '\t', '>']) } else { &code.text }
}

/// The text without white space, and the first character of each code.
fn outline(message: &Message) -> String {
    let code = |code: &Code| format!("\0{:.1}", without_container(code).trim_start());
    crate::formats::joined(message, |text| text.replace(char::is_whitespace, ""), code)
}

/// With a space between a word and the emphasis beside it, which then takes effect.
fn spaced(message: &Message) -> Message {
    let mut spaced = Message::default();
    let is_emphasis = |piece: Option<&Piece>, role| matches!(piece, Some(Piece::Code(code)) if code.role == role && code.text.starts_with(['*', '_', '~']));
    for (index, piece) in message.pieces().iter().enumerate() {
        match piece {
            Piece::Code(code) => spaced.push_code(code.clone()),
            Piece::Text(text) => {
                let [before, after] =
                    [index.wrapping_sub(1), index + 1].map(|at| message.pieces().get(at));
                let space = |needs: bool| if needs { " " } else { "" };
                spaced.push_text(space(
                    is_emphasis(before, Role::Close) && text.starts_with(char::is_alphanumeric),
                ));
                spaced.push_text(text);
                spaced.push_text(space(
                    is_emphasis(after, Role::Open) && text.ends_with(char::is_alphanumeric),
                ));
            }
        }
    }
    spaced
}
