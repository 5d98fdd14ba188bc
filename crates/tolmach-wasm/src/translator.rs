//! Training a translator, and translating.

use js_sys::Object;
use serde::Deserialize;
use serde_json::{Map, Value};
use tolmach::io::ModelFile;
use tolmach::{Recipe, Trainer};
use wasm_bindgen::prelude::*;

use crate::corpus::Corpus;
use crate::progress::monitored;
use crate::values::{self, Result, plain, string};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct TrainingOptions {
    recipe: Recipe,
    settings: Map<String, Value>,
}

/// Translates from one language into another.
#[wasm_bindgen]
pub struct Translator(tolmach::Translator);

#[wasm_bindgen]
impl Translator {
    /// Opens a saved model. Its bytes are copied once, into the module's memory.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: &JsValue,
    ) -> Result<Translator> {
        Ok(Self(tolmach::Translator::from_file(&ModelFile::from_owner(values::bytes(bytes)?)?)?))
    }

    /// Trains one, as `tolmach train` does.
    pub fn train(
        corpus: &Corpus,
        #[wasm_bindgen(unchecked_optional_param_type = "TrainingOptions")] options: Option<Object>,
    ) -> Result<Translator> {
        Self::trained(corpus, None, options.as_ref())
    }

    /// The same, tuned on the pairs of `dev`.
    #[wasm_bindgen(js_name = trainAndTune)]
    pub fn train_and_tune(
        corpus: &Corpus,
        dev: &Corpus,
        #[wasm_bindgen(unchecked_optional_param_type = "TrainingOptions")] options: Option<Object>,
    ) -> Result<Translator> {
        Self::trained(corpus, Some(dev), options.as_ref())
    }

    /// Translates a sentence, or several that are on lines of their own.
    pub fn translate(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] text: &JsValue,
    ) -> Result<String> {
        Ok(self.0.translate(&string(text)?)?)
    }

    /// Translates one sentence, with each word's links, confidence and alternatives.
    #[wasm_bindgen(unchecked_return_type = "Inspection")]
    pub fn inspect(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] sentence: &JsValue,
    ) -> Result<JsValue> {
        plain(&self.0.inspect(&string(sentence)?)?)
    }

    /// The `most` promising hypotheses in each of the decoder's stacks for one sentence.
    #[wasm_bindgen(unchecked_return_type = "Stacks")]
    pub fn stacks(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] sentence: &JsValue,
        most: usize,
    ) -> Result<JsValue> {
        plain(&self.0.stacks(&string(sentence)?, most)?)
    }

    /// Learns a pair. The model must be `updatable`.
    pub fn learn(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] source: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "string")] target: &JsValue,
    ) -> Result<()> {
        Ok(self.0.learn(&string(source)?, &string(target)?).map(drop)?)
    }

    /// The codes of its source and target language, if it knows them.
    #[wasm_bindgen(getter, unchecked_return_type = "[string | null, string | null]")]
    pub fn languages(&self) -> Result<JsValue> {
        plain(&self.0.languages())
    }

    /// The bytes of its model file.
    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(self.0.verify().map(|()| self.0.to_bytes())?)
    }
}

impl Translator {
    fn trained(corpus: &Corpus, dev: Option<&Corpus>, options: Option<&Object>) -> Result<Self> {
        let TrainingOptions { recipe, settings } = values::options(options)?;
        let mut usual = recipe.settings();
        usual.languages =
            corpus.report.as_ref().map(|own| own.languages.clone()).unwrap_or_default();
        let trainer = Trainer::new(usual.overridden(&Value::Object(settings))?);
        let trainer = dev
            .map(|own| own.pairs.clone())
            .into_iter()
            .fold(trainer, Trainer::with_development_set);
        monitored(options, |monitor| {
            Ok(Self(trainer.with_monitor(monitor.clone()).train(&corpus.pairs)?))
        })
    }
}
