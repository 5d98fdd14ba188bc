//! The pairs of blocks that each sentence pair gives: the paper's preliminary data file.

use tolmach_core::{Span, Text, WordId};

use super::anchors::Anchors;
use super::cognates::Cognates;
use super::grow::Grown;
use super::pairing::{Pairer, spans};

pub(super) struct Matcher<'a> {
    pub(super) texts: [&'a Text; 2],
    pub(super) longest: usize,
    pub(super) pairer: &'a Pairer,
    pub(super) cognates: &'a Cognates,
    /// If there are any, they decide instead of the pairer.
    pub(super) anchors: Option<&'a Anchors>,
}

/// The counts of equation (3) for one language.
pub(super) struct Marginals {
    /// By block, the count of all its pairs.
    pub(super) counts: Vec<f64>,
    /// The count of all pairs, those of blanks and of runs that are not blocks included.
    pub(super) total: f64,
}

impl Matcher<'_> {
    /// The words of `side`, and then those of the other.
    fn words(&self, side: usize, sentence: usize) -> [&[WordId]; 2] {
        [side, 1 - side].map(|side| self.texts[side].sentence(sentence))
    }

    /// Gives `count` each run of the other side that goes with `span` of `side`, and how much.
    #[inline]
    pub(super) fn each_partner(
        &self,
        side: usize,
        sentence: usize,
        span: Span,
        mut count: impl FnMut(Span, f64),
    ) {
        let ([own, other], is_free) = (self.words(side, sentence), self.cognates.is_empty());
        let mut count = |partner: Span, weight: f64| {
            if is_free || self.cognates.allow(side, &own[span.range()], &other[partner.range()]) {
                count(partner, weight);
            }
        };
        match self.anchors {
            Some(anchors) => {
                let both =
                    [side, 1 - side].map(|side| anchors.of(side, self.texts[side], sentence));
                super::anchors::each_partner(both, span, self.longest, |partner| {
                    count(partner, 1.0)
                });
            }
            None => {
                self.pairer.each_partner([own.len(), other.len()], span, |start, length, weight| {
                    count(Span::new(start, start + length), weight);
                })
            }
        }
    }

    pub(super) fn marginals(
        &self,
        side: usize,
        grown: &Grown<'_>,
        sentences: &[usize],
    ) -> Marginals {
        let (mut counts, mut total) = (vec![0.0; grown.dictionary.blocks().len()], 0.0);
        for &sentence in sentences {
            let [own, other] = self.words(side, sentence);
            let [own_blanks, other_blanks] = self.pairer.blanks([own.len(), other.len()]);
            if own_blanks > 0.0 {
                let is_free = |span: &Span| self.cognates.allow(side, &[], &other[span.range()]);
                total +=
                    own_blanks * spans(other.len(), self.longest).filter(is_free).count() as f64;
            }
            for span in spans(own.len(), self.longest) {
                let takes_blanks = self.cognates.allow(side, &own[span.range()], &[]);
                let mut count = if takes_blanks { other_blanks } else { 0.0 };
                self.each_partner(side, sentence, span, |_, weight| count += weight);
                total += count;
                grown.block_at(sentence, span).into_iter().for_each(|block| counts[block] += count);
            }
        }
        Marginals { counts, total }
    }
}
