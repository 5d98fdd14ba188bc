//! Queries as KenLM takes them: in logarithms to base 10, with words as an ARPA file spells them. So
//! `<s>`, `</s>` and `<unk>` are the markers here, and not words.

use tolmach_core::LanguageModel;

use crate::ngrams::{END, Symbol, UNKNOWN};
use crate::spellings::Spellings;
use crate::{NgramModel, NgramState};

/// How a model scores one word of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WordScore {
    /// The logarithm to base 10 of its probability.
    pub log10_probability: f32,
    /// The length of the longest n-gram of the model that ends with it.
    pub ngram_length: usize,
    /// Whether the model lacks the word.
    pub is_unknown: bool,
}

/// Whether a line is scored as the start of a sentence, and with a sentence's end after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Boundaries {
    /// Whether `<s>` comes before it.
    pub start: bool,
    /// Whether `</s>` comes after it.
    pub end: bool,
}

impl Boundaries {
    /// Those of a whole sentence.
    pub const BOTH: Self = Self { start: true, end: true };
}

impl NgramModel {
    /// Whether it has this word, as an ARPA file spells it. That includes `<s>` and `</s>`.
    #[must_use]
    pub fn has_spelled(&self, word: &str) -> bool {
        self.spellings().symbol(word) != UNKNOWN
    }

    /// The logarithm to base 10 of the probability of a word, as an ARPA file spells it, and the state
    /// after it.
    #[must_use]
    pub fn score_spelled(&self, state: NgramState, word: &str) -> (f32, NgramState) {
        self.storage.step(state, self.spellings().symbol(word))
    }

    /// The same, with the length of the n-gram that it used.
    #[must_use]
    pub fn explain_spelled(&self, state: NgramState, word: &str) -> (WordScore, NgramState) {
        self.explain(state, self.spellings().symbol(word))
    }

    /// The logarithm to base 10 of the probability of a line of such words, with blanks between them.
    #[must_use]
    pub fn score_line(&self, line: &str, boundaries: Boundaries) -> f32 {
        let (symbols, state) = self.line_symbols(line, boundaries);
        self.storage.score_line(state, &symbols)
    }

    /// The score of each word of such a line, and of its end if that is asked for.
    #[must_use]
    pub fn explain_line(&self, line: &str, boundaries: Boundaries) -> Vec<WordScore> {
        let (symbols, mut state) = self.line_symbols(line, boundaries);
        let explain = |symbol| {
            let score;
            (score, state) = self.explain(state, symbol);
            score
        };
        symbols.into_iter().map(explain).collect()
    }

    fn explain(&self, state: NgramState, symbol: Symbol) -> (WordScore, NgramState) {
        let (log10_probability, next) = self.storage.step(state, symbol);
        let ngram_length = self.storage.ngram_length(state, symbol);
        (WordScore { log10_probability, ngram_length, is_unknown: symbol == UNKNOWN }, next)
    }

    /// The symbols to score, and the state before them.
    fn line_symbols(&self, line: &str, boundaries: Boundaries) -> (Vec<Symbol>, NgramState) {
        let symbols = self.spellings().symbols(line, boundaries.end.then_some(END));
        (symbols, if boundaries.start { self.sentence_start() } else { self.no_context() })
    }

    fn spellings(&self) -> &Spellings {
        self.spellings.get_or_init(|| Spellings::new(&self.vocabulary))
    }
}
