//! Tokenisers and phrase features that are written in Python.
//!
//! A model file names them but holds no code, so opening one runs none. The caller gives the functions
//! again, and they are bound to the components after loading.

use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyString;
use serde::{Deserialize, Serialize};
use tolmach::component::{Components, FeatureBuilder, SerdeComponent, role};
use tolmach::core::{
    Feature, PhraseFeature, PhrasePair, PhraseTable, Tally, Token, Tokenizer, WordId, split_blanks,
};
use tolmach::decode::FeatureSet;
use tolmach::{Registry, Trainer};

use crate::errors::{Error, Failure, Result};
use crate::running::call_back;

/// The keywords that give the source's and the target's tokeniser.
const TOKENIZERS: [&str; 2] = ["tokenizer", "target_tokenizer"];

/// The functions for one model.
#[pyclass(frozen, module = "tolmach._native")]
pub(crate) struct Callbacks {
    tokenizers: [Option<Arc<Py<PyAny>>>; 2],
    /// Each with its name and its default weights.
    features: Vec<(String, Vec<f32>, Arc<Py<PyAny>>)>,
}

#[pymethods]
impl Callbacks {
    #[new]
    fn new(
        tokenizers: [Option<Py<PyAny>>; 2],
        features: Vec<(String, Vec<f32>, Py<PyAny>)>,
    ) -> Self {
        let shared = |(name, weights, function)| (name, weights, Arc::new(function));
        Self {
            tokenizers: tokenizers.map(|own| own.map(Arc::new)),
            features: features.into_iter().map(shared).collect(),
        }
    }
}

impl Callbacks {
    pub(crate) fn registry() -> Registry {
        Registry::default().with::<PythonTokenizer>().with::<PythonFeature>()
    }

    pub(crate) fn add_to(&self, mut trainer: Trainer) -> Trainer {
        let tokenizer = |is_target: bool| {
            let function = self.tokenizers[usize::from(is_target)].as_ref()?;
            Some(PythonTokenizer { is_target, function: Function::of(function) })
        };
        trainer = tokenizer(false).into_iter().fold(trainer, Trainer::with_tokenizer);
        trainer = tokenizer(true).into_iter().fold(trainer, Trainer::with_target_tokenizer);
        self.features.iter().fold(trainer, |trainer, (name, weights, function)| {
            let (weights, function) = (weights.clone(), Function::of(function));
            let feature = PythonFeature { name: name.clone(), weights, function };
            trainer.with_component(name, move |_| feature.clone())
        })
    }

    /// Gives a model that has just been opened its functions, which must be exactly these.
    pub(crate) fn bind(&self, components: &Components) -> Result<()> {
        let tokenizers = components.all::<PythonTokenizer>().map(|own| {
            let side = usize::from(own.is_target);
            (format!("`{}=`", TOKENIZERS[side]), &own.function, self.tokenizers[side].as_ref())
        });
        let features = components.all::<PythonFeature>().map(|own| {
            let given = self.features.iter().find(|given| given.0 == own.name);
            (format!("`{}` in `features=`", own.name), &own.function, given.map(|given| &given.2))
        });
        let mut unused = self.tokenizers.iter().flatten().count() + self.features.len();
        for (keyword, function, given) in tokenizers.chain(features) {
            let problem =
                format!("the model was trained with Python code\n  Give the same {keyword} again.");
            let given = given.ok_or_else(|| Failure::new(problem))?;
            function.0.get_or_init(|| Arc::clone(given));
            unused = unused.saturating_sub(1);
        }
        match unused {
            0 => Ok(()),
            _ => Err(Failure::new(
                "a tokeniser or feature was given that the model was not trained with",
            )),
        }
    }
}

#[derive(Clone, Default)]
struct Function(Arc<OnceLock<Arc<Py<PyAny>>>>);

impl Function {
    fn of(function: &Arc<Py<PyAny>>) -> Self {
        Self(Arc::new(Arc::clone(function).into()))
    }

    fn call<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> T {
        call_back(|py| match self.0.get() {
            Some(function) => call(function.bind(py)),
            None => Err(Error::new_err("a Python component was used before it was given")),
        })
    }
}

#[derive(Serialize, Deserialize)]
struct PythonTokenizer {
    is_target: bool,
    #[serde(skip)]
    function: Function,
}

impl SerdeComponent for PythonTokenizer {
    const KIND: &str = "tolmach-python/tokenizer";
    type Role = role::Tokenizer;
}

impl Tokenizer for PythonTokenizer {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        self.function.call(|function| {
            let (pieces, mut tokens, mut rest) = (function.call1((text,))?, Vec::new(), text);
            if pieces.is_instance_of::<PyString>() {
                return Err(Error::new_err("a tokeniser must give a list of tokens, not a string"));
            }
            for piece in pieces.try_iter()? {
                for word in split_blanks(&piece?.extract::<PyBackedStr>()?) {
                    let start = rest.find(word).ok_or_else(|| {
                        Error::new_err(format!(
                            "the tokeniser gave `{word}`, which is not next in `{text:.200}`\n  \
                             Tokens must be unchanged pieces of the text, in order."
                        ))
                    })?;
                    tokens.push(Token::within(text, &rest[start..start + word.len()]));
                    rest = &rest[start + word.len()..];
                }
            }
            Ok(tokens)
        })
    }

    fn join_tokens(&self, tokens: &[String]) -> Option<String> {
        self.function.call(|function| {
            function.getattr_opt("join")?.map(|join| join.call1((tokens,))?.extract()).transpose()
        })
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct PythonFeature {
    name: String,
    weights: Vec<f32>,
    #[serde(skip)]
    function: Function,
}

impl SerdeComponent for PythonFeature {
    const KIND: &str = "tolmach-python/phrase-feature";
    type Role = role::FeatureBuilder;
}

impl FeatureBuilder for PythonFeature {
    fn add_to(
        &self,
        features: FeatureSet,
        _: &str,
        components: &Components,
    ) -> std::result::Result<FeatureSet, tolmach::Error> {
        Ok(features.with_phrase_feature(WithWords(self.clone(), Arc::clone(components.table()))))
    }
}

/// A feature, and the table that spells its words.
struct WithWords(PythonFeature, Arc<dyn PhraseTable>);

impl Feature for WithWords {
    fn name(&self) -> &str {
        &self.0.name
    }

    fn default_weights(&self) -> Vec<f32> {
        self.0.weights.clone()
    }
}

impl PhraseFeature for WithWords {
    fn score(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        let Self(PythonFeature { name, weights, function }, table) = self;
        let spelled = |&word: &WordId| table.source_vocabulary().word(word).unwrap_or("<unk>");
        let source = Vec::from_iter(source.iter().map(spelled));
        let target = Vec::from_iter(pair.target_tokens(table.target_vocabulary()));
        let values = function.call(|function| {
            let given = function.call1((source, target))?;
            let values: Vec<f32> = given.extract().map(|one| vec![one]).or_else(|_| given.extract())?;
            if values.len() != weights.len() || !values.iter().all(|value| value.is_finite()) {
                return Err(Error::new_err(format!(
                    "the feature `{name}` gave {values:?}, but must give a finite number for each of its {} weights",
                    weights.len()
                )));
            }
            Ok(values)
        });
        values.into_iter().enumerate().for_each(|(index, value)| tally.add(index, value));
    }
}
