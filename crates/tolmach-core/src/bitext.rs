//! Sentence pairs held as word ids.

use std::collections::HashSet;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Alignment, LinksDoNotFit, Text, WordId, composed, split_blanks};

/// Two texts whose sentences translate each other, one for one.
#[derive(Clone, Debug, Default)]
pub struct Bitext {
    source: Text,
    target: Text,
}

impl Serialize for Bitext {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.sides().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Bitext {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let [source, target] = Deserialize::deserialize(deserializer)?;
        Self::new(source, target).ok_or_else(|| de::Error::custom("the sides differ in length"))
    }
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
            Vec::from_iter(
                other.tokens(pair).iter().map(|word| own.vocabulary().id_or_unknown(word)),
            )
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

    /// The source and the target.
    #[must_use]
    pub fn sides(&self) -> [&Text; 2] {
        [&self.source, &self.target]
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
        self.check_links_from(0, alignments)
    }

    /// Checks that links lie inside their pairs, as far as there are both. These pairs start at the index
    /// `first` of a larger corpus.
    ///
    /// # Errors
    /// If a link lies outside its pair.
    pub fn check_links_from(
        &self,
        first: usize,
        alignments: &[Alignment],
    ) -> Result<(), LinksDoNotFit> {
        (0..self.len()).zip(alignments).try_for_each(|(index, links)| {
            let (source, target) = self.pair(index);
            let checked = links.check(source.len(), target.len());
            checked.map_err(|problem| LinksDoNotFit::Link { pair: first + index + 1, problem })
        })
    }

    /// A pair's source and target words.
    #[inline]
    #[must_use]
    pub fn pair(&self, index: usize) -> (&[WordId], &[WordId]) {
        (self.source.sentence(index), self.target.sentence(index))
    }
}
