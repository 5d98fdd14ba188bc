//! A text to translate, with the inline codes of the document that it comes from.

use std::fmt;

/// How a code relates to the words around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It starts an element, which goes around the translation of the same words.
    Open,
    /// It ends the open element that has the same name.
    Close,
    /// It stands for a word, as a variable does.
    Word,
    /// It has a place among the words, but is not read: an image or a comment.
    Point,
    /// No word moves across it.
    Break,
    /// It takes the place of a space, as a line end does. A shorter translation may leave it out.
    Space,
}

/// Markup that is copied as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// How it relates to the words.
    pub role: Role,
    /// What pairs an opening code with its closing one.
    pub name: String,
    /// As the document has it.
    pub text: String,
    /// What tells it from the message's other codes.
    pub id: usize,
}

impl Code {
    /// A code with no name.
    #[must_use]
    pub fn new(role: Role, text: &str, id: usize) -> Self {
        Self { role, name: String::new(), text: text.to_owned(), id }
    }

    /// The same code with a name.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }
}

/// A part of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Text without the document's escapes. It may have placeholders and tags of its own.
    Text(String),
    /// The document's markup.
    Code(Code),
}

/// Text and codes. It displays as all of them joined, with nothing escaped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    pieces: Vec<Piece>,
    keeps_order: bool,
}

impl Message {
    /// Its pieces. No text is empty or follows another.
    #[must_use]
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Adds text.
    pub fn push_text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => last.push_str(text),
            _ if text.is_empty() => {}
            _ => self.pieces.push(Piece::Text(text.to_owned())),
        }
    }

    /// Adds a code.
    pub fn push_code(&mut self, code: Code) {
        self.pieces.push(Piece::Code(code));
    }

    /// Its text, if it has no codes.
    #[must_use]
    pub fn as_text(&self) -> Option<&str> {
        match &self.pieces[..] {
            [] => Some(""),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// Its codes, but for those that a translation may leave out.
    pub fn codes(&self) -> impl Iterator<Item = &Code> + Clone {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Code(code) if code.role != Role::Space => Some(code),
            _ => None,
        })
    }

    /// The same message, whose translation must have its codes in the same order.
    #[must_use]
    pub fn keeping_order(self) -> Self {
        Self { keeps_order: true, ..self }
    }

    /// Whether its translation must have its codes in the same order.
    #[must_use]
    pub fn keeps_order(&self) -> bool {
        self.keeps_order
    }

    /// The same message, with each code made a break, so that none can move.
    #[must_use]
    pub fn pinned(&self) -> Self {
        let mut pinned = self.clone();
        for piece in &mut pinned.pieces {
            match piece {
                Piece::Code(code) if code.role != Role::Space => code.role = Role::Break,
                _ => {}
            }
        }
        pinned
    }

    /// Whether `translation` has each of its codes once, nested as here, and in order if it must.
    #[must_use]
    pub fn has_codes_of(&self, translation: &Self) -> bool {
        let ids = |message: &Self| Vec::from_iter(message.codes().map(|code| code.id));
        if ids(self) == ids(translation) {
            return true;
        }
        !self.keeps_order && self.parents() == translation.parents()
    }

    /// Each code's id, with that of the element that it lies in or closes. They are sorted.
    fn parents(&self) -> Vec<(usize, Option<usize>)> {
        let codes = Vec::from_iter(self.codes());
        let partners = partners(codes.iter().map(|code| (code.role, &code.name[..])));
        let (mut open, mut parents) = (Vec::new(), Vec::new());
        for (code, partner) in codes.iter().zip(partners) {
            parents.push((code.id, open.last().copied()));
            match (code.role, partner) {
                (Role::Open, Some(_)) => open.push(code.id),
                (Role::Close, Some(_)) => drop(open.pop()),
                _ => {}
            }
        }
        parents.sort_unstable();
        parents
    }
}

/// Elements that lie deeper have no partner, which bounds the work on them.
const DEEPEST: usize = 64;

/// For each opening or closing code, the index of the other of its pair. The pairs nest.
pub(crate) fn partners<'a>(codes: impl Iterator<Item = (Role, &'a str)>) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (Vec::new(), Vec::<(usize, &str)>::new());
    for (index, (role, name)) in codes.enumerate() {
        partners.push(None);
        if role == Role::Open && open.len() < DEEPEST {
            open.push((index, name));
        } else if role == Role::Close
            && let Some(depth) = open.iter().rposition(|(_, own)| own.eq_ignore_ascii_case(name))
        {
            let start = open[depth].0;
            (partners[start], partners[index]) = (Some(index), Some(start));
            open.truncate(depth);
        }
    }
    partners
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        let mut message = Self::default();
        message.push_text(text);
        message
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|(Piece::Text(text) | Piece::Code(Code { text, .. }))| {
            out.write_str(text)
        })
    }
}
