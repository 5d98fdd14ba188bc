//! The features that Moses and Tolmach both have, and what Moses calls a feature.

use tolmach_decode::{PhrasePenalty, UnknownWordPenalty, WordPenalty};
use tolmach_lm::NgramModel;
use tolmach_phrase::TableScores;
use tolmach_reorder::ReorderingScheme;

use crate::builtin::BuiltInFeature;
use crate::builtin::features::{self, Distortion, LexicalOrientations};
use crate::component::{Components, ManifestEntry};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FeatureKind {
    Translation,
    LanguageModel,
    Distortion,
    LexicalReordering(ReorderingScheme),
    WordPenalty,
    PhrasePenalty,
    UnknownWordPenalty,
}

impl FeatureKind {
    /// The kind of the component `name`, if Moses has a feature with the same values.
    pub(super) fn of(components: &Components, name: &str) -> Option<Self> {
        let distortion = components.get::<Distortion>(name);
        let kinds = [
            components.get::<TableScores>(name).map(|_| Self::Translation),
            components.get::<NgramModel>(name).map(|_| Self::LanguageModel),
            distortion.filter(|own| ***own != Distortion::FutureToEnd).map(|_| Self::Distortion),
            components.get::<LexicalOrientations>(name).map(|own| Self::LexicalReordering(own.0)),
            components.get::<WordPenalty>(name).map(|_| Self::WordPenalty),
            components.get::<PhrasePenalty>(name).map(|_| Self::PhrasePenalty),
            components.get::<UnknownWordPenalty>(name).map(|_| Self::UnknownWordPenalty),
        ];
        kinds.into_iter().flatten().next()
    }

    /// Tolmach's name for a model's first feature of this kind.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Translation => TableScores::NAME,
            Self::LanguageModel => NgramModel::NAME,
            Self::Distortion => Distortion::NAME,
            Self::LexicalReordering(_) => LexicalOrientations::NAME,
            Self::WordPenalty => WordPenalty::NAME,
            Self::PhrasePenalty => PhrasePenalty::NAME,
            Self::UnknownWordPenalty => UnknownWordPenalty::NAME,
        }
    }
}

/// A feature's name in a moses.ini and in n-best lists, such as `ClassModel1` for `class-model-2`.
/// A feature that is not built in keeps its own name.
pub(super) fn moses_name(entry: &ManifestEntry) -> String {
    let numbered = || {
        let name = features::ALL.iter().find(|feature| feature.kind == entry.kind)?.name;
        let number: usize = match entry.name.strip_prefix(name)? {
            "" => 1,
            suffix => suffix.strip_prefix('-')?.parse().ok().filter(|&number| number > 1)?,
        };
        Some(format!("{}{}", moses_class(name), number - 1))
    };
    entry.moses_name.clone().or_else(numbered).unwrap_or_else(|| entry.name.clone())
}

/// The name of a built-in feature in Moses's style, without its number.
pub(super) fn moses_class(name: &str) -> String {
    match name {
        TableScores::NAME => "TranslationModel".to_owned(),
        NgramModel::NAME => "LM".to_owned(),
        _ => name.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect(),
    }
}
