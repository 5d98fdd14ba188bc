//! The same model from a corpus that is whole, on disk or on a cluster, and after a kill.

use std::sync::{Arc, Mutex, OnceLock};

use tolmach::align::{AlignerSettings, AlignerTrainer, Model};
use tolmach::core::{BlankTokenizer, Event};
use tolmach::corpus::Tokenization;
use tolmach::phrase::Smoothing;
use tolmach::reduce::{Checkpoints, Sharding, Shards};
use tolmach::{Error, Monitor, ParallelCorpus, Recipe, Reordering, Trainer, TrainingSettings};

use crate::cluster::on_cluster;

/// Cased text with numbers, repeated sources and pairs that are left out. It has over 2,000 words a side.
fn corpus() -> ParallelCorpus {
    let pair = |line: u64| {
        let word = |at: u64| {
            ((8 * (line % 330) + at).pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40)
                % (5 + 9 * at)
        };
        let side = |letter: char, order: [u64; 6]| {
            let words = order.map(|at| {
                format!("{letter}{}", char::from_u32(0x430 + word(at) as u32 % 32).unwrap())
            });
            format!("{}{} {},5.", letter.to_ascii_uppercase(), words.join(" "), line % 7)
        };
        match line % 90 {
            3 => (String::new(), "Nothing.".to_owned()),
            4 => ("long ".repeat(201), "Long.".to_owned()),
            _ => (side('s', [0, 1, 2, 3, 4, 5]), side('t', [0, 2, 1, 3, 4, 5 + line / 350])),
        }
    };
    ParallelCorpus::from_pairs((0..400).map(pair))
}

fn shards(corpus: &ParallelCorpus) -> Shards<ParallelCorpus> {
    let shards = corpus.to_shards(&Sharding::of_words(1500), |shard| shard).unwrap();
    assert!(shards.count() > 3);
    shards
}

/// The default recipe, as it treats a large corpus.
fn as_if_large() -> TrainingSettings {
    let mut settings = TrainingSettings::default();
    (settings.prune_above, settings.prune_threshold) = (Some(100), Some(1e-5));
    (settings.held_out, settings.tuning.rounds, settings.tuning.n_best) = (8, 1, 5);
    settings.class_models[0].classes.classes = 8;
    settings
}

#[test]
fn shards_on_disk_and_on_a_cluster_change_no_byte() {
    let mut smoothed = as_if_large();
    (smoothed.phrase_model.smoothing, smoothed.split_affixes) = (Smoothing::KneserNey, true);
    (smoothed.tokenization, smoothed.aligner) = (Tokenization::Blanks, AlignerSettings::default());
    let corpus = corpus();
    for (index, settings) in
        [as_if_large(), smoothed, Recipe::Moses.settings()].into_iter().enumerate()
    {
        let trainer = Trainer::new(settings);
        let expected = trainer.train(&corpus).unwrap().to_bytes();
        for shards in [shards(&corpus), on_cluster(shards(&corpus))] {
            assert!(trainer.train_shards(shards).unwrap().to_bytes() == expected, "{index}");
        }
    }
}

#[test]
fn a_cluster_trains_model_4_with_its_word_classes() {
    let pairs = corpus().tokenize(&BlankTokenizer).select(&Vec::from_iter(0..60));
    let trainer = || AlignerTrainer::new(AlignerSettings::for_model(Model::Ibm4));
    let shards = on_cluster(Sharding::of_words(300).bitext(&pairs).unwrap());
    let found = tolmach::train_aligner_on_shards(trainer(), &shards).unwrap();
    assert!(found.to_bytes() == tolmach::train_aligner(trainer(), &pairs).unwrap().to_bytes());
}

#[test]
fn what_needs_the_whole_corpus_is_the_same_under_a_budget_and_is_refused_on_a_cluster() {
    let corpus = corpus();
    let tag = |line: &str| {
        String::from_iter(line.split_whitespace().map(|word| format!("{word}|{} ", word.len())))
    };
    let tagged =
        ParallelCorpus::from_pairs(corpus.pairs().map(|(source, target)| (tag(source), target)));
    let links =
        corpus.pairs().map(|pair| if pair.0.is_empty() { "" } else { "0-0" }.parse().unwrap());
    let links = &Vec::from_iter(links);
    let changed = |change: fn(&mut TrainingSettings)| {
        move |mut settings| {
            change(&mut settings);
            Trainer::new(settings)
        }
    };
    let with_tags = |own: &mut TrainingSettings| {
        (own.tagged, own.tokenization) = (true, Tokenization::Blanks);
        own.reordering.models.push(Reordering::Pairwise);
    };
    let text = || corpus.target().iter().chain(["Entirely new words."]).collect();
    type NewTrainer<'a> = &'a dyn Fn(TrainingSettings) -> Trainer;
    let cases: [(&str, &ParallelCorpus, NewTrainer<'_>); 6] = [
        ("an updatable model", &corpus, &changed(|own| own.updatable = true)),
        ("`learn_from_types`", &corpus, &changed(|own| own.learn_from_types = true)),
        (
            "the feature `jump`",
            &corpus,
            &changed(|own| own.reordering.models.push(Reordering::Jump)),
        ),
        ("tagged text", &tagged, &changed(with_tags)),
        ("more text", &corpus, &|own| Trainer::new(own).with_language_model_text(text())),
        ("a component or links", &corpus, &|own| Trainer::new(own).with_alignments(links.clone())),
    ];
    for (reason, corpus, trainer) in cases {
        let [free, tight] = [None, Some(0)].map(|memory| {
            let mut settings = as_if_large();
            settings.memory = memory;
            trainer(settings).train(corpus).unwrap().to_bytes()
        });
        assert!(free == tight, "{reason}");
        let error = trainer(as_if_large()).train_shards(on_cluster(shards(corpus))).unwrap_err();
        assert!(
            matches!(error, Error::NotOnCluster { .. }) && error.to_string().starts_with(reason),
            "{error}"
        );
    }
}

#[test]
fn training_resumes_after_its_last_finished_stage() {
    let (corpus, folder) = (corpus(), tempfile::tempdir().unwrap());
    // The model, unless it is cancelled at the stage `last`; and the stages that had work to do.
    let run = |settings: TrainingSettings, shards: Shards<ParallelCorpus>, last: &'static str| {
        let (stages, itself) =
            (Arc::new(Mutex::new(String::new())), Arc::new(OnceLock::<Monitor>::new()));
        let (heard, own) = (stages.clone(), itself.clone());
        let monitor = itself.get_or_init(|| {
            Monitor::new(move |event| {
                let Event::Stage { name, .. } = event else { return };
                heard.lock().unwrap().push_str(name);
                own.get().filter(|_| name == last).inspect(|own| own.cancel());
            })
        });
        let trainer = Trainer::new(settings).with_monitor(monitor.clone());
        let trained =
            trainer.with_checkpoints(Checkpoints::in_folder(folder.path())).train_shards(shards);
        let stages = stages.lock().unwrap();
        (
            trained.ok().map(|own| own.to_bytes()),
            ["Extracting", "operations", "classes"].map(|name| stages.contains(name)),
        )
    };
    let expected = Some(Trainer::new(as_if_large()).train(&corpus).unwrap().to_bytes());
    assert_eq!(
        run(as_if_large(), shards(&corpus), "Listing operations"),
        (None, [true, true, false])
    );
    let whole = || Shards::whole(corpus.clone());
    assert_eq!(run(as_if_large(), whole(), "Inducing word classes"), (None, [false, true, true]));
    assert!(
        run(as_if_large(), on_cluster(shards(&corpus)), "")
            == (expected.clone(), [false, false, true])
    );
    assert!(run(as_if_large(), whole(), "") == (expected, [false; 3]));

    let mut other = as_if_large();
    other.phrases.max_length = 3;
    assert_eq!(run(other, whole(), "").1, [true; 3]);
}
