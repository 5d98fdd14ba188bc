//! The laws of each trait hold for what is built in, and their checks catch what breaks them.

mod broken_models;
mod broken_search;
mod broken_words;
mod built_in;

use std::sync::LazyLock;

use tolmach::core::testing::BrokenLaw;
use tolmach::core::{Bitext, BlankTokenizer, Text};
use tolmach::corpus::Tokenization;
use tolmach::{DecoderKind, ParallelCorpus, Recipe, Trainer, TrainingSettings, Translator};

/// Model-written sentences in which adjectives move, and some words have no partner.
static CORPUS: LazyLock<ParallelCorpus> = LazyLock::new(|| {
    let nouns = [("chat", "cat"), ("chien", "dog"), ("cheval", "horse"), ("lapin", "rabbit")];
    let adjectives = [("noir", "black"), ("blanc", "white"), ("", "")];
    let verbs = [("dort", "sleeps"), ("ne mange pas", "does not eat"), ("joue", "is playing")];
    ParallelCorpus::from_pairs((0..36).map(|n| {
        let (noun, adjective, verb) = (nouns[n % 4], adjectives[n % 3], verbs[n / 12]);
        let source = format!("le {} {} {} .", noun.0, adjective.0, verb.0);
        (source, format!("the {} {} {} .", adjective.1, noun.1, verb.1))
    }))
});

static BITEXT: LazyLock<Bitext> = LazyLock::new(|| CORPUS.tokenize(&BlankTokenizer));

/// With a channel, and the lexicalised reordering of Moses.
static TRANSLATOR: LazyLock<Translator> =
    LazyLock::new(|| train(|settings| settings.decoder = DecoderKind::WordStack));

fn train(adjust: impl FnOnce(&mut TrainingSettings)) -> Translator {
    let mut settings = Recipe::Moses.settings();
    (settings.tokenization, settings.search.pop_limit) = (Tokenization::Blanks, 20);
    adjust(&mut settings);
    Trainer::new(settings).train(&CORPUS).unwrap()
}

fn french() -> &'static Text {
    BITEXT.source()
}

fn english() -> &'static Text {
    BITEXT.target()
}

/// Makes an implementation with each fault in turn. A fault is named by words from the law that it
/// breaks, and with no fault the implementation must pass.
#[track_caller]
fn assert_caught(faults: &[&'static str], check: impl Fn(&'static str) -> Result<(), BrokenLaw>) {
    check("").unwrap();
    for fault in faults {
        let broken = check(fault).expect_err(fault);
        assert!(broken.law.contains(fault), "expected `{fault}`, but {broken}");
    }
}
