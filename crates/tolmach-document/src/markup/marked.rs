//! A message as plain text, with all that was taken out of it.

use std::ops::Range;

use tolmach_core::{Span, Token, Tokenizer, is_invisible};

use super::escapes::Escapes;
use super::recognize::{numbers, placeholders};
use crate::{Code, Role};

/// The stand-in for all but numbers. Models that predate the stand-ins know it too.
pub(super) const PLACEHOLDER: &str = "%s";

/// What an atom is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AtomKind {
    /// A number, which may take the target language's separators.
    Number,
    /// A placeholder that is filled by its position, such as `%s` or `{}`.
    Positional,
    /// Any other placeholder, or code.
    Named,
}

impl AtomKind {
    /// Of a placeholder, or of code, which may have placeholders in it.
    pub(super) fn of(text: &str) -> Self {
        if placeholders::has_positional(text) { Self::Positional } else { Self::Named }
    }
}

/// Text that is one word to a model, and is copied into the translation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Atom {
    /// Its place in [`Marked::text`].
    pub bytes: Range<usize>,
    /// What it is.
    pub kind: AtomKind,
    /// The document's code, if it is one.
    pub(super) code: Option<Code>,
}

/// Markup that is not in the plain text, or white space that is kept.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    /// Empty unless it is white space.
    pub(super) bytes: Range<usize>,
    pub(super) role: Role,
    pub(super) content: Content,
    /// The index of the other mark of a pair.
    pub(super) partner: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    /// What the plain text has at its bytes.
    WhiteSpace,
    /// Markup within the message's text, and its name.
    Text(String, String),
    Code(Code),
}

/// A scanned message.
#[derive(Clone, Debug, Default)]
pub struct Marked {
    pub(super) text: String,
    /// The text with letters in place of each atom, so that any tokeniser takes it for a word.
    pub(super) masked: String,
    pub(super) atoms: Vec<Atom>,
    /// In the source's order.
    pub(super) marks: Vec<Mark>,
    pub(super) escapes: Escapes,
    /// The mark, and the offset of its letter.
    pub(super) accelerator: Option<(char, usize)>,
    /// Offsets in the message and in the text, from which the two run alike.
    pub(super) origins: Vec<(usize, usize)>,
    pub(super) keeps_order: bool,
    pub(super) is_plain: bool,
}

impl Marked {
    /// `text` with nothing taken out, and nothing to restore.
    #[must_use]
    pub fn plain(text: &str) -> Self {
        Self { text: text.to_owned(), is_plain: true, ..Self::default() }
    }

    /// The text without tags or accelerator, and with its entities decoded.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same, with letters in place of the bytes of each atom.
    #[must_use]
    pub fn masked_text(&self) -> &str {
        if self.atoms.is_empty() { &self.text } else { &self.masked }
    }

    /// Its atoms, in order.
    #[must_use]
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// The tokens of the text. Each atom is one, even if it has spaces.
    pub fn tokens<'a>(&'a self, tokenizer: &dyn Tokenizer) -> Vec<Token<'a>> {
        let masked = self.masked_text();
        let mut tokens = tokenizer.tokenize(masked);
        if !self.atoms.is_empty() {
            tokens = self.cut_at_atoms(tokens, tokenizer);
        }
        if !self.is_plain {
            tokens.retain(|token| !token.text.chars().all(is_invisible));
        }
        tokens
    }

    fn cut_at_atoms<'a>(
        &'a self,
        whole: Vec<Token<'a>>,
        tokenizer: &dyn Tokenizer,
    ) -> Vec<Token<'a>> {
        let (mut tokens, mut done) = (Vec::with_capacity(whole.len()), 0);
        let mut atoms = self.atoms.iter().map(|atom| atom.bytes.clone()).peekable();
        let token_at = |bytes: Range<usize>| Token::within(&self.text, &self.text[bytes]);
        let remainder = |bytes: Range<usize>| {
            let start = bytes.start;
            let inner = tokenizer.tokenize(self.text.get(bytes).unwrap_or_default()).into_iter();
            inner.map(move |own| Token { start: start + own.start, end: start + own.end, ..own })
        };
        for token in whole {
            while let Some(atom) = atoms.next_if(|atom| atom.start < token.end) {
                tokens.extend(remainder(token.start.max(done)..atom.start));
                done = atom.end;
                tokens.push(token_at(atom));
            }
            if done <= token.start {
                tokens.push(token);
            } else {
                tokens.extend(remainder(done..token.end));
            }
        }
        tokens.extend(atoms.map(token_at));
        tokens
    }

    /// The atom that one of its [tokens](Self::tokens) is.
    #[must_use]
    pub fn atom_of(&self, token: &Token<'_>) -> Option<&Atom> {
        let found = self.atoms.binary_search_by_key(&token.start, |atom| atom.bytes.start);
        found.ok().map(|index| &self.atoms[index]).filter(|atom| atom.bytes.end == token.end)
    }

    /// The word that a model sees for one of its tokens: the token's own text, `%s` for a
    /// placeholder or code, or a number of the same class.
    #[must_use]
    pub fn stand_in<'a>(&self, token: &Token<'a>) -> &'a str {
        match self.atom_of(token).map(|atom| atom.kind) {
            None => token.text,
            Some(AtomKind::Number) => numbers::stand_in(token.text),
            Some(_) => PLACEHOLDER,
        }
    }

    /// The words that a model may know one of its numbers by, best first, if it
    /// `has_stand_ins` or else was trained on numbers as they are.
    #[must_use]
    pub fn number_words<'a>(&self, token: &Token<'a>, has_stand_ins: bool) -> [&'a str; 3] {
        let stand_in = self.stand_in(token);
        [if has_stand_ins { stand_in } else { token.text }, stand_in, numbers::TWO_DIGITS]
    }

    /// The offset in the text that an offset in the message's own text has become.
    #[must_use]
    pub fn offset_of(&self, original: usize) -> usize {
        let next = self.origins.partition_point(|&(from, _)| from <= original);
        let (from, to) = next.checked_sub(1).map_or((0, 0), |index| self.origins[index]);
        (to + original - from)
            .min(self.origins.get(next).map_or(self.text.len(), |origin| origin.1))
    }

    /// The token positions that no word may move across, in order.
    #[must_use]
    pub fn breaks(&self, tokens: &[Token<'_>]) -> Vec<usize> {
        let marks = self.marks.iter().filter(|mark| mark.role == Role::Break);
        let gaps = marks.map(|mark| tokens.partition_point(|token| token.end <= mark.bytes.start));
        let mut breaks = Vec::from_iter(gaps.filter(|gap| (1..tokens.len()).contains(gap)));
        breaks.dedup();
        breaks
    }

    /// The tokens in each pair of tags.
    #[must_use]
    pub fn zones(&self, tokens: &[Token<'_>]) -> Vec<Span> {
        let zone = |mark: &Mark| {
            let close = &self.marks[mark.partner.filter(|_| mark.role == Role::Open)?];
            let start = tokens.partition_point(|token| token.end <= mark.bytes.start);
            let end = tokens.partition_point(|token| token.start < close.bytes.start);
            (start < end).then(|| Span::new(start, end))
        };
        self.marks.iter().filter_map(zone).collect()
    }

    /// The positions of the tokens that must stay in order.
    #[must_use]
    pub fn in_order(&self, tokens: &[Token<'_>]) -> Vec<usize> {
        let is_ordered = |atom: &&Atom| {
            atom.kind == AtomKind::Positional || self.keeps_order && atom.code.is_some()
        };
        let atoms = self.atoms.iter().filter(is_ordered).map(|atom| atom.bytes.start);
        let codes = self.marks.iter().filter(|mark| {
            self.keeps_order
                && matches!(mark.role, Role::Open | Role::Point)
                && matches!(mark.content, Content::Code(_))
        });
        let starts = atoms.chain(codes.map(|mark| mark.bytes.start));
        let mut positions =
            Vec::from_iter(starts.map(|at| tokens.partition_point(|token| token.end <= at)));
        positions.retain(|&position| position < tokens.len());
        positions.sort_unstable();
        positions.dedup();
        positions
    }

    /// Also writes characters as `other` wrote them.
    pub(crate) fn adopt_escapes(&mut self, other: &Self) {
        self.escapes.adopt(&other.escapes);
    }
}
