//! Packing an exact table.

use std::sync::Arc;

use rayon::prelude::*;
use tolmach_core::{WordId, floored_ln};
use tolmach_io::bits::{BitWriter, Codebook, PackedArray, code_width};
use tolmach_io::{Scratch, Spill};

use super::shared::FieldEncoder;
use super::{Compact, Layout};
use crate::Error;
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
        self.compacted_within(&is_rounded, &Spill::never()).expect("only spilling can fail")
    }

    /// The same, with working arrays that may `spill`.
    ///
    /// # Errors
    /// [`Error::Io`] if spilling fails.
    pub fn compacted_within(
        &self,
        is_rounded: &dyn Fn(&str) -> bool,
        spill: &Spill,
    ) -> Result<Self, Error> {
        let flat = self.flat();
        let rounding = flat.groups.iter().map(|group| is_rounded(&group.layout.name));
        let groups = Vec::from_iter(flat.groups.iter().zip(rounding));
        let groups: Vec<QuantisedGroup<'_>> = groups
            .into_par_iter()
            .map(|(group, rounds)| QuantisedGroup::new(group, rounds, spill))
            .collect::<Result<_, _>>()?;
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
        Ok(Self(Storage::Compact(encode(flat, &groups, layout, spill)?)))
    }
}

struct QuantisedGroup<'a> {
    group: &'a ScoreGroup,
    /// These two are by column. There is a code for each row of the group's values.
    codebooks: Vec<Vec<f32>>,
    codes: Vec<Scratch<u32>>,
}

impl<'a> QuantisedGroup<'a> {
    fn new(group: &'a ScoreGroup, is_rounded: bool, spill: &Spill) -> Result<Self, Error> {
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
            let codes = scores.clone().map(|score| codebook.code(score));
            Ok((codebook.values().to_vec(), Scratch::filled(scores.len(), codes, spill)?))
        };
        let columns: Result<Vec<_>, Error> =
            (0..group.layout.width).into_par_iter().map(quantise).collect();
        let (codebooks, codes) = columns?.into_iter().unzip();
        Ok(Self { group, codebooks, codes })
    }

    fn codes_of(&self, pair: usize) -> impl Iterator<Item = u32> {
        let row = self.group.row_of(pair);
        self.codes.iter().map(move |column| column.get(row).copied().unwrap_or(0))
    }
}

fn encode(
    flat: &Flat,
    groups: &[QuantisedGroup<'_>],
    layout: Layout,
    spill: &Spill,
) -> Result<Compact, Error> {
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
        FieldEncoder::new(pairs, spill, fill, write_phrase)
    };
    let links = || {
        let fill = |pair, ends: &mut Vec<u32>| {
            let links = Entry { table: flat, source: 0, pair }.links();
            ends.extend(links.flat_map(|link| [link.source() as u32, link.target() as u32]));
        };
        FieldEncoder::new(pairs, spill, fill, |ends, bits| {
            bits.push_number(ends.len() as u32 / 2);
            ends.iter().for_each(|&position| bits.push(position.into(), length_width));
        })
    };
    let scores = || {
        let fill = |pair, codes: &mut Vec<u32>| {
            others.iter().for_each(|group| codes.extend(group.codes_of(pair)));
        };
        FieldEncoder::new(pairs, spill, fill, |codes, bits| {
            push_codes(codes.iter().copied(), other_widths, bits);
        })
    };
    let (targets, (links, scores)) = rayon::join(targets, || (links(), scores()));
    let (targets, links, scores) = (targets?, links?, scores?);
    let (buckets, records) = fill_buckets(flat, spill, |source, bits, own| {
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
    })?;
    Ok(Compact {
        vocabularies: [&flat.source, &flat.target].map(|side| side.vocabulary.clone()),
        buckets: PackedArray::new(buckets.iter().copied()),
        records: records.finish(),
        shared: [targets.1, links.1, scores.1],
        columns: layout.columns(),
        layout,
        unpacked: Arc::default(),
    })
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
    spill: &Spill,
    write: impl Fn(usize, &mut BitWriter, &mut BitWriter) + Sync,
) -> Result<(Vec<u64>, BitWriter), Error> {
    let count = flat.source_count() / SOURCES_PER_BUCKET + 1;
    // Each source phrase's bucket, above its number.
    let placed = &mut *Scratch::<u64>::zeroed(flat.source_count(), spill)?;
    placed.par_iter_mut().enumerate().for_each(|(source, place)| {
        let bucket = scale_hash(hash_phrase(flat.source_phrase(source)), count);
        *place = (bucket as u64) << u32::BITS | source as u64;
    });
    placed.par_sort_unstable();
    let bucket_of = |place: &u64| (place >> u32::BITS) as usize;
    let fill_from = |&first: &usize| {
        let (mut bits, mut scratch) = (BitWriter::default(), BitWriter::default());
        let mut later =
            placed[placed.partition_point(|place| bucket_of(place) < first)..].iter().peekable();
        let ends = Vec::from_iter((first..count).take(CHUNK).map(|bucket| {
            while let Some(&place) = later.next_if(|place| bucket_of(place) == bucket) {
                write(place as u32 as usize, &mut bits, &mut scratch);
            }
            bits.position()
        }));
        (ends, bits)
    };
    let (mut starts, mut records) = (vec![0], BitWriter::default());
    // A few at a time, so that the records are not all held twice.
    for firsts in Vec::from_iter((0..count).step_by(CHUNK)).chunks(4 * rayon::current_num_threads())
    {
        for (ends, bits) in firsts.par_iter().map(fill_from).collect::<Vec<_>>() {
            starts.extend(ends.iter().map(|end| (records.position() + end) as u64));
            records.append(&bits);
        }
    }
    Ok((starts, records))
}
