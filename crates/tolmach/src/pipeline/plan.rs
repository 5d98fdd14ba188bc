//! Checking the settings, and listing the built-in features that they ask for.

use tolmach_align::{Channel, Model};
use tolmach_corpus::Tokenization;
use tolmach_lm::NgramModel;

use super::learner::LinkSource;
use super::trainer::Trainer;
use crate::builtin::{BuiltInFeature, PlannedFeature, features};
use crate::component::Component;
use crate::settings::JOINT_MODEL;
use crate::{ClassModelSettings, DecoderKind, Error, TrainingSettings};

impl TrainingSettings {
    /// Checks every stage's settings, as training does first.
    ///
    /// # Errors
    /// If a setting is out of its range, or contradicts another.
    pub fn check(&self) -> Result<(), Error> {
        if self.tagged && self.tokenization != Tokenization::Blanks {
            return Err(Error::Settings("tagged text must also be tokenised".to_owned()));
        }
        if self.tagged && self.decoder.needs_blocks() {
            return Err(Error::Settings("the block decoder has no use for tags".to_owned()));
        }
        if self.updatable && (self.decoder.needs_channel() || self.decoder.needs_blocks()) {
            return Err(Error::Settings(
                "an updatable model needs a phrase decoder: stack or greedy".to_owned(),
            ));
        } else if self.updatable && self.phrases.keep_counts {
            return Err(Error::Settings(
                "an updatable model cannot have `phrases.keep_counts`".to_owned(),
            ));
        }
        if self.prune_threshold.is_some_and(|threshold| threshold.is_nan() || threshold < 0.0) {
            return Err(Error::Settings("`prune_threshold` must be at least 0".to_owned()));
        } else if self.prune_threshold.is_some() && !self.compact {
            return Err(Error::Settings("`prune_threshold` needs `compact`".to_owned()));
        }
        tolmach_document::Scanner::new(&self.markup)?;
        self.aligner.check()?;
        if self.seed_jumps && self.aligner.schedule[0].model != Model::Ibm1 {
            let problem = "`seed_jumps` needs an aligner whose schedule starts with ibm1";
            return Err(Error::Settings(problem.to_owned()));
        }
        self.reordering.check()?;
        Channel::check(&self.channel)?;
        self.tuning.check()?;
        self.phrases.check()?;
        self.phrase_model.check()?;
        self.phrase_model.check_against(&self.phrases)?;
        self.blocks.check()?;
        self.language_model.check()?;
        self.class_models.iter().try_for_each(ClassModelSettings::check)?;
        self.planned_features()?;
        Ok(self.search.check()?)
    }

    fn planned_features(&self) -> Result<Vec<PlannedFeature>, Error> {
        let known = Vec::from_iter(features::ALL.iter().map(|feature| feature.name));
        let is_on = |value: &serde_json::Value| value.as_bool() != Some(false);
        if !cfg!(feature = "neural") && self.features.0.get(JOINT_MODEL).is_some_and(is_on) {
            return Err(Error::Settings(format!(
                "this build does not have the feature `{JOINT_MODEL}`\n  \
                 Enable Tolmach's Cargo feature `neural`, or set `features.{JOINT_MODEL}` to false."
            )));
        }
        let is_unknown = |name: &&String| !known.contains(&name.as_str()) && *name != JOINT_MODEL;
        if let Some(name) = self.features.0.keys().find(is_unknown) {
            let known = known.join(", ");
            return Err(Error::Settings(format!(
                "`features` has `{name}`, which is not one of: {known}"
            )));
        }
        let mut planned = Vec::new();
        for feature in features::ALL {
            planned.extend((feature.plan)(self)?);
        }
        Ok(planned)
    }
}

impl Trainer {
    /// The built-in features to train, if the settings fit the trainer's own components.
    pub(super) fn plan(&self) -> Result<Vec<PlannedFeature>, Error> {
        let (settings, custom) = (&self.settings, &self.custom);
        settings.check()?;
        let planned = settings.planned_features()?;
        let has_language_model = planned.iter().any(|feature| feature.name == NgramModel::NAME);
        let is_ngram_model = (custom.language_model.as_ref())
            .is_none_or(|learner| learner.kind == <NgramModel as Component>::KIND);
        let problem = if settings.decoder == DecoderKind::Custom && custom.decoder.is_none() {
            "`decoder` is custom, but the trainer was given no decoder"
        } else if settings.seed_jumps && !matches!(custom.links, LinkSource::BuiltIn) {
            "`seed_jumps` is for the built-in aligner, but the trainer was given links or an aligner"
        } else if settings.tagged && custom.tokenizer.is_some() {
            "`tagged` text is split at blanks, so it cannot have a tokeniser of its own"
        } else if !self.word_list.is_empty() && settings.tokenization != Tokenization::Characters {
            "a list of words is for a model of characters"
        } else if custom.language_model.is_some() && !has_language_model {
            "the trainer was given a language model, but `features.language-model` is false"
        } else if settings.decoder.needs_channel() && !(has_language_model && is_ngram_model) {
            "the word decoders need the built-in n-gram language model"
        } else if settings.updatable && !(has_language_model && is_ngram_model) {
            "an updatable model needs the built-in n-gram language model"
        } else if settings.updatable
            && (custom.phrase_table.is_some() || !custom.statistics.is_empty())
        {
            "an updatable model needs the built-in phrase table, with no statistics of your own"
        } else {
            return Ok(planned);
        };
        Err(Error::Settings(problem.to_owned()))
    }
}
