//! Components from outside: trained, tuned, saved, opened and used like the built-in ones.

mod cluster;
mod faults;
mod features;
mod recipes;
mod shards;
mod stages;

use serde::{Deserialize, Serialize};
use tolmach::component::{SerdeComponent, role};
use tolmach::core::*;
use tolmach::{ParallelCorpus, Query, Registry, Translator};

fn corpus() -> ParallelCorpus {
    ParallelCorpus::from_pairs([
        ("Le chat dort.", "The cat sleeps."),
        ("Le chien dort.", "The dog sleeps."),
        ("Le chat mange.", "The cat eats."),
        ("Marie voit le chien.", "Marie sees the dog."),
        ("L'oiseau voit Marie.", "The bird sees Marie."),
        ("Paul ne mange pas.", "Paul doesn't eat."),
    ])
}

/// The translator from its own bytes, which must lose nothing.
fn reopened(trained: &Translator, registry: &Registry) -> Translator {
    let opened = Translator::from_bytes_with(&trained.to_bytes(), registry).unwrap();
    let query = Query::new("Marie voit le chat.").n_best(5);
    assert_eq!(opened.answer(&query).unwrap(), trained.answer(&query).unwrap());
    assert!(opened.to_bytes() == trained.to_bytes());
    opened
}

/// The first value of a feature in the best translation.
fn value_of(translator: &Translator, feature: &str, sentence: &str) -> f32 {
    let answer = translator.answer(&Query::new(sentence)).unwrap();
    let mut values = translator.weights().split(&answer.translations[0].features);
    values.find(|(name, _)| *name == feature).unwrap().1[0]
}

/// Counts one target word. Its weight starts at 0.
#[derive(Serialize, Deserialize)]
struct WordCount {
    name: String,
    word: WordId,
}

impl WordCount {
    fn of(name: &str, word: &str, bitext: &Bitext) -> Self {
        Self { name: name.to_owned(), word: bitext.target().vocabulary().id(word).unwrap() }
    }
}

impl Feature for WordCount {
    fn name(&self) -> &str {
        &self.name
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.0]
    }
}

impl PhraseFeature for WordCount {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        tally.add(0, pair.target().iter().filter(|&&word| word == self.word).count() as f32);
    }
}

impl SerdeComponent for WordCount {
    const KIND: &str = "test/word-count";
    type Role = role::PhraseFeature;
}
