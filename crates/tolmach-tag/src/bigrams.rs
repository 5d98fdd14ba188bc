//! The bigrams that classes are induced from.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{CountMatrix, Monitor, Text, Vocabulary};
use tolmach_io::reduce::{Step, Steps};

use crate::Error;

/// Adds the steps of this crate.
pub fn add_steps(steps: &mut Steps) {
    steps.add_reduce::<CountBigrams<'_>>();
}

/// The sentence boundary is one more word, after the last of `vocabulary`.
pub(crate) fn count_bigrams(text: &Text, vocabulary: &Vocabulary) -> CountMatrix {
    let (ids, edge) = (&vocabulary.ids_of(text.vocabulary()), [vocabulary.len() as u32]);
    CountMatrix::of(text.sentences().filter(|sentence| !sentence.is_empty()).flat_map(|sentence| {
        let words = sentence.iter().map(|word| ids[word.index()].0);
        edge.into_iter().chain(words.clone()).zip(words.chain(edge))
    }))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct CountBigrams<'a>(pub(crate) Cow<'a, Vocabulary>);

impl Step for CountBigrams<'_> {
    type Input = Text;
    type Output = CountMatrix;
    type Error = Error;

    fn run(&self, _: usize, text: Arc<Text>, monitor: &Monitor) -> Result<CountMatrix, Error> {
        monitor.check()?;
        Ok(count_bigrams(&text, &self.0))
    }
}
