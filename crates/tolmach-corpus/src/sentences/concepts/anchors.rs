//! Pairs of sentences that a rare concept ties together, for the search to keep near.

use super::Concepts;

/// An anchor's concept is in at most this many sentences a side.
const RAREST: usize = 3;

impl Concepts {
    /// The longest rising chain of sentence pairs that share a concept which is equally rare in both.
    pub(in crate::sentences) fn anchors(&self) -> Vec<[usize; 2]> {
        let is_rare = |&&concept: &&u32| {
            let [first, second] =
                self.counts.each_ref().map(|counts| counts[concept as usize] as usize);
            first == second && first <= RAREST
        };
        let [sources, targets] = self.sentences.each_ref().map(|all| {
            let sightings = all.iter().enumerate().flat_map(|(at, own)| {
                own.iter().filter(is_rare).map(move |&concept| (concept, at))
            });
            let mut sightings = Vec::from_iter(sightings);
            sightings.sort_unstable();
            sightings
        });
        let groups = sources.chunk_by(|a, b| a.0 == b.0).flat_map(|same| {
            let others = targets[targets.partition_point(|one| one.0 < same[0].0)..].iter();
            same.iter().zip(others).filter(|(a, b)| a.0 == b.0).map(|(a, b)| [a.1, b.1])
        });
        let mut pairs = Vec::from_iter(groups);
        pairs.sort_unstable_by_key(|&[source, target]| (source, std::cmp::Reverse(target)));
        // Unrelated sentences also make a chain, of about twice the root of their number.
        let least = 3 * pairs.len().isqrt();
        Some(longest_chain(&pairs)).filter(|chain| chain.len() > least).unwrap_or_default()
    }
}

fn longest_chain(pairs: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::new());
    for (number, pair) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end][1] < pair[1]);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        ends.resize(ends.len().max(length + 1), 0);
        ends[length] = number;
    }
    let back = std::iter::successors(ends.last().copied(), |&number| before[number]);
    Vec::from_iter(back).into_iter().rev().map(|number| pairs[number]).collect()
}
