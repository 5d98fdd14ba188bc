//! The features that a model file can name.

use serde::{Deserialize, Serialize};
use tolmach_phrase::{Evidence, Guess, Table};
use tolmach_reorder::{BlockOrientationCounts, OrientationCounts, ReorderingScheme};

use crate::TrainingSettings;

/// These names are part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureKind {
    Translation,
    Evidence,
    Guess,
    LanguageModel,
    ClassModel,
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
    OperationSequence,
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
            Self::Evidence => (Evidence::NAME, "Evidence0"),
            Self::Guess => (Guess::NAME, "Guess0"),
            Self::ClassModel => ("class-model", "ClassModel0"),
            Self::OperationSequence => ("operation-sequence", "OperationSequence0"),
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

    /// Whether it is one that the default recipe adds to those of Moses.
    pub(crate) fn is_extra(self) -> bool {
        use FeatureKind::*;
        matches!(self, Evidence | Guess | ClassModel | HierarchicalReordering | OperationSequence)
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

    /// The features that training with `settings` gives.
    pub(crate) fn all_for(settings: &TrainingSettings) -> Vec<Self> {
        use FeatureKind::*;
        let of_pairs =
            [(Translation, true), (Evidence, settings.evidence), (Guess, settings.guess)];
        let kinds = (of_pairs.into_iter().filter_map(|(kind, is_on)| is_on.then_some(kind)))
            .chain(settings.reordering.features())
            .chain([LanguageModel]);
        let class_models = (0..settings.class_models.len()).map(|earlier| {
            let mut feature = Self::first_of(ClassModel);
            if earlier > 0 {
                feature.name = format!("{}-{}", feature.name, earlier + 1);
                feature.moses_name = format!("ClassModel{earlier}");
            }
            feature
        });
        let penalties = [WordPenalty, PhrasePenalty, UnknownWordPenalty].map(Self::first_of);
        kinds.map(Self::first_of).chain(class_models).chain(penalties).collect()
    }
}

/// The names of the features of one kind, in the order in which a model holds their parts.
pub(crate) fn names_of(
    declarations: &[Declaration],
    kind: FeatureKind,
) -> impl Iterator<Item = &str> {
    let chosen = declarations.iter().filter(move |feature| feature.kind == kind);
    chosen.map(|feature| feature.name.as_str())
}
