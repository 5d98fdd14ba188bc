//! Backing off from an unknown word to known words with the same stem.

mod feature;
mod relatives;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hashbrown::{HashMap, HashSet};
use tolmach_core::{PhrasePair, PhraseTable, Vocabulary, WordId, floored_ln};

use crate::{Entry, Table};
pub use feature::Guess;
use relatives::{Relatives, is_word};

/// How many similar words are looked up, and how many translations of each are used.
const RELATIVES: usize = 4;
const TRANSLATIONS: usize = 4;

/// A letter belongs to a language if its words have it once in this many letters.
const RAREST_LETTER: usize = 500;

/// A table that [guesses](PhraseTable::guesses) at an unknown word from those spelled like it.
/// The feature [`Guess`] weighs those against a copy.
#[derive(Clone, Debug)]
pub struct GuessingTable {
    table: Arc<Table>,
    /// Made when the first unknown word comes, so that a model opens without it.
    spelling: Arc<OnceLock<Spelling>>,
}

#[derive(Debug)]
struct Spelling {
    relatives: Relatives,
    target_letters: HashSet<char>,
}

impl Spelling {
    fn of(table: &Table) -> Self {
        let mut counts = HashMap::<char, usize>::new();
        for letter in table.target_vocabulary().words().flat_map(lower_case_letters) {
            *counts.entry(letter).or_default() += 1;
        }
        let total: usize = counts.values().sum();
        counts.retain(|_, count| *count * RAREST_LETTER >= total);
        let relatives = Relatives::new(table.source_vocabulary());
        Self { relatives, target_letters: counts.into_keys().collect() }
    }

    fn is_foreign(&self, token: &str) -> bool {
        let native = lower_case_letters(token).filter(|one| self.target_letters.contains(one));
        2 * native.count() < token.chars().count()
    }
}

fn lower_case_letters(word: &str) -> impl Iterator<Item = char> {
    word.chars().flat_map(char::to_lowercase)
}

impl GuessingTable {
    /// `table`, with guesses.
    #[must_use]
    pub fn new(table: Arc<Table>) -> Self {
        Self { table, spelling: Arc::default() }
    }
}

impl PhraseTable for GuessingTable {
    fn source_vocabulary(&self) -> &Vocabulary {
        self.table.source_vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        self.table.target_vocabulary()
    }

    fn max_source_length(&self) -> usize {
        self.table.max_source_length()
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        self.table.columns(name)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        self.table.translations(source)
    }

    fn guesses(&self, token: &str) -> Vec<PhrasePair> {
        if !is_word(token) {
            return Vec::new();
        }
        let spelling = self.spelling.get_or_init(|| Spelling::of(&self.table));
        let is_foreign = spelling.is_foreign(token);
        // Most likely a name, which is best copied.
        if !is_foreign && token.chars().any(char::is_uppercase) {
            return Vec::new();
        }
        let relatives =
            spelling.relatives.of(&token.to_lowercase(), self.source_vocabulary()).into_iter();
        let translated =
            relatives.map(|(word, distance)| (self.table.ranked_entries_of(&[word]), distance));
        let guess = |entry: Entry<'_>, distance: f32| {
            let scores = entry.all_scores().map(floored_ln);
            let own = [1.0, f32::from(is_foreign), distance];
            PhrasePair::new(entry.target(), scores.chain(own), entry.links())
        };
        (translated.filter(|(entries, _)| !entries.is_empty()).take(RELATIVES))
            .flat_map(|(entries, distance)| {
                entries.into_iter().take(TRANSLATIONS).map(move |one| guess(one, distance))
            })
            .collect()
    }
}
