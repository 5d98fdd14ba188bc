//! Reading a message from left to right, and taking its markup out.

use tolmach_core::composed;

use super::marked::{Atom, AtomKind, Content, Mark, Marked};
use super::patterns::Patterns;
use super::recognize::{self, accelerators, code, icu, is_spaced_letter, placeholders, tags};
use super::settings::{MarkupKind, MarkupSettings};
use crate::{Error, Message, Piece, Role};

/// What a document's own placeholder is in the plain text.
const OBJECT: &str = "\u{FFFC}";

/// Finds the markup of messages. The default finds every [kind](MarkupKind).
#[derive(Clone, Debug, Default)]
pub struct Scanner {
    settings: MarkupSettings,
    patterns: Patterns,
}

impl Scanner {
    /// A scanner with these settings.
    ///
    /// # Errors
    /// If a pattern is not a regular expression, or the build lacks the Cargo feature `patterns`.
    pub fn new(settings: &MarkupSettings) -> Result<Self, Error> {
        Ok(Self { settings: settings.clone(), patterns: Patterns::new(&settings.patterns)? })
    }

    pub(crate) fn without(kinds: &[MarkupKind]) -> Self {
        let settings = MarkupSettings { off: kinds.to_vec(), patterns: Vec::new() };
        Self { settings, patterns: Patterns::default() }
    }

    /// Whether it looks for this kind.
    #[must_use]
    pub fn finds(&self, kind: MarkupKind) -> bool {
        !self.settings.off.contains(&kind)
    }

    /// Takes the markup out of `message`, and composes its accents.
    ///
    /// `is_word` says whether the language has a word in any case, which tells the accelerator in
    /// `Edi_t` from the identifier `work_mem`.
    pub fn scan(&self, message: &Message, is_word: &dyn Fn(&str) -> bool) -> Marked {
        let mut scan = Scan { scanner: self, marked: Marked::default(), state: State::default() };
        scan.marked.keeps_order = message.keeps_order();
        for piece in message.pieces() {
            match piece {
                Piece::Text(text) => {
                    let text = composed(text);
                    let may_have_one =
                        self.finds(MarkupKind::Accelerators) && message.as_text().is_some();
                    scan.text(
                        &text,
                        may_have_one.then(|| accelerators::find(&text, is_word)).flatten(),
                    );
                }
                Piece::Code(code) if code.role == Role::Word => {
                    scan.atom(OBJECT, AtomKind::Named).code = Some(code.clone());
                }
                Piece::Code(code) => scan.mark(code.role, Content::Code(code.clone())),
            }
        }
        let Scan { mut marked, state, .. } = scan;
        if state.is_xml {
            marked.escapes = marked.escapes.with_xml(|character| !state.bare.contains(character));
        }
        marked.tidy(self.finds(MarkupKind::Numbers));
        marked
    }
}

struct Scan<'a> {
    scanner: &'a Scanner,
    marked: Marked,
    state: State,
}

#[derive(Default)]
struct State {
    branches: icu::Branches,
    /// Whether there were tags or entities, and which of `&`, `<` and `>` were not escaped.
    is_xml: bool,
    bare: String,
    /// No code starts before this offset in the current text.
    ordinary_until: usize,
}

impl Scan<'_> {
    fn text(&mut self, text: &str, accelerator: Option<usize>) {
        let mut own = self.scanner.patterns.find(text).into_iter().peekable();
        let (mut at, mut previous) = (0, None);
        self.state.ordinary_until = 0;
        while let Some(character) = text[at..].chars().next() {
            while own.next_if(|found| found.start < at).is_some() {}
            let taken = if let Some(found) = own.next_if(|found| found.start == at) {
                Some(self.atom(&text[found], AtomKind::Named).bytes.len())
            } else if accelerator == Some(at) {
                self.marked.accelerator = Some((character, self.marked.text.len()));
                Some(1)
            } else {
                let starts_a_word = !previous.is_some_and(is_spaced_letter);
                let may_start =
                    character.is_ascii_punctuation() || starts_a_word && character != ' ';
                may_start.then(|| self.markup(text, at, previous, accelerator)).flatten()
            };
            match taken {
                Some(length) => {
                    at += length;
                    previous = text[..at].chars().next_back();
                    self.marked.origins.push((at, self.marked.text.len()));
                }
                None => {
                    if matches!(character, '&' | '<' | '>') && !self.state.bare.contains(character)
                    {
                        self.state.bare.push(character);
                    }
                    self.marked.text.push(character);
                    (at, previous) = (at + character.len_utf8(), Some(character));
                }
            }
        }
    }

    /// Takes whatever starts at `at`, and gives its length.
    fn markup(
        &mut self,
        text: &str,
        at: usize,
        previous: Option<char>,
        accelerator: Option<usize>,
    ) -> Option<usize> {
        let (rest, scanner) = (&text[at..], self.scanner);
        if rest.starts_with(|first: char| first.is_ascii_punctuation()) {
            let length = (scanner
                .finds(MarkupKind::Messages)
                .then(|| self.keywords(rest))
                .flatten())
            .or_else(|| {
                scanner.finds(MarkupKind::Placeholders).then(|| self.placeholder(rest, previous))?
            })
            .or_else(|| scanner.finds(MarkupKind::Tags).then(|| self.tag(rest))?)
            .or_else(|| scanner.finds(MarkupKind::Entities).then(|| self.escape(rest))?);
            if length.is_some() {
                return length;
            }
        }
        if !scanner.finds(MarkupKind::Code) || previous.is_some_and(is_spaced_letter) {
            return None;
        }
        let follows_an_atom =
            self.marked.atoms.last().is_some_and(|atom| atom.bytes.end == self.marked.text.len());
        let length = code::delimited(rest).or_else(|| {
            let word = code::word(rest, at >= self.state.ordinary_until)?;
            self.state.ordinary_until = at + word.len();
            let has_accelerator =
                accelerator.is_some_and(|mark| (at..at + word.len()).contains(&mark));
            code::length(word, &rest[word.len()..], previous, follows_an_atom)
                .filter(|_| !has_accelerator)
        })?;
        self.atom(&rest[..length], AtomKind::of(&rest[..length]));
        Some(length)
    }

    fn keywords(&mut self, rest: &str) -> Option<usize> {
        if rest.starts_with('#') && self.state.branches.is_in_a_plural() {
            return Some(self.atom("#", AtomKind::Named).bytes.len());
        }
        let length = self.state.branches.keywords(rest)?;
        self.mark(Role::Break, Content::Text(rest[..length].to_owned(), String::new()));
        Some(length)
    }

    fn placeholder(&mut self, rest: &str, previous: Option<char>) -> Option<usize> {
        let text = &rest[..placeholders::length(rest, previous, self.state.branches.is_open())?];
        if placeholders::is_statement(text) {
            self.mark(Role::Break, Content::Text(text.to_owned(), String::new()));
        } else {
            self.atom(text, AtomKind::of(text));
        }
        Some(text.len())
    }

    fn tag(&mut self, rest: &str) -> Option<usize> {
        let tag = tags::parse(rest)?;
        self.state.is_xml = true;
        self.mark(tag.role, Content::Text(tag.text.to_owned(), tag.name.to_owned()));
        let after = &rest[tag.text.len()..];
        if !tag.is_verbatim() || !self.scanner.finds(MarkupKind::Code) {
            return Some(tag.text.len());
        }
        let content = after
            .find('<')
            .filter(|&end| after[end..].starts_with("</"))
            .map_or("", |end| &after[..end]);
        if !content.is_empty() {
            self.atom(content, AtomKind::of(content));
        }
        Some(tag.text.len() + content.len())
    }

    fn escape(&mut self, rest: &str) -> Option<usize> {
        let (length, character) = recognize::entity(rest).or_else(|| recognize::backslash(rest))?;
        self.state.is_xml |= rest.starts_with('&');
        match character {
            Some(character) => {
                self.marked.escapes.note(character, &rest[..length]);
                self.marked.text.push(character);
            }
            None if rest.starts_with('&') => drop(self.atom(&rest[..length], AtomKind::Named)),
            None => self.mark(Role::Break, Content::Text(rest[..length].to_owned(), String::new())),
        }
        Some(length)
    }

    fn atom(&mut self, text: &str, kind: AtomKind) -> &mut Atom {
        let Marked { text: plain, atoms, .. } = &mut self.marked;
        atoms.push(Atom { bytes: plain.len()..plain.len() + text.len(), kind, code: None });
        plain.push_str(text);
        atoms.last_mut().expect("one was just added")
    }

    /// A break or a line end parts words, so it leaves a space in the text.
    fn mark(&mut self, role: Role, content: Content) {
        let start = self.marked.text.len();
        if matches!(role, Role::Break | Role::Space) {
            self.marked.text.push(' ');
        }
        self.marked.marks.push(Mark {
            bytes: start..self.marked.text.len(),
            role,
            content,
            partner: None,
        });
    }
}
