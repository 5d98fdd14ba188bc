//! One learned sentence pair, and the phrase pairs in it.

use std::sync::{Arc, OnceLock};

use tolmach_core::{Alignment, PhraseStatistic, Span, WordId};

use crate::consistent_phrases;

/// The most words on a side of a phrase pair.
pub(super) const LONGEST_PHRASE: usize = 7;

pub(super) struct Pair {
    /// By side. Each has at most 255 words.
    words: [Box<[WordId]>; 2],
    pub(super) links: Alignment,
    /// In order of source span. They are extracted when they are first needed, so that a model with
    /// many pairs opens quickly.
    phrases: OnceLock<Box<[Occurrence]>>,
}

/// A phrase pair's place in its sentence pair.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    /// Each is a start and an end.
    source: [u8; 2],
    target: [u8; 2],
    /// A bit for each event of the table's statistics, in their order.
    pub(super) events: u16,
}

impl Occurrence {
    pub(super) fn spans(self) -> [Span; 2] {
        [self.source, self.target].map(|[start, end]| Span::new(start.into(), end.into()))
    }
}

impl Pair {
    pub(super) fn new(words: [Box<[WordId]>; 2], links: Alignment) -> Self {
        Self { words, links, phrases: OnceLock::new() }
    }

    #[inline]
    pub(super) fn words(&self) -> [&[WordId]; 2] {
        [&self.words[0], &self.words[1]]
    }

    /// The phrase pairs that translate exactly `source`.
    #[inline]
    pub(super) fn phrases(
        &self,
        source: Span,
        statistics: &[Arc<dyn PhraseStatistic>],
    ) -> impl Iterator<Item = Occurrence> {
        let (all, source) = (self.phrases.get_or_init(|| self.extract(statistics)), ends(source));
        let first = all.partition_point(|own| own.source < source);
        all[first..].iter().copied().take_while(move |own| own.source == source)
    }

    fn extract(&self, statistics: &[Arc<dyn PhraseStatistic>]) -> Box<[Occurrence]> {
        let [source_length, target_length] = self.words().map(<[_]>::len);
        let classifiers = Vec::from_iter(statistics.iter().map(|statistic| {
            (statistic.classifier(&self.links, source_length, target_length), statistic.events())
        }));
        let occurrence = |(source, target): (Span, Span)| {
            let events = classifiers.iter().rev().fold(0, |later, (classifier, events)| {
                later << events | classifier.classify(source, target)
            });
            Occurrence { source: ends(source), target: ends(target), events: events as u16 }
        };
        let spans = consistent_phrases(&self.links, source_length, target_length, LONGEST_PHRASE);
        spans.into_iter().map(occurrence).collect()
    }
}

#[inline]
fn ends(span: Span) -> [u8; 2] {
    [span.start() as u8, span.end() as u8]
}
