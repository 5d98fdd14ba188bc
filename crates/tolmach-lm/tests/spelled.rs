//! Queries as KenLM takes them, in each kind of storage, and models that are opened from bytes.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{LanguageModel, Monitor, Text};
use tolmach_lm::{Boundaries, NgramModel, NgramPruner, NgramSettings, arpa_spelling};

fn fixture(name: &str) -> Vec<u8> {
    let path = PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "tests/fixtures/kenlm", name]);
    fs::read(path).unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

#[test]
fn a_model_from_bytes_gives_kenlms_scores() {
    let lines = text("text.txt");
    for (name, expected) in text("scores.txt").lines().map(|line| line.split_once(' ').unwrap()) {
        let first = NgramModel::from_bytes(fixture(name)).unwrap();
        let second = NgramModel::from_bytes(first.to_bytes()).unwrap();
        for (line, expected) in lines.lines().zip(expected.split(' ')) {
            let words = first.explain_line(line, Boundaries::BOTH);
            let sum: f32 = words.iter().map(|word| word.log10_probability).sum();
            assert!((sum - expected.parse::<f32>().unwrap()).abs() < 1e-3, "{name}: {line}");
            assert_eq!(second.score_line(line, Boundaries::BOTH), sum);
        }
    }
    assert!(NgramModel::from_bytes(Vec::new()).is_err());
    assert!(NgramModel::from_bytes(fixture("text.txt")).is_err());
}

#[test]
fn the_length_is_that_of_the_longest_ngram_in_the_arpa_file() {
    let arpa = text("model.arpa");
    let listed: HashSet<_> = arpa.lines().filter_map(|line| line.split('\t').nth(1)).collect();
    let [exact, probing] =
        ["model.arpa", "probing.bin"].map(|name| NgramModel::from_bytes(fixture(name)).unwrap());
    let compact = NgramPruner::new(&exact).unwrap().compacted(0.0);
    // KenLM adds the suffixes that a file lacks, and reports their lengths.
    let suffixes =
        listed.iter().flat_map(|ngram| ngram.match_indices(' ').map(|(at, _)| &ngram[at + 1..]));
    let completed = HashSet::from_iter(suffixes.chain(listed.iter().copied()));
    let mut lengths = HashSet::new();
    for (model, listed) in [(&exact, &listed), (&compact, &listed), (&probing, &completed)] {
        for line in text("text.txt").lines() {
            let words = Vec::from_iter(["<s>"].into_iter().chain(line.split(' ')).chain(["</s>"]));
            let longest = |last: usize| {
                let first =
                    (0..=last).find(|&first| listed.contains(&*words[first..=last].join(" ")));
                (first.map_or(1, |first| last + 1 - first), !listed.contains(words[last]))
            };
            let found = model.explain_line(line, Boundaries::BOTH);
            let found = Vec::from_iter(found.iter().map(|own| (own.ngram_length, own.is_unknown)));
            assert_eq!(found, Vec::from_iter((1..words.len()).map(longest)), "{line}");
            lengths.extend(found.iter().map(|own| own.0));
        }
    }
    assert!(lengths.len() >= 3);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_line_scores_as_its_words_do_one_by_one(
        lines in prop::collection::vec("(([ab]|[a-f]|<s>|<unk>|&lt;s&gt;) ){1,12}", 2..30),
        order in 1..7_usize,
        prune in 0..2_u32,
        (start, end) in any::<(bool, bool)>(),
    ) {
        let mut settings = NgramSettings::of_order(order);
        settings.prune = [0, prune].into_iter().take(order).collect();
        let model = NgramModel::train(&Text::from_tokenized(&lines[1..]), &settings, &Monitor::default()).unwrap();
        for line in &lines {
            let mut state = if start { model.sentence_start() } else { model.no_context() };
            let mut expected = 0.0;
            for word in line.split_whitespace() {
                let (score, next) = model.score(state, model.word_id(word));
                (expected, state) = (expected + score, next);
            }
            expected += if end { model.score_end(state) } else { 0.0 };
            let spelled = Vec::from_iter(line.split(' ').map(arpa_spelling)).join(" ");
            let found = model.score_line(&spelled, Boundaries { start, end }) * std::f32::consts::LN_10;
            prop_assert!((found - expected).abs() < 1e-3, "{line}: {found} {expected}");
        }
    }
}
