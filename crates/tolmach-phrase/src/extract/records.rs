//! Phrase pairs as bytes. A number is a varint, a phrase is its word ids, and a field has its length first.

use tolmach_core::WordId;
use tolmach_io::bits::{push_varint, take_varint};

use super::profile::Profile;

#[inline]
fn push_field(bytes: &mut Vec<u8>, field: &[u8]) {
    push_varint(bytes, field.len() as u64);
    bytes.extend_from_slice(field);
}

#[inline]
fn take_field<'a>(bytes: &mut &'a [u8]) -> &'a [u8] {
    let length = take_varint(bytes) as usize;
    bytes.split_off(..length.min(bytes.len())).unwrap_or_default()
}

fn push_scores(bytes: &mut Vec<u8>, scores: [f32; 2]) {
    bytes.extend_from_slice(scores.map(f32::to_le_bytes).as_flattened());
}

fn take_scores(bytes: &mut &[u8]) -> [f32; 2] {
    let mut take = || bytes.split_off(..size_of::<f32>())?.try_into().ok();
    [(); 2].map(|()| take().map_or(0.0, f32::from_le_bytes))
}

fn numbers(mut bytes: &[u8]) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || (!bytes.is_empty()).then(|| take_varint(&mut bytes)))
}

pub(super) fn words(phrase: &[u8]) -> impl Iterator<Item = WordId> {
    numbers(phrase).map(|id| WordId(id as u32))
}

/// The number of words in a phrase, each of which has one byte that ends it.
pub(super) fn length(phrase: &[u8]) -> usize {
    phrase.iter().filter(|&&byte| byte < 0x80).count()
}

/// A link is one number, and links are in order of target and then source position.
pub(super) fn link_number([source, target]: [usize; 2], source_length: usize) -> u64 {
    (target * source_length + source) as u64
}

/// Each link's source and target position.
pub(super) fn links(bytes: &[u8], source_length: usize) -> impl Iterator<Item = [usize; 2]> {
    let length = source_length.max(1) as u32;
    numbers(bytes).map(move |own| [own as u32 % length, own as u32 / length].map(|at| at as usize))
}

/// Some occurrences of a phrase pair that have the same links.
#[derive(Clone, Copy)]
pub(super) struct Variant<'a> {
    pub(super) target: &'a [u8],
    /// Empty for pairs that are each seen once, are sure to be pruned, and only count for their target.
    pub(super) source: &'a [u8],
    pub(super) links: &'a [u8],
    /// A bit for each event if the count is 1, and otherwise each event's count.
    pub(super) events: &'a [u8],
    pub(super) count: u64,
    /// Where the source and the target first occur among all the words of their side.
    pub(super) starts: [u64; 2],
}

impl<'a> Variant<'a> {
    #[inline]
    pub(super) fn push_to(&self, bytes: &mut Vec<u8>) {
        let Self { target, source, links, events, count, starts } = *self;
        [target, source, links, events].iter().for_each(|field| push_field(bytes, field));
        [count, starts[0], starts[1]].into_iter().for_each(|number| push_varint(bytes, number));
    }

    #[inline]
    pub(super) fn take(bytes: &mut &'a [u8]) -> Self {
        let [target, source, links, events] = [(); 4].map(|()| take_field(bytes));
        let [count, starts @ ..] = [(); 3].map(|()| take_varint(bytes));
        Self { target, source, links, events, count, starts }
    }

    /// Adds its events to `counts`, which grows as needed.
    pub(super) fn count_events(&self, counts: &mut Vec<u32>) {
        let mut add = |event: usize, count: u32| {
            counts.resize(counts.len().max(event + 1), 0);
            counts[event] = counts[event].saturating_add(count);
        };
        if self.count != 1 {
            return numbers(self.events)
                .enumerate()
                .for_each(|(event, count)| add(event, count as u32));
        }
        for (index, mut bits) in self.events.iter().copied().enumerate() {
            while bits != 0 {
                add(8 * index + bits.trailing_zeros() as usize, 1);
                bits &= bits - 1;
            }
        }
    }

    /// One variant for several, with the phrases and links of the first. `events` is room for its events.
    pub(super) fn sum<'s>(
        alike: &'s [Variant<'a>],
        counts: &mut Vec<u32>,
        events: &'s mut Vec<u8>,
    ) -> Variant<'s> {
        let &[mut sum, _, ..] = alike else { return alike[0] };
        counts.clear();
        alike.iter().for_each(|variant| variant.count_events(counts));
        events.clear();
        counts.iter().for_each(|&count| push_varint(events, count.into()));
        for variant in &alike[1..] {
            sum.count += variant.count;
            sum.starts = [0, 1].map(|side| sum.starts[side].min(variant.starts[side]));
        }
        Variant { events, ..sum }
    }
}

/// A distinct pair with its usual links, once its target phrase has been counted.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    /// Of a pair that is too rare to keep, only the source and the count are left.
    pub(super) variant: Variant<'a>,
    /// lex(f|e) and lex(e|f).
    pub(super) lexical: [f32; 2],
    pub(super) target: Profile,
}

impl<'a> Pair<'a> {
    pub(super) fn is_rare(&self) -> bool {
        self.variant.target.is_empty()
    }

    pub(super) fn push_rare(source: &[u8], count: u64, bytes: &mut Vec<u8>) {
        push_field(bytes, &[]);
        push_field(bytes, source);
        push_varint(bytes, count);
    }

    pub(super) fn push_to(&self, bytes: &mut Vec<u8>) {
        self.variant.push_to(bytes);
        push_scores(bytes, self.lexical);
        self.target.0.into_iter().for_each(|number| push_varint(bytes, number.into()));
    }

    pub(super) fn take(bytes: &mut &'a [u8]) -> Self {
        if let Some(rest) = bytes.strip_prefix(&[0]) {
            *bytes = rest;
            let (source, count) = (take_field(bytes), take_varint(bytes));
            let variant =
                Variant { target: &[], source, links: &[], events: &[], count, starts: [0; 2] };
            return Self { variant, lexical: [0.0; 2], target: Profile::default() };
        }
        let (variant, lexical) = (Variant::take(bytes), take_scores(bytes));
        Self { variant, lexical, target: Profile([(); 4].map(|()| take_varint(bytes) as u32)) }
    }
}

/// A pair that is kept.
pub(super) struct Scored<'a> {
    pub(super) pair: Pair<'a>,
    /// p(f|e) and p(e|f).
    pub(super) probabilities: [f32; 2],
    pub(super) source_count: u32,
}

impl<'a> Scored<'a> {
    pub(super) fn push_to(&self, bytes: &mut Vec<u8>) {
        self.pair.push_to(bytes);
        push_scores(bytes, self.probabilities);
        push_varint(bytes, self.source_count.into());
    }

    pub(super) fn take(bytes: &mut &'a [u8]) -> Self {
        let (pair, probabilities) = (Pair::take(bytes), take_scores(bytes));
        Self { pair, probabilities, source_count: take_varint(bytes) as u32 }
    }
}
