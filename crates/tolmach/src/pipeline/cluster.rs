//! Training on a cluster: what its workers must know, and what cannot be done there.

use tolmach_io::reduce::Steps;

use super::held_out;
use super::learner::LinkSource;
use super::resuming::HashLinkedPairs;
use super::trainer::Trainer;
use super::usable::{Measure, Usable};
use crate::builtin::{PlannedFeature, features};
use crate::{Error, text};

/// Every step of aligning and training, for the workers of a [cluster](tolmach_io::reduce::RemoteShards).
#[must_use]
pub fn steps() -> Steps {
    let mut steps = Steps::default();
    let statistics = features::ALL.iter().filter_map(|feature| feature.statistic);
    tolmach_phrase::add_steps(&mut steps, statistics.collect());
    tolmach_align::add_steps(&mut steps);
    tolmach_io::reduce::add_steps(&mut steps);
    tolmach_lm::add_steps(&mut steps);
    tolmach_reorder::add_steps(&mut steps);
    tolmach_tag::add_steps(&mut steps);
    text::add_steps(&mut steps);
    held_out::add_steps(&mut steps);
    steps.add_map::<Usable>();
    steps.add_reduce::<Measure>();
    steps.add_reduce::<HashLinkedPairs>();
    steps
}

impl Trainer {
    /// Refuses, before any work, what would bring the whole corpus to the driver.
    pub(super) fn check_for_cluster(&self, plan: &[PlannedFeature]) -> Result<(), Error> {
        let Self { settings, custom, .. } = self;
        let learners =
            [&custom.tagger, &custom.phrase_table, &custom.language_model, &custom.decoder];
        let has_own =
            learners.into_iter().flatten().chain(&custom.additional).any(|own| !own.is_given)
                || custom.tagger.is_some()
                || !custom.statistics.is_empty()
                || !matches!(custom.links, LinkSource::BuiltIn);
        let reasons = [
            (has_own, "a component or links of your own"),
            (settings.updatable, "an updatable model"),
            (settings.tagged, "tagged text"),
            (settings.learn_from_types, "`learn_from_types`"),
            (settings.seed_jumps, "`seed_jumps`"),
            (
                settings.decoder.needs_channel() || settings.decoder.needs_blocks(),
                "this decoder's model",
            ),
            (settings.phrase_model.needs_whole_corpus(), "phrase EM or pruning by significance"),
            (
                self.language_model_text.as_whole().is_none_or(|text| !text.is_empty()),
                "more text for the language model",
            ),
        ];
        let settings =
            reasons.into_iter().filter(|reason| reason.0).map(|reason| reason.1.to_owned());
        let features = plan.iter().filter(|feature| feature.needs.whole_corpus);
        let mut all =
            settings.chain(features.map(|feature| format!("the feature `{}`", feature.name)));
        all.next().map_or(Ok(()), |what| Err(Error::NotOnCluster { what }))
    }
}
