//! What a front end needs: a translation word by word, its search, and a text's language.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach::corpus::Language;
use tolmach::{InspectedPiece, detect_language};

use crate::updatable;

#[test]
fn each_word_has_its_links_confidence_and_alternatives() {
    let translator = updatable();
    translator.learn("Mon frère a acheté une voiture.", "My brother bought a wagon.").unwrap();
    let inspection = translator.inspect("Ma sœur a acheté une <b>voiture</b> kaki.").unwrap();
    let find = |pieces: &[InspectedPiece], text: &str| {
        pieces.iter().find(|own| own.text == text).unwrap().clone()
    };
    let (wagon, unknown) = (find(&inspection.target, "wagon"), find(&inspection.target, "kaki"));
    let source = &inspection.source[wagon.links[0]];
    assert_eq!(
        Vec::from_iter(source.alternatives.iter().take(2).map(|own| &own.0[..])),
        ["wagon", "car"]
    );
    assert!(unknown.confidence < wagon.confidence && unknown.confidence.is_some());
    assert_eq!(inspection.source[find(&inspection.target, "My").links[0]].text, "Ma");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_pieces_are_the_texts_whatever_was_learned(
        [source, target, text] in prop::array::uniform3("(Le|train|İß|<b>|</b>|<|&amp;|%s|12|日本|a\u{300}|\n|’|\\PC| | | ){0,12}"),
    ) {
        let translator = updatable();
        prop_assert_eq!(translator.learn(&source, &target).is_ok(), !source.trim().is_empty() && !target.trim().is_empty());
        for text in [source, text].map(|text| text.replace('\n', " ")) {
            let inspection = translator.inspect(&text).unwrap();
            let joined = |pieces: &[InspectedPiece]| String::from_iter(pieces.iter().map(|own| &own.text[..]));
            prop_assert_eq!(joined(&inspection.target), translator.translate(&text).unwrap());
            prop_assert_eq!(joined(&inspection.source), text);
        }
    }
}

#[test]
fn a_text_is_in_one_of_the_languages_or_in_neither() {
    let (translator, languages) = (updatable(), ["fr", "en"].map(Language::new));
    let best = |text: &str| {
        let (language, confidence) = detect_language(text, [(&translator, &languages)])[0];
        (language.code(), confidence > 0.7)
    };
    assert_eq!(best("Le train est rouge."), ("fr".into(), true));
    assert_eq!(best("The train is red."), ("en".into(), true));
    assert!(!best("Der Zug ist rot.").1 && !best("").1);
}

#[test]
fn the_chosen_hypotheses_of_the_stacks_grow_into_the_translation() {
    let search = updatable().stacks("Mon frère a acheté une voiture rouge.", 3).unwrap();
    assert_eq!(search.stacks.len(), search.source.len());
    let best = &search.stacks.last().unwrap().hypotheses[0];
    let words = best.phrases.iter().flat_map(|phrase| &phrase.1).map(|word| word.to_lowercase());
    assert_eq!(Vec::from_iter(words).join(" "), "my brother bought a red car .");
    assert_eq!(best.future_score, 0.0);
    let mut chosen = 0;
    for stack in &search.stacks {
        for own in &stack.hypotheses {
            assert_eq!(
                own.phrases.iter().map(|phrase| phrase.0.len()).sum::<usize>(),
                stack.covered
            );
            assert_eq!(own.is_chosen, best.phrases.starts_with(&own.phrases));
            assert!(own.rank <= stack.size && (own.rank <= 3 || own.is_chosen));
            chosen += usize::from(own.is_chosen);
        }
        assert!(stack.hypotheses.iter().map(|own| -own.score - own.future_score).is_sorted());
    }
    assert_eq!(chosen, best.phrases.len());
}
