//! Words and their ids.

use std::any::Any;
use std::fmt::Debug;
use std::hash::BuildHasher;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use foldhash::fast::RandomState;
use hashbrown::{HashTable, hash_table::Entry};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A word's number in a [`Vocabulary`].
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable, Serialize, Deserialize,
)]
#[repr(transparent)]
pub struct WordId(pub u32);

impl WordId {
    /// Stands for any word outside the vocabulary.
    pub const UNKNOWN: Self = Self(u32::MAX);

    /// The id as an index into a table with a row per word.
    #[inline]
    #[must_use]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Distinct words that are looked up where they are stored, such as in a mapped file.
pub trait StoredWords: Any + Debug + RefUnwindSafe + Send + Sync {
    /// The number of words.
    fn count(&self) -> usize;

    /// The id of `word`, if it has one.
    fn id(&self, word: &str) -> Option<WordId>;

    /// The word that has this id.
    fn word(&self, id: WordId) -> Option<&str>;
}

/// Distinct words, numbered from 0 in order of insertion.
///
/// No spelling is reserved: `<s>`, `<unk>` and `NULL` are words like any other. It serialises as
/// the list of its words.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The words before those in `spellings`, and their number.
    stored: Option<Arc<dyn StoredWords>>,
    stored_count: usize,
    spellings: String,
    ends: Vec<usize>,
    ids: HashTable<WordId>,
    hasher: RandomState,
}

impl Vocabulary {
    /// An empty vocabulary with room for this many words.
    #[must_use]
    pub fn with_capacity(words: usize) -> Self {
        Self {
            ends: Vec::with_capacity(words),
            ids: HashTable::with_capacity(words),
            ..Self::default()
        }
    }

    /// A vocabulary that starts with `words`, without reading or copying them.
    #[must_use]
    pub fn from_stored(words: Arc<dyn StoredWords>) -> Self {
        Self { stored_count: words.count(), stored: Some(words), ..Self::default() }
    }

    /// What it was [made from](Self::from_stored), if no word has been added since.
    #[must_use]
    pub fn as_stored(&self) -> Option<&dyn StoredWords> {
        self.stored.as_deref().filter(|_| self.ends.is_empty())
    }

    /// The number of words.
    #[must_use]
    pub fn len(&self) -> usize {
        self.stored_count + self.ends.len()
    }

    /// Whether there are no words.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The id of `word`, which is added if it is new.
    pub fn insert(&mut self, word: &str) -> WordId {
        let Self { stored, stored_count, spellings, ends, ids, hasher } = self;
        if let Some(id) = stored.as_ref().and_then(|stored| stored.id(word)) {
            return id;
        }
        let spell = |id: &WordId| spelling(spellings, ends, id.index() - *stored_count);
        let rehash = |id: &WordId| hasher.hash_one(spell(id).unwrap_or_default());
        match ids.entry(hasher.hash_one(word), |id| spell(id) == Some(word), rehash) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(free) => {
                let id = WordId((*stored_count + ends.len()) as u32);
                free.insert(id);
                spellings.push_str(word);
                ends.push(spellings.len());
                id
            }
        }
    }

    /// The id of `word`, if it has one.
    #[must_use]
    pub fn id(&self, word: &str) -> Option<WordId> {
        self.stored.as_ref().and_then(|stored| stored.id(word)).or_else(|| {
            self.ids.find(self.hasher.hash_one(word), |id| self.word(*id) == Some(word)).copied()
        })
    }

    /// The id of `word`, or [`WordId::UNKNOWN`].
    #[must_use]
    pub fn id_or_unknown(&self, word: &str) -> WordId {
        self.id(word).unwrap_or(WordId::UNKNOWN)
    }

    /// For each word of `other`, its id here or [`WordId::UNKNOWN`].
    #[must_use]
    pub fn ids_of(&self, other: &Self) -> Vec<WordId> {
        other.words().map(|word| self.id_or_unknown(word)).collect()
    }

    /// The word that has this id.
    #[inline]
    #[must_use]
    pub fn word(&self, id: WordId) -> Option<&str> {
        match id.index().checked_sub(self.stored_count) {
            Some(index) => spelling(&self.spellings, &self.ends, index),
            None => self.stored.as_ref()?.word(id),
        }
    }

    /// The words of `phrase` with spaces between them. An id that has no word is skipped.
    #[must_use]
    pub fn spelled(&self, phrase: &[WordId]) -> String {
        Vec::from_iter(phrase.iter().filter_map(|&id| self.word(id))).join(" ")
    }

    /// All words, in order of id.
    #[must_use]
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|id| self.word(WordId(id)).unwrap_or_default())
    }

    /// The same ids under other spellings, or `None` if two words would become one.
    pub fn respelled(&self, respell: impl Fn(&str) -> String) -> Option<Self> {
        let respelled: Self = self.words().map(respell).collect();
        (respelled.len() == self.len()).then_some(respelled)
    }
}

#[inline]
fn spelling<'a>(spellings: &'a str, ends: &[usize], index: usize) -> Option<&'a str> {
    let end = *ends.get(index)?;
    let start = index.checked_sub(1).map_or(0, |previous| ends[previous]);
    spellings.get(start..end)
}

impl<Word: AsRef<str>> FromIterator<Word> for Vocabulary {
    fn from_iter<Words: IntoIterator<Item = Word>>(words: Words) -> Self {
        let words = words.into_iter();
        let ids = HashTable::with_capacity(words.size_hint().0);
        let mut vocabulary = Self { ids, ..Self::default() };
        for word in words {
            vocabulary.insert(word.as_ref());
        }
        vocabulary
    }
}

impl Serialize for Vocabulary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.words())
    }
}

impl<'de> Deserialize<'de> for Vocabulary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let words = Vec::<String>::deserialize(deserializer)?;
        let vocabulary = Self::from_iter(&words);
        // A repeated word would shift the id of every word after it.
        if vocabulary.len() == words.len() {
            Ok(vocabulary)
        } else {
            Err(de::Error::custom("a vocabulary lists a word twice"))
        }
    }
}
