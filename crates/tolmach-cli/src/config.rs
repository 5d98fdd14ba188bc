//! Settings files.

use std::path::Path;

use anyhow::{Context as _, Result};
use tolmach::TrainingSettings;
use toml::Value;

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
        let mut changes = Value::Table(text.parse()?);
        make_finite(&mut changes);
        Ok(recipe.overridden(&changes)?)
    };
    merge().with_context(|| path.display().to_string())
}

/// Changes pass through JSON, which would turn these into null. The largest `f64` is infinite as an `f32`.
fn make_finite(value: &mut Value) {
    match value {
        Value::Float(number) if number.is_nan() => *value = "nan".into(),
        Value::Float(number) => *number = number.clamp(f64::MIN, f64::MAX),
        Value::Array(values) => values.iter_mut().for_each(make_finite),
        Value::Table(table) => table.iter_mut().for_each(|(_, value)| make_finite(value)),
        _ => {}
    }
}
