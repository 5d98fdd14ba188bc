//! Changing some settings by name, as a settings file or another language gives them.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::TrainingSettings;
use crate::Error;

/// Any stage's `settings`, with those that the map `changes` names in their place. A map inside it
/// changes only the settings that it names in turn.
///
/// ```
/// use tolmach::lm::NgramSettings;
///
/// let changes = std::collections::BTreeMap::from([("prune", [0, 1])]);
/// let settings = tolmach::overridden(&NgramSettings::of_order(3), &changes)?;
/// assert_eq!((settings.order, settings.prune), (3, vec![0, 1]));
/// # Ok::<(), tolmach::Error>(())
/// ```
///
/// # Errors
/// [`Error::Settings`] if a name is unknown, or a value is of the wrong type.
pub fn overridden<Settings: Serialize + DeserializeOwned>(
    settings: &Settings,
    changes: &impl Serialize,
) -> Result<Settings, Error> {
    let (mut merged, changes) = (to_value(settings)?, to_value(changes)?);
    let Value::Object(changes) = changes else {
        return Err(Error::Settings("settings are a map from names to values".to_owned()));
    };
    // One at a time, so that an error can name its setting.
    for (name, change) in changes {
        overlay(&mut merged[&name], change);
        Settings::deserialize(&merged)
            .map_err(|problem| Error::Settings(format!("the setting `{name}`: {problem}")))?;
    }
    Settings::deserialize(&merged).map_err(|problem| Error::Settings(problem.to_string()))
}

impl TrainingSettings {
    /// As [`overridden`]. A search limit that `changes` gives is not then fitted to the corpus, even if
    /// it is the default one.
    ///
    /// # Errors
    /// As for [`overridden`].
    pub fn overridden(&self, changes: &impl Serialize) -> Result<Self, Error> {
        let (mut settings, changes) = (self.clone(), to_value(changes)?);
        settings.fit_distortion_limit &= changes.pointer("/search/distortion_limit").is_none();
        settings.fit_pop_limit &= changes.pointer("/search/pop_limit").is_none();
        overridden(&settings, &changes)
    }
}

fn to_value(value: &impl Serialize) -> Result<Value, Error> {
    serde_json::to_value(value).map_err(|problem| Error::Settings(problem.to_string()))
}

fn overlay(base: &mut Value, change: Value) {
    match (base, change) {
        (Value::Object(base), Value::Object(changes)) => {
            for (name, change) in changes {
                overlay(base.entry(name).or_insert(Value::Null), change);
            }
        }
        (base, change) => *base = change,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::Recipe::*;

    #[test]
    fn a_change_leaves_the_rest_of_any_recipe_as_it_is() {
        let papers = [Lecture, JumpProbabilities, DistortionCost, GenerativePhrases, WordBlocks];
        for recipe in [Best, Moses, Thorough, Characters].into_iter().chain(papers) {
            let mut expected = recipe.settings();
            (expected.search.pop_limit, expected.fit_pop_limit) = (7, false);
            let found = recipe.settings().overridden(&json!({ "search": { "pop_limit": 7 } }));
            assert_eq!(found.unwrap(), expected);
        }
    }

    #[test]
    fn an_error_names_its_setting() {
        for changes in [json!({ "search": { "pop_limit": "x" } }), json!({ "search": { "y": 1 } })]
        {
            let error = Best.settings().overridden(&changes).unwrap_err().to_string();
            assert!(error.starts_with("the setting `search`: "), "{error}");
        }
    }
}
