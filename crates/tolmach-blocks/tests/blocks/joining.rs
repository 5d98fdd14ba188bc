//! Overlaps: their adhesion factors, their doubled words, and the choice among alternatives.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_blocks::{Adhesion, AdhesionSide, BlockDecoder, BlockSearch, BlockSettings, Joining};
use tolmach_core::{Bitext, Decoder, Request, Span, Translation};

use crate::decoding::{decoder, value};
use crate::{bitext, ids, settings, train};

/// Each source block has one translation, and only the longest are used.
fn forced(
    pairs: &[(&str, &str)],
    sentence: &str,
    adjust: impl Fn(&mut BlockSearch),
) -> (BlockDecoder, Translation) {
    let mut settings = BlockSettings::paper();
    (settings.max_length, settings.translations, settings.min_expected) = (2, 1, 2.0);
    let mut search = BlockSearch::default();
    search.longest_only = true;
    adjust(&mut search);
    let decoder = decoder(&train(&Bitext::from_tokenized(pairs.repeat(20)), &settings), &search);
    let translation = decoder.decode(&Request::new(&Vec::from_iter(sentence.split(' ')))).remove(0);
    (decoder, translation)
}

#[test]
fn overlapping_blocks_say_their_shared_word_once() {
    let pairs =
        [("a b", "A B"), ("b c", "B C"), ("a", "A"), ("b", "B"), ("c", "C"), ("z", "Z B Y")];
    // B is 4 of 10 target words. In its one context, P(Z B Y) / (P(Z B) P(B Y)) is 10.
    for (adhesion, factor) in
        [(Adhesion::None, 1.0), (Adhesion::Global, 2.5), (Adhesion::Local, 10.0_f32)]
    {
        let (decoder, found) = forced(&pairs, "a b c", |search| search.adhesion = adhesion);
        assert_eq!(found.tokens, ["A", "B", "C"]);
        assert_eq!(
            Vec::from_iter(found.segments.iter().map(|one| one.source)),
            [Span::new(0, 2), Span::new(1, 3)]
        );
        assert!((value(&decoder, &found, "adhesion")[0] - factor.ln()).abs() < 1e-5);
    }
}

#[test]
fn a_doubled_word_stays_where_it_correlates_best() {
    let pairs = [
        ("la maison", "the house"),
        ("maison bleue", "blue house"),
        ("le bleu", "the blue"),
        ("maison", "house"),
        ("la", "the"),
        ("bleue", "blue"),
        ("autre", "other"),
    ];
    assert_eq!(forced(&pairs, "la maison bleue", |_| ()).1.tokens, ["the", "blue", "house"]);
}

#[test]
fn a_prohibited_join_is_repaired_unless_that_makes_a_prohibited_pair() {
    let mut pairs = vec![
        ("nous", "we"),
        ("du chat", "the cat"),
        ("de", "of"),
        ("la", "the"),
        ("x y", "we the"),
    ];
    pairs.extend([("de la", "of the"); 2]);
    let (decoder, found) = forced(&pairs, "nous de la", |search| search.repairs = true);
    assert_eq!(found.tokens, ["we", "of", "the"]);
    assert_eq!(value(&decoder, &found, "prohibited"), [-100.0]);

    pairs.push(("de la", "the"));
    let (decoder, found) = forced(&pairs, "nous de la", |search| search.repairs = true);
    assert_eq!(found.tokens, ["we", "the"]);
    assert_eq!(value(&decoder, &found, "joins"), [0.0, -1.0]);
    assert_eq!(forced(&pairs, "nous de la", |_| ()).1.tokens, ["we", "of", "the"]);
}

#[test]
fn equation_17_multiplies_the_factors_of_the_shared_source_words() {
    let pairs = [
        ("a b", "A B"),
        ("b c", "B C"),
        ("a", "A"),
        ("b", "B"),
        ("c", "C"),
        ("x b y b z", "Z B Y"),
    ];
    // b is 5 of 12 source words. In both its contexts the local factor is 12, and so is their mean.
    for (adhesion, side, factor) in [
        (Adhesion::Global, AdhesionSide::Source, 12.0 / 5.0),
        (Adhesion::Local, AdhesionSide::Source, 12.0),
        (Adhesion::Local, AdhesionSide::Both, 12.0 * 10.0_f32),
    ] {
        let (decoder, found) = forced(&pairs, "a b c", |search| {
            (search.adhesion, search.adhesion_side) = (adhesion, side)
        });
        assert_eq!(found.tokens, ["A", "B", "C"]);
        assert!(
            (value(&decoder, &found, "adhesion")[0] - factor.ln()).abs() < 1e-5,
            "{adhesion:?} {side:?}"
        );
    }
}

/// The blocks `a b c` and `b c d`, with these translations and this other target text.
fn joined(targets: [&str; 2], text: &[(&str, usize)], search: &BlockSearch) -> String {
    let mut pairs = [("a b c", targets[0]), ("b c d", targets[1])].repeat(5);
    // With no source, a line counts only for the T dictionary.
    text.iter().for_each(|&(line, times)| pairs.extend([("", line)].repeat(times)));
    let mut settings = BlockSettings::paper();
    (settings.translations, settings.target.negative) = (1, 1.0);
    let model = train(&Bitext::from_tokenized(pairs), &settings);
    decoder(&model, search).decode(&Request::new(&["a", "b", "c", "d"]))[0].tokens.join(" ")
}

#[test]
fn equation_18_may_keep_one_doubled_word_from_each_block() {
    let text = [("A C D B", 60), ("other", 20_000)];
    assert_eq!(joined(["B A C", "D C B"], &text, &BlockSearch::paper()), "A C D B");
}

#[test]
fn equation_18_looks_only_at_the_join() {
    // `A D` correlate better than `C D`, but the words of `B A C D` correlate best in all.
    let text = [("A D", 40), ("C D", 60), ("A C", 30), ("C", 40), ("B", 100), ("other", 20_000)];
    let mut search = BlockSearch::paper();
    assert_eq!(joined(["B A C", "D C B"], &text, &search), "A D C B");
    search.joining = Joining::Total;
    assert_eq!(joined(["B A C", "D C B"], &text, &search), "B A C D");
}

#[test]
fn an_overlap_never_swallows_a_block() {
    let pairs = [("a b", "B C"), ("b c", "C"), ("a", "A"), ("b", "B"), ("c", "C"), ("z", "Z")];
    let (_, found) = forced(&pairs, "a b c", |_| ());
    assert_eq!(found.tokens, ["B", "C", "C"]);

    // With a second translation to choose, no word is said twice.
    let more = [("b c", "C"), ("b c", "C D"), ("z", "Z Y X")];
    let mut settings = BlockSettings::paper();
    (settings.max_length, settings.target.negative) = (2, 1.0);
    let model = train(&Bitext::from_tokenized([&pairs[..], &more].concat().repeat(20)), &settings);
    let all =
        decoder(&model, &BlockSearch::paper()).decode(&Request::new(&["a", "b", "c"]).n_best(99));
    assert!(all.iter().any(|one| one.tokens == ["B", "C", "D"]));
    assert!(all.iter().all(|one| one.tokens.windows(2).all(|pair| pair[0] != pair[1])));
}

#[test]
fn words_that_go_side_by_side_are_not_synonyms() {
    let translate = |more: &[(&'static str, &'static str)]| {
        let pairs =
            [("a b", "A is"), ("b c", "very C"), ("b", "is"), ("b", "very"), ("z", "Z Y X")];
        let (mut settings, bitext) =
            (BlockSettings::paper(), Bitext::from_tokenized([&pairs, more].concat().repeat(20)));
        (settings.max_length, settings.target.negative) = (2, 1.0);
        let decoder = decoder(&train(&bitext, &settings), &BlockSearch::paper());
        let all = decoder.decode(&Request::new(&["a", "b", "c"]).n_best(100));
        all.iter().any(|one| one.tokens == ["A", "is", "very", "C"])
    };
    assert!(!translate(&[]) && translate(&[("", "is very"), ("", "is very")]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_word_of_a_chosen_block_is_in_the_translation(
        bitext in bitext(), mut settings in settings(), sentence in "(a b |c |d |b c ){1,3}",
    ) {
        settings.translations = 1;
        let (model, words) = (train(&bitext, &settings), Vec::from_iter(sentence.split_whitespace()));
        let mut search = BlockSearch::default();
        search.synonyms = false;
        for found in decoder(&model, &search).decode(&Request::new(&words).n_best(200)) {
            let output = ids(model.target(), &found.tokens.join(" "));
            // Each block adds at least one word.
            prop_assert!(output.len() >= found.segments.len());
            for segment in &found.segments {
                let block = ids(model.source(), &words[segment.source.range()].join(" "));
                let pairs = model.pairs(&block);
                let target = pairs.iter().find(|pair| pair.correlation > 0.0).map_or(&[][..], |pair| pair.target);
                prop_assert!(target.iter().all(|word| output.contains(word)));
                prop_assert!(model.source().prohibited().all(|run| !block.windows(run.len()).any(|part| part == run)));
            }
        }
    }
}
