//! A source sentence as the model's words.

use std::ops::Range;

use tolmach_core::{Token, Vocabulary};
use tolmach_document::{Atom, AtomKind, Marked};

use super::capitals::{Style, has_own_case, is_in_capitals};
use super::spelling::{plain_apostrophes, without_marks};
use super::surface::Surface;

pub(crate) struct Sentence<'a> {
    pub(super) surface: &'a Surface,
    known: &'a Vocabulary,
    pub(crate) marked: &'a Marked,
    pub(crate) tokens: Vec<Token<'a>>,
    /// The model's word for each token.
    pub(crate) words: Vec<String>,
    /// The positions that no word moves across. Each part between two is cased as a sentence.
    pub(crate) breaks: Vec<usize>,
    /// Each token's stand-in as it is written, or nothing if casing must pass over it.
    pub(super) cased: Vec<&'a str>,
    /// The style that each token's translation is to have.
    pub(super) styles: Vec<Style>,
}

impl<'a> Sentence<'a> {
    /// Its words are empty until they are [looked up](Self::look_up).
    /// `known` has the words that the model can translate.
    pub(crate) fn new(surface: &'a Surface, marked: &'a Marked, known: &'a Vocabulary) -> Self {
        let mut tokens = marked.tokens(&*surface.source_tokenizer);
        if surface.rules.has_stand_ins {
            tokens = split_compounds(tokens, marked, known);
        }
        Self {
            surface,
            known,
            marked,
            words: Vec::new(),
            breaks: marked.breaks(&tokens),
            cased: tokens.iter().map(|token| marked.stand_in(token)).collect(),
            styles: vec![Style::Plain; tokens.len()],
            tokens,
        }
    }

    /// Makes casing pass over these tokens.
    pub(crate) fn hide(&mut self, positions: Range<usize>) {
        self.cased[positions].fill("");
    }

    pub(crate) fn atom(&self, position: usize) -> Option<&'a Atom> {
        self.marked.atom_of(self.tokens.get(position)?)
    }

    pub(crate) fn is_placeholder(&self, position: usize) -> bool {
        self.atom(position).is_some_and(|atom| atom.kind != AtomKind::Number)
    }

    /// The tokens of the part with this index.
    pub(super) fn part(&self, index: usize) -> Range<usize> {
        let start = index.checked_sub(1).map_or(0, |before| self.breaks[before]);
        start..self.breaks.get(index).copied().unwrap_or(self.tokens.len())
    }

    /// Finds the model's words.
    pub(crate) fn look_up(&mut self) {
        if self.surface.is_for_prose() {
            (0..=self.breaks.len()).for_each(|part| self.look_up_part(self.part(part)));
        } else {
            self.words = self.cased.iter().map(|&word| word.to_owned()).collect();
        }
        for (word, token) in self.words.iter_mut().zip(&self.tokens) {
            if self.marked.atom_of(token).is_some_and(|atom| atom.kind == AtomKind::Number) {
                let choices = self.marked.number_words(token, self.surface.rules.has_stand_ins);
                choices
                    .into_iter()
                    .find(|own| self.known.id(own).is_some())
                    .unwrap_or(choices[1])
                    .clone_into(word);
            } else if word.is_empty() {
                word.push_str(self.marked.stand_in(token));
            }
        }
    }

    fn look_up_part(&mut self, part: Range<usize>) {
        let (case, is_known) =
            (&self.surface.source_case, |word: &str| self.known.id(word).is_some());
        let respell = |&word: &&str| {
            let word = if self.surface.rules.is_reverse {
                word.to_owned()
            } else {
                plain_apostrophes(word)
            };
            // A model that was trained with the marks may know them.
            if word.is_ascii() || is_known(&word) { word } else { without_marks(&word) }
        };
        let plain = Vec::from_iter(self.cased[part.clone()].iter().map(respell));
        let style = Style::of(plain.iter().map(String::as_str));
        for (word, own_style) in
            case.truecase(plain.iter().map(String::as_str)).into_iter().zip(&mut self.styles[part])
        {
            let usual = || case.usual_form(word).map(String::from);
            let (form, new_style) = match style {
                _ if has_own_case(word) => (None, style),
                Style::Capitals => {
                    (Some(usual().unwrap_or_else(|| case.casing().lower(word))), style)
                }
                _ if is_in_capitals(word) && !is_known(word) && usual().is_some() => {
                    (usual(), Style::Capitals)
                }
                Style::Title if self.surface.rules.knows_titles && is_known(word) => (None, style),
                Style::Title => (Some(case.inner_form(word).to_owned()), style),
                Style::Plain => (None, style),
            };
            self.words.push(form.unwrap_or_else(|| word.to_owned()));
            *own_style = new_style;
        }
    }
}

/// Cuts each unknown word with hyphens into its parts, if they are `known` and are not a name.
fn split_compounds<'a>(
    tokens: Vec<Token<'a>>,
    marked: &'a Marked,
    known: &Vocabulary,
) -> Vec<Token<'a>> {
    let is_known = |word: &str| known.id(word).is_some();
    let mut split = Vec::with_capacity(tokens.len());
    for token in tokens {
        let is_compound = token.text.contains('-')
            && marked.text().get(token.bytes()) == Some(token.text)
            && marked.atom_of(&token).is_none()
            && !is_known(token.text)
            && token
                .text
                .split('-')
                .all(|part| part.starts_with(char::is_lowercase) && is_known(part));
        if is_compound {
            split.extend(
                marked.text()[token.bytes()]
                    .split('-')
                    .map(|part| Token::within(marked.text(), part)),
            );
        } else {
            split.push(token);
        }
    }
    split
}
