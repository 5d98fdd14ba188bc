//! The stack decoder's search for one sentence, for showing to a person.

use std::sync::Arc;

use serde::Serialize;
use tolmach_decode::{StackDecoder, StackSnapshot};
use tolmach_document::Message;

use super::Translator;
use super::query::Query;
use crate::{DecoderKind, Error};

/// How the stack decoder searched for a sentence's translation.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stacks {
    /// The model's words for the sentence, which the hypotheses' positions refer to.
    pub source: Vec<String>,
    /// A stack for each number of those, from 1.
    pub stacks: Vec<StackSnapshot>,
}

impl Translator {
    /// The `most` promising hypotheses of each stack, as [`StackDecoder::stacks`] gives them.
    ///
    /// The text is searched as one sentence, with no exact match, casing or repair of placeholders.
    ///
    /// # Errors
    /// As for [`answer`](Self::answer), or if it has another decoder.
    pub fn stacks(&self, sentence: &str, most: usize) -> Result<Stacks, Error> {
        if self.decoder_kind() != DecoderKind::Stack {
            let what = "show its stacks";
            return Err(Error::DecoderCannot { decoder: self.decoder_kind(), what });
        }
        let (table, features) = (Arc::clone(self.components().table()), self.features().clone());
        let decoder = StackDecoder::new(table, features, self.weights(), self.search_settings())?;
        let stacks = self.with_task(&Message::from(sentence), &Query::new(sentence), |task| {
            let stacks = decoder.stacks(task.request, most);
            Ok(Stacks { source: task.sentence.words.clone(), stacks })
        })?;
        self.decoder.check().map(|()| stacks)
    }
}
