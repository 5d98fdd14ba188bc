//! The joint model as a search feature.

use std::cell::OnceCell;
use std::fmt;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use tolmach_core::{
    Feature, Request, SearchFeature, SearchScorer, Step, Tally, TranslationOption, Vocabulary,
    WordId,
};

use crate::JointModel;
use crate::affiliation::{JUMPS, affiliated, jump_class, unlinked};
use crate::model::{Hidden, WordVectors};
use crate::settings::LONGEST_HISTORY;
use crate::words::{SYMBOLS, Symbol, Word};

/// The indices of the feature's values.
const JOINT: usize = 0;
const SOURCE_ONLY: usize = 1;
const UNLINKED: usize = 2;
const INBOUND: usize = 3;
const OUTBOUND: usize = 4;

/// For estimates: the share of a word's cost that is left once the history is known, and the usual
/// log probabilities of a word with no link and of a jump.
const HISTORY_GAIN: f32 = 0.6;
const USUAL_INSERTION: f32 = -2.0;
const USUAL_INBOUND: f32 = -0.2;
const USUAL_OUTBOUND: f32 = -0.6;

/// A [`JointModel`] over a phrase table's target words. Its five values are log probabilities: of
/// the target words, of the linked ones given the source alone, of the source words that have no
/// link, and of each jump given where it goes and given where it comes from.
pub struct JointFeature {
    name: String,
    model: Arc<JointModel>,
    vocabulary: Vocabulary,
    /// For each symbol, and then each word of the vocabulary, once it has been needed.
    vectors: Vec<OnceLock<WordVectors>>,
}

impl JointFeature {
    /// The feature called `name`, for phrase pairs whose target words are ids in `vocabulary`.
    #[must_use]
    pub fn new(name: &str, model: Arc<JointModel>, vocabulary: &Vocabulary) -> Self {
        let vectors = (0..SYMBOLS + vocabulary.len()).map(|_| OnceLock::new()).collect();
        Self { name: name.to_owned(), model, vocabulary: vocabulary.clone(), vectors }
    }

    #[inline]
    fn vectors(&self, index: usize) -> &WordVectors {
        self.vectors[index].get_or_init(|| {
            let spelled = |id| self.vocabulary.word(WordId(id as u32)).unwrap_or_default();
            self.model.vectors(match index.checked_sub(SYMBOLS) {
                Some(id) => self.model.parts[1].word(spelled(id)),
                None => Word::of_symbol(index),
            })
        })
    }
}

impl fmt::Debug for JointFeature {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("JointFeature").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Feature for JointFeature {
    fn name(&self) -> &str {
        &self.name
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.35, 0.25, 0.3, 0.15, 0.15]
    }
}

impl SearchFeature for JointFeature {
    /// What the source alone says stands in for the score with the history.
    fn estimate_in_sentence(
        &self,
        request: &Request<'_>,
        options: &[TranslationOption<'_>],
        tallies: &mut [impl Tally],
    ) {
        let sentence = Sentence::new(self, request, options);
        for (&option, tally) in options.iter().zip(tallies) {
            let Prepared { words, source_only, unlinked } = sentence.prepare(option);
            let inserted = words.iter().filter(|(_, position)| position.is_none()).count();
            tally.add(JOINT, HISTORY_GAIN * source_only + USUAL_INSERTION * inserted as f32);
            tally.add(SOURCE_ONLY, source_only);
            tally.add(UNLINKED, unlinked);
            tally.add(INBOUND, USUAL_INBOUND * words.len() as f32);
            tally.add(OUTBOUND, USUAL_OUTBOUND * words.len() as f32);
        }
    }

    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer { hidden: Hidden::new(&self.model), sentence: Sentence::new(self, request, options) }
    }
}

/// What the feature knows of one sentence. Positions count from before its first word.
struct Sentence<'a> {
    feature: &'a JointFeature,
    options: &'a [TranslationOption<'a>],
    /// By position: the source's share of the hidden layer, and the units if the history is hidden.
    sums: Vec<f32>,
    without_history: Vec<f32>,
    outbound: Vec<[f32; JUMPS]>,
    /// The words outside the vocabulary, which are numbered after it.
    new_numbers: HashMap<&'a str, usize>,
    new_words: Vec<WordVectors>,
    prepared: Vec<OnceCell<Prepared>>,
}

/// What an option adds wherever it is used.
struct Prepared {
    /// Each target word's number, and its position if it has a link.
    words: Box<[(u32, Option<u32>)]>,
    source_only: f32,
    unlinked: f32,
}

impl<'a> Sentence<'a> {
    fn new(
        feature: &'a JointFeature,
        request: &Request<'_>,
        options: &'a [TranslationOption<'a>],
    ) -> Self {
        let (model, symbol) = (&*feature.model, |symbol: Symbol| feature.vectors(symbol.index()));
        let (sums, mut hidden) = (model.source_sums(request.tokens), Hidden::new(model));
        let (mut without_history, mut outbound) = (Vec::new(), Vec::new());
        for sums in sums.chunks(model.width()) {
            let nothing = std::iter::repeat_n(symbol(Symbol::Nothing), model.settings.history);
            let units = hidden.compute(sums, nothing);
            outbound
                .push(std::array::from_fn(|class| symbol(Symbol::Outbound(class)).score(units)));
            without_history.extend(units);
        }
        let (mut new_numbers, mut new_words) = (HashMap::new(), Vec::new());
        for token in options.iter().flat_map(|option| option.pair.unknown_tokens()) {
            new_numbers.entry(token).or_insert_with(|| {
                new_words.push(model.vectors(model.parts[1].word(token)));
                feature.vectors.len() + new_words.len() - 1
            });
        }
        let prepared = options.iter().map(|_| OnceCell::new()).collect();
        Self { feature, options, sums, without_history, outbound, new_numbers, new_words, prepared }
    }

    #[inline]
    fn vectors(&self, number: usize) -> &WordVectors {
        match number.checked_sub(self.feature.vectors.len()) {
            Some(index) => &self.new_words[index],
            None => self.feature.vectors(number),
        }
    }

    fn end(&self) -> usize {
        self.outbound.len() - 1
    }

    #[inline]
    fn prepared(&self, option: usize) -> &Prepared {
        self.prepared[option].get_or_init(|| self.prepare(self.options[option]))
    }

    fn prepare(&self, TranslationOption { span, pair, .. }: TranslationOption<'_>) -> Prepared {
        let position = |source: usize| (span.start() + source + 1).min(self.end());
        let width = self.feature.model.width();
        let score = |number: usize, position: usize| {
            self.vectors(number).score(&self.without_history[position * width..][..width])
        };
        let (mut spellings, mut source_only) = (pair.unknown_tokens(), 0.0);
        let word = |(target, id): (usize, &WordId)| {
            let number = match id.index() < self.feature.vocabulary.len() {
                true => SYMBOLS + id.index(),
                false => {
                    spellings.next().map_or(Symbol::Nothing.index(), |own| self.new_numbers[own])
                }
            };
            let position = affiliated(pair.links(), target).map(position);
            source_only += position.map_or(0.0, |position| score(number, position));
            (number as u32, position.map(|position| position as u32))
        };
        let words = pair.target().iter().enumerate().map(word).collect();
        let left_out = unlinked(pair.links(), span.len()).map(position);
        let unlinked = left_out.map(|position| score(Symbol::Nothing.index(), position)).sum();
        Prepared { words, source_only, unlinked }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The words' numbers, the latest first. Those that the model does not see stay at the start's.
    history: [u32; LONGEST_HISTORY],
    position: u32,
}

struct Scorer<'a> {
    sentence: Sentence<'a>,
    hidden: Hidden,
}

impl Scorer<'_> {
    #[inline]
    fn append(&mut self, state: &mut State, word: u32, position: u32, tally: &mut impl Tally) {
        let (sentence, from, to) = (&self.sentence, state.position as usize, position as usize);
        let (model, jump) = (&sentence.feature.model, jump_class(from, to));
        let history = &mut state.history[..model.settings.history];
        let before = history.iter().map(|&number| sentence.vectors(number as usize));
        let units = self.hidden.compute(&sentence.sums[to * model.width()..], before);
        tally.add(JOINT, sentence.vectors(word as usize).score(units));
        tally.add(INBOUND, sentence.vectors(Symbol::Inbound(jump).index()).score(units));
        tally.add(OUTBOUND, sentence.outbound[from][jump]);
        history.copy_within(..history.len() - 1, 1);
        (history[0], state.position) = (word, position);
    }
}

impl SearchScorer for Scorer<'_> {
    type State = State;

    fn start(&self) -> State {
        State { history: [Symbol::Start.index() as u32; LONGEST_HISTORY], position: 0 }
    }

    fn extend(&mut self, mut state: State, step: &Step<'_>, tally: &mut impl Tally) -> State {
        let &Prepared { source_only, unlinked, .. } = self.sentence.prepared(step.index);
        tally.add(SOURCE_ONLY, source_only);
        tally.add(UNLINKED, unlinked);
        for index in 0..step.option.pair.target().len() {
            let (word, position) = self.sentence.prepared(step.index).words[index];
            let position = position.unwrap_or(state.position);
            self.append(&mut state, word, position, tally);
        }
        state
    }

    fn anticipate(&self, state: State, step: &Step<'_>, tally: &mut impl Tally) {
        let from = state.position as usize;
        if let Some(first) = step.option.pair.links().iter().min_by_key(|link| link.target()) {
            let to = step.option.span.start() + first.source() + 1;
            let surprise = self.sentence.outbound[from][jump_class(from, to)] - USUAL_OUTBOUND;
            tally.add(OUTBOUND, surprise);
        }
    }

    fn finish(&mut self, mut state: State, tally: &mut impl Tally) {
        self.append(&mut state, Symbol::End.index() as u32, self.sentence.end() as u32, tally);
    }
}
