//! The recipes with a neural model, whose parts come in as anyone else's do.

use tolmach::corpus::Lines;
use tolmach::neural::{JointModel, JointSettings};
use tolmach::{ParallelCorpus, Recipe, Registry, Trainer, TrainingSettings};

use crate::{corpus, reopened, value_of};

fn small_network() -> JointSettings {
    let mut network = JointSettings::default();
    (network.embedding, network.hidden, network.epochs) = (8, 16, 2);
    network
}

fn small(recipe: Recipe) -> TrainingSettings {
    let mut settings = recipe.settings();
    settings.features.set("joint-model", small_network()).unwrap();
    settings
}

#[test]
fn the_joint_model_is_the_same_when_it_is_added_from_outside() {
    let mut settings = small(Recipe::Thorough);
    let built_in =
        reopened(&Trainer::new(settings.clone()).train(&corpus()).unwrap(), &Registry::default());
    settings.features.set("joint-model", false).unwrap();
    let trainer = Trainer::new(settings).with_component("own", |context| {
        JointModel::train(context.bitext(), context.links(), &small_network(), context.monitor())
    });
    let added = reopened(&trainer.train(&corpus()).unwrap(), &Registry::default());
    let sentence = "Le chien mange.";
    assert_eq!(added.translate(sentence).unwrap(), "The dog eats.");
    assert!(value_of(&added, "own", sentence) < 0.0);
    assert_eq!(value_of(&added, "own", sentence), value_of(&built_in, "joint-model", sentence));
}

const SYLLABLES: [(&str, &str); 6] =
    [("ба", "ba"), ("шо", "sho"), ("ре", "re"), ("тон", "ton"), ("ми", "mi"), ("су", "su")];

fn word(number: usize) -> (String, String) {
    [number % 6, number / 6 % 6, number / 36 % 6].map(|at| SYLLABLES[at]).into_iter().unzip()
}

#[test]
fn unseen_forms_are_split_and_unseen_names_are_transliterated() {
    // The article is a prefix, and "too" a suffix; the first word is never seen with the second.
    let forms = |number: usize| {
        let (source, target) = word(number);
        let mut forms = vec![(source.clone(), target.clone()); 8];
        forms.push((format!("ал{source}"), format!("the {target}")));
        forms.extend((number > 0).then(|| (format!("{source}юк"), format!("{target} too"))));
        forms
    };
    let corpus = ParallelCorpus::from_pairs((0..100).flat_map(forms));
    let translator = reopened(
        &Trainer::new(small(Recipe::Thorough)).train(&corpus).unwrap(),
        &Registry::default(),
    );
    assert_eq!(translator.translate("бабабаюк").unwrap(), "bababa too");
    assert_eq!(translator.translate("Суренимшо").unwrap(), "Surenimsho");
}

#[test]
fn characters_keep_the_commonest_spelling_and_heed_a_list_of_words() {
    let pairs = [
        ("vnd", "und"),
        ("vnd", "und"),
        ("vnd", "vnd"),
        ("vor", "vor"),
        ("vns", "uns"),
        ("von", "von"),
        ("rad", "rad"),
    ];
    let corpus = ParallelCorpus::from_pairs(pairs);
    let train = |words: &[&str]| {
        let mut settings = small(Recipe::Characters);
        settings.weights.extend(words.first().map(|_| ("known-words".to_owned(), vec![20.0, 0.0])));
        let trainer = Trainer::new(settings).with_word_list(Lines::from_iter(words));
        reopened(&trainer.train(&corpus).unwrap(), &Registry::default())
    };
    assert_eq!(train(&[]).translate("vnd").unwrap(), "und");
    for word in ["rund", "rvnd"] {
        assert_eq!(train(&[word, "sand"]).translate("rvnd").unwrap(), word);
    }
    assert!(Trainer::default().with_word_list(Lines::from_iter(["und"])).train(&corpus).is_err());
}
