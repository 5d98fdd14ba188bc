//! The forms under which the aligner knows words.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Text, Vocabulary, WordCounts, WordId, composed};
use tolmach_io::{Error, ModelFile, ModelWriter};

use super::SentencePair;

/// Each side's stems, commonest first, so that the busiest parameters share cache lines. The id
/// after the last stands for all unknown stems.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stems {
    /// In letters; 0 leaves words as they are.
    pub(crate) length: usize,
    vocabularies: [Vocabulary; 2],
}

fn stem(word: &str, length: usize) -> String {
    let word = composed(word);
    match length {
        0 => word.into_owned(),
        _ => word.chars().flat_map(char::to_lowercase).take(length).collect(),
    }
}

impl Stems {
    /// The stems of some corpora, and by side the commonest whole word of each stem. A tie goes to the
    /// word that comes first in the alphabet if it `ignores_order`, and otherwise in the corpora.
    pub(crate) fn learn<'a>(
        corpora: &[&'a [WordCounts; 2]],
        length: usize,
        ignores_order: bool,
    ) -> (Self, [Vec<&'a str>; 2]) {
        let [source, target] = [0, 1].map(|side| {
            let mut words = Vec::from_iter(corpora.iter().flat_map(|corpus| corpus[side].iter()));
            if ignores_order {
                words.sort_unstable();
            }
            let mut stems = Vocabulary::default();
            // By stem: its count, and its commonest word with that word's count.
            let mut seen: Vec<(u64, &str, u64)> = Vec::new();
            for (word, count) in words {
                let id = stems.insert(&stem(word, length));
                seen.resize(stems.len(), (0, word, 0));
                let (total, best, best_count) = seen[id.index()];
                seen[id.index()] = if count > best_count {
                    (total + count, word, count)
                } else {
                    (total + count, best, best_count)
                };
            }
            let mut ranked: Vec<_> = stems.words().zip(seen).collect();
            ranked.sort_by_key(|&(_, (total, ..))| Reverse(total));
            (
                ranked.iter().map(|(stem, _)| stem).collect(),
                ranked.iter().map(|&(_, (_, word, _))| word).collect(),
            )
        });
        (Self { length, vocabularies: [source.0, target.0] }, [source.1, target.1])
    }

    /// The number of ids on each side, the unknown one included.
    pub(crate) fn counts(&self) -> [usize; 2] {
        self.vocabularies.each_ref().map(|vocabulary| vocabulary.len() + 1)
    }

    pub(crate) fn vocabulary(&self, side: usize) -> &Vocabulary {
        &self.vocabularies[side]
    }

    pub(crate) fn unknown(&self, side: usize) -> WordId {
        WordId(self.vocabularies[side].len() as u32)
    }

    pub(crate) fn id(&self, side: usize, word: &str) -> Option<WordId> {
        self.vocabularies[side].id(&stem(word, self.length))
    }

    pub(crate) fn ids<'a>(
        &self,
        side: usize,
        words: impl IntoIterator<Item = &'a str>,
    ) -> Vec<WordId> {
        words.into_iter().map(|word| self.id(side, word).unwrap_or(self.unknown(side))).collect()
    }

    pub(crate) fn apply<'a>(&self, bitext: &'a Bitext) -> Stemmed<'a> {
        let texts = bitext.sides();
        let words = [0, 1].map(|side| {
            let ids = self.ids(side, texts[side].vocabulary().words());
            texts[side].words().iter().map(|word| ids[word.index()]).collect()
        });
        Stemmed { texts, words }
    }

    pub(crate) fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.value(&format!("{name}/stem-length"), &self.length);
        writer.vocabulary(&format!("{name}/source-stems"), &self.vocabularies[0]);
        writer.vocabulary(&format!("{name}/target-stems"), &self.vocabularies[1]);
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let stems = |side: &str| file.vocabulary(&format!("{name}/{side}-stems"));
        Ok(Self {
            length: file.value(&format!("{name}/stem-length"))?,
            vocabularies: [stems("source")?, stems("target")?],
        })
    }
}

/// A bitext as stem ids.
pub(crate) struct Stemmed<'a> {
    texts: [&'a Text; 2],
    words: [Vec<WordId>; 2],
}

impl Stemmed<'_> {
    /// One side's text, and the stem of each of its words.
    pub(crate) fn side(&self, side: usize) -> (&Text, &[WordId]) {
        (self.texts[side], &self.words[side])
    }

    pub(crate) fn pair(&self, index: usize) -> SentencePair<'_> {
        [0, 1].map(|side| &self.words[side][self.texts[side].range(index)])
    }
}
