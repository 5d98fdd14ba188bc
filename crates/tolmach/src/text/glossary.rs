//! Terms with a fixed translation.

use std::collections::HashMap;

use tolmach_core::{Token, Tokenizer, composed};
use tolmach_corpus::Tokenization;
use tolmach_io::{LineReader, unquoted};

use super::spelling::plain_apostrophes;
use crate::Error;

/// Source words and phrases, each with its one permitted translation.
///
/// A term matches whole tokens as it is written and, in raw text, also with a capital first letter.
/// Where two overlap, the one that starts first wins, and then the longer.
#[derive(Clone, Debug)]
pub struct Glossary {
    tokenization: Tokenization,
    /// `None` leaves the term as it is.
    terms: HashMap<Vec<String>, Option<String>>,
    longest: usize,
}

impl Glossary {
    /// An empty glossary, for a translator that has this
    /// [`tokenization`](crate::Translator::tokenization).
    #[must_use]
    pub fn new(tokenization: Tokenization) -> Self {
        Self { tokenization, terms: HashMap::new(), longest: 0 }
    }

    /// Reads lines of a term and its translation, separated by a tab or `|||`. A term alone is to be
    /// left as it is. Either may be in double quotes, as a spreadsheet writes them.
    ///
    /// # Errors
    /// If the file cannot be read, looks like CSV, has a line with over two fields, or gives a term
    /// two translations.
    pub fn read(mut reader: LineReader, tokenization: Tokenization) -> Result<Self, Error> {
        let (mut glossary, mut looks_like_csv) = (Self::new(tokenization), true);
        while let Some(line) = reader.next_line()? {
            let separator = if line.contains('\t') { "\t" } else { "|||" };
            looks_like_csv &=
                line.trim().is_empty() || line.contains([',', ';']) && !line.contains(separator);
            let mut fields: Vec<String> =
                line.split(separator).map(|field| unquoted(field).into()).collect();
            while fields.pop_if(|field| field.is_empty()).is_some() {}
            let (term, translation) = match &fields[..] {
                [] => continue,
                [term] => (term, None),
                [term, translation] if !term.is_empty() => (term, Some(translation.to_owned())),
                _ => {
                    return Err(reader
                        .error("expected a term, a tab and its translation, and no more")
                        .into());
                }
            };
            if glossary.add(term, translation.clone()).is_some_and(|earlier| earlier != translation)
            {
                return Err(reader
                    .error("an earlier line gives this term another translation")
                    .into());
            }
        }
        if looks_like_csv && !glossary.terms.is_empty() {
            let problem = "every line has a comma or semicolon, and none a tab\n  \
                Save the glossary with tabs. If these are terms to leave alone, end one with a tab.";
            return Err(reader.error(problem).into());
        }
        Ok(glossary)
    }

    /// Sets the translation of `term`, in place of any that it had.
    pub fn insert(&mut self, term: &str, translation: &str) {
        self.add(term, Some(composed(translation).into_owned()));
    }

    /// Marks `term` to be copied unchanged.
    pub fn keep(&mut self, term: &str) {
        self.add(term, None);
    }

    fn add(&mut self, term: &str, translation: Option<String>) -> Option<Option<String>> {
        let term = composed(term);
        let key = self.key(self.tokenization.tokenize(&term).iter().map(|token| token.text));
        self.longest = self.longest.max(key.len());
        self.terms.insert(key, translation)
    }

    fn key<'a>(&self, tokens: impl Iterator<Item = &'a str>) -> Vec<String> {
        tokens.map(if self.is_raw() { plain_apostrophes } else { str::to_owned }).collect()
    }

    fn is_raw(&self) -> bool {
        self.tokenization != Tokenization::Blanks
    }

    /// Prepares to look for terms in `sentence`.
    pub(crate) fn matcher<'a>(&'a self, sentence: &'a str) -> Matcher<'a> {
        Matcher { glossary: self, tokens: self.tokenization.tokenize(sentence) }
    }
}

/// A sentence, cut as a glossary cuts its terms. A translator may cut it differently.
pub(crate) struct Matcher<'a> {
    glossary: &'a Glossary,
    tokens: Vec<Token<'a>>,
}

impl<'a> Matcher<'a> {
    /// The longest term that covers a whole number of a translator's `tokens` from the first on:
    /// that number, and the term's translation.
    pub(crate) fn first_term(&self, tokens: &[Token<'_>]) -> Option<(usize, Option<&'a str>)> {
        let (glossary, start) = (self.glossary, tokens.first()?.start);
        let own = &self.tokens[self.tokens.binary_search_by_key(&start, |own| own.start).ok()?..];
        let written = glossary.key(own.iter().map(|token| token.text).take(glossary.longest));
        let mut lowered = written.clone();
        if let Some(first) = lowered.first_mut().filter(|_| glossary.is_raw()) {
            let mut letters = first.chars();
            *first =
                letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        }
        (1..=written.len()).rev().find_map(|length| {
            let translation =
                [&written, &lowered].iter().find_map(|key| glossary.terms.get(&key[..length]))?;
            let last = tokens.binary_search_by_key(&own[length - 1].end, |token| token.end).ok()?;
            Some((last + 1, translation.as_deref()))
        })
    }
}
