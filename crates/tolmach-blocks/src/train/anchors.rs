//! Anchors: the words of a sentence pair that go best with each other, by competitive linking
//! (Melamed, 2000). They limit the pairs of blocks just as the paper's cognates do.

use std::iter;

use rayon::prelude::*;
use tolmach_core::{Monitor, Span, Text};
use tolmach_io::{Scratch, Spill};

use super::lexicon::Lexicon;
use crate::Error;

/// Stands for a word that is no anchor.
const FREE: u16 = u16::MAX;

/// Two words that agree less than this are not anchors.
const LEAST_AGREEMENT: f32 = 0.05;

/// The sentence pairs whose anchors are in memory at once.
const BATCH: usize = 4096;

/// By side and word of the text, its partner's position in the other sentence.
pub(super) struct Anchors([Scratch<u16>; 2]);

impl Anchors {
    pub(super) fn find(
        lexicon: &Lexicon,
        texts: [&Text; 2],
        sentences: &[usize],
        spill: &Spill,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let free =
            |side: usize| Scratch::filled(texts[side].words().len(), iter::repeat(FREE), spill);
        let mut partners = [free(0)?, free(1)?];
        for batch in sentences.chunks(BATCH) {
            monitor.check()?;
            let ranked = |&sentence: &usize| {
                let mut meetings =
                    lexicon.meetings(texts.map(|text| text.sentence(sentence)), true);
                meetings.retain(|meeting| meeting.agreement >= LEAST_AGREEMENT);
                meetings.sort_by(|a, b| b.agreement.total_cmp(&a.agreement));
                Vec::from_iter(meetings.iter().map(|meeting| meeting.positions))
            };
            for (&sentence, ranked) in
                batch.iter().zip(batch.par_iter().map(ranked).collect::<Vec<_>>())
            {
                let starts = texts.map(|text| text.range(sentence).start);
                for positions in ranked {
                    let words = [0, 1].map(|side| starts[side] + positions[side]);
                    if (0..2).all(|side| partners[side][words[side]] == FREE) {
                        (0..2).for_each(|side| {
                            partners[side][words[side]] = positions[1 - side] as u16
                        });
                    }
                }
            }
        }
        Ok(Self(partners))
    }

    pub(super) fn of(&self, side: usize, text: &Text, sentence: usize) -> &[u16] {
        &self.0[side][text.range(sentence)]
    }
}

/// Gives `visit` each run of the other sentence that has the partners of the anchors in `span`, and
/// no other anchor. A span with no anchor has no such run.
#[inline]
pub(super) fn each_partner(
    [own, other]: [&[u16]; 2],
    span: Span,
    longest: usize,
    mut visit: impl FnMut(Span),
) {
    let partners = own[span.range()].iter().filter(|&&at| at != FREE).map(|&at| usize::from(at));
    let Some((first, last)) = partners.clone().min().zip(partners.max()) else { return };
    let fits = |&at: &u16| at == FREE || span.range().contains(&usize::from(at));
    for start in (last + 1).saturating_sub(longest)..=first {
        for end in last + 1..=other.len().min(start + longest) {
            if other[start..end].iter().all(fits) {
                visit(Span::new(start, end));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::super::pairing::spans;
    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_partners_are_the_runs_with_the_same_anchors(
            links in prop::collection::vec((0..7_usize, 0..8_usize), 0..7),
            longest in 1..5_usize,
        ) {
            let (mut own, mut other, mut kept) = ([FREE; 7], [FREE; 8], Vec::new());
            for (from, to) in links {
                if own[from] == FREE && other[to] == FREE {
                    (own[from], other[to]) = (to as u16, from as u16);
                    kept.push((from, to));
                }
            }
            for span in spans(7, longest) {
                let has_the_same = |run: &Span| {
                    kept.iter().any(|(from, _)| span.range().contains(from))
                        && kept.iter().all(|(from, to)| span.range().contains(from) == run.range().contains(to))
                };
                let mut found = Vec::new();
                each_partner([&own, &other], span, longest, |run| found.push(run));
                prop_assert_eq!(found, Vec::from_iter(spans(8, longest).filter(has_the_same)));
            }
        }
    }
}
