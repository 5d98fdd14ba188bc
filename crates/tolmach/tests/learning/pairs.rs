//! Learning and forgetting.

use std::sync::atomic::{AtomicBool, Ordering};

use tolmach::corpus::Tokenization;
use tolmach::{
    DecoderKind, Error, Learned, Monitor, ParallelCorpus, Query, Recipe, Trainer, Translator,
};

use crate::{sample, train, updatable};

const SENTENCES: [&str; 4] = [
    "Mon frère a acheté une trottinette rouge.",
    "Ma sœur a acheté une voiture.",
    "La voiture est devant la maison.",
    "Le train arrive à Lyon.",
];

const CORRECTIONS: [(&str, &str); 3] = [
    ("Ma sœur a acheté une trottinette.", "My sister bought a scooter."),
    ("Mon frère a acheté une voiture.", "My brother bought a wagon."),
    ("Le train arrive à Nantes.", "The train pulls into Nantes."),
];

/// With all their feature values, so that the least difference shows.
fn answers(translator: &Translator) -> Vec<tolmach::Answer> {
    SENTENCES.map(|text| translator.answer(&Query::new(text).n_best(5)).unwrap()).into()
}

fn taught() -> Translator {
    let translator = updatable();
    translator.learn_all(&ParallelCorpus::from_pairs(CORRECTIONS), &Monitor::default()).unwrap();
    translator
}

#[test]
fn until_it_learns_it_translates_as_a_plain_model() {
    assert_eq!(answers(&updatable()), answers(&train(|settings| settings.updatable = false)));
}

#[test]
fn one_correction_teaches_a_new_word_or_replaces_a_known_one() {
    let (before, after) = (updatable(), taught());
    assert_eq!(before.translate(SENTENCES[0]).unwrap(), "My brother bought a red trottinette.");
    assert_eq!(after.translate(SENTENCES[0]).unwrap(), "My brother bought a red scooter.");
    assert_eq!(before.translate(SENTENCES[1]).unwrap(), "My sister bought a car.");
    assert_eq!(after.translate(SENTENCES[1]).unwrap(), "My sister bought a wagon.");
    let completed =
        after.answer(&Query::new(SENTENCES[0]).completing("My brother bought a red sc"));
    assert_eq!(completed.unwrap().texts, ["My brother bought a red scooter."]);
}

#[test]
fn it_learns_how_a_new_word_moves() {
    let translator = updatable();
    translator.learn("Ma sœur a une voiture mauve.", "My sister has a purple car.").unwrap();
    let table = translator.decoding_table();
    let purple = table.revised_translations(&["mauve"], &|_| Vec::new()).remove(0).1.remove(0);
    let orientations = purple.scores(table.columns("lexical-reordering").unwrap()).unwrap();
    // Once after a jump and before a swap, with half a count added to each of the three orientations.
    let percent = orientations.iter().map(|score| (100.0 * score.exp()).round());
    assert_eq!(Vec::from_iter(percent), [20.0, 20.0, 60.0, 20.0, 60.0, 20.0]);
    let reordered = translator.translate("Mon frère a acheté une voiture mauve.").unwrap();
    assert_eq!(reordered, "My brother bought a purple car.");
}

#[test]
fn the_latest_correction_of_a_sentence_is_its_translation() {
    let (translator, source) = (updatable(), "Le train arrive à midi.");
    for target in
        ["The train is due at noon.", "The train comes at 12.", "The train is due at noon."]
    {
        assert_eq!(translator.learn(source, target).unwrap(), Learned::Everything);
        assert_eq!(translator.translate(source).unwrap(), target);
    }
    assert_eq!(translator.learned_count(), 2);
    assert_eq!(
        translator.translate("<b>Le train arrive a\u{300} midi.</b> ").unwrap(),
        "<b>The train is due at noon.</b> "
    );
    assert!(translator.forget(source, "The train is due at noon.").unwrap());
    assert_eq!(translator.translate(source).unwrap(), "The train comes at 12.");
    assert!(!translator.forget(source, "The train arrives at noon.").unwrap());
}

#[test]
fn numbers_tags_and_capitals_of_a_correction_do_not_leak() {
    let translator = updatable();
    translator
        .learn("Ma sœur a acheté <b>25</b> trottinettes.", "My sister bought <b>25</b> scooters.")
        .unwrap();
    translator.learn("MA SŒUR A ACHETÉ UNE LUGE.", "MY SISTER BOUGHT A SLED.").unwrap();
    assert_eq!(
        translator.translate("Mon frère a acheté 37 trottinettes.").unwrap(),
        "My brother bought 37 scooters."
    );
    assert_eq!(
        translator.translate("Mon frère a acheté une luge.").unwrap(),
        "My brother bought a sled."
    );
}

#[test]
fn forgetting_restores_the_model_and_its_file() {
    let translator = taught();
    assert_ne!(answers(&translator), answers(&updatable()));
    assert_eq!(translator.forget_all(&ParallelCorpus::from_pairs(CORRECTIONS)).unwrap(), 3);
    assert_eq!(answers(&translator), answers(&updatable()));
    assert!(translator.to_bytes() == updatable().to_bytes());
}

#[test]
fn what_it_has_learned_is_saved_whole() {
    let (translator, long) = (taught(), "mot ".repeat(300));
    assert_eq!(translator.learn(&long, "Words.").unwrap(), Learned::ExactMatch);
    translator.forget(CORRECTIONS[1].0, CORRECTIONS[1].1).unwrap();
    let reopened = Translator::from_bytes(&translator.to_bytes()).unwrap();
    for own in [&translator, &reopened] {
        own.learn("Le vélo est mauve.", "The bike is purple.").unwrap();
    }
    assert_eq!(answers(&reopened), answers(&translator));
    assert!(reopened.to_bytes() == translator.to_bytes());

    let small = translator.shrunk(None, &Monitor::default()).unwrap();
    assert_eq!(small.learned_pairs(), translator.learned_pairs());
    assert_eq!(small.translate(SENTENCES[0]).unwrap(), "My brother bought a red scooter.");
    assert_eq!(small.translate(&long).unwrap(), "Words.");
}

#[test]
fn translations_do_not_depend_on_what_was_translated_before() {
    let busy = updatable();
    for (source, target) in CORRECTIONS {
        answers(&busy);
        busy.learn(source, target).unwrap();
    }
    assert_eq!(answers(&busy), answers(&taught()));
}

#[test]
fn threads_translate_while_others_learn_and_forget() {
    let (translator, corpus, is_done) = (updatable(), sample(), AtomicBool::new(false));
    let pairs = Vec::from_iter(corpus.pairs());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                assert!(
                    answers(&translator)
                        .iter()
                        .all(|answer| answer.translations[0].score.is_finite())
                );
                Translator::from_bytes(&translator.to_bytes()).unwrap();
            }
        });
        let teach = |pairs: &[(&str, &str)]| {
            pairs.iter().for_each(|(source, target)| _ = translator.learn(source, target).unwrap());
            pairs
                .iter()
                .for_each(|(source, target)| _ = translator.forget(source, target).unwrap());
        };
        let teachers = Vec::from_iter(pairs.chunks(80).map(|own| scope.spawn(move || teach(own))));
        let results = Vec::from_iter(teachers.into_iter().map(|teacher| teacher.join()));
        is_done.store(true, Ordering::Relaxed);
        assert!(results.iter().all(Result::is_ok));
    });
    assert_eq!(answers(&translator), answers(&updatable()));
}

#[test]
fn other_recipes_and_decoders_learn_too() {
    let mut moses = Recipe::Moses.settings();
    (moses.updatable, moses.decoder, moses.tokenization) =
        (true, DecoderKind::Greedy, Tokenization::Blanks);
    let corpus = ParallelCorpus::from_pairs([
        ("le chat dort", "the cat sleeps"),
        ("le chat mange", "the cat eats"),
    ]);
    let links = vec!["0-0 1-1 2-2".parse().unwrap(); 2];
    let translator = Trainer::new(moses).with_alignments(links).train(&corpus).unwrap();
    translator.learn("le renard dort", "the fox sleeps").unwrap();
    assert_eq!(translator.translate("le renard mange").unwrap(), "the fox eats");
}

#[test]
fn what_cannot_be_learned_is_refused() {
    let (plain, translator) = (train(|settings| settings.updatable = false), updatable());
    assert!(matches!(plain.learn("a", "b"), Err(Error::NotUpdatable)));
    assert!(matches!(plain.forget("a", "b"), Err(Error::NotUpdatable)));
    assert!(matches!(translator.learn("a", " \n"), Err(Error::BlankPair)));
    assert_eq!(translator.learned_count(), 0);
    let mut settings = Recipe::Lecture.settings();
    settings.updatable = true;
    assert!(settings.check().unwrap_err().to_string().contains("phrase decoder"));
}
