//! What the networks learn from, and the wrong words that each right one is set against.

use std::cmp::Reverse;

use hashbrown::HashMap;
use tolmach_core::{Alignment, Bitext, Text};

use crate::JointSettings;
use crate::affiliation::{JUMPS, jump_class, positions, unlinked};
use crate::words::{Parts, SYMBOLS, Symbol, Word};

/// How many of a source word's translations each example scores.
const RIVALS: usize = 12;

/// Other wrong words are drawn in proportion to this power of their frequency.
const NOISE_POWER: f64 = 0.7;

/// A target word or the end of a sentence; or a source word that has no link.
#[derive(Clone, Copy)]
pub(super) struct Example {
    /// Where its window starts in the source, and its history in the target.
    pub(super) window: usize,
    pub(super) history: usize,
    pub(super) word: u32,
    /// Whether it can be predicted with the history, and without.
    pub(super) uses: [bool; 2],
    /// The classes of the jumps to its position and from it.
    pub(super) jumps: [Option<u8>; 2],
}

/// Words are numbered after the symbols.
pub(super) struct Examples {
    pub(super) all: Vec<Example>,
    /// By side: the sentences with padding between them, and the rows of each number.
    pub(super) texts: [Vec<u32>; 2],
    pub(super) words: [Vec<Word>; 2],
    /// By source word, its commonest translations.
    pub(super) rivals: Vec<Vec<u32>>,
    /// By target word: its log frequency, and the chance that it or an earlier one is drawn as noise.
    pub(super) priors: Vec<f32>,
    pub(super) noise: Vec<f64>,
}

impl Examples {
    pub(super) fn new(
        bitext: &Bitext,
        links: &[Alignment],
        parts: &[Parts; 2],
        settings: &JointSettings,
    ) -> Self {
        let number = |symbol: Symbol| symbol.index() as u32;
        let (mut all, [mut sources, mut targets]) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (pair, links) in links.iter().enumerate() {
            let ((source, target), starts) = (bitext.pair(pair), [sources.len(), targets.len()]);
            sources.extend(std::iter::repeat_n(number(Symbol::Start), settings.window + 1));
            sources.extend(source.iter().map(|word| SYMBOLS as u32 + word.0));
            sources.extend(std::iter::repeat_n(number(Symbol::End), settings.window + 1));
            targets.extend(std::iter::repeat_n(number(Symbol::Start), settings.history));
            targets.extend(target.iter().map(|word| SYMBOLS as u32 + word.0));
            targets.push(number(Symbol::End));

            let path = positions(links, [source.len(), target.len()]);
            let jump = |from: usize, to: usize| jump_class(from, to) as u8;
            all.extend(path.iter().enumerate().map(|(index, &position)| Example {
                window: starts[0] + position,
                history: starts[1] + index,
                word: targets[starts[1] + settings.history + index],
                uses: [true, links.iter().any(|link| link.target() == index)],
                jumps: [
                    Some(jump(index.checked_sub(1).map_or(0, |before| path[before]), position)),
                    path.get(index + 1).map(|&next| jump(position, next)),
                ],
            }));
            let silent = |position: usize, outbound: Option<u8>| Example {
                window: starts[0] + position,
                history: starts[1],
                word: number(Symbol::Nothing),
                uses: [false, true],
                jumps: [None, outbound],
            };
            all.push(silent(0, Some(jump(0, path[0]))));
            all.extend(unlinked(links, source.len()).map(|source| silent(source + 1, None)));
        }
        let rows = |text: &Text, parts: &Parts| {
            let words = text.vocabulary().words().map(|word| parts.word(word));
            Vec::from_iter((0..SYMBOLS).map(Word::of_symbol).chain(words))
        };
        let words = [rows(bitext.source(), &parts[0]), rows(bitext.target(), &parts[1])];
        let mut counts = vec![0.0f64; words[1].len()];
        all.iter().for_each(|example| counts[example.word as usize] += 1.0);
        let prior = |count: &f64| (count.max(1.0) / all.len().max(1) as f64).ln() as f32;
        let (total, mut sum) = (counts.iter().map(|own| own.powf(NOISE_POWER)).sum::<f64>(), 0.0);
        let cumulative = |count: &f64| {
            sum += count.powf(NOISE_POWER);
            sum / total
        };
        let mut priors = Vec::from_iter(counts.iter().map(prior));
        priors[Symbol::Inbound(0).index()..SYMBOLS].fill(-(JUMPS as f32).ln());
        Self {
            rivals: rivals(
                &all,
                |example| sources[example.window + settings.window],
                words[0].len(),
            ),
            priors,
            noise: counts.iter().map(cumulative).collect(),
            texts: [sources, targets],
            words,
            all,
        }
    }
}

fn rivals(all: &[Example], centre: impl Fn(&Example) -> u32, source_words: usize) -> Vec<Vec<u32>> {
    let mut counts = HashMap::<[u32; 2], u32>::new();
    all.iter().for_each(|example| *counts.entry([centre(example), example.word]).or_default() += 1);
    let mut ranked = Vec::from_iter(counts.into_iter().map(|(pair, count)| (Reverse(count), pair)));
    ranked.sort_unstable();
    let mut rivals = vec![Vec::new(); source_words];
    for (_, [source, target]) in ranked {
        let own: &mut Vec<u32> = &mut rivals[source as usize];
        own.extend((own.len() < RIVALS).then_some(target));
    }
    rivals
}
