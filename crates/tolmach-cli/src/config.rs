//! Settings files.

use std::path::Path;

use anyhow::{Context as _, Result};
use tolmach::TrainingSettings;

use crate::Context;

/// The recipe's settings, with those that the file gives in their place.
pub(crate) fn configured(
    recipe: &TrainingSettings,
    path: &Path,
    context: &Context,
) -> Result<TrainingSettings> {
    let text = context.input.open(path)?.read_all()?.join("\n");
    let merge = || -> Result<TrainingSettings> {
        // Read alone first, because only then does an error have its line.
        toml::from_str::<TrainingSettings>(&text)?;
        let mut merged = toml::Table::try_from(recipe)?;
        let changes: toml::Table = text.parse()?;
        // A limit that is asked for holds, even if it is the default one.
        for limit in ["distortion_limit", "pop_limit"] {
            if changes.get("search").is_some_and(|search| search.get(limit).is_some()) {
                merged.insert(format!("fit_{limit}"), false.into());
            }
        }
        overlay(&mut merged, changes);
        Ok(merged.try_into()?)
    };
    merge().with_context(|| path.display().to_string())
}

fn overlay(base: &mut toml::Table, changes: toml::Table) {
    for (key, change) in changes {
        match (base.get_mut(&key), change) {
            (Some(toml::Value::Table(inner)), toml::Value::Table(changes)) => {
                overlay(inner, changes)
            }
            (_, change) => drop(base.insert(key, change)),
        }
    }
}
