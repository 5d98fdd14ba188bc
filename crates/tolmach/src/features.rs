//! The features that a model file can name, and how each is made from the model's parts.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::PhraseTable;
use tolmach_decode::{
    FeatureSet, LanguageModelFeature, PhrasePenalty, UnknownWordPenalty, WordPenalty,
};
use tolmach_lm::NgramModel;
use tolmach_phrase::{Table, TableScores};
use tolmach_reorder::{LexicalReordering, LinearDistortion};

/// These names are part of the file format.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureKind {
    Translation,
    LanguageModel,
    Distortion,
    LexicalReordering,
    WordPenalty,
    PhrasePenalty,
    UnknownWordPenalty,
}

impl FeatureKind {
    pub(crate) const STANDARD: [Self; 7] = [
        Self::Translation,
        Self::LanguageModel,
        Self::Distortion,
        Self::LexicalReordering,
        Self::WordPenalty,
        Self::PhrasePenalty,
        Self::UnknownWordPenalty,
    ];
}

/// The features, or `None` if the table lacks the scores of one.
pub(crate) fn assemble(
    kinds: &[FeatureKind],
    table: &Table,
    language_model: &Arc<NgramModel>,
) -> Option<FeatureSet> {
    kinds.iter().try_fold(FeatureSet::default(), |set, kind| {
        Some(match kind {
            FeatureKind::Translation => {
                set.with_phrase_feature(TableScores::new(table, Table::TRANSLATION)?)
            }
            FeatureKind::LanguageModel => set.with_search_feature(LanguageModelFeature::new(
                "language-model",
                Arc::clone(language_model),
                table.target_vocabulary(),
            )),
            FeatureKind::Distortion => set.with_search_feature(LinearDistortion),
            FeatureKind::LexicalReordering => {
                set.with_search_feature(LexicalReordering::new(table)?)
            }
            FeatureKind::WordPenalty => set.with_phrase_feature(WordPenalty),
            FeatureKind::PhrasePenalty => set.with_phrase_feature(PhrasePenalty),
            FeatureKind::UnknownWordPenalty => set.with_phrase_feature(UnknownWordPenalty),
        })
    })
}
