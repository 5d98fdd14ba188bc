//! An n-gram model. Single queries keep the GIL, since they take less time than releasing it.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use tolmach::core::{BlankTokenizer, LanguageModel, split_blanks};
use tolmach::io::{ReadSettings, extension};
use tolmach::lm::{
    self, ArpaSettings, Boundaries, NgramSettings, NgramState, Perplexity, SamplingSettings,
    WordScore,
};

use crate::errors::Result;
use crate::input::{Stored, Text, json, sentence};
use crate::running::{Progress, run};

/// The lines that a thread scores between checks for cancellation.
const BATCH: usize = 256;

/// A word's log probability, the length of its n-gram, and whether it is unknown.
type Explained = (f32, usize, bool);

fn explained(score: WordScore) -> Explained {
    (score.log10_probability, score.ngram_length, score.is_unknown)
}

/// What a language model remembers of the words so far. A new one has no context.
#[pyclass(eq, module = "tolmach.compat.kenlm")]
#[derive(Clone, Default, PartialEq)]
pub(crate) struct State(Option<NgramState>);

#[pymethods]
impl State {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn __hash__(&self) -> u64 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        BuildHasherDefault::<DefaultHasher>::new().hash_one(self.0)
    }

    fn __copy__(&self) -> Self {
        self.clone()
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, _memo: &Bound<'_, PyAny>) -> Self {
        self.clone()
    }
}

#[pyclass(frozen, subclass, module = "tolmach._native")]
pub(crate) struct NgramModel(lm::NgramModel);

#[pymethods]
impl NgramModel {
    #[new]
    fn new(py: Python<'_>, model: Stored) -> Result<Self> {
        let (text, arpa) = (ReadSettings::default(), ArpaSettings::default());
        run(py, &None, |monitor| match model {
            Stored::File(path) => Ok(Self(lm::NgramModel::open_with(path, &text, &arpa, monitor)?)),
            bytes => Ok(Self(lm::NgramModel::from_file(&bytes.open_verified()?)?)),
        })
    }

    #[staticmethod]
    fn train(py: Python<'_>, text: Text, settings: &str, progress: Progress<'_>) -> Result<Self> {
        let settings = tolmach::overridden(&NgramSettings::default(), &json(settings)?)?;
        run(py, &progress, |monitor| {
            let text = text.lines()?.tokenize(&BlankTokenizer);
            Ok(Self(lm::NgramModel::train(&text, &settings, monitor)?))
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        run(py, &None, |_| match extension(&path.to_string_lossy()).as_deref() {
            Some("arpa") => Ok(self.0.save_arpa(path)?),
            _ => Ok(self.0.save(path)?),
        })
    }

    fn to_bytes(&self, py: Python<'_>) -> Result<Vec<u8>> {
        run(py, &None, |_| Ok(self.0.to_bytes()))
    }

    /// The number of words in its longest n-grams.
    #[getter]
    fn order(&self) -> usize {
        self.0.ngram_counts().len()
    }

    fn __contains__(&self, word: &Bound<'_, PyAny>) -> PyResult<bool> {
        with_text(word, |word| self.0.has_spelled(word))
    }

    /// The logarithm to base 10 of a sentence's probability, after `<s>` and with `</s>` by default.
    #[pyo3(signature = (sentence, bos = true, eos = true))]
    fn score(&self, sentence: &Bound<'_, PyAny>, bos: bool, eos: bool) -> PyResult<f32> {
        with_text(sentence, |line| self.0.score_line(line, Boundaries { start: bos, end: eos }))
    }

    fn score_all(&self, py: Python<'_>, text: Text, bos: bool, eos: bool) -> Result<Vec<f32>> {
        run(py, &None, |monitor| {
            let (text, boundaries) = (text.lines()?, Boundaries { start: bos, end: eos });
            let batch = |lines: &[&str]| {
                monitor.check()?;
                Ok(Vec::from_iter(lines.iter().map(|line| self.0.score_line(line, boundaries))))
            };
            let lines = Vec::from_iter(text.iter());
            Ok(lines.par_chunks(BATCH).map(batch).collect::<Result<Vec<_>>>()?.concat())
        })
    }

    fn word_scores(
        &self,
        sentence: &Bound<'_, PyAny>,
        bos: bool,
        eos: bool,
    ) -> PyResult<Vec<Explained>> {
        let explain = |line: &str| self.0.explain_line(line, Boundaries { start: bos, end: eos });
        Ok(with_text(sentence, explain)?.into_iter().map(explained).collect())
    }

    fn text_perplexity(&self, py: Python<'_>, text: Text) -> Result<f64> {
        run(py, &None, |monitor| {
            let mut perplexity = Perplexity::default();
            for line in text.lines()?.iter() {
                monitor.check()?;
                perplexity.add(&self.0, split_blanks(line));
            }
            Ok(perplexity.of_all_words())
        })
    }

    fn next_words(&self, py: Python<'_>, start: &str, count: usize) -> Vec<(Option<&str>, f64)> {
        let found = py.detach(|| self.0.next_words(&Vec::from_iter(split_blanks(start)), count));
        found.into_iter().map(|own| (own.word, own.probability)).collect()
    }

    fn sample(
        &self,
        py: Python<'_>,
        start: &str,
        count: usize,
        settings: &str,
    ) -> Result<Vec<String>> {
        let settings = tolmach::overridden(&SamplingSettings::default(), &json(settings)?)?;
        run(py, &None, |monitor| {
            let drawn = self.0.sample(&Vec::from_iter(split_blanks(start)), &settings)?;
            drawn.take(count).map(|words| Ok(monitor.check().map(|()| words.join(" "))?)).collect()
        })
    }

    /// Sets `state` to that at the start of a sentence.
    #[pyo3(name = "BeginSentenceWrite")]
    fn begin_sentence(&self, state: &mut State) {
        *state = self.wrapped(self.0.sentence_start());
    }

    /// Sets `state` to that with no context.
    #[pyo3(name = "NullContextWrite")]
    fn null_context(&self, state: &mut State) {
        *state = State::default();
    }

    /// The logarithm to base 10 of a word's probability in one state. It sets the other to the next.
    #[pyo3(name = "BaseScore")]
    fn base_score(
        &self,
        in_state: &Bound<'_, State>,
        word: &Bound<'_, PyAny>,
        out_state: &Bound<'_, State>,
    ) -> PyResult<f32> {
        let state = self.unwrapped(in_state);
        let (score, next) = with_text(word, |word| self.0.score_spelled(state, word))?;
        *out_state.borrow_mut() = self.wrapped(next);
        Ok(score)
    }

    fn explain_word(
        &self,
        in_state: &Bound<'_, State>,
        word: &Bound<'_, PyAny>,
        out_state: &Bound<'_, State>,
    ) -> PyResult<Explained> {
        let state = self.unwrapped(in_state);
        let (score, next) = with_text(word, |word| self.0.explain_spelled(state, word))?;
        *out_state.borrow_mut() = self.wrapped(next);
        Ok(explained(score))
    }
}

impl NgramModel {
    fn wrapped(&self, state: NgramState) -> State {
        State(Some(state).filter(|&state| state != self.0.no_context()))
    }

    fn unwrapped(&self, state: &Bound<'_, State>) -> NgramState {
        state.borrow().0.unwrap_or(self.0.no_context())
    }
}

/// KenLM's module takes bytes too.
#[inline]
fn with_text<T>(text: &Bound<'_, PyAny>, read: impl FnOnce(&str) -> T) -> PyResult<T> {
    match text.cast::<PyBytes>() {
        Ok(bytes) => Ok(read(&tolmach::core::composed(&String::from_utf8_lossy(bytes.as_bytes())))),
        Err(_) => Ok(read(&tolmach::core::composed(&sentence(text)?))),
    }
}
