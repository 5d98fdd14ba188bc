//! Format 1 has the sections of format 2, but a list of features in place of a manifest.
//!
//! Names and kinds are spelled out here, because those of old files never change.

use serde::Deserialize;
use serde_json::{Value, json};
use tolmach_corpus::Tokenization;
use tolmach_io::ModelFile;
use tolmach_reorder::ReorderingScheme;

use crate::Error;
use crate::component::{ManifestEntry, Registry};

#[derive(Deserialize)]
struct Declaration {
    kind: FeatureKind,
    name: String,
    moses_name: String,
    is_fixed: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum FeatureKind {
    Translation,
    Evidence,
    Guess,
    LanguageModel,
    ClassModel,
    Distortion,
    DistortionToEnd,
    LinearDistortion,
    PolynomialDistortion(f32),
    DistortionCounts,
    DiscriminativeDistortion,
    Jump,
    GaussianJump,
    LexicalReordering(ReorderingScheme),
    HierarchicalReordering,
    OperationSequence,
    WordPenalty,
    PhrasePenalty,
    UnknownWordPenalty,
}

#[derive(Deserialize)]
struct SurfaceRules {
    tokenization: Tokenization,
}

/// The entries that the file's manifest would have.
pub(crate) fn manifest_entries(file: &ModelFile) -> Result<Vec<ManifestEntry>, Error> {
    let registry = Registry::default();
    let entry = |name: &str, (kind, settings): (&str, Value)| {
        let kind = format!("tolmach/{kind}");
        let role = registry.role_of(&kind).unwrap_or_default().to_owned();
        let name = name.to_owned();
        ManifestEntry { name, kind, version: 1, role, settings, ..ManifestEntry::default() }
    };
    let required = |name, kind| entry(name, (kind, Value::Null));
    let optional = |name, kind| file.has_part(name).then(|| required(name, kind));

    let SurfaceRules { tokenization } = file.value("surface/rules")?;
    let mut entries = vec![
        entry("tokenizer", ("tokenization", json!(tokenization))),
        required("surface", "casing-and-spacing"),
    ];
    entries.extend(optional("classes", "word-classes"));
    entries.extend(optional("tagger", "perceptron-tagger"));
    entries.push(required("phrases", "phrase-table"));
    for Declaration { kind, name, moses_name, is_fixed } in file.value::<Vec<_>>("features")? {
        entries.extend((kind == FeatureKind::Guess).then(|| required("guesses", "guessing-table")));
        let feature = entry(&name, kind.as_component());
        entries.push(ManifestEntry { moses_name: Some(moses_name), is_fixed, ..feature });
    }
    entries.extend(optional("channel", "channel"));
    entries.extend(optional("blocks", "blocks"));
    entries.extend(optional("reverse-surface", "casing-and-spacing"));
    Ok(entries)
}

impl FeatureKind {
    /// The component's kind without its prefix, and its settings.
    fn as_component(self) -> (&'static str, Value) {
        let kind = match self {
            Self::Distortion => return ("distortion", json!("future")),
            Self::DistortionToEnd => return ("distortion", json!("future-to-end")),
            Self::LinearDistortion => return ("distortion", json!("linear")),
            Self::PolynomialDistortion(degree) => return ("polynomial-distortion", json!(degree)),
            Self::LexicalReordering(scheme) => return ("lexical-reordering", json!(scheme)),
            Self::Translation => "table-scores",
            Self::Evidence => "evidence",
            Self::Guess => "guess",
            Self::LanguageModel => "ngram-model",
            Self::ClassModel => "class-model",
            Self::DistortionCounts => "distortion-counts",
            Self::DiscriminativeDistortion => "discriminative-distortion",
            Self::Jump => "jump",
            Self::GaussianJump => "gaussian-jump",
            Self::HierarchicalReordering => "hierarchical-reordering",
            Self::OperationSequence => "operation-sequence",
            Self::WordPenalty => "word-penalty",
            Self::PhrasePenalty => "phrase-penalty",
            Self::UnknownWordPenalty => "unknown-word-penalty",
        };
        (kind, Value::Null)
    }
}
