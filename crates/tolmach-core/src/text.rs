//! Tokenised text held as word ids.

use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, de};

use crate::{Vocabulary, WordId, composed, packed, split_blanks};

/// Sentences as word ids, end to end in one array, with their vocabulary.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Text {
    vocabulary: Vocabulary,
    #[serde(with = "packed")]
    words: Vec<WordId>,
    #[serde(with = "packed")]
    ends: Vec<usize>,
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Unchecked {
            vocabulary: Vocabulary,
            #[serde(with = "packed")]
            words: Vec<WordId>,
            #[serde(with = "packed")]
            ends: Vec<usize>,
        }
        let Unchecked { vocabulary, words, ends } = Unchecked::deserialize(deserializer)?;
        Self::from_ids(vocabulary, words, ends).ok_or_else(|| de::Error::custom("a malformed text"))
    }
}

impl Text {
    /// All the sentences' words, and where among them each sentence ends. It is `None` if an id is not in
    /// `vocabulary`, or the ends do not rise to the number of words.
    #[must_use]
    pub fn from_ids(vocabulary: Vocabulary, words: Vec<WordId>, ends: Vec<usize>) -> Option<Self> {
        let is_valid = ends.is_sorted()
            && ends.last().copied().unwrap_or(0) == words.len()
            && words.iter().all(|word| word.index() < vocabulary.len());
        is_valid.then_some(Self { vocabulary, words, ends })
    }

    /// One sentence per line, split at ASCII blanks.
    pub fn from_tokenized(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut text = Self::default();
        for line in lines {
            text.push(split_blanks(&composed(line.as_ref())));
        }
        text
    }

    /// Adds a sentence.
    pub fn push(&mut self, tokens: impl IntoIterator<Item = impl AsRef<str>>) {
        let ids = tokens.into_iter().map(|token| self.vocabulary.insert(token.as_ref()));
        self.words.extend(ids);
        self.ends.push(self.words.len());
    }

    /// Adds all the sentences of `other`.
    pub fn append(&mut self, other: &Self) {
        let ids: Vec<WordId> =
            other.vocabulary.words().map(|word| self.vocabulary.insert(word)).collect();
        let offset = self.words.len();
        self.words.extend(other.words.iter().map(|word| ids[word.index()]));
        self.ends.extend(other.ends.iter().map(|end| offset + end));
    }

    /// The given sentences, with a vocabulary of their words alone.
    #[must_use]
    pub fn select(&self, sentences: impl IntoIterator<Item = usize>) -> Self {
        let mut selection = Self::default();
        let mut ids = vec![None; self.vocabulary.len()];
        for index in sentences {
            for &word in self.sentence(index) {
                let insert = || selection.vocabulary.insert(self.spell(word));
                selection.words.push(*ids[word.index()].get_or_insert_with(insert));
            }
            selection.ends.push(selection.words.len());
        }
        selection
    }

    /// The same sentences with each word rewritten; `rewrite` sees each distinct word once.
    #[must_use]
    pub fn map_words<'a, Word: AsRef<str>>(
        &'a self,
        mut rewrite: impl FnMut(&'a str) -> Word,
    ) -> Self {
        let mut vocabulary = Vocabulary::default();
        let ids: Vec<WordId> =
            self.vocabulary.words().map(|word| vocabulary.insert(rewrite(word).as_ref())).collect();
        let words = self.words.iter().map(|word| ids[word.index()]).collect();
        Self { vocabulary, words, ends: self.ends.clone() }
    }

    /// The same sentences with the words at some positions replaced. The positions are in
    /// [`words`](Self::words), in rising order. The vocabulary has only the words that are left.
    #[must_use]
    pub fn replaced<'a>(&self, replacements: impl IntoIterator<Item = (usize, &'a str)>) -> Self {
        let mut replacements = replacements.into_iter().peekable();
        let (mut vocabulary, mut ids) = (Vocabulary::default(), vec![None; self.vocabulary.len()]);
        let id = |(position, &word): (usize, &WordId)| match replacements
            .next_if(|&(at, _)| at == position)
        {
            Some((_, other)) => vocabulary.insert(other),
            None => *ids[word.index()].get_or_insert_with(|| vocabulary.insert(self.spell(word))),
        };
        let words = self.words.iter().enumerate().map(id).collect();
        Self { vocabulary, words, ends: self.ends.clone() }
    }

    /// The number of sentences.
    #[must_use]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no sentences.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The words that occur in the text.
    #[must_use]
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Every sentence's words, end to end.
    #[inline]
    #[must_use]
    pub fn words(&self) -> &[WordId] {
        &self.words
    }

    /// The same [words](Self::words) with their ids in another vocabulary, or [`WordId::UNKNOWN`].
    #[must_use]
    pub fn words_in(&self, vocabulary: &Vocabulary) -> Vec<WordId> {
        let ids = vocabulary.ids_of(&self.vocabulary);
        self.words.iter().map(|word| ids[word.index()]).collect()
    }

    /// Where a sentence lies in [`words`](Self::words). Past the last sentence, it is empty.
    #[inline]
    #[must_use]
    pub fn range(&self, index: usize) -> Range<usize> {
        let Some(&end) = self.ends.get(index) else { return self.words.len()..self.words.len() };
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])..end
    }

    /// A sentence as ids.
    #[inline]
    #[must_use]
    pub fn sentence(&self, index: usize) -> &[WordId] {
        &self.words[self.range(index)]
    }

    /// All sentences as ids.
    #[must_use]
    pub fn sentences(&self) -> impl ExactSizeIterator<Item = &[WordId]> + Clone {
        (0..self.len()).map(|index| self.sentence(index))
    }

    /// A sentence as strings.
    #[must_use]
    pub fn tokens(&self, index: usize) -> Vec<&str> {
        self.sentence(index).iter().map(|&word| self.spell(word)).collect()
    }

    /// How often each word occurs, by id.
    #[must_use]
    pub fn frequencies(&self) -> Vec<u64> {
        let mut frequencies = vec![0; self.vocabulary.len()];
        for word in &self.words {
            frequencies[word.index()] += 1;
        }
        frequencies
    }

    fn spell(&self, word: WordId) -> &str {
        self.vocabulary.word(word).unwrap_or_default()
    }
}
