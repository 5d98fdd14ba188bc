//! Compact storage: a hash table of bit-packed records, with quantised scores.
//!
//! Each bucket lists a few source phrases: the words, the length in bits of the pairs, and the
//! pairs. A pair is its target words, its links, its translation scores, and its other scores. All
//! but the translation scores may be [shared](shared) with other pairs.

mod buckets;
mod encode;
mod quantise;
mod repeated;
mod shared;

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};
use tolmach_core::{Link, PhrasePair, Span, Vocabulary, WordId, floored_ln};
use tolmach_io::bits::{BitReader, PackedArray, code_width, width_of};
use tolmach_io::{Error, LazyBytes, ModelFile, ModelWriter};

use super::flat::{Flat, GroupLayout};
use super::{TableBuilder, hash_phrase, scale_hash};
use shared::SharedFields;

#[derive(Clone, Debug)]
pub(super) struct Compact {
    /// Of the source, and of the target.
    pub(super) vocabularies: [Vocabulary; 2],
    pub(super) layout: Layout,
    /// The bit of `records` where each bucket starts, and where the last one ends.
    buckets: PackedArray,
    records: LazyBytes,
    /// Of target words, of links, and of the scores after the first group.
    shared: [SharedFields; 3],
    /// For each column, the width of its codes and the logarithm that each stands for.
    columns: Vec<(usize, Vec<f32>)>,
    unpacked: Arc<OnceLock<Flat>>,
}

const SHARED_NAMES: [&str; 3] = ["targets", "links", "scores"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Layout {
    pub(super) pairs: usize,
    pub(super) sources: usize,
    pub(super) corpus_words: usize,
    pub(super) max_source_length: usize,
    /// The most words in a phrase of either side.
    max_length: u8,
    pub(super) groups: Vec<GroupLayout>,
    /// For each column, the value that each code stands for.
    codebooks: Vec<Vec<f32>>,
}

impl Layout {
    /// The bits in a phrase's length, or in a position within it.
    fn length_width(&self) -> usize {
        width_of(self.max_length.into()).max(1)
    }

    fn translation_width(&self) -> usize {
        self.groups.first().map_or(0, |group| group.width)
    }

    fn columns(&self) -> Vec<(usize, Vec<f32>)> {
        let logarithms = |values: &[f32]| values.iter().copied().map(floored_ln).collect();
        self.codebooks.iter().map(|values| (code_width(values), logarithms(values))).collect()
    }
}

/// The pair that was read last.
#[derive(Default)]
struct Pair {
    target: Vec<WordId>,
    links: Vec<[u8; 2]>,
    codes: Vec<usize>,
}

impl Compact {
    pub(super) fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let mut bucket = self.bucket(scale_hash(hash_phrase(source), self.buckets.len() - 1));
        let (mut found, mut pair) = (Vec::new(), Pair::default());
        while bucket.remaining() > 0 {
            let words = self.read_phrase(&mut bucket).enumerate();
            let (length, is_same) = words.fold((0, true), |(_, is_same), (index, word)| {
                (index + 1, is_same && source.get(index) == Some(&word))
            });
            let mut pairs = split_off_pairs(&mut bucket);
            while is_same && length == source.len() && pairs.remaining() > 0 {
                self.read_pair(&mut pairs, &mut pair);
                let scores = (self.columns.iter().zip(&pair.codes))
                    .map(|((_, logarithms), &code)| logarithms.get(code).copied().unwrap_or(0.0));
                let links = pair.links.iter().map(|&[from, to]| Link::new(from.into(), to.into()));
                found.push(PhrasePair::new(&pair.target, scores, links));
            }
        }
        found
    }

    fn bucket(&self, index: usize) -> BitReader<'_> {
        self.records.bits(self.buckets.get(index) as usize..self.buckets.get(index + 1) as usize)
    }

    fn read_phrase(&self, bits: &mut BitReader<'_>) -> impl Iterator<Item = WordId> {
        (0..bits.read(self.layout.length_width())).map(|_| WordId(bits.read_number()))
    }

    fn read_pair(&self, bits: &mut BitReader<'_>, Pair { target, links, codes }: &mut Pair) {
        let (width, [targets, shared_links, scores]) = (self.layout.length_width(), &self.shared);
        target.clear();
        targets.read(bits, |bits| target.extend(self.read_phrase(bits)));
        links.clear();
        shared_links.read(bits, |bits| {
            let count = (bits.read_number() as usize).min(bits.remaining());
            links.extend((0..count).map(|_| [(); 2].map(|()| bits.read(width) as u8)));
        });
        codes.clear();
        let mut read_codes = |bits: &mut BitReader<'_>, columns: &[(usize, Vec<f32>)]| {
            codes.extend(columns.iter().map(|&(width, _)| bits.read(width) as usize));
        };
        let (translation, others) = self.columns.split_at(self.layout.translation_width());
        read_codes(bits, translation);
        scores.read(bits, |bits| read_codes(bits, others));
    }

    pub(super) fn unpacked(&self) -> &Flat {
        self.unpacked.get_or_init(|| self.unpack())
    }

    /// This uses no other threads, because they may all be waiting for its result. Whatever a file's
    /// records hold, the result has as many phrases and pairs as the layout says.
    fn unpack(&self) -> Flat {
        let mut builder = TableBuilder::new(&self.layout.groups);
        let (mut sources, mut targets) = (Vec::new(), Vec::new());
        let (mut pair, mut scores) = (Pair::default(), Vec::new());
        let (mut source_room, mut pair_room) = (0..self.layout.sources, 0..self.layout.pairs);
        for mut bucket in (1..self.buckets.len()).map(|end| self.bucket(end - 1)) {
            while bucket.remaining() > 0 && source_room.next().is_some() {
                let start = sources.len();
                sources.extend(self.read_phrase(&mut bucket));
                builder.begin_source(Span::new(start, sources.len()));
                let mut pairs = split_off_pairs(&mut bucket);
                while pairs.remaining() > 0 && pair_room.next().is_some() {
                    self.read_pair(&mut pairs, &mut pair);
                    let codes = self.layout.codebooks.iter().zip(&pair.codes);
                    scores.clear();
                    scores.extend(codes.map(|(values, &code)| values.get(code).unwrap_or(&1.0)));
                    let target = Span::new(targets.len(), targets.len() + pair.target.len());
                    targets.extend_from_slice(&pair.target);
                    builder.push(target, pair.links.iter().copied(), &scores);
                }
            }
        }
        source_room.for_each(|_| builder.begin_source(Span::default()));
        pair_room.for_each(|_| {
            builder.push(Span::default(), std::iter::empty(), &vec![1.0; self.columns.len()])
        });
        let [source_words, target_words] = self.vocabularies.clone();
        builder.finish([(source_words, sources), (target_words, targets)]).flat().clone()
    }

    pub(super) fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.value(&format!("{name}/layout"), &self.layout);
        writer.vocabulary(&format!("{name}/source-words"), &self.vocabularies[0]);
        writer.vocabulary(&format!("{name}/target-words"), &self.vocabularies[1]);
        self.buckets.write_to(writer, &format!("{name}/buckets"));
        writer.lazy(&format!("{name}/records"), &self.records);
        for (fields, part) in self.shared.iter().zip(SHARED_NAMES) {
            fields.write_to(writer, &format!("{name}/{part}"));
        }
    }

    pub(super) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let layout: Layout = file.value(&format!("{name}/layout"))?;
        let buckets = PackedArray::read_from(file, &format!("{name}/buckets"))?;
        let width = layout.groups.iter().fold(0, |all, group| group.width.saturating_add(all));
        let records = file.lazy(&format!("{name}/records"))?;
        let fits = layout.pairs.max(layout.sources) / 8 <= records.len()
            && (layout.sources > 0 || layout.pairs == 0);
        if buckets.len() < 2 || width != layout.codebooks.len() || !fits {
            return Err(file.invalid(name));
        }
        let words = |side: &str| file.vocabulary(&format!("{name}/{side}-words"));
        let [targets, links, scores] =
            SHARED_NAMES.map(|part| SharedFields::read_from(file, &format!("{name}/{part}")));
        Ok(Self {
            vocabularies: [words("source")?, words("target")?],
            buckets,
            records,
            shared: [targets?, links?, scores?],
            columns: layout.columns(),
            layout,
            unpacked: Arc::default(),
        })
    }
}

/// The pairs of the source phrase that was just read.
fn split_off_pairs<'a>(bucket: &mut BitReader<'a>) -> BitReader<'a> {
    let length = bucket.read_number();
    bucket.split_off(length as usize)
}
