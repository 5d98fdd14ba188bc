//! Packing an exact table.

use std::sync::Arc;

use rayon::prelude::*;
use tolmach_core::{WordId, floored_ln};
use tolmach_io::bits::{BitWriter, Codebook, PackedArray, code_width};

use super::shared::FieldEncoder;
use super::{Compact, Layout};
use crate::table::flat::{Flat, ScoreGroup};
use crate::table::{Entry, Storage, Table, hash_phrase, scale_hash};

/// Natural logarithms are rounded to a multiple of this.
const STEP: f32 = 0.25;

/// Fewer would take more room for their starts, and more would take longer to search.
const SOURCES_PER_BUCKET: usize = 4;

/// Buckets in one unit of work.
const CHUNK: usize = 4096;

impl Table {
    /// The same pairs in about a fifth of the room, and in a form that opens without being read.
    ///
    /// The scores of the groups whose names `is_rounded` accepts change by up to 13%, except in a
    /// column that has few distinct values.
    #[must_use]
    pub fn compacted(&self, is_rounded: impl Fn(&str) -> bool) -> Self {
        let flat = self.flat();
        let rounding = flat.groups.iter().map(|group| is_rounded(&group.layout.name));
        let groups = Vec::from_iter(flat.groups.iter().zip(rounding));
        let groups: Vec<QuantisedGroup<'_>> = groups
            .into_par_iter()
            .map(|(group, rounds)| QuantisedGroup::new(group, rounds))
            .collect();
        let target_lengths = (0..self.len()).map(|pair| flat.target_phrase(pair).len());
        let layout = Layout {
            pairs: self.len(),
            sources: self.source_count(),
            corpus_words: self.corpus_words(),
            max_source_length: flat.max_source_length,
            max_length: target_lengths.fold(flat.max_source_length, usize::max) as u8,
            groups: self.groups().into_iter().cloned().collect(),
            codebooks: groups.iter().flat_map(|group| group.codebooks.clone()).collect(),
        };
        Self(Storage::Compact(encode(flat, &groups, layout)))
    }
}

struct QuantisedGroup<'a> {
    group: &'a ScoreGroup,
    /// These two are by column. There is a code for each row of the group's values.
    codebooks: Vec<Vec<f32>>,
    codes: Vec<Vec<u32>>,
}

impl<'a> QuantisedGroup<'a> {
    fn new(group: &'a ScoreGroup, is_rounded: bool) -> Self {
        let round = |score: f32| {
            if !is_rounded {
                return score;
            }
            let rounded = ((floored_ln(score) / STEP).round() * STEP).exp();
            // A count stays a whole number.
            if score > 1.0 && score.fract() == 0.0 { rounded.round() } else { rounded }
        };
        let quantise = |column: usize| {
            let scores = group.values.iter().copied().skip(column).step_by(group.layout.width);
            let codebook = Codebook::fit(scores.clone(), round);
            (codebook.values().to_vec(), scores.map(|score| codebook.code(score)).collect())
        };
        let (codebooks, codes) = (0..group.layout.width).into_par_iter().map(quantise).unzip();
        Self { group, codebooks, codes }
    }

    fn codes_of(&self, pair: usize) -> impl Iterator<Item = u32> {
        let row = self.group.row_of(pair);
        self.codes.iter().map(move |column| column.get(row).copied().unwrap_or(0))
    }
}

fn encode(flat: &Flat, groups: &[QuantisedGroup<'_>], layout: Layout) -> Compact {
    let (pairs, length_width) = (layout.pairs, layout.length_width());
    let widths = Vec::from_iter(layout.codebooks.iter().map(|values| code_width(values)));
    let (translation_widths, other_widths) = widths.split_at(layout.translation_width());
    let (translation, others) = groups.split_at(groups.len().min(1));
    let write_phrase = |words: &[u32], bits: &mut BitWriter| {
        bits.push(words.len() as u64, length_width);
        words.iter().for_each(|&word| bits.push_number(word));
    };
    let targets = || {
        let fill = |pair, words: &mut Vec<u32>| words.extend(ids(flat.target_phrase(pair)));
        FieldEncoder::new(pairs, fill, write_phrase)
    };
    let links = || {
        let fill = |pair, ends: &mut Vec<u32>| {
            let links = Entry { table: flat, source: 0, pair }.links();
            ends.extend(links.flat_map(|link| [link.source() as u32, link.target() as u32]));
        };
        FieldEncoder::new(pairs, fill, |ends, bits| {
            bits.push_number(ends.len() as u32 / 2);
            ends.iter().for_each(|&position| bits.push(position.into(), length_width));
        })
    };
    let scores = || {
        let fill = |pair, codes: &mut Vec<u32>| {
            others.iter().for_each(|group| codes.extend(group.codes_of(pair)));
        };
        FieldEncoder::new(pairs, fill, |codes, bits| {
            push_codes(codes.iter().copied(), other_widths, bits);
        })
    };
    let (targets, (links, scores)) = rayon::join(targets, || (links(), scores()));
    let (buckets, records) = fill_buckets(flat, |source, bits, own| {
        own.clear();
        for pair in flat.pairs_of(source) {
            targets.0.push(pair, own);
            links.0.push(pair, own);
            let codes = translation.iter().flat_map(|group| group.codes_of(pair));
            push_codes(codes, translation_widths, own);
            scores.0.push(pair, own);
        }
        write_phrase(ids(flat.source_phrase(source)), bits);
        bits.push_number(own.position() as u32);
        bits.append(own);
    });
    Compact {
        vocabularies: [&flat.source, &flat.target].map(|side| side.vocabulary.clone()),
        buckets: PackedArray::new(buckets.iter().copied()),
        records: records.finish(),
        shared: [targets.1, links.1, scores.1],
        columns: layout.columns(),
        layout,
        unpacked: Arc::default(),
    }
}

fn ids(phrase: &[WordId]) -> &[u32] {
    bytemuck::cast_slice(phrase)
}

fn push_codes(codes: impl Iterator<Item = u32>, widths: &[usize], bits: &mut BitWriter) {
    codes.zip(widths).for_each(|(code, &width)| bits.push(code.into(), width));
}

/// Gives where each bucket starts, and their bits. `write` adds a source phrase's record to its
/// first writer, and may use the second as it likes.
fn fill_buckets(
    flat: &Flat,
    write: impl Fn(usize, &mut BitWriter, &mut BitWriter) + Sync,
) -> (Vec<u64>, BitWriter) {
    let count = flat.source_count() / SOURCES_PER_BUCKET + 1;
    let place = |source| (scale_hash(hash_phrase(flat.source_phrase(source)), count), source);
    let mut placed: Vec<(usize, usize)> =
        (0..flat.source_count()).into_par_iter().map(place).collect();
    placed.par_sort_unstable();
    let fill_from = |first: usize| {
        let (mut bits, mut scratch) = (BitWriter::default(), BitWriter::default());
        let mut later =
            placed[placed.partition_point(|&(bucket, _)| bucket < first)..].iter().peekable();
        let ends = Vec::from_iter((first..count).take(CHUNK).map(|bucket| {
            while let Some(&(_, source)) = later.next_if(|&&(own, _)| own == bucket) {
                write(source, &mut bits, &mut scratch);
            }
            bits.position()
        }));
        (ends, bits)
    };
    let chunks: Vec<_> = (0..count).into_par_iter().step_by(CHUNK).map(fill_from).collect();
    let (mut starts, mut records) = (vec![0], BitWriter::default());
    for (ends, bits) in chunks {
        starts.extend(ends.iter().map(|end| (records.position() + end) as u64));
        records.append(&bits);
    }
    (starts, records)
}
