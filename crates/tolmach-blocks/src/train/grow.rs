//! Growing one language's blocks a word at a time, by equations (6) to (11).

use std::iter;

use bytemuck::{Pod, Zeroable};
use hashbrown::HashSet;
use rayon::prelude::*;
use tolmach_core::{Monitor, Span, Text, WordId};
use tolmach_io::{Scratch, Spill};

use crate::model::{Dictionary, Record};
use crate::{BlockSettings, Error, Thresholds};

pub(super) const NONE: u32 = u32::MAX;

/// A language's dictionary, and where its blocks lie in the text.
pub(super) struct Grown<'a> {
    pub(super) text: &'a Text,
    pub(super) dictionary: Dictionary,
    /// By position and then by length: the block that starts there, or [`NONE`].
    blocks_at: Scratch<u32>,
    pub(super) longest: usize,
}

impl Grown<'_> {
    #[inline]
    pub(super) fn block_at(&self, sentence: usize, span: Span) -> Option<usize> {
        let position = self.text.range(sentence).start + span.start();
        let block = self.blocks_at[position * self.longest + span.len() - 1];
        (block != NONE).then_some(block as usize)
    }
}

/// The runs of one length that are common enough.
struct Level {
    runs: Vec<Run>,
    /// By position.
    runs_at: Scratch<u32>,
}

#[derive(Clone, Copy)]
struct Run {
    /// Where it first occurs.
    start: u32,
    count: u32,
    block: u32,
}

/// A run, the word after it, and where they start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Sighting(u32, WordId, u32);

struct Grower<'a> {
    text: &'a Text,
    settings: &'a BlockSettings,
    spill: &'a Spill,
    thresholds: Thresholds,
    frequencies: Vec<u64>,
    /// Each as its words and its bond.
    blocks: Vec<(Vec<WordId>, f32)>,
    prohibited: Vec<(Vec<WordId>, f32)>,
    /// How many more entries the budget allows.
    room: usize,
    is_full: bool,
}

pub(super) fn grow<'a>(
    text: &'a Text,
    thresholds: Thresholds,
    settings: &BlockSettings,
    spill: &Spill,
    monitor: &Monitor,
) -> Result<Grown<'a>, Error> {
    let (frequencies, longest) = (text.frequencies(), settings.max_length);
    let entry_bytes = 32 + 4 * longest + 8 * settings.translations;
    let mut grower = Grower {
        text,
        settings,
        spill,
        thresholds,
        blocks: (0..frequencies.len() as u32).map(|word| (vec![WordId(word)], 0.0)).collect(),
        prohibited: Vec::new(),
        room: (settings.memory / 2 / entry_bytes).saturating_sub(frequencies.len()),
        is_full: false,
        frequencies,
    };
    let global = |&count: &u64| [(text.words().len() as f32 / count.max(1) as f32).ln(); 2];
    let mut adhesion = Vec::from_iter(grower.frequencies.iter().map(global));
    let mut blocks_at = Scratch::filled(text.words().len() * longest, iter::repeat(NONE), spill)?;
    let mut level = grower.words()?;
    for length in 1..=longest.max(3) {
        monitor.check()?;
        if length > 1 {
            let shorter = level;
            level = grower.lengthen(&shorter, length)?;
            if length == 3 {
                grower.local_adhesion(&shorter, &level, &mut adhesion);
            }
        }
        for (slots, &run) in blocks_at.chunks_mut(longest).zip(&*level.runs_at) {
            if let Some((slot, run)) = slots.get_mut(length - 1).zip(level.runs.get(run as usize)) {
                *slot = run.block;
            }
        }
    }
    if grower.is_full {
        monitor.warn("the rarer blocks were left out, to keep within the memory budget");
    }
    Ok(Grown { text, dictionary: grower.finish(adhesion), blocks_at, longest })
}

impl Level {
    fn at(&self, position: u32) -> Option<Run> {
        self.runs.get(self.runs_at[position as usize] as usize).copied()
    }
}

impl Grower<'_> {
    fn words(&self) -> Result<Level, Error> {
        let run = |(word, &count): (u32, &u64)| Run { start: 0, count: count as u32, block: word };
        let runs = (0..).zip(&self.frequencies).map(run).collect();
        let words = self.text.words().iter().map(|word| word.0);
        Ok(Level { runs, runs_at: Scratch::filled(words.len(), words, self.spill)? })
    }

    /// 1 + ρ, of two things that occur together `count` times.
    fn ratio(&self, count: usize, first: u32, word: WordId) -> f64 {
        count as f64 * self.text.words().len() as f64
            / f64::from(first)
            / self.frequencies[word.index()] as f64
    }

    fn lengthen(&mut self, shorter: &Level, length: usize) -> Result<Level, Error> {
        let (text, words) = (self.text, self.text.words());
        let starts =
            (0..text.len()).flat_map(|sentence| text.range(sentence).rev().skip(length - 1));
        let sighting = |start: usize| {
            Sighting(shorter.runs_at[start], words[start + length - 1], start as u32)
        };
        let all = starts.map(sighting).filter(|sighting| sighting.0 != NONE);
        let mut sightings = Scratch::filled(all.clone().count(), all, self.spill)?;
        sightings.par_sort_unstable();

        let runs_at = Scratch::filled(words.len(), iter::repeat(NONE), self.spill)?;
        let (mut level, mut bonds) = (Level { runs: Vec::new(), runs_at }, Vec::new());
        let common = sightings.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        for same in common.filter(|same| same.len() >= self.settings.min_count as usize) {
            let Sighting(_, last, start) = same[0];
            let ratios = [(start, last), (start + 1, words[start as usize])].map(|(rest, word)| {
                shorter.at(rest).map(|rest| (rest.block, self.ratio(same.len(), rest.count, word)))
            });
            let least = 1.0 + f64::from(self.thresholds.positive);
            if ratios.iter().flatten().any(|&(block, ratio)| block != NONE && ratio > least) {
                bonds.push((
                    level.runs.len(),
                    ratios[0].map_or(0.0, |(_, ratio)| ratio.ln() as f32),
                ));
            }
            same.iter()
                .for_each(|sighting| level.runs_at[sighting.2 as usize] = level.runs.len() as u32);
            level.runs.push(Run { start, count: same.len() as u32, block: NONE });
        }
        if length <= self.settings.max_length {
            bonds.sort_by_key(|&(run, _)| std::cmp::Reverse(level.runs[run].count));
            for (run, bond) in self.fitting(bonds) {
                level.runs[run].block = self.blocks.len() as u32;
                self.blocks
                    .push((words[level.runs[run].start as usize..][..length].to_vec(), bond));
            }
            let prohibited = self.prohibit(shorter, &level, &sightings);
            let prohibited = self.fitting(prohibited);
            self.prohibited.extend(prohibited);
        }
        Ok(level)
    }

    fn fitting<Entry>(&mut self, mut entries: Vec<Entry>) -> Vec<Entry> {
        self.is_full |= entries.len() > self.room;
        entries.truncate(self.room);
        self.room -= entries.len();
        entries
    }

    /// Each block of `shorter` with each word that avoids it, unless its last word alone does that.
    fn prohibit(
        &self,
        shorter: &Level,
        level: &Level,
        sightings: &[Sighting],
    ) -> Vec<(Vec<WordId>, f32)> {
        let mut commonest = Vec::from_iter((0..self.frequencies.len() as u32).map(WordId));
        commonest.sort_by_key(|word| std::cmp::Reverse(self.frequencies[word.index()]));
        let known: HashSet<&[WordId]> = self.prohibited.iter().map(|(run, _)| &run[..]).collect();
        let mut found = Vec::new();
        for followers in sightings.chunk_by(|a, b| a.0 == b.0) {
            let before = shorter.runs[followers[0].0 as usize];
            let Some((block, _)) = self.blocks.get(before.block as usize) else { continue };
            // A word that ends sentences has had little chance to be followed by anything.
            let is_telling = |&&word: &&WordId| {
                1.0 / self.ratio(1, followers.len() as u32, word)
                    >= f64::from(self.settings.min_expected)
            };
            for &word in commonest.iter().take_while(is_telling) {
                let rest = &followers[followers.partition_point(|one| one.1 < word)..];
                let seen = &rest[..rest.partition_point(|one| one.1 == word)];
                let is_block = seen
                    .first()
                    .and_then(|one| level.at(one.2))
                    .is_some_and(|run| run.block != NONE);
                let (ratio, run) =
                    (self.ratio(seen.len(), before.count, word), [&block[..], &[word]].concat());
                if ratio < 1.0 - f64::from(self.thresholds.negative)
                    && !is_block
                    && !known.contains(&run[run.len() - 2..])
                {
                    found.push((run, ratio.ln() as f32));
                }
            }
        }
        found
    }

    /// Equation (16), averaged over the common runs of three that each word is the middle of.
    fn local_adhesion(&self, twos: &Level, threes: &Level, adhesion: &mut [[f32; 2]]) {
        let (mut sums, words) = (vec![(0.0, 0_u32); adhesion.len()], self.text.words());
        for run in &threes.runs {
            let Some((first, second)) = twos.at(run.start).zip(twos.at(run.start + 1)) else {
                continue;
            };
            let (sum, contexts) = &mut sums[words[run.start as usize + 1].index()];
            *sum += f64::from(run.count) * words.len() as f64
                / f64::from(first.count)
                / f64::from(second.count);
            *contexts += 1;
        }
        for ([_, local], (sum, contexts)) in
            adhesion.iter_mut().zip(sums).filter(|(_, sum)| sum.1 > 0)
        {
            *local = (sum / f64::from(contexts)).ln() as f32;
        }
    }

    fn finish(self, adhesion: Vec<[f32; 2]>) -> Dictionary {
        let (mut words, mut records) = (Vec::new(), Vec::new());
        for (run, bond) in self.blocks.iter().chain(&self.prohibited) {
            records.push(Record {
                start: words.len() as u32,
                length: run.len() as u32,
                bond: *bond,
            });
            words.extend_from_slice(run);
        }
        let entries = (words.into(), records.into());
        Dictionary::new(self.text.vocabulary().clone(), entries, self.blocks.len(), adhesion.into())
    }
}
