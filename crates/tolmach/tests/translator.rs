//! Training, saving and translating through the library.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach::core::Event;
use tolmach::corpus::{Lines, Tokenization};
use tolmach::{
    DecoderKind, Error, Monitor, ParallelCorpus, Query, Recipe, Reordering, Trainer,
    TrainingSettings, Translator,
};

const PAIRS: [(&str, &str); 6] = [
    ("Le chat dort.", "The cat sleeps."),
    ("Le chien dort.", "The dog sleeps."),
    ("Le chat mange.", "The cat eats."),
    ("Marie voit le chien.", "Marie sees the dog."),
    ("L'oiseau voit Marie.", "The bird sees Marie."),
    ("Paul mange.", "Paul eats."),
];

fn tokenized() -> Trainer {
    let mut settings = Recipe::Moses.settings();
    settings.tokenization = Tokenization::Blanks;
    Trainer::new(settings)
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// A toy language pair: letters change case, and an `a` trades places with the word after it.
fn toy_pair(letters: &str) -> (String, String) {
    let mut target: Vec<char> = letters.to_uppercase().chars().collect();
    if let Some(at) = letters.find('a').filter(|at| at + 1 < target.len()) {
        target.swap(at, at + 1);
    }
    (letters.replace("", " "), String::from_iter(target).replace("", " "))
}

#[test]
fn raw_text_comes_out_cased_and_spaced() {
    let translator = Trainer::default().train(&ParallelCorpus::from_pairs(PAIRS)).unwrap();
    let translated =
        translator.translate("Le chien mange.\n\nL’oiseau voit Zoe\u{301}.\nle chat").unwrap();
    assert_eq!(translated, "The dog eats.\n\nThe bird sees Zoé.\nthe cat");
}

#[test]
fn no_token_is_special() {
    let words = ["|", "|||", "[]", "<s>", "</s>", "<unk>", "NULL", "({", "&amp;"];
    let pairs = (0..words.len()).map(|index| (words[index], words[(index + 1) % words.len()]));
    let bytes = tokenized().train(&ParallelCorpus::from_pairs(pairs.clone())).unwrap().to_bytes();
    let translator = Translator::from_bytes(&bytes).unwrap();
    pairs.for_each(|(source, target)| assert_eq!(translator.translate(source).unwrap(), target));
}

#[test]
fn given_links_and_more_target_text_are_used() {
    let corpus = ParallelCorpus::from_pairs([("", "skipped"), ("a b", "x y"), ("a", "z")]);
    let links = ["", "0-1 1-0", "0-0"].map(|links| links.parse().unwrap()).to_vec();
    for favourite in ["y", "z"] {
        let trainer = tokenized()
            .with_alignments(links.clone())
            .with_language_model_text(Lines::from_iter([favourite; 30]));
        let translator = trainer.train(&corpus).unwrap();
        assert_eq!(translator.translate("a\nb").unwrap(), format!("{favourite}\nx"));
    }
    let error = tokenized().with_alignments(links[1..].to_vec()).train(&corpus).unwrap_err();
    assert_eq!(error.to_string(), "there are 3 sentence pairs but links for 2");
    assert!(matches!(
        tokenized().train(&ParallelCorpus::from_pairs([("a", "")])),
        Err(Error::NoUsablePairs)
    ));
}

#[test]
fn training_can_be_cancelled_at_every_stage() {
    for stage in 0.. {
        let (handle, stages) = (Arc::new(OnceLock::<Monitor>::new()), AtomicUsize::new(0));
        let own = Arc::clone(&handle);
        let monitor = handle.get_or_init(|| {
            Monitor::new(move |event| {
                if matches!(event, Event::Stage { .. })
                    && stages.fetch_add(1, Ordering::Relaxed) == stage
                {
                    own.get().unwrap().cancel();
                }
            })
        });
        let mut settings = TrainingSettings::default();
        settings.reordering.models = vec![Reordering::Discriminative, Reordering::Jump];
        let result = Trainer::new(settings)
            .with_monitor(monitor.clone())
            .train(&ParallelCorpus::from_pairs(PAIRS));
        if monitor.check().is_ok() {
            assert!(result.is_ok() && stage >= 5);
            break;
        }
        assert!(matches!(result, Err(Error::Cancelled(_))), "stage {stage}");
    }
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    // Long enough for every stage to split its work.
    let letters = |n: u64| format!("{:x}", n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (24 + n % 32));
    let corpus = ParallelCorpus::from_pairs((0..9000).map(|n| toy_pair(&letters(n))));
    let input: Vec<_> = (9000..9040).map(|n| toy_pair(&letters(n)).0).collect();
    let run = || {
        let translator = tokenized().train(&corpus).unwrap();
        (translator.to_bytes(), translator.translate_all(&input, &Monitor::default()).unwrap())
    };
    assert!(on_threads(1, run) == on_threads(4, run));
}

#[test]
fn a_model_of_format_1_opens_whole() {
    let mut translator =
        Translator::from_bytes(include_bytes!("fixtures/translator-1.tolmach")).unwrap();
    assert_eq!(translator.decoder_kind(), DecoderKind::WordStack);
    assert_eq!((translator.table().len(), translator.search_settings().distortion_limit), (47, 4));
    for (decoder, expected) in
        [(DecoderKind::WordStack, -11.339_263), (DecoderKind::Stack, -0.151_865)]
    {
        translator.set_decoder(decoder).unwrap();
        let answer = translator.answer(&Query::new("L'oiseau mange.")).unwrap();
        assert!((answer.translations[0].score - expected).abs() < 1e-4, "{answer:?}");
    }
    assert_eq!(translator.translate("L'oiseau mange.").unwrap(), "The bird eats.");
}

#[test]
fn a_model_of_format_1_keeps_every_reordering_model() {
    for (bytes, expected) in [
        (&include_bytes!("fixtures/reordering-1.tolmach")[..], -186.926),
        (include_bytes!("fixtures/reordering-tagger-1.tolmach"), -75.777),
    ] {
        let translator = Translator::from_bytes(bytes).unwrap();
        let answer = translator.answer(&Query::new("L'oiseau voit Paul.").n_best(20)).unwrap();
        let total: f32 = answer.translations.iter().map(|one| one.score).sum();
        assert!((total - expected).abs() < 1e-2, "{total}");
    }
}

#[test]
fn a_model_of_format_1_keeps_its_classes_operations_and_guesses() {
    let translator = Translator::from_bytes(include_bytes!("fixtures/best-1.tolmach")).unwrap();
    let answer = translator.answer(&Query::new("Paul voit le chiens.").n_best(20)).unwrap();
    let total: f32 = answer.translations.iter().map(|one| one.score).sum();
    assert!(answer.texts[0] == "Paul sees the dog." && (total + 2255.631).abs() < 1e-2, "{total}");
}

#[test]
fn a_model_of_format_1_keeps_its_blocks_in_both_directions() {
    let mut translator =
        Translator::from_bytes(include_bytes!("fixtures/blocks-1.tolmach")).unwrap();
    for (decoder, sentence, expected, score) in [
        (DecoderKind::Blocks, "Le lapin joue.", "The rabbit plays.", 2.3184),
        (DecoderKind::ReverseBlocks, "A rabbit plays.", "Un lapin joue.", 2.3184),
    ] {
        translator.set_decoder(decoder).unwrap();
        let answer = translator.answer(&Query::new(sentence)).unwrap();
        assert!(answer.texts[0] == expected && (answer.translations[0].score - score).abs() < 1e-3);
    }
}

#[test]
fn a_large_corpus_is_tuned_on_pairs_that_it_holds_out() {
    let train = |count: u64, mut settings: TrainingSettings| {
        (settings.tuning.rounds, settings.search.pop_limit) = (1, 10);
        let summaries = Arc::new(OnceLock::new());
        let own = Arc::clone(&summaries);
        let monitor = Monitor::new(move |event| {
            if let Event::Summary(text) = event {
                own.set(text.to_owned()).unwrap();
            }
        });
        // Each pair has a word of its own, which only training on that pair can teach.
        let corpus = ParallelCorpus::from_pairs(
            (0..count).map(|n| (format!("le s{n} ."), format!("the t{n} ."))),
        );
        let translator = Trainer::new(settings).with_monitor(monitor).train(&corpus).unwrap();
        let is_unseen =
            |n: &u64| translator.language_models()[0].vocabulary().id(&format!("t{n}")).is_none();
        ((0..count).filter(is_unseen).count(), summaries.get().cloned())
    };
    let (unseen, summary) = train(4100, Recipe::Best.settings());
    assert!(unseen == 205 && summary.unwrap().starts_with("Tuned on 205 held-out pairs"));
    assert_eq!(train(3900, Recipe::Best.settings()), (0, None));
    assert_eq!(train(4100, Recipe::Moses.settings()), (0, None));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn a_saved_model_translates_as_the_one_in_memory(
        sentences in prop::collection::vec("[a-f]{1,8}", 1..30),
        input in "([a-g.] ){0,8}",
        is_raw in any::<bool>(),
        weight in -1.0..1.0f32,
    ) {
        let trainer = if is_raw { Trainer::default() } else { tokenized() };
        let mut trained = trainer
            .train(&ParallelCorpus::from_pairs(sentences.iter().map(|letters| toy_pair(letters))))
            .unwrap();
        let mut weights = trained.weights().clone();
        weights.set("distortion", [weight]);
        trained.set_weights(&weights).unwrap();
        let folder = tempfile::tempdir().unwrap();
        trained.save(folder.path().join("model")).unwrap();
        let opened = Translator::open(folder.path().join("model")).unwrap();
        let query = Query::new(&input).n_best(5);
        prop_assert_eq!(opened.answer(&query).unwrap(), trained.answer(&query).unwrap());
        prop_assert_eq!(opened.translate(&input).unwrap(), trained.translate(&input).unwrap());
        prop_assert!(opened.to_bytes() == trained.to_bytes());
    }
}
