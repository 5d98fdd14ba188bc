//! An operation sequence model, after Durrani, Schmid and Fraser (2011).
//!
//! A linked sentence pair is one sequence of operations that translate a word, drop a word or jump.
//! An n-gram model of those sees source words, target words and order together, across phrase
//! boundaries. Jumps here are by distance, where the paper counts gaps.

mod ids;
mod sequence;
mod text;

use std::sync::Arc;
use std::{fmt, ops::Range};

use tolmach_core::search::{CachedModel, Sequences, score_batch, score_sequence};
use tolmach_core::{
    Feature, LanguageModel, PhrasePair, PhraseTable, Request, SearchFeature, SearchScorer, Span,
    Step, Tally, TranslationOption, WordId,
};

pub use ids::OperationIds;
use sequence::{Operation, WIDEST_JUMP, for_each_operation};
pub(crate) use text::ListOperations;
pub use text::{operation_shards, operation_text};

/// The log probability of a translation's operations, which follow from its phrases' links.
pub struct OperationSequence<Model> {
    model: Arc<Model>,
    table: Arc<dyn PhraseTable>,
    /// Without these, each operation is spelled, and found among the model's words.
    ids: Option<OperationIds>,
    /// The model's id for each jump, from the widest backward one.
    jumps: Vec<WordId>,
}

impl<Model: LanguageModel> OperationSequence<Model> {
    /// The feature for the phrases of `table`, from a model of an [`operation_text`].
    pub fn new(model: Arc<Model>, table: Arc<dyn PhraseTable>) -> Self {
        Self::build(model, table, None)
    }

    /// The same, but faster, and with no need for the model's words. `ids` must be for `table`.
    pub fn with_ids(model: Arc<Model>, table: Arc<dyn PhraseTable>, ids: OperationIds) -> Self {
        Self::build(model, table, Some(ids))
    }

    fn build(model: Arc<Model>, table: Arc<dyn PhraseTable>, ids: Option<OperationIds>) -> Self {
        let mut feature = Self { model, table, ids, jumps: Vec::new() };
        let jumps = (-WIDEST_JUMP..=WIDEST_JUMP).map(Operation::Jump);
        feature.jumps = jumps.map(|jump| feature.id(&jump, &mut String::new())).collect();
        feature
    }

    fn id(&self, operation: &Operation, spelling: &mut String) -> WordId {
        let mut find = |operation: &Operation| {
            if let Some(ids) = &self.ids {
                return ids.get(operation);
            }
            spelling.clear();
            let vocabularies = [self.table.source_vocabulary(), self.table.target_vocabulary()];
            operation.spell(vocabularies, spelling);
            self.model.word_id(spelling)
        };
        match find(operation) {
            WordId::UNKNOWN => find(&operation.as_rare()),
            known => known,
        }
    }

    /// Appends the ids of a pair's operations. Gives what it takes of its source first and last.
    fn push_operations(
        &self,
        source: &[WordId],
        pair: &PhrasePair,
        ids: &mut Vec<WordId>,
    ) -> Range<usize> {
        let mut spelling = String::new();
        for_each_operation([source, pair.target()], pair.links(), |operation| {
            ids.push(match operation {
                Operation::Jump(distance) => self.jump(distance),
                _ => self.id(&operation, &mut spelling),
            });
        })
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
        let sequences =
            Sequences::new(pairs.iter(), |pair, ids| _ = self.push_operations(source, pair, ids));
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
        Scorer {
            feature: self,
            model: CachedModel::new(&*self.model, 2 * options.len()),
            source,
            listed: vec![None; options.len()],
            operations: Vec::new(),
            histories: Vec::new(),
        }
    }
}

struct Scorer<'a, Model: LanguageModel> {
    feature: &'a OperationSequence<Model>,
    model: CachedModel<'a, Model>,
    source: Vec<WordId>,
    /// By option, once it has been tried. Most never are.
    listed: Vec<Option<Listed>>,
    operations: Vec<WordId>,
    histories: Vec<Model::State>,
}

#[derive(Clone, Copy, Default)]
struct Listed {
    /// Where an option's operations lie among all.
    operations: Span,
    /// The first source position that it takes, and the one after its last.
    first: u32,
    end: u32,
}

impl<Model: LanguageModel> Scorer<'_, Model> {
    /// Scores any jump to the step's first source word, and moves to the end of its last.
    #[inline]
    fn approach(
        &mut self,
        (mut history, position): (Model::State, u32),
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> (Model::State, u32) {
        let TranslationOption { span, pair, .. } = step.option;
        let listed = *self.listed[step.index].get_or_insert_with(|| {
            let (start, source) = (self.operations.len(), &self.source[span.range()]);
            let taken = self.feature.push_operations(source, pair, &mut self.operations);
            let [first, end] = [taken.start, taken.end].map(|at| (span.start() + at) as u32);
            Listed { operations: Span::new(start, self.operations.len()), first, end }
        });
        if span.is_empty() {
            return (history, position);
        }
        let jump = Operation::jump(position as usize, listed.first as usize);
        if let Some(Operation::Jump(distance)) = jump {
            let score;
            (score, history) = self.model.score(history, self.feature.jump(distance));
            tally.add(0, score);
        }
        (history, listed.end)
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
        let operations = self.operations
            [self.listed[step.index].unwrap_or_default().operations.range()]
        .iter()
        .copied();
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
        let operations = |index: usize| {
            &self.operations[self.listed[steps[index].index].unwrap_or_default().operations.range()]
        };
        self.model.score_batch(&mut self.histories, operations, tallies);
        states.iter_mut().zip(&self.histories).for_each(|(state, &history)| state.0 = history);
    }

    fn finish(&mut self, (history, _): Self::State, tally: &mut impl Tally) {
        tally.add(0, self.feature.model.score_end(history));
    }
}
