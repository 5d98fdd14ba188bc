//! Settings for any built-in feature, by its name.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Error;

/// Turns built-in features on or off by name, whatever the other settings say.
///
/// A feature's value is `false` to leave it out, `true` to include it, or its own settings.
///
/// ```
/// use tolmach::{TrainingSettings, lm::NgramSettings};
///
/// let mut settings = TrainingSettings::default();
/// settings.features.set("class-model", false)?;
/// settings.features.set("operation-sequence", NgramSettings::of_order(4))?;
/// settings.check()?;
/// # Ok::<(), tolmach::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct FeatureSettings(pub(crate) BTreeMap<String, Value>);

impl FeatureSettings {
    /// Sets the value for the feature `name`. Training checks the name and the value.
    ///
    /// # Errors
    /// If the value cannot be written as JSON.
    pub fn set(&mut self, name: &str, value: impl Serialize) -> Result<(), Error> {
        let value = serde_json::to_value(value)
            .map_err(|problem| Error::Settings(format!("`features.{name}`: {problem}")))?;
        self.0.insert(name.to_owned(), value);
        Ok(())
    }
}
