//! What a built-in feature tells the trainer, besides how it is stored.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tolmach_core::PhraseStatistic;
use tolmach_phrase::Evidence;

use crate::component::{Component, Components, Part, Registry, TrainingContext};
use crate::{Error, TrainingSettings};

/// A feature that settings can ask for. Its entry in `features::ALL` is all its registration.
pub(crate) trait BuiltInFeature: Component {
    /// The name of its weights, and its key in [`TrainingSettings::features`].
    const NAME: &str;

    /// The columns that it needs in the phrase table.
    const STATISTIC: Option<&dyn PhraseStatistic> = None;

    /// Its weights before tuning in a model like the default recipe's. See [`StartWeights`].
    const START_WEIGHTS: &[f32] = &[];

    type Settings: Default + DeserializeOwned + 'static;

    /// The settings of each instance that a field of `settings` asks for. A feature without such a
    /// field is turned on through [`TrainingSettings::features`].
    fn requested(_settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::new()
    }

    fn check(_settings: &Self::Settings) -> Result<(), Error> {
        Ok(())
    }

    fn needs(_settings: &Self::Settings) -> Needs {
        Needs::default()
    }

    /// Whether the phrase table has what it needs. One from outside may not.
    fn is_supported(components: &Components) -> bool {
        Self::STATISTIC
            .is_none_or(|statistic| components.table().columns(statistic.name()).is_some())
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error>;

    /// Its weights before tuning, or `None` for the feature's own defaults.
    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        start.if_like_best(Self::START_WEIGHTS)
    }
}

/// What a feature learns from, besides the text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    pub(crate) links: bool,
    pub(crate) intersected_links: bool,
    pub(crate) tags: bool,
    /// Whether it cannot learn from shards.
    pub(crate) whole_corpus: bool,
}

impl Needs {
    pub(super) const LINKS: Self = Self { whole_corpus: true, ..Self::LINKED_SHARDS };
    pub(super) const LINKED_SHARDS: Self =
        Self { links: true, intersected_links: false, tags: false, whole_corpus: false };
}

/// What the weights before tuning depend on.
///
/// Each feature's default weight assumes Moses's 14 features. In the default recipe several features
/// measure the same thing, so they start nearer to the weights that tuning finds on most corpora.
pub(crate) struct StartWeights<'a> {
    pub(crate) components: &'a Components,
    pub(crate) distortion_limit: usize,
    /// Each further n-gram model adds to this, because it prefers fewer words.
    pub(crate) word_bonus: f64,
}

impl StartWeights<'_> {
    pub(super) fn if_like_best(&self, weights: &[f32]) -> Option<Vec<f32>> {
        (self.components.find::<Evidence>().is_some() && !weights.is_empty())
            .then(|| weights.into())
    }
}

/// A [`BuiltInFeature`] of any type.
pub(crate) struct FeatureType {
    pub(crate) name: &'static str,
    pub(crate) kind: &'static str,
    pub(crate) statistic: Option<&'static dyn PhraseStatistic>,
    pub(crate) register: fn(Registry) -> Registry,
    pub(crate) plan: fn(&TrainingSettings) -> Result<Vec<PlannedFeature>, Error>,
}

impl FeatureType {
    pub(super) const fn of<F: BuiltInFeature>() -> Self {
        Self {
            name: F::NAME,
            kind: F::KIND,
            statistic: F::STATISTIC,
            register: Registry::with::<F>,
            plan: plan::<F>,
        }
    }
}

type Learn = dyn Fn(&mut TrainingContext<'_>) -> Result<Part, Error>;

/// One feature that is to be trained, with its settings.
pub(crate) struct PlannedFeature {
    pub(crate) name: String,
    pub(crate) needs: Needs,
    pub(crate) statistic: Option<&'static dyn PhraseStatistic>,
    pub(crate) is_supported: fn(&Components) -> bool,
    pub(crate) learn: Box<Learn>,
    pub(crate) start_weights: fn(&mut StartWeights<'_>) -> Option<Vec<f32>>,
}

fn plan<F: BuiltInFeature>(settings: &TrainingSettings) -> Result<Vec<PlannedFeature>, Error> {
    let requested = F::requested(settings);
    let instances = match settings.features.0.get(F::NAME) {
        Some(Value::Bool(false)) => Vec::new(),
        Some(Value::Bool(true)) if requested.is_empty() => vec![F::Settings::default()],
        Some(Value::Bool(true)) | None => requested,
        Some(given) => vec![serde_json::from_value(given.clone()).map_err(|problem| {
            Error::Settings(format!(
                "`features.{}` must be true, false or that feature's settings: {problem}",
                F::NAME
            ))
        })?],
    };
    let planned = |(index, own): (usize, F::Settings)| {
        F::check(&own)?;
        let name = numbered_name(F::NAME, index);
        Ok(PlannedFeature {
            name: name.clone(),
            needs: F::needs(&own),
            statistic: F::STATISTIC,
            is_supported: F::is_supported,
            learn: Box::new(move |context| Ok(Part::new(&name, F::learn(&own, context)?))),
            start_weights: F::start_weights,
        })
    };
    instances.into_iter().enumerate().map(planned).collect()
}

/// The name of a feature that has this many `earlier` ones of its type: `name`, `name-2`, and so on.
pub(crate) fn numbered_name(name: &str, earlier: usize) -> String {
    if earlier == 0 { name.to_owned() } else { format!("{name}-{}", earlier + 1) }
}

/// The error of a feature whose columns are not in the phrase table.
pub(super) fn missing_columns(name: &str) -> Error {
    Error::other(format!("the phrase table has no columns `{name}` of the right width"))
}
