//! Backing off from an unknown word to known words with the same stem.

mod feature;
mod mining;
mod relatives;
mod transliterator;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use tolmach_core::{Link, PhrasePair, PhraseTable, Vocabulary, WordId};
use tolmach_io::bits::PackedArray;
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::{Evidence, Table};
pub use feature::{Guess, Transliteration};
use relatives::{Relatives, is_word};
pub use transliterator::Transliterator;

/// How many similar words are looked up, and how many translations of each are used.
const RELATIVES: usize = 4;
const TRANSLATIONS: usize = 4;

/// How many transliterations are tried, besides those that are known target words.
const NEW_SPELLINGS: usize = 2;

/// A letter belongs to a language if its words have it once in this many letters.
const RAREST_LETTER: usize = 500;

/// A table that [guesses](PhraseTable::guesses) at an unknown word from those spelled like it.
/// The feature [`Guess`] weighs those against a copy.
#[derive(Clone, Debug)]
pub struct GuessingTable {
    table: Arc<Table>,
    /// Unless it was stored, it is made when the first unknown word comes.
    spelling: Arc<OnceLock<Spelling>>,
    transliterator: Option<Arc<Transliterator>>,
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
        Self { table, spelling: Arc::default(), transliterator: None }
    }

    /// Also guesses transliterations, which the feature [`Transliteration`] weighs.
    #[must_use]
    pub fn with_transliterator(self, transliterator: Transliterator) -> Self {
        Self { transliterator: Some(Arc::new(transliterator)), ..self }
    }

    /// Adds its index of spellings and any transliterator to a model, as sections under `name`. The table is not added.
    pub fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        let Spelling { relatives, target_letters } = self.spelling();
        relatives.0.write_to(writer, &format!("{name}/relatives"));
        writer.value(&format!("{name}/target-letters"), target_letters);
        if let Some(transliterator) = &self.transliterator {
            writer.value(&format!("{name}/transliterator/examples"), &**transliterator);
        }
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
        let part = format!("{name}/transliterator");
        let read = || file.value(&format!("{part}/examples")).map(Arc::new);
        let transliterator = file.has_part(&part).then(read).transpose()?;
        Ok(Self { table, spelling: Arc::new(spelling.into()), transliterator })
    }

    fn spelling(&self) -> &Spelling {
        self.spelling.get_or_init(|| Spelling::of(&self.table))
    }

    /// The translations of the known words that are spelled like `token`.
    fn borrowed(&self, token: &str) -> Vec<PhrasePair> {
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

    fn transliterated(&self, token: &str) -> Vec<PhrasePair> {
        let Some(transliterator) = &self.transliterator else { return Vec::new() };
        // Like a copy it has no scores of the table's, but it counts as seen once.
        let mut scores = vec![0.0; self.table.width() + Guess::VALUES];
        self.columns(Evidence::NAME).into_iter().for_each(|count| scores[count].fill(1.0));
        let (vocabulary, spellings) = (self.target_vocabulary(), transliterator.spellings(token));
        let best = spellings.first().map_or(0.0, |(_, log_probability)| *log_probability);
        let pair = |(rank, (spelling, log_probability)): (usize, (String, f32))| {
            let is_known = vocabulary.id(&spelling).is_some();
            let own = [
                1.0,
                log_probability - best,
                is_known.into(),
                token.starts_with(char::is_lowercase).into(),
            ];
            let pair = PhrasePair::from_tokens(&[spelling], vocabulary, [Link::new(0, 0)]);
            (is_known || rank < NEW_SPELLINGS)
                .then(|| pair.with_scores(&[&scores[..], &own].concat(), None))
        };
        spellings.into_iter().enumerate().filter_map(pair).collect()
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
        [self.borrowed(token), self.transliterated(token)].concat()
    }
}
