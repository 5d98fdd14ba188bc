//! Listing the n-grams of a trie file.
//!
//! The trie runs backwards: a record's children are the words that can come before its n-gram. Each
//! order is an array of bit-packed records, in which a record points to its first child.

use tolmach_core::Vocabulary;

use super::{Cursor, Fault, Header, damaged, read, read_words};
use crate::builder::ListBuilder;
use crate::ngrams::{LOG_IMPOSSIBLE, Symbol};

/// A unigram's log probability and back-off, and its pointer.
const UNIGRAM_BYTES: usize = 16;

/// A plain log probability leaves out its sign.
const SIGN: u32 = 1 << 31;

/// How one kind of number is kept.
#[derive(Clone, Copy)]
struct Field {
    bits: usize,
    /// Where the numbers that it indexes start, if it is quantised.
    table: Option<usize>,
}

/// The records of one order from 2.
struct Level {
    start: usize,
    count: usize,
    word_bits: usize,
    probability: Field,
    backoff: Field,
    pointer_bits: usize,
    /// For each value of a pointer's higher bits, which the records leave out, the first that has it.
    high_bits: Vec<u64>,
}

struct Trie<'a> {
    bytes: &'a [u8],
    levels: Vec<Level>,
    /// By KenLM's id.
    symbols: Vec<Symbol>,
}

pub(crate) fn list(
    bytes: &[u8],
    header: &Header,
    [is_quantized, has_short_pointers]: [bool; 2],
) -> Result<(Vocabulary, ListBuilder), Fault> {
    let (counts, mut cursor) = (&header.counts, header.rest(bytes));
    // The hashed vocabulary is passed over, since the words themselves come last.
    cursor.take(counts[0] + 1, 8)?;
    let fields = fields(bytes, &mut cursor, counts.len(), is_quantized)?;
    let unigrams = cursor.take(counts[0] + 2, UNIGRAM_BYTES)?;
    let level =
        |(order, fields)| Level::new(bytes, &mut cursor, counts, order, fields, has_short_pointers);
    let levels = (1..).zip(fields).map(level).collect::<Result<_, _>>()?;
    let (vocabulary, symbols) = read_words(&bytes[cursor.at..], counts[0])?;
    if symbols.len() != counts[0] {
        return Err(damaged("it lacks some of its words"));
    }

    let (trie, mut list) = (Trie { bytes, levels, symbols }, ListBuilder::new(counts.len()));
    for (id, &symbol) in trie.symbols.iter().enumerate() {
        let [log_probability, backoff] = read(bytes, unigrams + id * UNIGRAM_BYTES);
        add(&mut list, &[symbol], log_probability, backoff)?;
    }
    let (mut words, mut listed) = (vec![0; counts.len()], vec![0; trie.levels.len()]);
    for (id, &symbol) in trie.symbols.iter().enumerate() {
        words[counts.len() - 1] = symbol;
        let end = read(bytes, unigrams + (id + 1) * UNIGRAM_BYTES + 8);
        trie.add_children(0, end, &mut words, &mut listed, &mut list)?;
    }
    if listed != counts[1..] {
        return Err(damaged("its counts do not agree"));
    }
    Ok((vocabulary, list))
}

fn add(
    list: &mut ListBuilder,
    words: &[Symbol],
    log_probability: f32,
    backoff: f32,
) -> Result<(), Fault> {
    if log_probability.is_nan() || backoff.is_nan() || backoff > -LOG_IMPOSSIBLE {
        return Err(damaged("a score is not a number"));
    }
    // KenLM marks an n-gram that nothing follows with a back-off of minus zero.
    list.add(words, log_probability.min(0.0), backoff + 0.0);
    Ok(())
}

impl Trie<'_> {
    /// Adds a level's records up to `end`, and all below them. `listed` counts each level's so far.
    fn add_children(
        &self,
        depth: usize,
        end: u64,
        words: &mut [Symbol],
        listed: &mut [usize],
        list: &mut ListBuilder,
    ) -> Result<(), Fault> {
        let Some(level) = self.levels.get(depth) else { return Ok(()) };
        if !(listed[depth] as u64..=level.count as u64).contains(&end) {
            return Err(damaged("a pointer is out of order"));
        }
        let first = words.len() - 2 - depth;
        for record in std::mem::replace(&mut listed[depth], end as usize)..end as usize {
            let (id, [log_probability, backoff]) = level.entry(self.bytes, record);
            words[first] = *self.symbols.get(id).ok_or_else(|| damaged("a word is unknown"))?;
            add(list, &words[first..], log_probability, backoff)?;
            self.add_children(
                depth + 1,
                level.pointer(self.bytes, record + 1),
                words,
                listed,
                list,
            )?;
        }
        Ok(())
    }
}

/// The fields of the probability and the back-off, for each order from 2.
fn fields(
    bytes: &[u8],
    cursor: &mut Cursor,
    order: usize,
    is_quantized: bool,
) -> Result<Vec<[Field; 2]>, Fault> {
    let mut widths = [31, 32];
    if is_quantized {
        let [version, probability, backoff]: [u8; 3] = read(bytes, cursor.take(1, 8)?);
        widths = [probability, backoff].map(usize::from);
        if version != 2 || widths.iter().any(|bits| !(1..=25).contains(bits)) {
            return Err(damaged("its quantisation is not one that KenLM writes"));
        }
    }
    let mut field = |bits: usize| {
        let table = (is_quantized && bits > 0).then(|| cursor.take(1 << bits, size_of::<f32>()));
        Ok::<_, Fault>(Field { bits, table: table.transpose()? })
    };
    (2..=order)
        .map(|own| Ok([field(widths[0])?, field(if own < order { widths[1] } else { 0 })?]))
        .collect()
}

impl Level {
    /// `order` counts from 0.
    fn new(
        bytes: &[u8],
        cursor: &mut Cursor,
        counts: &[usize],
        order: usize,
        [probability, backoff]: [Field; 2],
        has_short_pointers: bool,
    ) -> Result<Self, Fault> {
        let (count, children) = (counts[order], counts.get(order + 1).copied());
        let (mut pointer_bits, mut high_bits) = (children.map_or(0, bits_for), Vec::new());
        if let Some(children) = children.filter(|_| has_short_pointers) {
            let [_version, most_dropped]: [u8; 2] = read(bytes, cursor.at);
            let array_length = |dropped: usize| children >> (pointer_bits - dropped);
            let added_bits = |&dropped: &usize| {
                64 * array_length(dropped) as i64 - ((count + 1) * dropped) as i64
            };
            let dropped = (0..=pointer_bits.min(most_dropped.into())).min_by_key(added_bits);
            let length = array_length(dropped.unwrap_or_default()) + 1;
            // The array follows eight bytes of settings, and there is room to align both.
            let start = cursor.take(8 * (length + 1) + 7, 1)?.next_multiple_of(8) + 8;
            high_bits.extend((0..length).map(|index| read::<u64>(bytes, start + 8 * index)));
            pointer_bits -= dropped.unwrap_or_default();
        }
        let word_bits = bits_for(counts[0]);
        let mut level =
            Self { start: 0, count, word_bits, probability, backoff, pointer_bits, high_bits };
        // One more record ends the last one's children, and eight spare bytes follow.
        level.start = cursor.take(((count + 1) * level.record_bits()).div_ceil(8) + 8, 1)?;
        Ok(level)
    }

    fn record_bits(&self) -> usize {
        self.word_bits + self.probability.bits + self.backoff.bits + self.pointer_bits
    }

    fn bits(&self, bytes: &[u8], record: usize, offset: usize, width: usize) -> u64 {
        let bit = record * self.record_bits() + offset;
        (read::<u64>(bytes, self.start + bit / 8) >> (bit % 8)) & ((1 << width) - 1)
    }

    /// A record's word, and its log probability and back-off.
    fn entry(&self, bytes: &[u8], record: usize) -> (usize, [f32; 2]) {
        let (probability, backoff) = (self.probability, self.backoff);
        // A quantised back-off comes before its probability, and a plain one after.
        let offsets =
            if probability.table.is_some() { [backoff.bits, 0] } else { [0, probability.bits] };
        let number = |field: Field, offset: usize, sign: u32| {
            let code = self.bits(bytes, record, self.word_bits + offset, field.bits);
            let plain = f32::from_bits(code as u32 | sign);
            field.table.map_or(plain, |table| read(bytes, table + code as usize * size_of::<f32>()))
        };
        let id = self.bits(bytes, record, 0, self.word_bits) as usize;
        (id, [number(probability, offsets[0], SIGN), number(backoff, offsets[1], 0)])
    }

    fn pointer(&self, bytes: &[u8], record: usize) -> u64 {
        let high =
            self.high_bits.partition_point(|&first| first <= record as u64).saturating_sub(1);
        let low =
            self.bits(bytes, record, self.record_bits() - self.pointer_bits, self.pointer_bits);
        (high as u64) << self.pointer_bits | low
    }
}

fn bits_for(largest: usize) -> usize {
    (usize::BITS - largest.leading_zeros()) as usize
}
