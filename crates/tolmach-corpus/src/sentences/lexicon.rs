//! Learning a lexicon from the beads so far, and how far to rely on each concept.

use hashbrown::HashMap;
use tolmach_core::log_likelihood_ratio;

use super::Bead;
use super::concepts::Concepts;
use super::stems::Stems;

/// The least confidence of a bead that is learned from, and the most beads.
const SURE: f32 = 0.5;
const MOST_BEADS: usize = 20_000;

/// A bead with more distinct stems on a side tells little of any.
const MOST_STEMS: usize = 80;

/// The least log-likelihood ratio of an entry.
const SIGNIFICANT: f32 = 5.0;

pub(super) fn learn(stems: &Stems, beads: &[Bead]) -> Concepts {
    let is_sure = |bead: &&Bead| {
        bead.confidence >= SURE && !bead.source.is_empty() && !bead.target.is_empty()
    };
    let sure = Vec::from_iter(
        beads.iter().filter(is_sure).map(|bead| [bead.source.clone(), bead.target.clone()]),
    );
    let distinct = |spans: &[std::ops::Range<usize>; 2]| {
        [0, 1].map(|side| {
            let words =
                spans[side].clone().flat_map(|sentence| stems.texts[side].sentence(sentence));
            let mut words = Vec::from_iter(words.map(|word| word.0));
            words.sort_unstable();
            words.dedup();
            words
        })
    };
    let mut sample = Vec::from_iter(sure.iter().step_by(sure.len() / MOST_BEADS + 1).map(distinct));
    sample.retain(|sides| sides.iter().all(|words| words.len() <= MOST_STEMS));

    // Each stem takes its best partner that is still free. Stems that were cognates stay with them.
    let (mut of_stems, mut count) = (stems.cognates.clone(), stems.cognate_count);
    let mut is_taken = of_stems.each_ref().map(|all| vec![false; all.len()]);
    for pair in associated(&sample, of_stems.each_ref().map(Vec::len)) {
        let [source, target] = pair.map(|stem| stem as usize);
        if !is_taken[0][source] && !is_taken[1][target] {
            (is_taken[0][source], is_taken[1][target]) = (true, true);
            if of_stems[0][source].is_none() || of_stems[0][source] != of_stems[1][target] {
                (of_stems[0][source], of_stems[1][target]) =
                    (Some(count as u32), Some(count as u32));
                count += 1;
            }
        }
    }

    let mut concepts = Concepts::new(stems, &of_stems, count);
    let mut tallies = [vec![[0.0; 2]; count], vec![[0.0; 2]; count]];
    for (spans, side) in sure.iter().flat_map(|spans| [(spans, 0), (spans, 1)]) {
        let [own, others] =
            [side, 1 - side].map(|side| &concepts.sentences[side][spans[side].clone()]);
        for concept in own.iter().flatten() {
            let is_found = others.iter().any(|other| other.binary_search(concept).is_ok());
            tallies[side][*concept as usize][usize::from(is_found)] += 1.0;
        }
    }
    concepts.rely(&tallies);
    concepts
}

/// Pairs of stems that share more beads than chance would have it, most telling first.
fn associated(sample: &[[Vec<u32>; 2]], sizes: [usize; 2]) -> Vec<[u32; 2]> {
    let mut counts = sizes.map(|size| vec![0.0_f32; size]);
    for (side, counts) in counts.iter_mut().enumerate() {
        sample.iter().flat_map(|sides| &sides[side]).for_each(|&stem| counts[stem as usize] += 1.0);
    }
    let of = |[source, target]: [u32; 2]| [counts[0][source as usize], counts[1][target as usize]];
    let mut together = HashMap::<[u32; 2], f32>::new();
    for [sources, targets] in sample {
        let pairs =
            sources.iter().flat_map(|&source| targets.iter().map(move |&target| [source, target]));
        let could_match = |&pair: &[u32; 2]| {
            let [first, second] = of(pair);
            first.min(second) >= 2.0 && first.max(second) <= 4.0 * first.min(second)
        };
        pairs.filter(could_match).for_each(|pair| *together.entry(pair).or_default() += 1.0);
    }
    let merit = |(pair, both): ([u32; 2], f32)| {
        let [first, second] = of(pair);
        let expected = first * second / sample.len() as f32;
        let merit = log_likelihood_ratio(both.into(), expected.into()) as f32;
        (both >= 2.0 && both > expected && 7.0 * both >= first + second && merit >= SIGNIFICANT)
            .then_some((merit, pair))
    };
    let mut found = Vec::from_iter(together.into_iter().filter_map(merit));
    found.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    found.into_iter().map(|(_, pair)| pair).collect()
}
