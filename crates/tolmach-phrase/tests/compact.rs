//! Compact tables, and the work that is done during extraction, against the plain ways.

mod common;

use std::collections::BTreeSet;

use common::{Corpus, assert_close, corpus, probabilities, read};
use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{LinkedBitext, Monitor, PhraseStatistic, PhraseTable, merge_all};
use tolmach_io::reduce::{Sharding, Value};
use tolmach_io::{ModelFile, ModelWriter, Spill};
use tolmach_phrase::{
    Entry, ExtractionSettings, PairCounts, PhraseCounter, PhraseCounts, PhraseModel,
    PhraseModelSettings, Smoothing, Table,
};

fn estimate(
    corpus: &Corpus,
    extraction: &ExtractionSettings,
    model: &PhraseModelSettings,
) -> Table {
    let (statistics, monitor) = ([&PairCounts as &dyn PhraseStatistic], Monitor::default());
    let table =
        Table::estimate(&corpus.bitext, &corpus.links, &statistics, extraction, model, &monitor);
    table.unwrap().0
}

fn bytes(table: &Table) -> Vec<u8> {
    let mut writer = ModelWriter::new("sample");
    table.write_to(&mut writer, "table");
    writer.to_bytes()
}

#[test]
fn rounding_changes_a_score_by_at_most_13_percent() {
    let line = |at: u16| format!("s{at} ||| t{} ||| {1} {1}\n", at % 7, f32::from(at) / 1e3);
    let exact = read(&String::from_iter((1..1000).map(line)));
    let (before, rounded) = (probabilities(&exact), exact.compacted(|_| true));
    let ratios = probabilities(&rounded).into_iter().map(|(pair, own)| own[1] / before[&pair][1]);
    let worst = ratios.map(|ratio| ratio.ln().abs()).fold(0.0, f64::max);
    assert!((0.1..0.1251).contains(&worst), "{worst}");
    assert_eq!(probabilities(&exact.compacted(|_| false)), before);
}

#[test]
fn common_targets_are_stored_once_in_any_room() {
    let target = |at: usize| Vec::from_iter((0..7).map(|word| format!("t{}", 3 * at + word)));
    let table = |distinct: usize| {
        let line = |at| format!("s{at} ||| {} ||| 1 1\n", target(at % distinct).join(" "));
        read(&String::from_iter((0..20_000).map(line)))
    };
    let exact = table(500);
    let packed = exact.compacted(|_| true);
    assert_eq!(probabilities(&packed), probabilities(&exact));
    let records = |table: &Table| {
        ModelFile::from_bytes(&bytes(table)).unwrap().lazy("table/compact/records").unwrap().len()
    };
    assert!(2 * records(&packed) < records(&table(20_000).compacted(|_| true)));
    for room in [0, 10_000, 100_000] {
        let spilled = exact.compacted_within(&|_| true, &Spill::past_in(room, None)).unwrap();
        assert!(bytes(&spilled) == bytes(&packed), "{room}");
    }
}

#[test]
fn a_threshold_keeps_common_pairs_and_one_translation_of_each_word() {
    let mut pairs = vec![("a b", "x y", "0-0 1-1"); 30];
    pairs.extend([("a", "w", "0-0"), ("c d", "z v", "0-0 1-1")]);
    let table = Corpus::new(&pairs).extract(2);
    let kept = |threshold: f32| {
        let pairs = probabilities(&table.pruned_by_use(threshold)).into_keys();
        Vec::from_iter(pairs.map(|(source, target)| format!("{source}={target}"))).join(", ")
    };
    assert_eq!(kept(0.0), "a=w, a=x, a b=x y, b=y, c=z, c d=z v, d=v");
    assert_eq!(kept(0.01), "a=x, a b=x y, b=y, c=z, d=v");
    assert_eq!(kept(f32::INFINITY), "a=x, b=y, c=z, d=v");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_compact_table_has_the_same_pairs_scores_and_links(corpus in corpus()) {
        let exact = estimate(&corpus, &Default::default(), &Default::default());
        let file = ModelFile::from_bytes(&bytes(&exact.compacted(|_| false))).unwrap();
        let compact = Table::read_from(&file, "table").unwrap();
        prop_assert!(compact.is_compact());
        let words = corpus.bitext.source().words();
        for phrase in (1..7).flat_map(|length| words.windows(length)) {
            prop_assert_eq!(compact.translations(phrase), exact.translations(phrase));
        }
        prop_assert_eq!(probabilities(&compact), probabilities(&exact));
    }

    #[test]
    fn packing_in_any_room_gives_the_same_bytes(corpus in corpus(), room in 0..2000usize) {
        let mut tight = ExtractionSettings::default();
        tight.memory = Some(room);
        let [free, spilled] = [Default::default(), tight].map(|budget| estimate(&corpus, &budget, &Default::default()));
        let packed = spilled.compacted_within(&|_| true, &Spill::past_in(room, None)).unwrap();
        prop_assert!(bytes(&packed) == bytes(&free.compacted(|_| true)));
    }

    #[test]
    fn extraction_smooths_and_prunes_as_a_finished_table_would_be(
        corpus in corpus(),
        smoothing in prop::sample::select(&[Smoothing::None, Smoothing::KneserNey, Smoothing::GoodTuring]),
        min_count in 0..3u32,
        threshold in prop_oneof![Just(0.0), 0.0..0.02f32],
    ) {
        let mut model = PhraseModelSettings::default();
        (model.smoothing, model.pruning.min_count, model.pruning.threshold) = (smoothing, min_count, threshold);
        let whole = corpus.extract(7).smoothed(smoothing).unwrap();
        let expected = whole.pruned(&model.pruning, &corpus.bitext, &Monitor::default()).unwrap();
        assert_close(&probabilities(&estimate(&corpus, &Default::default(), &model)), &probabilities(&expected));
    }

    #[test]
    fn shards_of_any_size_give_the_same_table(
        corpus in corpus(),
        smoothing in prop::sample::select(&[Smoothing::None, Smoothing::KneserNey]),
        threshold in prop_oneof![Just(0.0), 0.0..0.02f32],
        words in 1..30usize,
    ) {
        let (extraction, mut model) = (ExtractionSettings::default(), PhraseModelSettings::default());
        (model.smoothing, model.pruning.threshold) = (smoothing, threshold);
        let linked = LinkedBitext::new(corpus.bitext.clone(), corpus.links.clone()).unwrap();
        let shards = Sharding::of_words(words).linked(linked.into()).unwrap();
        let [with_text, with_copies] = [Some(&corpus.bitext), None].map(|text| {
            Table::estimate_shards(shards.clone(), text, &[&PairCounts], &extraction, &model, &Monitor::default()).unwrap()
        });
        let expected = estimate(&corpus, &extraction, &model);
        prop_assert!(bytes(&with_text) == bytes(&expected));
        prop_assert!(bytes(&with_copies.compacted(|_| true)) == bytes(&expected.compacted(|_| true)));
    }

    #[test]
    fn counts_of_each_pair_merge_in_any_order_to_those_of_the_whole(corpus in corpus(), turn in 0..9usize) {
        let (sides, monitor) = (corpus.bitext.sides(), &Monitor::default());
        let linked = LinkedBitext::new(corpus.bitext.clone(), corpus.links.clone()).unwrap();
        let counter = PhraseCounter::new(sides.map(|side| side.vocabulary()), &[&PairCounts], 7);
        let count = |pair: usize| {
            let counts = counter.count(&linked.slice(pair..pair + 1), sides.map(|side| side.range(pair).start), monitor);
            PhraseCounts::decode(&counts.unwrap().encode()?)
        };
        let pairs = corpus.links.len();
        let merged = merge_all((0..pairs).rev().map(|pair| count((pair + turn) % pairs))).unwrap().unwrap();
        prop_assert!(merged.encode().unwrap() == counter.count(&linked, [0, 0], monitor).unwrap().encode().unwrap());
        let table = corpus.extract(7);
        let counted = |entry: Entry<'_>| (entry.source().to_vec(), entry.target().to_vec(), entry.scores(Table::COUNTS).unwrap()[2] as u64);
        prop_assert_eq!(BTreeSet::from_iter(merged.pairs()), table.entries().map(counted).collect());
    }

    #[test]
    fn em_gives_the_same_bytes_when_it_spills(
        corpus in corpus(),
        kind in prop::sample::select(&[PhraseModel::Em, PhraseModel::Filled, PhraseModel::Interpolated]),
        leave_one_out: bool,
    ) {
        let (mut model, mut tight) = (PhraseModelSettings::default(), ExtractionSettings::default());
        (model.kind, model.em.leave_one_out, tight.memory) = (kind, leave_one_out, Some(0));
        let [free, spilled] = [Default::default(), tight].map(|budget| estimate(&corpus, &budget, &model));
        prop_assert!(bytes(&free) == bytes(&spilled));
    }
}
