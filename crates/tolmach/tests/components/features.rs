//! Features from outside, and the settings that choose the built-in ones.

use serde::{Deserialize, Serialize};
use tolmach::component::*;
use tolmach::core::*;
use tolmach::corpus::Lines;
use tolmach::decode::FeatureSet;
use tolmach::io::ModelFile;
use tolmach::lm::{NgramModel, NgramSettings};
use tolmach::phrase::TableScores;
use tolmach::{Error, ParallelCorpus, Query, Recipe, Reordering, Trainer, TrainingSettings};

use crate::{WordCount, corpus, reopened, value_of};

#[test]
fn forty_features_each_get_their_own_values_and_names() {
    let add = |trainer: Trainer, n: usize| {
        let word = ["the", "cat"][n % 2];
        trainer.with_phrase_feature(move |context| {
            WordCount::of(&format!("n{n}"), word, context.bitext())
        })
    };
    let trained = (0..40).fold(Trainer::default(), add).train(&corpus()).unwrap();
    let translator = reopened(&trained, &Registry::default().with::<WordCount>());
    let answer = translator.answer(&Query::new("Le chien voit le chat.")).unwrap();
    assert_eq!(answer.texts[0], "The dog sees the cat.");
    let line = &translator.n_best_lines(0, &answer)[0];
    let explanation = answer.explain(translator.weights()).to_string();
    for n in 0..40 {
        assert!(line.contains(&format!(" n{n}= {} ", 2 - n % 2)), "{line}");
        assert!(explanation.contains(&format!("  n{n} ")));
    }
}

#[test]
fn tuning_learns_the_weight_of_an_outside_feature() {
    let mut pairs = vec![("a b c d", "x q r s"); 3];
    pairs.push(("a b c d", "y q r s"));
    let mut settings = Recipe::Moses.settings();
    settings.exact_matches = false;
    let built_in = Trainer::new(settings.clone()).train(&corpus()).unwrap();
    settings.tuning.fixed = built_in.weights().iter().map(|(name, _)| name.to_owned()).collect();
    let mut translator = Trainer::new(settings.clone())
        .with_alignments(vec!["0-0 1-1 2-2 3-3".parse().unwrap(); 4])
        .with_phrase_feature(|context| WordCount::of("y", "y", context.bitext()))
        .train(&ParallelCorpus::from_pairs(pairs))
        .unwrap();
    assert_eq!(translator.translate("a b c d").unwrap(), "x q r s");
    let (sources, references) = (Lines::from_iter(["a b c d"]), Lines::from_iter(["y q r s"]));
    settings.tuning.optimizer = tolmach::tune::Optimizer::Mert;
    translator.tune(&sources, &[references], &settings.tuning, &Monitor::default()).unwrap();
    let translator = reopened(&translator, &Registry::default().with::<WordCount>());
    assert_eq!(translator.translate("a b c d").unwrap(), "y q r s");
}

/// A column that is `e` to the power of its number, for every pair.
#[derive(Clone)]
struct Constant(String, f32);

impl PhraseStatistic for Constant {
    fn name(&self) -> &str {
        &self.0
    }

    fn events(&self) -> usize {
        6
    }

    fn classifier<'a>(
        &'a self,
        _: &'a Alignment,
        _: usize,
        _: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a> {
        Box::new(self.clone())
    }

    fn estimate(&self, counts: &[u32], probabilities: &mut [f32]) {
        assert!(counts[5] > 0 && counts[0] == 0);
        probabilities.fill(self.1.exp());
    }
}

impl OccurrenceClassifier for Constant {
    fn classify(&self, _: Span, _: Span) -> u32 {
        1 << 5
    }
}

#[derive(Serialize, Deserialize)]
struct OwnColumns;

impl FeatureBuilder for OwnColumns {
    fn add_to(
        &self,
        features: FeatureSet,
        name: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let scores = TableScores::new(&**components.table(), name);
        Ok(features.with_phrase_feature(scores.ok_or_else(|| Error::other("no such columns"))?))
    }
}

impl SerdeComponent for OwnColumns {
    const KIND: &str = "test/own-columns";
    type Role = role::FeatureBuilder;
}

#[test]
fn there_is_room_for_many_phrase_statistics() {
    let add = |trainer: Trainer, n: u8| {
        trainer
            .with_phrase_statistic(Constant(format!("c{n}"), -f32::from(n)))
            .with_component(&format!("c{n}"), |_| OwnColumns)
    };
    let trained = (1..6).fold(Trainer::default(), add).train(&corpus()).unwrap();
    let translator = reopened(&trained, &Registry::default().with::<OwnColumns>());
    for n in 1..6_u8 {
        assert!((value_of(&translator, &format!("c{n}"), "dort") + f32::from(n)).abs() < 1e-4);
    }
}

#[test]
fn a_second_language_model_is_a_feature_of_its_own() {
    let learn = |context: &TrainingContext<'_>| {
        NgramModel::train(context.target_text(), &NgramSettings::of_order(1), context.monitor())
    };
    let trained = Trainer::default().with_component("unigrams", learn).train(&corpus()).unwrap();
    let translator = reopened(&trained, &Registry::default());
    let unigrams = translator.components().get::<NgramModel>("unigrams").unwrap();
    let expected = unigrams.score_sentence(&["the", "dog", "eats", "."]) as f32;
    assert!((value_of(&translator, "unigrams", "Le chien mange.") - expected).abs() < 1e-4);
    assert_eq!(translator.language_models().len(), 2);
}

#[test]
fn features_are_turned_on_and_off_by_name() {
    let bytes =
        |settings: TrainingSettings| Trainer::new(settings).train(&corpus()).unwrap().to_bytes();
    let (mut by_field, mut by_name) = (Recipe::Moses.settings(), Recipe::Moses.settings());
    by_field.reordering.models =
        vec![Reordering::Future, Reordering::Gaussian, Reordering::Operations];
    by_field.reordering.operations = NgramSettings::of_order(2);
    by_name.features.set("lexical-reordering", false).unwrap();
    by_name.features.set("gaussian-jump", true).unwrap();
    by_name.features.set("operation-sequence", NgramSettings::of_order(2)).unwrap();
    assert!(bytes(by_field) == bytes(by_name.clone()));

    for (name, expected) in [("jumps", "not one of: translation,"), ("jump", "must be true, false")]
    {
        let mut wrong = by_name.clone();
        wrong.features.set(name, "yes").unwrap();
        assert!(wrong.check().unwrap_err().to_string().contains(expected));
    }
}

#[test]
fn the_manifest_is_read_without_the_code() {
    let trained = Trainer::default()
        .with_phrase_feature(|context| WordCount::of("cats", "cat", context.bitext()))
        .train(&corpus())
        .unwrap();
    let file = ModelFile::from_bytes(&trained.to_bytes()).unwrap();
    let manifest = Manifest::read(&file).unwrap();
    let own = manifest.components.last().unwrap();
    assert_eq!((&*own.name, &*own.kind, &*own.role), ("cats", "test/word-count", "phrase-feature"));
    assert!(own.bytes > 0 && own.version == 1 && manifest.weights == *trained.weights());
    assert!(manifest.components.iter().map(|entry| entry.bytes).sum::<usize>() < file.size());

    let folder = tempfile::tempdir().unwrap();
    let error = trained.export_moses(folder.path(), &Monitor::default()).unwrap_err();
    assert!(error.to_string().ends_with("Moses lacks its feature `cats`"));
}
