//! Training on shards, in any order, with a limit on the lexicon, and from a checkpoint.

use std::sync::{Arc, Mutex, OnceLock};

use tolmach_align::reduce::{Checkpoints, Sharding, Value};
use tolmach_align::*;
use tolmach_core::*;

use crate::MODELS;
use crate::toy::{align_all, toy, train};

/// A monitor that keeps its notes and summaries, and cancels at the first that starts with `last`.
fn listener(last: &'static str) -> (Monitor, Arc<Mutex<Vec<String>>>) {
    let (heard, itself) = (Arc::new(Mutex::new(Vec::new())), Arc::new(OnceLock::<Monitor>::new()));
    let (list, own) = (heard.clone(), itself.clone());
    let monitor = Monitor::new(move |event| {
        let (Event::Note(text) | Event::Summary(text)) = event else { return };
        list.lock().unwrap().push(text.to_owned());
        own.get().filter(|_| text.starts_with(last)).inspect(|own| own.cancel());
    });
    (itself.get_or_init(|| monitor).clone(), heard)
}

#[test]
fn shards_of_any_size_change_no_byte() {
    let (mut bitext, links) = toy(200);
    bitext.append(&Bitext::from_tokenized([("", "丁"), (&"b ".repeat(300), "丁"), ("b", "丁")]));
    for model in MODELS {
        let trainer = AlignerTrainer::new(AlignerSettings::for_model(model))
            .with_dictionary(Bitext::from_tokenized([("new", "新")]))
            .with_partial_links(links[..70].to_vec());
        let expected = trainer.train(&bitext).unwrap().to_bytes();
        for words in [100, 1500] {
            let shards = Sharding::of_words(words).bitext(&bitext).unwrap();
            assert!(
                trainer.train_shards(&shards).unwrap().to_bytes() == expected,
                "{model}, {words}"
            );
        }
    }
}

/// So many pairs count as a large corpus, and jumps are learned from a sample of them.
#[test]
fn a_large_corpus_gives_the_same_bytes_in_shards_and_by_default_in_any_order() {
    let (bitext, _) = toy(36_000);
    assert!(bitext.source().words().len() > 200_000);
    let backwards = bitext.select(&Vec::from_iter((0..bitext.len()).rev()));
    for ignores_order in [true, false] {
        let mut settings = AlignerSettings::default();
        settings.ignores_order = ignores_order;
        let expected = train(&bitext, &settings).to_bytes();
        assert_eq!(train(&backwards, &settings).to_bytes() == expected, ignores_order);
        settings.memory = Some(50_000_000);
        assert!(train(&bitext, &settings).to_bytes() == expected);
    }
}

#[test]
fn a_limit_on_word_pairs_keeps_the_translations_and_is_the_same_in_shards() {
    let (bitext, links) = toy(600);
    let mut settings = AlignerSettings::unrefined();
    settings.max_word_pairs = 60;
    let (monitor, heard) = listener("never");
    let trainer = AlignerTrainer::new(settings).with_monitor(monitor);
    let aligner = trainer.train(&bitext).unwrap();
    let summary = heard.lock().unwrap()[0].clone();
    let kept = summary
        .strip_prefix("Kept the likeliest ")
        .and_then(|own| own.strip_suffix(" of 256 word pairs"));
    assert!(kept.is_some_and(|kept| (16..=60).contains(&kept.parse().unwrap())), "{summary}");
    assert_eq!(align_all(&aligner, &bitext), links);
    let shards = Sharding::of_words(900).bitext(&bitext).unwrap();
    assert!(trainer.train_shards(&shards).unwrap().to_bytes() == aligner.to_bytes());
}

#[test]
fn counts_of_parts_merge_in_any_order_and_give_the_next_iteration() {
    let ((bitext, _), monitor) = (toy(90), &Monitor::default());
    for model in [Model::Ibm1, Model::Hmm, Model::Joint] {
        let mut settings = AlignerSettings::textbook(model);
        let aligner = train(&bitext, &settings);
        let count = |part: usize| {
            let pairs = bitext.select(&Vec::from_iter((part..90).step_by(3)));
            let counts = aligner.expected_counts(&pairs, &settings, monitor)?;
            Ok::<_, Error>(ExpectedCounts::decode(&counts.encode()?)?)
        };
        let [counts, others] =
            [[0, 1, 2], [2, 0, 1]].map(|order| merge_all(order.map(count)).unwrap().unwrap());
        assert!(counts.encode().unwrap() == others.encode().unwrap());
        let next = aligner.reestimated(counts, &settings).unwrap();
        assert!(train(&toy(3).0, &settings).reestimated(others, &settings).is_err());
        settings.schedule.last_mut().unwrap().iterations += 1;
        assert!(next.to_bytes() == train(&bitext, &settings).to_bytes(), "{model}");
    }
}

#[test]
fn training_resumes_after_its_last_finished_iteration() {
    let (bitext, _) = toy(100);
    for (model, last, done) in
        [(Model::Joint, "iteration 2:", 2), (Model::Ibm4, "iteration 12:", 12)]
    {
        let (folder, mut settings) =
            (tempfile::tempdir().unwrap(), AlignerSettings::for_model(model));
        settings.stem_length = Some(4);
        let run = |bitext: &Bitext, last| {
            let (monitor, heard) = listener(last);
            let trainer = AlignerTrainer::new(settings.clone()).with_monitor(monitor);
            let trained =
                trainer.with_checkpoints(Checkpoints::in_folder(folder.path())).train(bitext);
            (trained, heard.lock().unwrap().clone())
        };
        assert!(matches!(run(&bitext, last).0, Err(Error::Cancelled(_))));
        let (resumed, heard) = run(&bitext, "never");
        assert_eq!(heard[0], format!("Resuming the aligner after iteration {done}"));
        assert!(heard[1].starts_with(&format!("iteration {}:", done + 1)));
        assert!(resumed.unwrap().to_bytes() == train(&bitext, &settings).to_bytes());
        assert!(run(&toy(99).0, "never").1[0].starts_with("iteration 1:"));
    }
}
