//! Packing an exact table.

use std::sync::Arc;

use rayon::prelude::*;
use tolmach_core::WordId;
use tolmach_io::Spill;
use tolmach_io::bits::{BitWriter, code_width};

use super::buckets::fill_buckets;
use super::quantise::QuantisedGroup;
use super::shared::FieldEncoder;
use super::{Compact, Layout};
use crate::Error;
use crate::table::flat::Flat;
use crate::table::{Entry, Storage, Table};

impl Table {
    /// The same pairs in about a fifth of the room, and in a form that opens without being read.
    ///
    /// The scores of the groups whose names `is_rounded` accepts change by up to 13%, except in a
    /// column that has few distinct values.
    #[must_use]
    pub fn compacted(&self, is_rounded: impl Fn(&str) -> bool) -> Self {
        self.compacted_within(&is_rounded, &Spill::never()).expect("only spilling can fail")
    }

    /// The same, within the room that `spill` has. The table is read in order, in several passes.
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
            .map(|(group, rounds)| QuantisedGroup::new(flat, group, rounds, spill))
            .collect::<Result<_, _>>()?;
        let target_lengths = flat.pass(self.len()).map(|pair| flat.target_phrase(pair).len());
        let layout = Layout {
            pairs: self.len(),
            sources: self.source_count(),
            corpus_words: self.corpus_words(),
            max_source_length: flat.max_source_length,
            max_length: target_lengths.fold(flat.max_source_length, usize::max) as u8,
            groups: self.groups().into_iter().cloned().collect(),
            codebooks: groups.iter().flat_map(QuantisedGroup::values).collect(),
        };
        Ok(Self(Storage::Compact(encode(flat, &groups, layout, spill)?)))
    }
}

fn encode(
    flat: &Flat,
    groups: &[QuantisedGroup<'_>],
    layout: Layout,
    spill: &Spill,
) -> Result<Compact, Error> {
    let length_width = layout.length_width();
    let widths = Vec::from_iter(layout.codebooks.iter().map(|values| code_width(values)));
    let (translation_widths, other_widths) = widths.split_at(layout.translation_width());
    let (translation, others) = groups.split_at(groups.len().min(1));
    let write_phrase = |words: &[u32], bits: &mut BitWriter| {
        bits.push(words.len() as u64, length_width);
        words.iter().for_each(|&word| bits.push_number(word));
    };
    let fill_target = |pair, words: &mut Vec<u32>| words.extend(ids(flat.target_phrase(pair)));
    let fill_links = |pair, ends: &mut Vec<u32>| {
        let links = Entry { table: flat, source: 0, pair }.links();
        ends.extend(links.flat_map(|link| [link.source() as u32, link.target() as u32]));
    };
    let write_links = |ends: &[u32], bits: &mut BitWriter| {
        bits.push_number(ends.len() as u32 / 2);
        ends.iter().for_each(|&position| bits.push(position.into(), length_width));
    };
    let fill_scores = |pair, codes: &mut Vec<u32>| {
        others.iter().for_each(|group| codes.extend(group.codes_of(pair)));
    };
    let write_scores = |codes: &[u32], bits: &mut BitWriter| {
        push_codes(codes.iter().copied(), other_widths, bits);
    };
    // Two fields are counted at once.
    let room = spill.free_bytes() / 2;
    let encoder = |fill, write| FieldEncoder::new(flat, room, fill, write);
    let (targets, [links, scores]) = rayon::join(
        || encoder(&fill_target, &write_phrase),
        || [encoder(&fill_links, &write_links), encoder(&fill_scores, &write_scores)],
    );
    let write_source = |source, (pairs, values): &mut (BitWriter, _), bits: &mut BitWriter| {
        pairs.clear();
        for pair in flat.pairs_of(source) {
            targets.push(pair, values, pairs);
            links.push(pair, values, pairs);
            let codes = translation.iter().flat_map(|group| group.codes_of(pair));
            push_codes(codes, translation_widths, pairs);
            scores.push(pair, values, pairs);
        }
        write_phrase(ids(flat.source_phrase(source)), bits);
        bits.push_number(pairs.position() as u32);
        bits.append(pairs);
    };
    let (buckets, records) = fill_buckets(flat, spill, write_source)?;
    Ok(Compact {
        vocabularies: [&flat.source, &flat.target].map(|side| side.vocabulary.clone()),
        buckets,
        records,
        shared: [targets, links, scores].map(FieldEncoder::finish),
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
