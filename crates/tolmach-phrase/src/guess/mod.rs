//! Backing off from an unknown word to known words with the same stem.

mod feature;
mod relatives;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use tolmach_core::{PhrasePair, PhraseTable, Vocabulary, WordId};
use tolmach_io::bits::PackedArray;
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::Table;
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
    /// Unless it was stored, it is made when the first unknown word comes.
    spelling: Arc<OnceLock<Spelling>>,
}

#[derive(Debug)]
struct Spelling {
    relatives: Relatives,
    target_letters: BTreeSet<char>,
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

    /// Adds its index of spellings to a model, as sections under `name`. The table is not added.
    pub fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        let Spelling { relatives, target_letters } = self.spelling();
        relatives.0.write_to(writer, &format!("{name}/relatives"));
        writer.value(&format!("{name}/target-letters"), target_letters);
    }

    /// `table`, with the index that [`write_to`](Self::write_to) wrote for the same words, if the
    /// file has one.
    ///
    /// # Errors
    /// If a section under `name` is malformed.
    pub fn read_from(table: Arc<Table>, file: &ModelFile, name: &str) -> Result<Self, Error> {
        if !file.has_part(name) {
            return Ok(Self::new(table));
        }
        let spelling = Spelling {
            relatives: Relatives(PackedArray::read_from(file, &format!("{name}/relatives"))?),
            target_letters: file.value(&format!("{name}/target-letters"))?,
        };
        Ok(Self { table, spelling: Arc::new(spelling.into()) })
    }

    fn spelling(&self) -> &Spelling {
        self.spelling.get_or_init(|| Spelling::of(&self.table))
    }

    /// The translations of `word`, from the highest p(e|f) down.
    fn ranked_translations(&self, word: WordId) -> Vec<PhrasePair> {
        let (mut pairs, column) = (self.translations(&[word]), self.table.translation_width() / 2);
        let score = |pair: &PhrasePair| pair.scores(column..column + 1).map_or(0.0, |own| own[0]);
        pairs.sort_by(|a, b| score(b).total_cmp(&score(a)));
        pairs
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
        let spelling = self.spelling();
        let is_foreign = spelling.is_foreign(token);
        // Most likely a name, which is best copied.
        if !is_foreign && token.chars().any(char::is_uppercase) {
            return Vec::new();
        }
        let relatives =
            spelling.relatives.of(&token.to_lowercase(), self.source_vocabulary()).into_iter();
        let translated =
            relatives.map(|(word, distance)| (self.ranked_translations(word), distance));
        let guess = |pair: PhrasePair, distance: f32| {
            let scores = pair.scores(0..self.table.width()).unwrap_or_default().iter().copied();
            let own = [1.0, f32::from(is_foreign), distance];
            PhrasePair::new(pair.target(), scores.chain(own), pair.links().iter().copied())
        };
        (translated.filter(|(pairs, _)| !pairs.is_empty()).take(RELATIVES))
            .flat_map(|(pairs, distance)| {
                pairs.into_iter().take(TRANSLATIONS).map(move |one| guess(one, distance))
            })
            .collect()
    }
}
