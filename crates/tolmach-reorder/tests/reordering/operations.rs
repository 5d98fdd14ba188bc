//! Operation sequences, in training and in the decoder.

use std::ops::Range;
use std::sync::Arc;

use proptest::{collection::vec, prelude::*};
use tolmach_core::*;
use tolmach_reorder::*;

use crate::{seeded, totals};

/// Scores each operation by the one before it, so that any change of order shows.
struct Bigrams(Vocabulary);

impl LanguageModel for Bigrams {
    type State = u32;

    fn word_id(&self, word: &str) -> WordId {
        self.0.id_or_unknown(word)
    }

    fn sentence_start(&self) -> u32 {
        1000
    }

    fn no_context(&self) -> u32 {
        1001
    }

    fn score(&self, state: u32, word: WordId) -> (f32, u32) {
        (-(((state ^ word.0.wrapping_mul(31)) % 97) as f32), word.0)
    }

    fn score_end(&self, state: u32) -> f32 {
        -((state % 13) as f32)
    }
}

struct Vocabularies(Bitext);

impl PhraseTable for Vocabularies {
    fn source_vocabulary(&self) -> &Vocabulary {
        self.0.source().vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        self.0.target().vocabulary()
    }

    fn max_source_length(&self) -> usize {
        0
    }

    fn columns(&self, _: &str) -> Option<Range<usize>> {
        None
    }

    fn translations(&self, _: &[WordId]) -> Vec<PhrasePair> {
        Vec::new()
    }
}

fn operations(source: &str, target: &str, links: &Alignment, copies: usize) -> (Bitext, Text) {
    let (bitext, links) =
        (Bitext::from_tokenized(vec![(source, target); copies]), vec![links.clone(); copies]);
    let text = operation_text(&LinkedText::new(&bitext, &links).unwrap(), &Monitor::default());
    (bitext, text.unwrap())
}

#[test]
fn a_pair_is_translations_drops_and_jumps_and_a_rare_one_is_only_its_kind() {
    let links = "0-0 1-1 2-4 3-3".parse().unwrap();
    let listed = |copies| {
        let (_, text) =
            operations("er hat Brot gegessen ja", "he has just eaten bread", &links, copies);
        text.tokens(0).join(", ")
    };
    let expected = "G he er, G has hat, G just, +1, G eaten gegessen, D ja, -3, G bread Brot";
    assert_eq!(listed(2), expected);
    assert_eq!(listed(1), "G1, G1, G0, J, G1, D, J, G1");
}

#[test]
fn the_limit_allows_the_share_of_moves_that_is_asked_for() {
    // The moves are 0, 2, 2, 2, 2 and, to the end, 0 wide.
    let bitext = Bitext::from_tokenized([("a b c d e", "A D C B E")]);
    let links = ["0-0 1-3 2-2 3-1 4-4".parse().unwrap()];
    let text = LinkedText::new(&bitext, &links).unwrap();
    assert_eq!([0.3, 0.4, 1.0].map(|share| text.limit_allowing(share)), [0, 2, 2]);
}

proptest! {
    #![proptest_config(seeded(200))]

    /// A unit is a source word with unlinked ones after it, and its one or two target words with
    /// perhaps an unlinked one.
    #[test]
    fn any_cut_into_phrases_scores_as_the_whole_pair_does_in_training(
        units in vec((0..3usize, 1..3usize, 0..2usize, any::<bool>()), 1..9)
            .prop_map(|units| Vec::from_iter(units.into_iter().enumerate()))
            .prop_shuffle(),
    ) {
        let start = |unit: usize| -> usize {
            units.iter().filter(|other| other.0 < unit).map(|other| 1 + other.1.0).sum()
        };
        let (mut phrases, mut links, mut length) = (Vec::<[Span; 2]>::new(), Vec::new(), 0);
        for &(unit, (dropped, linked, inserted, joins)) in &units {
            let source = Span::new(start(unit), start(unit) + 1 + dropped);
            let target = Span::new(length, length + linked + inserted);
            links.extend((0..linked).map(|word| Link::new(source.start(), length + word)));
            length = target.end();
            match phrases.last_mut() {
                Some([from, to]) if joins && (from.end() == source.start() || from.start() == source.end()) => {
                    *from = Span::new(from.start().min(source.start()), from.end().max(source.end()));
                    *to = Span::new(to.start(), length);
                }
                _ => phrases.push([source, target]),
            }
        }
        let words = |side, count| String::from_iter((0..count).map(|at| format!("{side}{} ", at % 4)));
        let (source, target) = (words('s', start(units.len())), words('t', length));
        let (bitext, text) = operations(&source, &target, &links.iter().copied().collect(), 2);
        let path = Vec::from_iter(phrases.iter().map(|&[from, to]| {
            let own = links.iter().filter(|link| to.range().contains(&link.target()));
            let own = own.map(|link| Link::new(link.source() - from.start(), link.target() - to.start()));
            (from, PhrasePair::new(&bitext.pair(0).1[to.range()], [], own))
        }));
        let model = Arc::new(Bigrams(text.vocabulary().clone()));
        let expected = model.score_sentence(&text.tokens(0)) as f32;
        let table = Arc::new(Vocabularies(bitext.clone()));
        let ids = OperationIds::new(text.vocabulary(), &*table).unwrap();
        let spelled = OperationSequence::new(model.clone(), table.clone());
        for feature in [spelled, OperationSequence::with_ids(model, table, ids)] {
            prop_assert_eq!(totals(&feature, &Request::new(&bitext.source().tokens(0)), &path), [expected]);
        }
    }
}
