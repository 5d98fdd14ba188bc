//! Orientations towards blocks, in training and in decoding.

use std::ops::Range;

use proptest::{collection::vec, prelude::*};
use tolmach_core::*;
use tolmach_reorder::*;

use crate::{charges, seeded};

struct Columns(Vocabulary);

impl PhraseTable for Columns {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.0
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.0
    }

    fn max_source_length(&self) -> usize {
        1
    }

    fn columns(&self, _: &str) -> Option<Range<usize>> {
        Some(0..8)
    }

    fn translations(&self, _: &[WordId]) -> Vec<PhrasePair> {
        Vec::new()
    }
}

/// For each word of a permutation: its orientation from the block before, and to the block after.
fn in_training(order: &[usize]) -> Vec<String> {
    let links =
        order.iter().enumerate().map(|(target, &source)| Link::new(source, target)).collect();
    let classifier = BlockOrientationCounts.classifier(&links, order.len(), order.len());
    let events = |(target, &source)| {
        classifier.classify(Span::new(source, source + 1), Span::new(target, target + 1))
    };
    order
        .iter()
        .enumerate()
        .map(events)
        .map(|events| letters(|column| events >> column & 1 == 1))
        .collect()
}

fn letters(holds: impl Fn(usize) -> bool) -> String {
    "MSLRMSLR"
        .char_indices()
        .filter(|&(column, _)| holds(column))
        .map(|(_, letter)| letter)
        .collect()
}

fn spans(length: usize) -> impl Iterator<Item = Span> + Clone {
    (0..length).flat_map(move |start| (start + 1..=length).map(move |end| Span::new(start, end)))
}

#[test]
fn a_phrase_swaps_with_a_whole_block() {
    assert_eq!(in_training(&[1, 2, 0, 3]), ["RM", "ML", "SR", "MM"]);
    assert_eq!(in_training(&[2, 0, 1, 3]), ["RS", "LM", "MR", "MM"]);
}

#[test]
fn decoding_sees_the_blocks_that_training_does() {
    let feature = HierarchicalReordering::new(&Columns(Vocabulary::default())).unwrap();
    for order in [[1, 2, 0, 3], [2, 0, 1, 3], [2, 1, 0, 3], [0, 2, 3, 1], [3, 1, 2, 0]] {
        let path = order.map(|at| (Span::new(at, at + 1), PhrasePair::new(&[], [1.0; 8], [])));
        let (charges, trained) =
            (charges(&feature, &Request::new(&["w"; 4]), &path), in_training(&order));
        for step in 1..4 {
            let expected = format!("{}{}", &trained[step][..1], &trained[step - 1][1..]);
            assert_eq!(
                letters(|column| charges[step][column] == 1.0),
                expected,
                "{order:?}, {step}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn monotone_and_swap_are_found_by_trying_every_block(links in vec((0..5usize, 0..5usize), 1..7)) {
        let own: Alignment =
            links.iter().map(|&(source, target)| Link::new(source, target)).collect();
        let classifier = BlockOrientationCounts.classifier(&own, 5, 5);
        // Counted from 1, with the sentence's two corners linked.
        let all = Vec::from_iter(
            links.iter().map(|(source, target)| (source + 1, target + 1)).chain([(0, 0), (6, 6)]),
        );
        let is_block = |&(source, target): &(Span, Span)| {
            let mut inside = all
                .iter()
                .map(|(from, to)| (source.range().contains(from), target.range().contains(to)));
            inside.clone().any(|(from, _)| from) && inside.all(|(from, to)| from == to)
        };
        let blocks = Vec::from_iter(
            spans(7)
                .flat_map(|source| spans(7).map(move |target| (source, target)))
                .filter(is_block),
        );
        let inner = |span: Span| {
            (span.start() > 0 && span.end() < 7)
                .then(|| Span::new(span.start() - 1, span.end() - 1))
        };
        for &(source, target) in &blocks {
            let Some((own_source, own_target)) = inner(source).zip(inner(target)) else { continue };
            let before = blocks
                .iter()
                .filter(|block| block.1.end() == target.start())
                .map(|block| (block.0, source));
            let after = blocks
                .iter()
                .filter(|block| block.1.start() == target.end())
                .map(|block| (source, block.0));
            let events = classifier.classify(own_source, own_target);
            for (moves, events) in
                [(Vec::from_iter(before), events & 15), (Vec::from_iter(after), events >> 4)]
            {
                let has = |wanted| {
                    moves.iter().any(|&(from, to)| Orientation::between(from, to) == wanted)
                };
                prop_assert_eq!(events.count_ones(), 1);
                prop_assert_eq!(events == 1, has(Orientation::Monotone));
                prop_assert_eq!(events == 2, has(Orientation::Swap) && !has(Orientation::Monotone));
            }
        }
    }
}
