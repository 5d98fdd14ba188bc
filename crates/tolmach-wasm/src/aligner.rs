//! Training a word aligner, and aligning with it.

use js_sys::Object;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use tolmach::align::{AlignerSettings, AlignerTrainer, AnyAligner, Model};
use tolmach::core::{BlankTokenizer, ScoredLink, WordAligner, composed, split_blanks};
use tolmach::io::ModelFile;
use wasm_bindgen::prelude::*;

use crate::corpus::Corpus;
use crate::progress::monitored;
use crate::values::{self, Result, plain, string, strings};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct AlignerOptions {
    model: Model,
    textbook: bool,
    settings: Map<String, Value>,
}

/// Finds the words of a tokenised sentence pair that translate each other.
#[wasm_bindgen]
pub struct Aligner(AnyAligner);

#[wasm_bindgen]
impl Aligner {
    /// Opens a saved aligner that needs no encoder.
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: &JsValue) -> Result<Aligner> {
        let file = ModelFile::from_owner(values::bytes(bytes)?)?;
        file.verify()?;
        Ok(Self(AnyAligner::from_file(&file, None)?))
    }

    /// Trains one on a tokenised corpus, as `tolmach align` does.
    pub fn train(
        corpus: &Corpus,
        #[wasm_bindgen(unchecked_optional_param_type = "AlignerOptions")] options: Option<Object>,
    ) -> Result<Aligner> {
        let AlignerOptions { model, textbook, settings } = values::options(options.as_ref())?;
        let usual = if textbook { AlignerSettings::textbook } else { AlignerSettings::for_model };
        let trainer =
            AlignerTrainer::new(tolmach::overridden(&usual(model), &Value::Object(settings))?);
        monitored(options.as_ref(), |monitor| {
            let bitext = corpus.pairs.tokenize(&BlankTokenizer);
            Ok(Self(tolmach::train_aligner(trainer.with_monitor(monitor.clone()), &bitext)?.into()))
        })
    }

    /// The links of one pair.
    #[wasm_bindgen(unchecked_return_type = "Link[]")]
    pub fn align(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Sentence")] source: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "Sentence")] target: &JsValue,
    ) -> Result<JsValue> {
        let links =
            with_tokens(source, target, |source, target| self.0.scored_links(source, target))?;
        plain(&Value::from_iter(links.iter().map(|ScoredLink { link, confidence }| {
            json!({ "source": link.source(), "target": link.target(), "confidence": confidence })
        })))
    }

    /// The probability of each link of one pair, with a row for each source token.
    #[wasm_bindgen(unchecked_return_type = "number[][]")]
    pub fn posteriors(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Sentence")] source: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "Sentence")] target: &JsValue,
    ) -> Result<JsValue> {
        let matrix =
            with_tokens(source, target, |source, target| self.0.posteriors(source, target))?;
        plain(&Value::from_iter(matrix.rows().into_iter().map(|row| row.to_vec())))
    }

    /// t(target | source) and t(source | target) of two words, each if its direction was trained.
    #[wasm_bindgen(js_name = wordProbabilities, unchecked_return_type = "[number | null, number | null]")]
    pub fn word_probabilities(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] source: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "string")] target: &JsValue,
    ) -> Result<JsValue> {
        plain(
            &self
                .0
                .plain()
                .word_probabilities(&composed(&string(source)?), &composed(&string(target)?)),
        )
    }

    /// The likelihood at each iteration of its training.
    #[wasm_bindgen(getter, unchecked_return_type = "Iteration[]")]
    pub fn history(&self) -> Result<JsValue> {
        plain(&self.0.plain().history())
    }

    /// The bytes of its file.
    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }
}

fn with_tokens<T>(
    source: &JsValue,
    target: &JsValue,
    work: impl FnOnce(&[&str], &[&str]) -> T,
) -> Result<T> {
    let tokens = |sentence: &JsValue| -> Result<Vec<String>> {
        let given = match sentence.as_string() {
            Some(line) => split_blanks(&line).map(String::from).collect(),
            None => strings(sentence)?,
        };
        Ok(given.iter().map(|token| composed(token).into()).collect())
    };
    let sides = [tokens(source)?, tokens(target)?];
    let [source, target] =
        sides.each_ref().map(|side| Vec::from_iter(side.iter().map(String::as_str)));
    Ok(work(&source, &target))
}
