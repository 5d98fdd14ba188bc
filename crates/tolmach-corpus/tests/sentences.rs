//! Sentence alignment, on documents whose beads are known.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::Monitor;
use tolmach_corpus::*;

const METHODS: [SentenceMethod; 3] =
    [SentenceMethod::Length, SentenceMethod::Cognates, SentenceMethod::Combined];

fn align(method: SentenceMethod, documents: &[Vec<String>; 2]) -> Vec<Bead> {
    let [source, target] =
        documents.each_ref().map(|all| Vec::from_iter(all.iter().map(String::as_str)));
    method.align(&source, &target, &Monitor::default()).unwrap()
}

/// Two documents with beads of these sizes. `spell` takes a side and a word's number.
fn documents(
    sizes: &[[usize; 2]],
    spell: fn(usize, u64) -> String,
) -> ([Vec<String>; 2], Vec<String>) {
    let (mut documents, mut beads, mut state) = (<[Vec<String>; 2]>::default(), Vec::new(), 1_u64);
    let mut random = |below: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % below
    };
    for size in sizes {
        let words = Vec::from_iter(
            (0..size[0].max(size[1]) as u64 * (5 + random(20))).map(|_| random(40) * random(40)),
        );
        let [source, target] = [0, 1].map(|side| {
            let start = documents[side].len();
            for part in 0..size[side] {
                let own =
                    &words[part * words.len() / size[side]..(part + 1) * words.len() / size[side]];
                documents[side]
                    .push(Vec::from_iter(own.iter().map(|&word| spell(side, word))).join(" "));
            }
            start..documents[side].len()
        });
        beads.push(Bead { source, target, confidence: 1.0 }.to_string());
    }
    (documents, beads)
}

/// The two sides have no letter in common.
fn unrelated(side: usize, word: u64) -> String {
    word.to_string().bytes().map(|digit| char::from(digit - b'0' + [b'a', b'n'][side])).collect()
}

fn recall(method: SentenceMethod, (documents, expected): &([Vec<String>; 2], Vec<String>)) -> f64 {
    let found = Vec::from_iter(align(method, documents).iter().map(Bead::to_string));
    expected.iter().filter(|bead| found.contains(bead)).count() as f64 / expected.len() as f64
}

fn sizes(count: usize) -> Vec<[usize; 2]> {
    let odd = [[2, 1], [1, 2], [1, 0], [3, 1], [0, 1], [1, 3]];
    (0..count).map(|number| if number % 7 == 3 { odd[number / 7 % 6] } else { [1, 1] }).collect()
}

#[test]
fn the_default_learns_a_lexicon_where_there_are_no_cognates() {
    let sample = documents(&sizes(400), unrelated);
    let [length, combined] =
        [SentenceMethod::Length, SentenceMethod::Combined].map(|method| recall(method, &sample));
    assert!(length > 0.7 && combined > 0.97 && combined > length + 0.05, "{length}, {combined}");
    assert!(
        recall(SentenceMethod::Cognates, &documents(&sizes(400), |_, word| word.to_string()))
            > 0.95
    );
}

#[test]
fn the_band_widens_past_a_long_omission() {
    let sizes = [sizes(500), vec![[0, 1]; 150], sizes(500)].concat();
    let found = recall(SentenceMethod::Combined, &documents(&sizes, unrelated));
    assert!(found > 0.95, "{found}");
}

#[test]
fn a_bead_is_as_confident_as_it_is_without_rivals() {
    let confidence = |documents: [&[&str]; 2]| {
        let documents =
            documents.map(|all| Vec::from_iter(all.iter().map(|&line| line.repeat(60))));
        align(SentenceMethod::Length, &documents)[0].confidence
    };
    assert!(confidence([&["a"], &["b"]]) > 0.999);
    // The middle sentence goes with the first as well as with the last.
    assert!((confidence([&["aaa", "a", "aaa"], &["bbbb", "bbbb"]]) - 0.5).abs() < 0.05);
}

#[test]
fn sentences_end_where_a_reader_would_stop() {
    for expected in [
        &["It's 5 p.m. in the U.S. Army camp.", "Is it?!", "\"Yes.\"", "(No.)", "See No. 5."][..],
        &["M. Roy a dit : « Non. »", "Puis… rien.", "C'était en 1956.", "Fin"],
        &["1. Erstens.", "Он ушёл.", "هل هو؟", "نعم."],
    ] {
        assert_eq!(split_sentences(&expected.join(" ")), expected);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn beads_have_each_sentence_once(documents in [0, 1].map(|_| prop::collection::vec("(word |1 |é|\\.){0,30}", 0..40))) {
        for method in METHODS {
            let beads = align(method, &documents);
            prop_assert!(beads.iter().flat_map(|bead| bead.source.clone()).eq(0..documents[0].len()));
            prop_assert!(beads.iter().flat_map(|bead| bead.target.clone()).eq(0..documents[1].len()));
            prop_assert!(beads.iter().all(|bead| bead.confidence > 0.0 && bead.confidence <= 1.0));
        }
    }

    #[test]
    fn splitting_loses_nothing_but_spaces(text in "([aA1 .!»\"。]|\\PC){0,30}") {
        let sentences = split_sentences(&text);
        prop_assert!(sentences.iter().all(|sentence| !sentence.is_empty()));
        prop_assert_eq!(String::from_iter(sentences.concat().split_whitespace()), String::from_iter(text.split_whitespace()));
    }
}

#[test]
fn sentences_end_in_every_script() {
    for text in [
        "ሰላም ነው።| እንዴት ነህ፧|ደህና ነኝ።",
        "Բարեւ ձեզ։| Ինչպե՞ս եք։",
        "မင်္ဂလာပါ၊ နေကောင်းလား။| ကောင်းပါတယ်။",
        "ឆ្មា ឆ្កែ ។ល។ នៅទីនេះ។| ខ្ញុំសុខសប្បាយ៕",
        "ეს კატაა.| ის სძინავს?| კი.",
        "धर्मक्षेत्रे कुरुक्षेत्रे।| किमकुर्वत सञ्जय॥| दृष्ट्वा तु॥",
        "値は３．１４です．|次の文です．",
        "Il part à 17 h.| Le train mesure 3 m.| Il fait 20 °C.| M. Roy part à 8 h. 30.",
        "See p. 12, e.g. Smith v. Jones.| It starts at 5 p.m. Monday.",
    ] {
        let expected = Vec::from_iter(text.split('|').map(str::trim));
        assert_eq!(tolmach_corpus::split_sentences(&text.replace('|', "")), expected);
    }
}
