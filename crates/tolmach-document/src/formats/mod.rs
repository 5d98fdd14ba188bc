//! Each format finds its messages, and says which bytes their translations replace.

pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod markdown;
pub(crate) mod po;
pub(crate) mod subtitles;
pub(crate) mod xliff;

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::{Code, Message, Piece};

/// Why a text does not parse, and at which byte.
pub(crate) struct Fault {
    pub(crate) at: usize,
    pub(crate) problem: String,
}

impl Fault {
    fn new(at: usize, problem: impl ToString) -> Self {
        Self { at, problem: problem.to_string() }
    }
}

trait Write:
    Fn(&Output<'_>, &[Option<Message>]) -> Option<String> + Send + Sync + UnwindSafe + RefUnwindSafe
{
}

impl<T> Write for T where
    T: Fn(&Output<'_>, &[Option<Message>]) -> Option<String>
        + Send
        + Sync
        + UnwindSafe
        + RefUnwindSafe
{
}

struct Edit {
    bytes: Range<usize>,
    messages: Range<usize>,
    /// Gives the new text of the bytes from the messages' translations, unless they stay.
    write: Box<dyn Write>,
}

/// A document's messages, and the edits that put their translations in. An edit may lie within a
/// code of another's message, as the `alt` of an image does.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) messages: Vec<Message>,
    edits: Vec<Edit>,
}

impl Layout {
    /// Adds an edit that depends on the messages from the `first` to the latest.
    fn edit(&mut self, bytes: Range<usize>, first: usize, write: impl Write + 'static) {
        self.edits.push(Edit {
            bytes,
            messages: first..self.messages.len(),
            write: Box::new(write),
        });
    }

    /// Adds a message that is replaced by its translation, if it has words.
    fn replace(
        &mut self,
        bytes: Range<usize>,
        message: Message,
        write: impl Fn(&Output<'_>, &Message) -> Option<String>
        + Send
        + Sync
        + UnwindSafe
        + RefUnwindSafe
        + 'static,
    ) {
        if !has_words(&message) {
            return;
        }
        let index = self.messages.len();
        self.messages.push(message);
        self.edit(bytes, index, move |output: &Output<'_>, translations: &[Option<Message>]| {
            let is_new = |new: &&Message| new.pieces() != output.layout.messages[index].pieces();
            write(output, translations[0].as_ref().filter(is_new).filter(|new| !is_blank(new))?)
        });
    }

    pub(crate) fn sorted(mut self) -> Self {
        self.edits.sort_by_key(|edit| {
            (edit.bytes.start, !edit.bytes.is_empty(), usize::MAX - edit.bytes.end)
        });
        self
    }
}

fn texts(message: &Message) -> impl Iterator<Item = &str> {
    message.pieces().iter().filter_map(|piece| match piece {
        Piece::Text(text) => Some(&text[..]),
        Piece::Code(_) => None,
    })
}

fn has_words(message: &Message) -> bool {
    texts(message).any(|text| text.contains(char::is_alphabetic))
}

fn is_blank(message: &Message) -> bool {
    texts(message).all(|text| text.trim().is_empty())
}

/// A document that is being written with its translations.
pub(crate) struct Output<'a> {
    pub(crate) text: &'a str,
    pub(crate) layout: &'a Layout,
    pub(crate) translations: &'a [Option<Message>],
    pub(crate) language: Option<&'a str>,
}

impl Output<'_> {
    /// These bytes of the document, with the edits that lie within them.
    pub(crate) fn render(&self, bytes: Range<usize>) -> String {
        let (mut rendered, mut done, edits) = (String::new(), bytes.start, &self.layout.edits);
        let first = edits.partition_point(|edit| edit.bytes.start < bytes.start);
        for edit in edits[first..].iter().take_while(|edit| edit.bytes.start <= bytes.end) {
            if done <= edit.bytes.start
                && edit.bytes.end <= bytes.end
                && let Some(new) = (edit.write)(self, &self.translations[edit.messages.clone()])
            {
                rendered.extend([&self.text[done..edit.bytes.start], &new]);
                done = edit.bytes.end;
            }
        }
        rendered + &self.text[done..bytes.end]
    }
}

/// `message` as one text, in which each piece is written by one of the two functions.
fn joined(
    message: &Message,
    text: impl Fn(&str) -> String,
    code: impl Fn(&Code) -> String,
) -> String {
    let written = message.pieces().iter().map(|piece| match piece {
        Piece::Text(own) => text(own),
        Piece::Code(own) => code(own),
    });
    written.collect()
}

/// Each line without its end, and its offset.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split_inclusive(end).scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len());
        Some((start, line.trim_end_matches(['\r', '\n'])))
    })
}

/// The line end that a text uses.
fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

/// `text` with one space for each run of ASCII white space.
fn collapsed(text: &str) -> String {
    let mut characters =
        Vec::from_iter(text.chars().map(|own| if own.is_ascii_whitespace() { ' ' } else { own }));
    characters.dedup_by(|next, last| *next == ' ' && *last == ' ');
    characters.into_iter().collect()
}

/// `text` without the characters that XML and HTML forbid.
fn without_controls(text: &str) -> String {
    text.replace(
        |own: char| {
            own.is_control() && !"\t\n\r".contains(own) || matches!(own, '\u{FFFE}' | '\u{FFFF}')
        },
        " ",
    )
}
