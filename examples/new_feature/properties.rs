//! Property tests of the feature in `swaps.rs`, on random corpora, links and tables.

mod swaps;

use std::sync::Arc;

use swaps::NeighbourSwaps;
use tolmach::core::testing::proptest::{prelude::*, test_runner::RngSeed};
use tolmach::core::testing::{self, Laws};
use tolmach::core::{Alignment, Decoder, Link, Request, Span, Weights};
use tolmach::decode::{FeatureSet, SearchSettings, StackDecoder};

fn feature() -> impl Strategy<Value = NeighbourSwaps> {
    testing::linked_corpus().prop_map(|(bitext, links)| NeighbourSwaps::learn(&bitext, &links))
}

/// The definition, from a finished translation's spans and with no search in it.
fn oracle(feature: &NeighbourSwaps, tokens: &[&str], spans: &[Span]) -> [f32; 2] {
    let turn = |word: usize| spans.iter().position(|span| span.range().contains(&word));
    let swapped = (1..tokens.len()).filter(|&right| turn(right) < turn(right - 1));
    let odds = swapped.map(|right| feature.log_odds([tokens[right - 1], tokens[right]]));
    [0, 1].map(|side| odds.clone().map(|both| both[side]).sum())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn it_keeps_the_laws_of_a_search_feature(feature in feature(), table in testing::table(), seed: u64) {
        let mut laws = Laws::default();
        (laws.cases, laws.seed) = (8, seed);
        laws.check_search_feature(&feature, &table, table.sources())?;
    }

    #[test]
    fn a_decoder_reports_the_values_of_the_definition(
        feature in feature(),
        table in testing::table(),
        corpus in testing::corpus(),
    ) {
        let features = FeatureSet::default().with_search_feature(feature.clone());
        let decoder = StackDecoder::new(Arc::new(table), features, &Weights::default(), &SearchSettings::default())?;
        let tokens = corpus.source().tokens(0);
        for translation in decoder.decode(&Request::new(&tokens).n_best(50)) {
            let spans = Vec::from_iter(translation.segments.iter().map(|segment| segment.source));
            let expected = oracle(&feature, &tokens, &spans);
            prop_assert!((0..2).all(|side| (translation.features[side] - expected[side]).abs() < 1e-4));
        }
    }

    #[test]
    fn mirroring_the_target_reverses_the_odds((bitext, links) in testing::linked_corpus()) {
        // With one link a word, mirroring cannot change which of them is its first.
        let first_links = |links: &Alignment, place: fn(usize) -> usize| -> Alignment {
            let firsts = links.chunk_by(|a, b| a.source() == b.source()).map(|own| own[0]);
            firsts.map(|link| Link::new(link.source(), place(link.target()))).collect()
        };
        let [straight, mirrored] = [|at| at, |at| 100 - at].map(|place: fn(usize) -> usize| {
            let links = Vec::from_iter(links.iter().map(|links| first_links(links, place)));
            NeighbourSwaps::learn(&bitext, &links)
        });
        for word in bitext.source().vocabulary().words() {
            let [odds, reversed] = [&straight, &mirrored].map(|one| one.log_odds([word; 2]));
            prop_assert!((0..2).all(|side| (odds[side] + reversed[side]).abs() < 1e-5));
        }
    }
}

#[test]
fn step_by_step_it_adds_up_to_the_definition() {
    let bitext = tolmach::core::Bitext::from_tokenized([("le chat noir", "the black cat")]);
    let feature = NeighbourSwaps::learn(&bitext, &["0-0 1-2 2-1".parse().unwrap()]);
    assert_eq!(feature.log_odds(["chat", "noir"]), [3f32.ln(); 2]);

    // An empty table copies each word, so the derivations are the sentence's permutations.
    let table = testing::SmallTable::default();
    let config = ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() };
    proptest!(config, |(derivation in testing::derivation(&table, bitext.source()))| {
        let spans = Vec::from_iter(derivation.options().iter().map(|option| option.span));
        let (found, expected) = (derivation.values(&feature), oracle(&feature, &derivation.tokens(), &spans));
        prop_assert!((0..2).all(|side| (found[side] - expected[side]).abs() < 1e-4));
    });
}
