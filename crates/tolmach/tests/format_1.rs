//! Models that the first release saved give the output that it printed for them.

use std::fs;
use std::path::PathBuf;

use serde::Deserialize;
use serde::de::{IntoDeserializer, value};
use tolmach::align::Aligner;
use tolmach::core::{LanguageModel, Tagger, WordAligner};
use tolmach::io::{FORMAT_VERSION, ModelFile};
use tolmach::lm::NgramModel;
use tolmach::tag::PerceptronTagger;
use tolmach::{DecoderKind, Monitor, Query, Translator};

const TRANSLATORS: [&str; 9] = [
    "best",
    "blocks",
    "channel-3",
    "channel-4",
    "characters",
    "imported",
    "own-tagger",
    "reordering",
    "tagged",
];

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/fixtures/format-1", name].iter().collect()
}

fn fixture(name: &str) -> ModelFile {
    let file = ModelFile::open(path(&format!("{name}.tolmach"))).unwrap();
    assert_eq!(file.version(), 1);
    file
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// Numbers may differ in their last digits, as they do between platforms.
fn check_recorded(name: &str, mut run: impl FnMut(&str) -> String) {
    let recorded = fs::read_to_string(path(&format!("{name}.txt"))).unwrap();
    for case in recorded.strip_prefix("> ").unwrap().split("\n> ") {
        let (input, expected) = case.split_once('\n').unwrap();
        let found = run(input);
        let agree = |(a, b): (&str, &str)| match (a.parse::<f64>(), b.parse::<f64>()) {
            (Ok(a), Ok(b)) => (a - b).abs() < 1e-4,
            _ => a == b,
        };
        assert!(
            words(&found).len() == words(expected).len()
                && words(&found).into_iter().zip(words(expected)).all(agree),
            "{name}, {input}:\n{found}\nbut the release printed\n{expected}"
        );
    }
}

fn check_translator(name: &str, mut translator: Translator) {
    check_recorded(name, |input| {
        let (decoder, sentence) = input.split_once(": ").unwrap();
        let decoder: Result<_, value::Error> =
            DecoderKind::deserialize(decoder.into_deserializer());
        translator.set_decoder(decoder.unwrap()).unwrap();
        let answer = translator.answer(&Query::new(sentence).n_best(3).distinct(true)).unwrap();
        translator.n_best_lines(0, &answer).join("\n")
    });
}

#[test]
fn translators_give_their_recorded_lists() {
    for name in TRANSLATORS {
        check_translator(name, Translator::from_file(&fixture(name)).unwrap());
    }
}

#[test]
fn translators_lose_nothing_when_saved_again() {
    for name in TRANSLATORS {
        let old = Translator::from_file(&fixture(name)).unwrap();
        let file = ModelFile::from_bytes(&old.to_bytes()).unwrap();
        assert_eq!(file.version(), FORMAT_VERSION);
        let new = Translator::from_file(&file).unwrap();
        assert_eq!(new.decoder_kind(), old.decoder_kind());
        check_translator(name, new);
    }
}

/// These have too few distinct scores to be rounded.
#[test]
fn translators_lose_nothing_when_shrunk_without_pruning() {
    for name in TRANSLATORS {
        let old = Translator::from_file(&fixture(name)).unwrap();
        let new =
            Translator::from_bytes(&old.shrunk(None, &Monitor::default()).unwrap().to_bytes());
        let new = new.unwrap();
        assert!(new.table().is_compact());
        check_translator(name, new);
    }
}

#[test]
fn the_aligner_gives_its_recorded_links() {
    let aligner = Aligner::from_file(&fixture("aligner")).unwrap();
    check_recorded("aligner", |pair| {
        let (source, target) = pair.split_once("|||").unwrap();
        aligner.align(&words(source), &words(target)).to_string()
    });
}

#[test]
fn the_language_model_gives_its_recorded_score() {
    let model = NgramModel::from_file(&fixture("language-model")).unwrap();
    check_recorded("language-model", |sentence| {
        (model.score_sentence(&words(sentence)) / 10_f64.ln()).to_string()
    });
}

#[test]
fn the_tagger_gives_its_recorded_tags() {
    let tagger = PerceptronTagger::from_file(&fixture("tagger")).unwrap();
    check_recorded("tagger", |sentence| {
        let (tokens, names) = (words(sentence), tagger.tag_names());
        let tagged = tokens.iter().zip(tagger.tag(&tokens));
        tagged.map(|(token, tag)| format!("{token}|{} ", names[usize::from(tag.0)])).collect()
    });
}
