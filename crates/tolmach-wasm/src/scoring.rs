//! Scoring translations by a metric, and sentences by a language model.

use js_sys::{Array, Object};
use serde_json::{Value, json};
use tolmach::core::composed;
use tolmach::lm::{Boundaries, NgramModel};
use tolmach::metrics::{MetricSettings, evaluate};
use wasm_bindgen::prelude::*;

use crate::values::{self, Result, list, plain, string};

/// Scores translations against a reference each, or against several such arrays, as `tolmach score` does.
#[wasm_bindgen(unchecked_return_type = "Score")]
pub fn score(
    #[wasm_bindgen(unchecked_param_type = "readonly string[]")] hypotheses: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "readonly string[] | readonly string[][]")]
    references: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "ScoreOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let mut changes: serde_json::Map<_, _> = values::options(options.as_ref())?;
    let name: String = serde_json::from_value(changes.remove("metric").unwrap_or("bleu".into()))?;
    let metric =
        tolmach::overridden(&MetricSettings::default(), &Value::Object(changes))?.metric(&name)?;
    let lines = |value: &JsValue| list(value, |line| Ok(composed(&string(line)?).into_owned()));
    let has_sets = references.dyn_ref::<Array>().is_some_and(|own| Array::is_array(&own.get(0)));
    let sets = if has_sets { list(references, lines)? } else { vec![lines(references)?] };
    let found = evaluate(&*metric, &lines(hypotheses)?, &sets)?;
    plain(&json!({ "score": found.score, "signature": found.signature }))
}

/// An n-gram model of tokenised text.
#[wasm_bindgen]
pub struct LanguageModel(NgramModel);

#[wasm_bindgen]
impl LanguageModel {
    /// Opens an ARPA file, a binary KenLM model, or one of Tolmach's.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: &JsValue,
    ) -> Result<LanguageModel> {
        Ok(Self(NgramModel::from_bytes(values::bytes(bytes)?)?))
    }

    /// The logarithm to base 10 of a whole sentence's probability.
    pub fn score(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] sentence: &JsValue,
    ) -> Result<f32> {
        Ok(self.0.score_line(&composed(&string(sentence)?), Boundaries::BOTH))
    }
}
