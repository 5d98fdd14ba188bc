//! The features that a model file can name, and how each is made from the model's parts.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::PhraseTable;
use tolmach_decode::{
    FeatureSet, LanguageModelFeature, PhrasePenalty, UnknownWordPenalty, WordPenalty,
};
use tolmach_lm::NgramModel;
use tolmach_phrase::{Table, TableScores};
use tolmach_reorder::{LexicalReordering, LinearDistortion, OrientationCounts, ReorderingScheme};

/// These names are part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureKind {
    Translation,
    LanguageModel,
    Distortion,
    LexicalReordering(ReorderingScheme),
    WordPenalty,
    PhrasePenalty,
    UnknownWordPenalty,
}

impl FeatureKind {
    /// The name of a model's first feature of this kind, in Tolmach and usually in Moses.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Translation => (Table::TRANSLATION, "TranslationModel0"),
            Self::LanguageModel => ("language-model", "LM0"),
            Self::Distortion => ("distortion", "Distortion0"),
            Self::LexicalReordering(_) => (OrientationCounts::NAME, "LexicalReordering0"),
            Self::WordPenalty => ("word-penalty", "WordPenalty0"),
            Self::PhrasePenalty => ("phrase-penalty", "PhrasePenalty0"),
            Self::UnknownWordPenalty => ("unknown-word-penalty", "UnknownWordPenalty0"),
        }
    }
}

/// One feature of a model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Declaration {
    pub(crate) kind: FeatureKind,
    /// Of its weights, and of its columns in the table or its sections in the file.
    pub(crate) name: String,
    /// In a moses.ini and in n-best lists.
    pub(crate) moses_name: String,
    /// Whether tuning leaves it alone, and n-best lists leave it out.
    pub(crate) is_fixed: bool,
}

impl Declaration {
    pub(crate) fn first_of(kind: FeatureKind) -> Self {
        let (name, moses_name) = kind.names();
        let is_fixed = kind == FeatureKind::UnknownWordPenalty;
        Self { kind, name: name.to_owned(), moses_name: moses_name.to_owned(), is_fixed }
    }

    pub(crate) fn standard() -> Vec<Self> {
        let kinds = [
            FeatureKind::Translation,
            FeatureKind::LexicalReordering(ReorderingScheme::default()),
            FeatureKind::Distortion,
            FeatureKind::LanguageModel,
            FeatureKind::WordPenalty,
            FeatureKind::PhrasePenalty,
            FeatureKind::UnknownWordPenalty,
        ];
        kinds.map(Self::first_of).to_vec()
    }
}

/// The names of the language models, in the order in which a model holds them.
pub(crate) fn language_model_names(declarations: &[Declaration]) -> impl Iterator<Item = &str> {
    let models = declarations.iter().filter(|feature| feature.kind == FeatureKind::LanguageModel);
    models.map(|feature| feature.name.as_str())
}

/// The features, or `None` if the table or the language models lack what one needs.
pub(crate) fn assemble(
    declarations: &[Declaration],
    table: &Table,
    language_models: &[Arc<NgramModel>],
) -> Option<FeatureSet> {
    let mut language_models = language_models.iter().cloned();
    declarations.iter().try_fold(FeatureSet::default(), |set, Declaration { kind, name, .. }| {
        Some(match *kind {
            FeatureKind::Translation => set.with_phrase_feature(TableScores::new(table, name)?),
            FeatureKind::LanguageModel => set.with_search_feature(LanguageModelFeature::new(
                name,
                language_models.next()?,
                table.target_vocabulary(),
            )),
            FeatureKind::Distortion => set.with_search_feature(LinearDistortion),
            FeatureKind::LexicalReordering(scheme) => {
                set.with_search_feature(LexicalReordering::with_scheme(table, name, scheme)?)
            }
            FeatureKind::WordPenalty => set.with_phrase_feature(WordPenalty),
            FeatureKind::PhrasePenalty => set.with_phrase_feature(PhrasePenalty),
            FeatureKind::UnknownWordPenalty => set.with_phrase_feature(UnknownWordPenalty),
        })
    })
}
