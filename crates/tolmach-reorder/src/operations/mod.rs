//! An operation sequence model, after Durrani, Schmid and Fraser (2011).
//!
//! A linked sentence pair is one sequence of operations that translate a word, drop a word or jump.
//! An n-gram model of those sees source words, target words and order together, across phrase
//! boundaries. Jumps here are by distance, where the paper counts gaps.

mod sequence;

use std::sync::Arc;
use std::{fmt, ops::Range};

use hashbrown::HashMap;
use tolmach_core::search::{Sequences, score_batch, score_sequence};
use tolmach_core::{
    Cancelled, Feature, LanguageModel, Monitor, PhrasePair, PhraseTable, Request, SearchFeature,
    SearchScorer, Step, Tally, Text, TranslationOption, WordId,
};

use crate::LinkedText;
use sequence::{Operation, WIDEST_JUMP, for_each_operation};

/// The sentences that a [`OperationSequence`]'s language model is to be trained on.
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
        match count {
            1 => spelling.push_str(operation.kind()),
            _ => operation.spell(vocabularies, &mut spelling),
        }
        spelling
    };
    let (spellings, mut text) = (Vec::from_iter(found.into_iter().map(spell)), Text::default());
    for sentence in ends.windows(2).map(|ends| &sequence[ends[0]..ends[1]]) {
        text.push(sentence.iter().map(|&number| &spellings[number as usize]));
    }
    Ok(text)
}

/// The log probability of a translation's operations, which follow from its phrases' links.
pub struct OperationSequence<Model> {
    model: Arc<Model>,
    table: Arc<dyn PhraseTable>,
    /// The model's id for each jump, from the widest backward one.
    jumps: Vec<WordId>,
}

impl<Model: LanguageModel> OperationSequence<Model> {
    /// The feature for the phrases of `table`, from a model of an [`operation_text`].
    pub fn new(model: Arc<Model>, table: Arc<dyn PhraseTable>) -> Self {
        let mut feature = Self { model, table, jumps: Vec::new() };
        let jumps = (-WIDEST_JUMP..=WIDEST_JUMP).map(Operation::Jump);
        feature.jumps = jumps.map(|jump| feature.id(&jump, &mut String::new())).collect();
        feature
    }

    fn id(&self, operation: &Operation, spelling: &mut String) -> WordId {
        spelling.clear();
        operation.spell([self.table.source_vocabulary(), self.table.target_vocabulary()], spelling);
        match self.model.word_id(spelling) {
            WordId::UNKNOWN => self.model.word_id(operation.kind()),
            known => known,
        }
    }

    /// Each pair's operations, and what it takes of its source phrase first and last.
    fn sequences<'a>(
        &self,
        pairs: impl ExactSizeIterator<Item = (&'a [WordId], &'a PhrasePair)>,
    ) -> (Sequences, Vec<Range<usize>>) {
        let (mut spelling, mut taken) = (String::new(), Vec::with_capacity(pairs.len()));
        let sequences = Sequences::new(pairs, |(source, pair), ids| {
            taken.push(for_each_operation([source, pair.target()], pair.links(), |operation| {
                ids.push(match operation {
                    Operation::Jump(distance) => self.jump(distance),
                    _ => self.id(&operation, &mut spelling),
                })
            }));
        });
        (sequences, taken)
    }

    #[inline]
    fn jump(&self, distance: isize) -> WordId {
        self.jumps[(distance + WIDEST_JUMP) as usize]
    }
}

impl<Model> fmt::Debug for OperationSequence<Model> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("OperationSequence").finish_non_exhaustive()
    }
}

impl<Model: LanguageModel> Feature for OperationSequence<Model> {
    fn name(&self) -> &str {
        "operation-sequence"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2]
    }
}

impl<Model: LanguageModel> SearchFeature for OperationSequence<Model> {
    fn estimate(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        self.estimate_all(source, std::slice::from_ref(pair), std::slice::from_mut(tally));
    }

    fn estimate_all(&self, source: &[WordId], pairs: &[PhrasePair], tallies: &mut [impl Tally]) {
        let (sequences, _) = self.sequences(pairs.iter().map(|pair| (source, pair)));
        let mut states = vec![self.model.no_context(); pairs.len()];
        score_batch(&*self.model, &mut states, |index| sequences.get(index), tallies);
    }

    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let vocabulary = self.table.source_vocabulary();
        let source =
            Vec::from_iter(request.tokens.iter().map(|token| vocabulary.id_or_unknown(token)));
        let pairs = options.iter().map(|option| (&source[option.span.range()], option.pair));
        let (sequences, taken) = self.sequences(pairs);
        Scorer { feature: self, sequences, taken, histories: Vec::new() }
    }
}

struct Scorer<'a, Model: LanguageModel> {
    feature: &'a OperationSequence<Model>,
    /// These two are by option.
    sequences: Sequences,
    taken: Vec<Range<usize>>,
    histories: Vec<Model::State>,
}

impl<Model: LanguageModel> Scorer<'_, Model> {
    /// Scores any jump to the step's first source word, and moves to the end of its last.
    #[inline]
    fn approach(
        &self,
        (history, position): (Model::State, u32),
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> (Model::State, u32) {
        let (span, taken) = (step.option.span, &self.taken[step.index]);
        if span.is_empty() {
            return (history, position);
        }
        let jump = match Operation::jump(position as usize, span.start() + taken.start) {
            Some(Operation::Jump(distance)) => Some(self.feature.jump(distance)),
            _ => None,
        };
        (
            score_sequence(&*self.feature.model, history, jump, tally),
            (span.start() + taken.end) as u32,
        )
    }
}

impl<Model: LanguageModel> SearchScorer for Scorer<'_, Model> {
    /// The operations so far, and the source position.
    type State = (Model::State, u32);

    fn start(&self) -> Self::State {
        (self.feature.model.sentence_start(), 0)
    }

    fn extend(
        &mut self,
        from: Self::State,
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> Self::State {
        let (history, position) = self.approach(from, step, tally);
        let operations = self.sequences.get(step.index).iter().copied();
        (score_sequence(&*self.feature.model, history, operations, tally), position)
    }

    #[inline]
    fn extend_all(
        &mut self,
        states: &mut [Self::State],
        steps: &[Step<'_>],
        tallies: &mut [impl Tally],
    ) {
        self.histories.clear();
        for ((state, step), tally) in states.iter_mut().zip(steps).zip(&mut *tallies) {
            *state = self.approach(*state, step, tally);
            self.histories.push(state.0);
        }
        let operations = |index: usize| self.sequences.get(steps[index].index);
        score_batch(&*self.feature.model, &mut self.histories, operations, tallies);
        states.iter_mut().zip(&self.histories).for_each(|(state, &history)| state.0 = history);
    }

    fn finish(&mut self, (history, _): Self::State, tally: &mut impl Tally) {
        tally.add(0, self.feature.model.score_end(history));
    }
}
