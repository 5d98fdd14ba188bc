//! What a component does in a model. Most roles are named after the trait that they need.

use std::sync::Arc;

use tolmach_core as core;
use tolmach_decode::LanguageModelFeature;

use super::builders::{self, AnyDecoderBuilder};
use super::components::{Components, TARGET_TOKENIZER};
use crate::Error;
pub(super) use sealed::{Install, Slots};

/// A role that the type `T` can have. Only the types of this module implement it.
pub trait Role<T>: Install<T> {}

impl<T, Marker: Install<T>> Role<T> for Marker {}

/// A role that [`Trainer::with_component`](crate::Trainer::with_component) accepts.
pub trait Additional {}

impl Additional for LanguageModel {}
impl Additional for FeatureBuilder {}
impl Additional for Data {}

/// Implements [`core::Tokenizer`].
#[derive(Debug)]
pub enum Tokenizer {}

/// Implements [`core::Tagger`].
#[derive(Debug)]
pub enum Tagger {}

/// Implements [`core::PhraseTable`].
#[derive(Debug)]
pub enum PhraseTable {}

/// Implements [`core::LanguageModel`]. It becomes a feature with the component's name.
#[derive(Debug)]
pub enum LanguageModel {}

/// Implements [`core::PhraseFeature`].
#[derive(Debug)]
pub enum PhraseFeature {}

/// Implements [`core::SearchFeature`].
#[derive(Debug)]
pub enum SearchFeature {}

/// Implements [`builders::FeatureBuilder`].
#[derive(Debug)]
pub enum FeatureBuilder {}

/// Implements [`builders::DecoderBuilder`].
#[derive(Debug)]
pub enum Decoder {}

/// Is only stored, for other components or the program to [find](Components::find).
#[derive(Debug)]
pub enum Data {}

mod sealed {
    use super::{AnyDecoderBuilder, Arc, Components, Error};

    /// The places in a model that a component can fill.
    pub struct Slots {
        pub(crate) components: Components,
        pub(crate) decoder: Option<Arc<dyn AnyDecoderBuilder>>,
    }

    pub trait Install<T> {
        /// The role's name in a manifest.
        const NAME: &'static str;

        /// The name that the component gives itself, if it is a feature.
        fn own_name(_value: &T) -> Option<&str> {
            None
        }

        fn install(value: Arc<T>, name: &str, slots: &mut Slots) -> Result<(), Error>;
    }
}

impl<T: core::Tokenizer + 'static> Install<T> for Tokenizer {
    const NAME: &'static str = "tokenizer";

    fn install(value: Arc<T>, name: &str, slots: &mut Slots) -> Result<(), Error> {
        if name == TARGET_TOKENIZER {
            slots.components.target_tokenizer = Some(value);
        } else {
            slots.components.tokenizer = value;
        }
        Ok(())
    }
}

impl<T: core::Tagger + 'static> Install<T> for Tagger {
    const NAME: &'static str = "tagger";

    fn install(value: Arc<T>, _: &str, slots: &mut Slots) -> Result<(), Error> {
        slots.components.tagger = Some(value);
        Ok(())
    }
}

impl<T: core::PhraseTable + 'static> Install<T> for PhraseTable {
    const NAME: &'static str = "phrase-table";

    fn install(value: Arc<T>, _: &str, slots: &mut Slots) -> Result<(), Error> {
        slots.components.table = value;
        Ok(())
    }
}

impl<T: core::LanguageModel + 'static> Install<T> for LanguageModel {
    const NAME: &'static str = "language-model";

    fn install(model: Arc<T>, name: &str, slots: &mut Slots) -> Result<(), Error> {
        let Components { table, features, unigram_score, .. } = &mut slots.components;
        let feature =
            LanguageModelFeature::new(name, Arc::clone(&model), table.target_vocabulary());
        *features = std::mem::take(features).with_search_feature(feature);
        unigram_score.get_or_insert_with(|| {
            Box::new(move |word| model.score(model.no_context(), model.word_id(word)).0)
        });
        Ok(())
    }
}

impl<T: core::PhraseFeature + 'static> Install<T> for PhraseFeature {
    const NAME: &'static str = "phrase-feature";

    fn own_name(feature: &T) -> Option<&str> {
        Some(feature.name())
    }

    fn install(feature: Arc<T>, _: &str, slots: &mut Slots) -> Result<(), Error> {
        let features = &mut slots.components.features;
        *features = std::mem::take(features).with_shared_phrase_feature(feature);
        Ok(())
    }
}

impl<T: core::SearchFeature + 'static> Install<T> for SearchFeature {
    const NAME: &'static str = "search-feature";

    fn own_name(feature: &T) -> Option<&str> {
        Some(feature.name())
    }

    fn install(feature: Arc<T>, _: &str, slots: &mut Slots) -> Result<(), Error> {
        let features = &mut slots.components.features;
        *features = std::mem::take(features).with_shared_search_feature(feature);
        Ok(())
    }
}

impl<T: builders::FeatureBuilder> Install<T> for FeatureBuilder {
    const NAME: &'static str = "feature";

    fn install(builder: Arc<T>, name: &str, slots: &mut Slots) -> Result<(), Error> {
        let components = &mut slots.components;
        components.features = builder.add_to(components.features.clone(), name, components)?;
        Ok(())
    }
}

impl<T: builders::DecoderBuilder + 'static> Install<T> for Decoder {
    const NAME: &'static str = "decoder";

    fn install(builder: Arc<T>, _: &str, slots: &mut Slots) -> Result<(), Error> {
        slots.decoder = Some(builder);
        Ok(())
    }
}

impl<T> Install<T> for Data {
    const NAME: &'static str = "data";

    fn install(_: Arc<T>, _: &str, _: &mut Slots) -> Result<(), Error> {
        Ok(())
    }
}
