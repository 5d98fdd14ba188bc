//! Tokenised text held as word ids.

use std::collections::HashSet;
use std::ops::Range;

use crate::{Alignment, LinksDoNotFit, Vocabulary, WordId, composed, split_blanks};

/// Sentences as word ids, end to end in one array, with their vocabulary.
#[derive(Clone, Debug, Default)]
pub struct Text {
    vocabulary: Vocabulary,
    words: Vec<WordId>,
    ends: Vec<usize>,
}

impl Text {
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

/// Two texts whose sentences translate each other, one for one.
#[derive(Clone, Debug, Default)]
pub struct Bitext {
    source: Text,
    target: Text,
}

impl Bitext {
    /// Pairs two texts, or gives `None` if they differ in their number of sentences.
    #[must_use]
    pub fn new(source: Text, target: Text) -> Option<Self> {
        (source.len() == target.len()).then_some(Self { source, target })
    }

    /// Pairs of lines, split at ASCII blanks.
    pub fn from_tokenized(
        pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Self {
        let mut bitext = Self::default();
        for (source, target) in pairs {
            let (source, target) = (composed(source.as_ref()), composed(target.as_ref()));
            bitext.push(split_blanks(&source), split_blanks(&target));
        }
        bitext
    }

    /// Adds a sentence pair.
    pub fn push(
        &mut self,
        source: impl IntoIterator<Item = impl AsRef<str>>,
        target: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        self.source.push(source);
        self.target.push(target);
    }

    /// Adds all the pairs of `other`.
    pub fn append(&mut self, other: &Self) {
        self.source.append(&other.source);
        self.target.append(&other.target);
    }

    /// These pairs, and then those of `other` that are not among them; `None` if all of them are.
    #[must_use]
    pub fn including(&self, other: &Self) -> Option<Self> {
        let own_ids = |own: &Text, other: &Text, pair: usize| {
            Vec::from_iter(other.tokens(pair).iter().map(|word| own.vocabulary.id_or_unknown(word)))
        };
        let known = HashSet::<_>::from_iter((0..self.len()).map(|pair| self.pair(pair)));
        let is_new = |&pair: &usize| {
            let source = own_ids(&self.source, &other.source, pair);
            !known.contains(&(&source[..], &own_ids(&self.target, &other.target, pair)[..]))
        };
        let new = Vec::from_iter((0..other.len()).filter(is_new));
        (!new.is_empty()).then(|| {
            let mut all = self.clone();
            all.append(&other.select(&new));
            all
        })
    }

    /// The given pairs, with vocabularies of their words alone.
    #[must_use]
    pub fn select(&self, pairs: &[usize]) -> Self {
        let select = |text: &Text| text.select(pairs.iter().copied());
        Self { source: select(&self.source), target: select(&self.target) }
    }

    /// Both sides passed through `rewrite`, word by word, as in [`Text::map_words`].
    #[must_use]
    pub fn map_words<'a, Word: AsRef<str>>(&'a self, rewrite: impl Fn(&'a str) -> Word) -> Self {
        Self { source: self.source.map_words(&rewrite), target: self.target.map_words(&rewrite) }
    }

    /// The number of sentence pairs.
    #[must_use]
    pub fn len(&self) -> usize {
        self.source.len()
    }

    /// Whether there are no pairs.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.source.is_empty()
    }

    /// The side that is translated from.
    #[inline]
    #[must_use]
    pub fn source(&self) -> &Text {
        &self.source
    }

    /// The side that is translated into.
    #[inline]
    #[must_use]
    pub fn target(&self) -> &Text {
        &self.target
    }

    /// Checks that there are links for each pair, and that they lie inside it.
    ///
    /// # Errors
    /// If the number of alignments is wrong, or a link lies outside its pair.
    pub fn check_links(&self, alignments: &[Alignment]) -> Result<(), LinksDoNotFit> {
        if alignments.len() != self.len() {
            return Err(LinksDoNotFit::UnequalLengths {
                pairs: self.len(),
                alignments: alignments.len(),
            });
        }
        alignments.iter().enumerate().try_for_each(|(index, links)| {
            let (source, target) = self.pair(index);
            let checked = links.check(source.len(), target.len());
            checked.map_err(|problem| LinksDoNotFit::Link { pair: index + 1, problem })
        })
    }

    /// A pair's source and target words.
    #[inline]
    #[must_use]
    pub fn pair(&self, index: usize) -> (&[WordId], &[WordId]) {
        (self.source.sentence(index), self.target.sentence(index))
    }
}
