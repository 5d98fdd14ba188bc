//! A table that learns, against one that is extracted from all the pairs at once.

mod common;

use std::collections::BTreeMap;
use std::sync::Arc;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{Alignment, Monitor, PhrasePair, PhraseTable, Span};
use tolmach_phrase::{CorpusCounts, ExtractionSettings, PairCounts, PairId, Table, UpdatableTable};

use common::{Corpus, corpus};

fn extract(corpus: &Corpus) -> Arc<Table> {
    let (settings, monitor) = (ExtractionSettings::default(), Monitor::default());
    Table::extract(&corpus.bitext, &corpus.links, &[&PairCounts], &settings, &monitor)
        .unwrap()
        .into()
}

fn updatable(corpus: &Corpus) -> UpdatableTable {
    let (table, counts) =
        (extract(corpus), CorpusCounts::new(&corpus.bitext, &corpus.links).unwrap());
    UpdatableTable::new(&table, table.clone(), counts, &[]).unwrap()
}

fn learn(table: &UpdatableTable, Corpus { bitext, links }: &Corpus) -> Vec<PairId> {
    let pair = |index: usize| {
        table.learn(
            [&bitext.source().tokens(index), &bitext.target().tokens(index)],
            links[index].clone(),
        )
    };
    (0..bitext.len()).map(pair).map(Result::unwrap).collect()
}

/// Learns so much else that the earlier pairs count as much as training pairs do.
fn age(table: &UpdatableTable) {
    (0..1000)
        .for_each(|_| _ = table.learn([&["other"], &["other"]], "0-0".parse().unwrap()).unwrap());
}

/// By target phrase, the four translation scores and the count, as a decoder would get them.
fn scores(table: &dyn PhraseTable, source: &[&str]) -> BTreeMap<String, Vec<f32>> {
    let ids =
        Vec::from_iter(source.iter().map(|word| table.source_vocabulary().id_or_unknown(word)));
    let (usual, whole) =
        (|span: Span| table.translations(&ids[span.range()]), Span::new(0, ids.len()));
    let revised =
        table.revised_translations(source, &usual).into_iter().find(|(span, _)| *span == whole);
    let describe = |pair: PhrasePair| {
        let target = Vec::from_iter(pair.target_tokens(table.target_vocabulary())).join(" ");
        (target, pair.scores(0..5).unwrap().iter().map(|score| score.exp()).collect())
    };
    revised.map_or_else(|| usual(whole), |(_, pairs)| pairs).into_iter().map(describe).collect()
}

fn joined(first: &Corpus, second: &Corpus) -> Corpus {
    let mut bitext = first.bitext.clone();
    bitext.append(&second.bitext);
    Corpus { bitext, links: [&first.links[..], &second.links].concat() }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn counts_are_those_of_training_on_everything(first in corpus(), second in corpus(), source in "([ab] ){1,4}") {
        let (table, source) = (updatable(&first), Vec::from_iter(source.split_whitespace()));
        learn(&table, &second);
        age(&table);
        let (found, expected) = (scores(&table, &source), scores(&*extract(&joined(&first, &second)), &source));
        // It samples 40 places and keeps 8 translations, and does neither where little would change.
        let learned = scores(&*extract(&second), &source).len();
        prop_assume!(learned <= 8);
        prop_assume!(found != scores(&*extract(&first), &source));
        for (target, other) in &expected {
            let Some(own) = found.get(target) else {
                let lexical = (other[1] * other[3]).ln() / target.split(' ').count() as f32;
                prop_assert!(other[2] < 0.011 || other[4] < 1.5 && lexical < -2.0, "{target}: {other:?}");
                continue;
            };
            prop_assert!([2, 4].iter().all(|&at| (own[at] / other[at] - 1.0).abs() < 1e-3), "{own:?} {other:?}");
            prop_assert!(own[..4].iter().all(|&score| score > 0.0 && score < 1.001));
        }
        prop_assert!(found.keys().all(|target| expected.contains_key(target)));
    }

    #[test]
    fn forgetting_leaves_no_trace(trained in corpus(), kept in corpus(), gone in corpus(), source in "([ab] ){1,5}") {
        let (forgetful, other) = (updatable(&trained), updatable(&trained));
        let unwanted = [learn(&forgetful, &gone), { learn(&forgetful, &kept); learn(&forgetful, &gone) }].concat();
        unwanted.iter().chain(&unwanted).for_each(|&pair| forgetful.forget(pair));
        learn(&other, &kept);
        let source = Vec::from_iter(source.split_whitespace());
        prop_assert_eq!(scores(&forgetful, &source), scores(&other, &source));
    }
}

#[test]
fn lexical_weights_are_those_of_training_where_every_word_has_one_link() {
    let first = Corpus::new(&[("a b", "x y", "0-0 1-1"), ("a c", "z y", "0-0 1-1")]);
    let second = Corpus::new(&[("a d", "w z", "0-1 1-0"), ("c a b", "y x w", "0-0 1-1 2-2")]);
    let (table, whole) = (updatable(&first), extract(&joined(&first, &second)));
    learn(&table, &second);
    age(&table);
    for (source, target) in
        [("a", "x"), ("a", "z"), ("d", "w"), ("a d", "w z"), ("a b", "x w"), ("c", "y")]
    {
        let source = Vec::from_iter(source.split(' '));
        let (found, expected) =
            (&scores(&table, &source)[target], &scores(&*whole, &source)[target]);
        let ratios = Vec::from_iter(found.iter().zip(expected).map(|(own, other)| own / other));
        // For p(f|e), each occurrence of the target is taken to be in up to three pairs.
        let is_close = (0.31..1.06).contains(&ratios[0])
            && ratios[1..].iter().all(|own| (own - 1.0).abs() < 0.06);
        assert!(is_close, "{target}: {found:?} for {expected:?}");
    }
}

#[test]
fn the_latest_pair_outweighs_earlier_ones() {
    let table = updatable(&Corpus::new(&[("a", "x", "0-0"); 5]));
    learn(&table, &Corpus::new(&[("a", "y", "0-0"); 5]));
    age(&table);
    learn(&table, &Corpus::new(&[("a", "z", "0-0")]));
    assert!(scores(&table, &["a"])["z"][2] > 0.5);
    age(&table);
    assert!(scores(&table, &["a"])["z"][2] < 0.1);
}

#[test]
fn a_pair_that_does_not_fit_is_refused() {
    let table = updatable(&Corpus::new(&[("a", "x", "0-0")]));
    assert!(table.learn([&["a"], &["x"]], "0-1".parse().unwrap()).is_err());
    assert!(table.learn([&["a"; 256], &["x"]], Alignment::default()).is_err());
    assert!(table.learn([&["a"; 255], &["x"; 255]], "254-254".parse().unwrap()).is_ok());
    assert!(scores(&table, &["a"]).contains_key("x x x x x x x"));
}
