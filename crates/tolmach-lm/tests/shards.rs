//! Counts of the parts of a text, against those of the whole.

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use tolmach_core::{Monitor, Text, merge_all};
use tolmach_io::Spill;
use tolmach_io::reduce::{Sharding, Value};
use tolmach_lm::{Error, NgramCounts, NgramModel, NgramPruner, NgramSettings};

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn shards_and_merged_counts_give_the_model_of_the_whole_text(
        lines in vec("([a-d] ){0,7}", 0..30),
        order in 1..6_usize,
        prune in prop::sample::select(vec![vec![], vec![0, 1], vec![0, 0, 1], vec![0, 0, 1, 2]]),
        words in 1..40_usize,
        threshold in prop::sample::select(vec![0.0, 1e-3, f32::INFINITY]),
        room in prop::sample::select(vec![0, 500, usize::MAX]),
        parts in Just(vec![0, 1, 2, 3]).prop_shuffle(),
    ) {
        let (text, monitor) = (Text::from_tokenized(lines.iter().map(|line| &line[..]).chain(["a b"])), &Monitor::default());
        let mut settings = NgramSettings::of_order(order);
        settings.prune = prune.iter().copied().take(order).collect();
        let exact = NgramModel::train(&text, &settings, monitor).unwrap();
        let (expected, shards) = (exact.to_bytes(), Sharding::of_words(words).text(&text).unwrap());
        let spill = &Spill::past(room, std::env::temp_dir());
        let compact = NgramModel::train_compact(shards.clone(), &settings, threshold, spill, monitor).unwrap();
        prop_assert!(compact.to_bytes() == NgramPruner::new(&exact).unwrap().compacted(threshold).to_bytes());
        prop_assert!(NgramModel::train_shards(shards, &settings, monitor).unwrap().to_bytes() == expected);

        let count = |part: &Text| NgramCounts::of(part, text.vocabulary(), order, monitor);
        let each = parts.into_iter().map(|part| count(&text.select((part..text.len()).step_by(4))));
        let merged = merge_all(each).unwrap().unwrap();
        prop_assert!(merged.encode().unwrap() == count(&text).unwrap().encode().unwrap());
        prop_assert!(NgramModel::estimate(merged, text.vocabulary(), &settings, monitor).unwrap().to_bytes() == expected);
    }
}

#[test]
fn counts_must_fit_the_vocabulary_and_the_order() {
    let (text, monitor) = (Text::from_tokenized(["a b c"]), &Monitor::default());
    let counts = NgramCounts::of(&text, text.vocabulary(), 2, monitor).unwrap();
    for (vocabulary, order) in [(text.vocabulary().clone(), 3), (["a"].into_iter().collect(), 2)] {
        let model = NgramModel::estimate(
            counts.clone(),
            &vocabulary,
            &NgramSettings::of_order(order),
            monitor,
        );
        assert!(matches!(model, Err(Error::Settings(_))));
    }
    let blank = Sharding::of_words(0).text(&Text::from_tokenized(["", ""])).unwrap();
    assert!(matches!(
        NgramModel::train_shards(blank, &NgramSettings::default(), monitor),
        Err(Error::NoText)
    ));
}
