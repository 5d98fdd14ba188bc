//! The translation of each sentence that was trained on.
//!
//! A source is stored as its hash, and a translation as the ranks of its words by frequency.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use tolmach_core::{Text, Token, Vocabulary, WordId, composed, is_unspaced};
use tolmach_corpus::ParallelCorpus;
use tolmach_document::enclosed_text;
use tolmach_io::LazyBytes;
use tolmach_io::bits::{BitWriter, PackedArray, WIDEST_FIELD};
use twox_hash::XxHash3_64;

use crate::Error;
use crate::component::{Component, Components, Loader, Saver, Shrinker, role};
use crate::settings::default_threshold;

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

#[derive(Clone, Copy)]
struct Entry<'a> {
    hash: u64,
    count: u32,
    translation: &'a str,
}

impl ExactMatches {
    pub(crate) const NAME: &str = "exact-matches";

    /// Keeps each source's most frequent translation, and of those the latest.
    pub(crate) fn learn(corpus: &ParallelCorpus) -> Self {
        // How often it was seen as it is, how often as the core of another, and where last.
        let mut seen: HashMap<(u64, &str), (u32, u32, usize)> = HashMap::new();
        let pairs = corpus
            .pairs()
            .enumerate()
            .filter(|(_, pair)| !pair.0.trim().is_empty() && !pair.1.trim().is_empty());
        for (index, plain) in pairs {
            let written = corpus.written_form(index).unwrap_or(plain);
            let trimmed =
                [written, plain].map(|pair| (&pair.0[core(pair.0)], &pair.1[core(pair.1)]));
            let mut forms = vec![written, trimmed[0], trimmed[1]];
            forms.dedup_by_key(|form| form.0);
            for (rank, (source, target)) in forms.into_iter().enumerate() {
                let (exact, other, latest) = seen.entry((hash(source), target)).or_default();
                *(if rank == 0 { exact } else { other }) += 1;
                *latest = index;
            }
        }
        let mut seen = Vec::from_iter(seen);
        seen.sort_unstable_by_key(|&((hash, translation), rank)| {
            (hash, Reverse(rank), translation)
        });
        seen.dedup_by_key(|((hash, _), _)| *hash);
        let entry = |((hash, translation), (exact, other, _))| Entry {
            hash,
            count: u32::saturating_add(exact, other),
            translation,
        };
        Self::new(&Vec::from_iter(seen.into_iter().map(entry)))
    }

    fn new(entries: &[Entry<'_>]) -> Self {
        let mut text = Text::default();
        entries.iter().for_each(|entry| text.push(words_of(entry.translation)));
        let mut commonest =
            Vec::from_iter(text.vocabulary().words().zip(text.frequencies()).enumerate());
        commonest.sort_by_key(|&(_, (_, count))| Reverse(count));
        let (mut words, mut ranks) = (Vocabulary::default(), vec![0; commonest.len()]);
        commonest.into_iter().for_each(|(id, (word, _))| ranks[id] = words.insert(word).0);
        let (mut bits, mut starts) = (BitWriter::default(), vec![0]);
        for (entry, sentence) in entries.iter().zip(text.sentences()) {
            bits.push_number(entry.count);
            sentence.iter().for_each(|word| bits.push_number(ranks[word.index()]));
            starts.push(bits.position() as u64);
        }
        let hashes = PackedArray::new(entries.iter().map(|entry| entry.hash));
        Self { hashes, starts: PackedArray::new(starts), entries: bits.finish(), words }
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

/// The bytes of `text` without the blanks at its edges, and without any tags that lie around all of it.
fn core(text: &str) -> Range<usize> {
    let mut core = text.trim_ascii();
    if let Some(content) = enclosed_text(core) {
        core = content.trim_ascii();
    }
    Token::within(text, core).bytes()
}

/// The same for all texts that have the same [`core`].
pub(crate) fn core_hash(text: &str) -> u64 {
    hash(&text[core(text)])
}

/// The [`core`] of `translation`, with what lies around that of `source`.
pub(crate) fn with_edges_of(source: &str, translation: &str) -> String {
    let own = core(source);
    [&source[..own.start], &translation[core(translation)], &source[own.end..]].concat()
}

fn hash(source: &str) -> u64 {
    XxHash3_64::oneshot(source.as_bytes()) >> (u64::BITS as usize - WIDEST_FIELD)
}

/// Runs of letters and single other characters, which make up `text`.
fn words_of(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word = text.strip_prefix(' ').unwrap_or(text);
        let mut rest = word
            .trim_start_matches(|letter: char| letter.is_alphanumeric() && !is_unspaced(letter));
        if rest.len() == word.len() {
            rest = &word[word.chars().next().map_or(0, char::len_utf8)..];
        }
        let word;
        (word, text) = text.split_at(text.len() - rest.len());
        (!word.is_empty()).then_some(word)
    })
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
            let entries = all.iter().map(|(hash, (count, translation))| Entry {
                hash: *hash,
                count: *count,
                translation,
            });
            Self::new(&Vec::from_iter(entries.filter(|entry| {
                WORTH * entry.count as f32 / entry.translation.len() as f32 >= least
            })))
        }))
    }
}
