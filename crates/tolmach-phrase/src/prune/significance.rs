//! Fisher's exact test of whether two phrases share more sentence pairs than chance would have it.

use rayon::prelude::*;
use tolmach_core::{Bitext, Monitor, PhraseTable, Text, Vocabulary, WordId};
use tolmach_io::Spill;

use crate::table::{GivenPhrases, renumbered};
use crate::{Error, Table};

/// Minus the logarithm of each pair's p-value.
pub(super) fn negative_log_p_values(
    table: &Table,
    bitext: &Bitext,
    monitor: &Monitor,
) -> Result<Vec<f64>, Error> {
    monitor.stage("Testing phrase pairs", 0)?;
    let given = GivenPhrases::new(table, &Spill::never())?;
    let targets =
        Sightings::new(bitext.target(), table.target_vocabulary(), &given.lengths[0], |phrase| {
            given.find_target(phrase)
        });
    let sources =
        Sightings::new(bitext.source(), table.source_vocabulary(), &given.lengths[1], |phrase| {
            table.find(phrase)
        });
    let test = Fisher::new(bitext.len());
    let negative_log_p = |(&target, &source): (&u32, &u32)| {
        monitor.check()?;
        let (first, second) = (sources.of(source), targets.of(target));
        Ok(test.negative_log_p(shared(first, second), first.len(), second.len()))
    };
    given.numbers[0].par_iter().zip(&*given.numbers[1]).map(negative_log_p).collect()
}

/// The sentences that have each phrase, in order.
struct Sightings {
    sentences: Vec<u32>,
    starts: Vec<u32>,
}

impl Sightings {
    fn new(
        text: &Text,
        vocabulary: &Vocabulary,
        lengths: &[u8],
        find: impl Fn(&[WordId]) -> Option<usize> + Sync,
    ) -> Self {
        let words = renumbered(text.words(), text.vocabulary(), vocabulary);
        let longest = usize::from(lengths.iter().copied().max().unwrap_or(0));
        let in_sentence = |sentence: usize| {
            let words = &words[text.range(sentence)];
            let phrases = (1..=longest).flat_map(|length| words.windows(length));
            let mut found = Vec::from_iter(phrases.filter_map(&find));
            found.sort_unstable();
            found.dedup();
            found.into_iter().map(move |phrase| (phrase, sentence as u32))
        };
        let (phrases, sentences): (Vec<usize>, Vec<u32>) =
            (0..text.len()).into_par_iter().flat_map_iter(in_sentence).unzip();
        let (sentences, starts) = counting_sort(&sentences, &phrases, lengths.len());
        Self { sentences, starts }
    }

    fn of(&self, phrase: u32) -> &[u32] {
        &self.sentences
            [self.starts[phrase as usize] as usize..self.starts[phrase as usize + 1] as usize]
    }
}

fn shared(first: &[u32], second: &[u32]) -> usize {
    let (short, mut long) =
        if first.len() < second.len() { (first, second) } else { (second, first) };
    let is_in_long = |&&sentence: &&u32| {
        // Galloping, since the next one is usually near.
        let mut reach = 1;
        while long.get(reach).is_some_and(|&other| other < sentence) {
            reach *= 2;
        }
        long = &long[long[..reach.min(long.len())].partition_point(|&other| other < sentence)..];
        long.first() == Some(&sentence)
    };
    short.iter().filter(is_in_long).count()
}

struct Fisher {
    /// Of every number up to that of the sentence pairs.
    log_factorials: Vec<f64>,
}

impl Fisher {
    fn new(pairs: usize) -> Self {
        let sums = (0..=pairs).scan(0.0, |sum, number| {
            *sum += (number.max(1) as f64).ln();
            Some(*sum)
        });
        Self { log_factorials: sums.collect() }
    }

    /// Of at least `both` shared sentences, given how many have each phrase.
    fn negative_log_p(&self, both: usize, first: usize, second: usize) -> f64 {
        let (logs, all) = (&self.log_factorials, self.log_factorials.len() - 1);
        let choose = |from: usize, count: usize| logs[from] - logs[count] - logs[from - count];
        let exactly = |both: usize| {
            choose(first, both) + choose(all - first, second - both) - choose(all, second)
        };
        // The terms fall on both sides of the mode, so they are summed in units of the greatest.
        let mode = ((first + 1) * (second + 1) / (all + 2)).max(both);
        let (greatest, mut sum) = (exactly(mode), 0.0);
        for count in both..=first.min(second) {
            let term = (exactly(count) - greatest).exp();
            sum += term;
            if count > mode && term < 1e-12 {
                break;
            }
        }
        -(greatest + sum.ln())
    }
}

/// `items` in stable order of `keys`, and where each key's items start, and the last one's end.
fn counting_sort<Item: Copy>(
    items: &[Item],
    keys: &[usize],
    key_count: usize,
) -> (Vec<Item>, Vec<u32>) {
    let mut starts = vec![0; key_count + 1];
    keys.iter().for_each(|&key| starts[key] += 1);
    (1..=key_count).for_each(|key| starts[key] += starts[key - 1]);
    let mut sorted = items.to_vec();
    for (&item, &key) in items.iter().zip(keys).rev() {
        starts[key] -= 1;
        sorted[starts[key] as usize] = item;
    }
    (sorted, starts)
}
