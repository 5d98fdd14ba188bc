//! The components of a model: choosing them, and listing those of another program.

use tolmach::component::{Component, Loader, Saver, role};
use tolmach::{Error, ParallelCorpus, Trainer};

use crate::common::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("fr", "Paul ne mange pas.\nMarie ne dort pas.\nPaul dort.\n");
    folder.write("en", "Paul doesn't eat.\nMarie doesn't sleep.\nPaul sleeps.\n");
    folder.write("input", "Marie ne mange pas.\n");
    folder
}

#[test]
fn a_model_keeps_the_moses_tokenizers() {
    let folder = folder();
    folder.run("train fr en -o model --moses-tokenizer fr,en");
    let components = &folder.json("info model")["components"];
    assert_eq!(components[1]["name"], "target-tokenizer");
    assert_eq!(components[1]["kind"], "tolmach/moses-tokenizer");
    assert_eq!(folder.run("translate -m model input"), "Marie doesn't eat.\n");
    folder.fails("train fr en -o model --moses-tokenizer fr", 2, "as in fr,en");
    folder.fails("translate -m model input --decoder blocks", 1, "Train it with --decoder blocks");
}

#[test]
fn a_settings_file_turns_features_on_and_off() {
    let folder = folder();
    folder.write("on.toml", "[features]\nclass-model = false\npolynomial-distortion = 2\n");
    folder.run("train fr en -o model --config on.toml");
    let weights = &folder.json("info model")["weights"];
    assert!(weights["class-model"].is_null() && !weights["polynomial-distortion"].is_null());
    folder.write("wrong.toml", "[features.operation-sequence]\nordre = 3\n");
    folder.fails("train fr en -o model --config wrong.toml", 2, "unknown field `ordre`");
}

struct Domain;

impl Component for Domain {
    const KIND: &str = "test/domain";
    type Role = role::Data;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.settings(&"law")
    }

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}

#[test]
fn info_describes_a_model_that_the_command_cannot_open() {
    let folder = folder();
    let corpus = ParallelCorpus::from_pairs([("le chat", "the cat")]);
    let trained = Trainer::default().with_component("domain", |_| Domain).train(&corpus).unwrap();
    trained.save(folder.path("model")).unwrap();
    let facts = folder.json("info model");
    let own = facts["components"].as_array().unwrap().last().unwrap();
    assert!(own["kind"] == "test/domain" && own["settings"] == "law");
    assert!(!facts["weights"]["language-model"].is_null());
    let message = "`test/domain`\n  Open it with the program that trained it.";
    folder.fails("translate -m model input", 1, message);
}
