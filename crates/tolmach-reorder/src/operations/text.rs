//! A linked corpus as sentences of operations.

use hashbrown::HashMap;
use tolmach_core::{Cancelled, Monitor, Text};

use super::sequence::{Operation, for_each_operation};
use crate::LinkedText;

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
    let vocabularies = [text.bitext.source(), text.bitext.target()].map(Text::vocabulary);
    let (mut numbers, mut found) = (HashMap::<Operation, u32>::new(), Vec::new());
    let (mut sequence, mut ends) = (Vec::<u32>::new(), vec![0]);
    let mut operations = Vec::new();
    for &pair in &text.pairs {
        let sides = text.bitext.pair(pair).into();
        let taken = for_each_operation(sides, &text.links[pair], |one| operations.push(one));
        for operation in Operation::jump(0, taken.start).into_iter().chain(operations.drain(..)) {
            let number = *numbers.entry(operation).or_insert_with_key(|operation| {
                found.push((operation.clone(), 0_u64));
                found.len() as u32 - 1
            });
            found[number as usize].1 += 1;
            sequence.push(number);
        }
        ends.push(sequence.len());
        monitor.advance(1)?;
    }
    drop(numbers);
    let spell = |(operation, count): (Operation, u64)| {
        let mut spelling = String::new();
        if count == 1 { operation.as_rare() } else { operation }.spell(vocabularies, &mut spelling);
        spelling
    };
    let (spellings, mut text) = (Vec::from_iter(found.into_iter().map(spell)), Text::default());
    for sentence in ends.windows(2).map(|ends| &sequence[ends[0]..ends[1]]) {
        text.push(sentence.iter().map(|&number| &spellings[number as usize]));
    }
    Ok(text)
}
