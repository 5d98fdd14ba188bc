//! A linked corpus as sentences of operations.

use std::borrow::Cow;
use std::sync::Arc;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use tolmach_core::{Cancelled, LinkedBitext, Monitor, Text, Vocabulary};
use tolmach_io::reduce::{Shards, Step};

use super::sequence::{Operation, for_each_operation, kind_of};
use crate::{Error, LinkedText};

/// The sentences that an [`OperationSequence`](crate::OperationSequence)'s language model is to be
/// trained on.
///
/// An operation that occurs once is replaced by its kind, so that the model learns where unseen
/// operations occur.
///
/// # Errors
/// [`Cancelled`] if the monitor cancels.
pub fn operation_text(text: &LinkedText<'_>, monitor: &Monitor) -> Result<Text, Cancelled> {
    monitor.stage("Listing operations", text.len())?;
    let all = list(text, monitor)?;
    let mut counts = all.frequencies().into_iter();
    Ok(all.map_words(|operation| generalized(operation, counts.next().unwrap_or(0))))
}

/// The same for a corpus in shards. Its distinct operations are held in memory.
///
/// # Errors
/// [`Error::Io`] if the disk or the cluster fails; [`Error::Cancelled`] if the monitor cancels.
pub fn operation_shards(
    corpus: Shards<LinkedBitext>,
    monitor: &Monitor,
) -> Result<Shards<Text>, Error> {
    monitor.stage("Listing operations", 0)?;
    Ok(corpus.map(&ListOperations, monitor)?.map_words(generalized, monitor)?)
}

fn generalized(operation: &str, count: u64) -> Cow<'_, str> {
    if count == 1 { kind_of(operation) } else { operation }.into()
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ListOperations;

impl Step for ListOperations {
    type Input = LinkedBitext;
    type Output = Text;
    type Error = Error;

    fn run(&self, _: usize, shard: Arc<LinkedBitext>, monitor: &Monitor) -> Result<Text, Error> {
        Ok(list(&LinkedText::new(shard.bitext(), shard.links())?, monitor)?)
    }
}

fn list(text: &LinkedText<'_>, monitor: &Monitor) -> Result<Text, Cancelled> {
    let vocabularies = text.bitext.sides().map(Text::vocabulary);
    let (mut ids, mut spellings) = (HashMap::<Operation, _>::new(), Vocabulary::default());
    let (mut sequence, mut ends) = (Vec::new(), Vec::new());
    let (mut operations, mut spelling) = (Vec::new(), String::new());
    for &pair in &text.pairs {
        let sides = text.bitext.pair(pair).into();
        let taken = for_each_operation(sides, &text.links[pair], |one| operations.push(one));
        for operation in Operation::jump(0, taken.start).into_iter().chain(operations.drain(..)) {
            sequence.push(*ids.entry(operation).or_insert_with_key(|operation| {
                spelling.clear();
                operation.spell(vocabularies, &mut spelling);
                spellings.insert(&spelling)
            }));
        }
        ends.push(sequence.len());
        monitor.advance(1)?;
    }
    Ok(Text::from_ids(spellings, sequence, ends).expect("each operation has a spelling"))
}
