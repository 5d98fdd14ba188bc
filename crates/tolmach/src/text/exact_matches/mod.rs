//! The translation of each sentence that was trained on.
//!
//! A source is stored as its hash, and a translation as the ranks of its words by frequency.

mod choosing;
mod keys;
mod packing;

use tolmach_core::{Monitor, Vocabulary, WordCounts, WordId, composed};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::bits::PackedArray;
use tolmach_io::reduce::{Shards, Steps};
use tolmach_io::{LazyBytes, Spill};

use crate::Error;
use crate::component::{Component, Components, Loader, Saver, Shrinker, role};
use crate::settings::default_threshold;
use choosing::{ChooseTranslations, CountWords, Entries, ListSightings};
use keys::{core, hash};
pub(crate) use keys::{core_hash, with_edges_of};
use packing::Packer;

/// When a model is pruned by more than the default, a translation is worth this many uses of a phrase
/// pair for each time that it was seen, over its length in bytes. Short sentences recur most.
const WORTH: f32 = 10.0;

#[derive(Clone)]
pub(crate) struct ExactMatches {
    /// In rising order.
    hashes: PackedArray,
    /// The bit at which each entry starts, and the last one ends.
    starts: PackedArray,
    /// An entry is how often it was seen, and then its words.
    entries: LazyBytes,
    /// Each with any space before it.
    words: Vocabulary,
}

pub(super) fn add_steps(steps: &mut Steps) {
    steps.add_shuffle::<ListSightings, _>(Ok);
    steps.add_map::<ChooseTranslations>();
    steps.add_reduce::<CountWords>();
}

impl ExactMatches {
    pub(crate) const NAME: &str = "exact-matches";

    pub(crate) fn learn(
        corpus: &Shards<ParallelCorpus>,
        spill: &Spill,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let sightings =
            corpus.clone().shuffle(&ListSightings { parts: corpus.parts() }, monitor)?;
        let entries = sightings.map(&ChooseTranslations, monitor)?;
        let mut packer = Packer::new(&entries.clone().reduce(&CountWords, monitor)?, spill);
        entries.for_each(|_, part| packer.push(&part))?;
        Ok(packer.finish()?)
    }

    /// The stored translation of `source`, or else of its [`core`], with what lies around that.
    pub(crate) fn get(&self, source: &str) -> Option<String> {
        let own = core(source);
        self.find(source).or_else(|| {
            let translation = (own.len() < source.len()).then(|| self.find(&source[own]))??;
            Some(with_edges_of(source, &translation))
        })
    }

    fn find(&self, source: &str) -> Option<String> {
        let wanted = hash(&composed(source));
        let index = self.hashes.partition_point(|hash| hash < wanted);
        (index < self.hashes.len() && self.hashes.get(index) == wanted).then(|| self.entry(index).1)
    }

    fn entry(&self, index: usize) -> (u32, String) {
        let [start, end] = [index, index + 1].map(|at| self.starts.get(at) as usize);
        let mut bits = self.entries.bits(start..end.max(start));
        let (count, mut translation) = (bits.read_number(), String::new());
        while bits.remaining() > 0 {
            translation.extend(self.words.word(WordId(bits.read_number())));
        }
        (count, translation)
    }
}

impl Component for ExactMatches {
    const KIND: &str = "tolmach/exact-matches";
    type Role = role::Data;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| {
            self.hashes.write_to(writer, &format!("{name}/hashes"));
            self.starts.write_to(writer, &format!("{name}/starts"));
            writer.lazy(&format!("{name}/entries"), &self.entries);
            writer.vocabulary(&format!("{name}/words"), &self.words);
        });
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.sections(|file, name| {
            Ok::<_, tolmach_io::Error>(Self {
                hashes: PackedArray::read_from(file, &format!("{name}/hashes"))?,
                starts: PackedArray::read_from(file, &format!("{name}/starts"))?,
                entries: file.lazy(&format!("{name}/entries"))?,
                words: file.vocabulary(&format!("{name}/words"))?,
            })
        })
    }

    fn shrinker(&self, components: &Components) -> Option<Shrinker<Self>> {
        let words =
            components.find::<tolmach_phrase::Table>().map_or(0, |table| table.corpus_words());
        let all = Vec::from_iter(
            (0..self.hashes.len()).map(|index| (self.hashes.get(index), self.entry(index))),
        );
        Some(Box::new(move |threshold| {
            let least = (threshold - default_threshold(words)) * words.max(1) as f32;
            let mut kept = Entries::default();
            for (hash, (count, translation)) in &all {
                if WORTH * *count as f32 / translation.len() as f32 >= least {
                    kept.push(*hash, *count, translation);
                }
            }
            let mut packer = Packer::new(&WordCounts::of(0, &kept.translations), &Spill::never());
            packer.push(&kept).and_then(|()| packer.finish()).expect("nothing is written to disk")
        }))
    }
}
