//! Components that are missing, of another version, badly named, or that fail.

use std::error::Error as _;

use serde::{Deserialize, Serialize};
use tolmach::component::*;
use tolmach::core::Monitor;
use tolmach::{DecoderKind, Error, Recipe, Trainer, Translator};

use crate::{WordCount, corpus};

fn trainer() -> Trainer {
    Trainer::new(Recipe::Moses.settings())
}

fn failure(trainer: &Trainer) -> String {
    trainer.train(&corpus()).unwrap_err().to_string()
}

/// Version 1 stored a number as text.
struct Note<const VERSION: u32>(u32);

impl<const VERSION: u32> Component for Note<VERSION> {
    const KIND: &'static str = "test/note";
    const VERSION: u32 = VERSION;
    type Role = role::Data;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        if VERSION == 1 {
            saver.value("value", &self.0.to_string())
        } else {
            saver.value("value", &self.0)
        }
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        match loader.version() {
            1 => loader.value::<String>("value")?.parse().map(Self).map_err(Error::other),
            _ => loader.value("value").map(Self),
        }
    }
}

/// The same kind, changed without a new version.
#[derive(Serialize, Deserialize)]
struct ChangedNote(Vec<f32>);

impl SerdeComponent for ChangedNote {
    const KIND: &str = "test/note";
    type Role = role::Data;
}

fn with_note<const VERSION: u32>() -> Vec<u8> {
    trainer().with_component("note", |_| Note::<VERSION>(7)).train(&corpus()).unwrap().to_bytes()
}

#[test]
fn every_unregistered_component_is_named() {
    let trained = trainer()
        .with_phrase_feature(|context| WordCount::of("cats", "cat", context.bitext()))
        .with_component("note", |_| Note::<1>(7))
        .train(&corpus());
    let error = Translator::from_bytes(&trained.unwrap().to_bytes()).unwrap_err();
    assert!(matches!(error, Error::UnknownComponents { .. }));
    assert!(error.to_string().contains("does not have: `test/note`, `test/word-count`\n  Open it"));
}

#[test]
fn an_older_version_is_migrated_and_a_newer_one_refused() {
    let opened =
        Translator::from_bytes_with(&with_note::<1>(), &Registry::default().with::<Note<2>>())
            .unwrap();
    assert_eq!(opened.components().find::<Note<2>>().unwrap().0, 7);
    assert!(opened.to_bytes() == with_note::<2>());

    let error =
        Translator::from_bytes_with(&with_note::<2>(), &Registry::default().with::<Note<1>>());
    assert!(matches!(error, Err(Error::NewerComponent { version: 2, supported: 1, .. })));
}

#[test]
fn a_changed_type_is_not_called_damage() {
    let registry = Registry::default().with::<ChangedNote>();
    let error = Translator::from_bytes_with(&with_note::<1>(), &registry).unwrap_err().to_string();
    assert!(error.contains("`note` cannot be loaded") && error.contains("raise its VERSION"));
    assert!(!error.contains("damaged"));
}

#[test]
fn names_and_kinds_must_be_distinct() {
    for (name, expected) in [
        ("distortion", "two components are named `distortion`"),
        ("phrases", "two components are named `phrases`"),
        ("a/b", "must be one word"),
        ("a b", "must be one word"),
        ("", "must be one word"),
    ] {
        let learn =
            move |context: &TrainingContext<'_>| WordCount::of(name, "cat", context.bitext());
        assert!(failure(&trainer().with_phrase_feature(learn)).contains(expected), "{name}");
    }
    let clash =
        trainer().with_component("a", |_| Note::<1>(7)).with_component("b", |_| Note::<2>(7));
    assert!(failure(&clash).contains("two types have the kind `test/note`"));
}

/// Writes these sections, whose names are not put under its own.
struct Raw(&'static [&'static str]);

impl Component for Raw {
    const KIND: &str = "test/raw";
    type Role = role::Data;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, _| self.0.iter().for_each(|name| writer.array(name, &[1_u8])));
        Ok(())
    }

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self(&[]))
    }
}

#[test]
fn a_component_that_would_spoil_the_file_fails_in_training() {
    let with = |sections| failure(&trainer().with_component("raw", move |_| Raw(sections)));
    assert!(with(&["phrases/pairs"]).ends_with("`phrases/pairs` must begin with `raw/`"));
    assert!(with(&["raw/a", "raw/a"]).ends_with("it writes the section `raw/a` twice"));
}

#[test]
fn a_learners_error_is_the_source_and_cancellation_stays_itself() {
    let failing = trainer().with_component("note", |_| "x".parse().map(Note::<1>));
    let error = failing.train(&corpus()).unwrap_err();
    assert!(error.to_string().starts_with("the component `test/note` cannot be trained: invalid"));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());

    let cancelling = trainer().with_monitor(Monitor::default()).with_component("note", |context| {
        context.monitor().cancel();
        Err::<Note<1>, _>("stopped")
    });
    assert!(matches!(cancelling.train(&corpus()), Err(Error::Cancelled(_))));
}

#[test]
fn settings_that_contradict_the_components_are_refused() {
    let mut settings = Recipe::Moses.settings();
    settings.decoder = DecoderKind::Custom;
    assert!(failure(&Trainer::new(settings.clone())).contains("was given no decoder"));
    settings.decoder = DecoderKind::WordStack;
    settings.features.set("language-model", false).unwrap();
    assert!(failure(&Trainer::new(settings)).contains("need the built-in n-gram"));
}
