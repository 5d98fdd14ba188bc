//! The features that a model file can name, and how each is made from the model's parts.

use serde::{Deserialize, Serialize};
use tolmach_core::PhraseTable;
use tolmach_decode::{
    FeatureSet, LanguageModelFeature, PhrasePenalty, UnknownWordPenalty, WordPenalty,
};
use tolmach_phrase::{Table, TableScores};
use tolmach_reorder::{
    BlockOrientationCounts, FutureDistortion, GaussianJumps, HierarchicalReordering, JumpFeature,
    LexicalReordering, LinearDistortion, OrientationCounts, PolynomialDistortion, ReorderingScheme,
};

use crate::translator::Parts;

/// These names are part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureKind {
    Translation,
    LanguageModel,
    /// With future cost.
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
            Self::Distortion | Self::DistortionToEnd | Self::LinearDistortion => {
                ("distortion", "Distortion0")
            }
            Self::PolynomialDistortion(_) => ("polynomial-distortion", "PolynomialDistortion0"),
            Self::DistortionCounts => ("distortion-counts", "DistortionCounts0"),
            Self::DiscriminativeDistortion => {
                ("discriminative-distortion", "DiscriminativeDistortion0")
            }
            Self::Jump => ("jump", "Jump0"),
            Self::GaussianJump => ("gaussian-jump", "GaussianJump0"),
            Self::HierarchicalReordering => {
                (BlockOrientationCounts::NAME, "HierarchicalReordering0")
            }
            Self::LexicalReordering(_) => (OrientationCounts::NAME, "LexicalReordering0"),
            Self::WordPenalty => ("word-penalty", "WordPenalty0"),
            Self::PhrasePenalty => ("phrase-penalty", "PhrasePenalty0"),
            Self::UnknownWordPenalty => ("unknown-word-penalty", "UnknownWordPenalty0"),
        }
    }

    /// Whether Moses has a feature with the same values.
    pub(crate) fn is_in_moses(self) -> bool {
        use FeatureKind::*;
        matches!(
            self,
            Translation
                | LanguageModel
                | Distortion
                | LinearDistortion
                | LexicalReordering(_)
                | WordPenalty
                | PhrasePenalty
                | UnknownWordPenalty
        )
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

    pub(crate) fn standard_with(reordering: impl Iterator<Item = FeatureKind>) -> Vec<Self> {
        use FeatureKind::*;
        let rest = [LanguageModel, WordPenalty, PhrasePenalty, UnknownWordPenalty];
        [Translation].into_iter().chain(reordering).chain(rest).map(Self::first_of).collect()
    }
}

/// The names of the language models, in the order in which a model holds them.
pub(crate) fn language_model_names(declarations: &[Declaration]) -> impl Iterator<Item = &str> {
    let models = declarations.iter().filter(|feature| feature.kind == FeatureKind::LanguageModel);
    models.map(|feature| feature.name.as_str())
}

impl Parts {
    /// The features, or `None` if a part that one needs is lacking.
    pub(crate) fn features(&self) -> Option<FeatureSet> {
        use FeatureKind as Kind;
        let (table, learned, targets) =
            (&*self.table, &self.reordering, self.table.target_vocabulary());
        let mut language_models = self.language_models.iter().cloned();
        self.declarations.iter().try_fold(
            FeatureSet::default(),
            |set, Declaration { kind, name, .. }| {
                Some(match *kind {
                    Kind::Translation => set.with_phrase_feature(TableScores::new(table, name)?),
                    Kind::LanguageModel => set.with_search_feature(LanguageModelFeature::new(
                        name,
                        language_models.next()?,
                        targets,
                    )),
                    Kind::Distortion => set.with_search_feature(FutureDistortion::default()),
                    Kind::DistortionToEnd => {
                        set.with_search_feature(FutureDistortion::with_end_jump(true))
                    }
                    Kind::LinearDistortion => set.with_search_feature(LinearDistortion),
                    Kind::PolynomialDistortion(degree) => {
                        set.with_search_feature(PolynomialDistortion::new(degree)?)
                    }
                    Kind::DistortionCounts => set.with_search_feature(learned.counts.clone()?),
                    Kind::DiscriminativeDistortion => {
                        set.with_search_feature(learned.discriminative.clone()?)
                    }
                    Kind::Jump => {
                        let feature = JumpFeature::new(learned.jumps.clone()?, targets);
                        set.with_search_feature(
                            learned
                                .tagging
                                .tagger()
                                .into_iter()
                                .fold(feature, JumpFeature::with_tagger),
                        )
                    }
                    Kind::GaussianJump => set.with_search_feature(GaussianJumps),
                    Kind::LexicalReordering(scheme) => set
                        .with_search_feature(LexicalReordering::with_scheme(table, name, scheme)?),
                    Kind::HierarchicalReordering => {
                        set.with_search_feature(HierarchicalReordering::new(table)?)
                    }
                    Kind::WordPenalty => set.with_phrase_feature(WordPenalty),
                    Kind::PhrasePenalty => set.with_phrase_feature(PhrasePenalty),
                    Kind::UnknownWordPenalty => set.with_phrase_feature(UnknownWordPenalty),
                })
            },
        )
    }
}
