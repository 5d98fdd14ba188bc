//! A language model that goes on learning after it has been trained.
//!
//! The trained model is mixed with a Kneser-Ney model of all learned sentences, and the result with
//! one of the latest few. Each of those backs off to the model before it.

mod counts;
mod mixing;

use std::fmt;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use tolmach_core::{LanguageModel, WordId};
use twox_hash::XxHash3_64;

use counts::{Counts, Estimate, ROOT, START};
pub use mixing::Fit;
use mixing::{LENGTHS, MixtureWeights, TIERS};

/// The id of a word that the trained model lacks is its hash with this bit set, and so never changes.
const NEW_WORD: u32 = 1 << 31;
const END: WordId = WordId(NEW_WORD - 1);

/// The latest sentences that have counts of their own, and those that the weights are fitted to.
const RECENT: usize = 30;
const FITTED: usize = 100;

/// The most queries that the trained model is given at once.
const BATCH: usize = 64;

/// A trained model, and the sentences that it has learned since. Threads can learn and score with
/// one at the same time.
///
/// ```
/// use tolmach_core::{LanguageModel, Monitor, Text};
/// use tolmach_lm::{AdaptiveModel, NgramModel, NgramSettings};
///
/// let text = Text::from_tokenized(["the cat sat", "the dog sat"]);
/// let trained = NgramModel::train(&text, &NgramSettings::of_order(3), &Monitor::default())?;
/// let (model, new) = (AdaptiveModel::new(trained.into(), 3), ["the", "fox", "ran"]);
/// let before = model.score_sentence(&new);
/// let learned = model.learn(&new, model.fit(&new));
/// assert!(model.score_sentence(&new) > before);
/// model.forget(learned);
/// assert_eq!(model.score_sentence(&new), before);
/// # Ok::<(), tolmach_lm::Error>(())
/// ```
pub struct AdaptiveModel<Trained> {
    trained: Arc<Trained>,
    learned: RwLock<Learned>,
}

/// A sentence that an [`AdaptiveModel`] has learned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SentenceId(u64);

/// The trained model's state, and the contexts in what has been learned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AdaptiveState<State> {
    trained: State,
    contexts: [u32; TIERS],
}

struct Learned {
    /// From the oldest.
    sentences: Vec<Sentence>,
    next_id: u64,
    tiers: [Counts; TIERS],
    weights: MixtureWeights,
}

struct Sentence {
    id: SentenceId,
    /// With its end.
    words: Box<[WordId]>,
    fit: Fit,
}

impl<Trained: LanguageModel> AdaptiveModel<Trained> {
    /// It learns n-grams of up to `order` words, which is taken to be from 2 to 8.
    pub fn new(trained: Arc<Trained>, order: usize) -> Self {
        let (tiers, weights) = ([order; TIERS].map(Counts::new), Fit::weights([].iter()));
        Self {
            trained,
            learned: Learned { sentences: Vec::new(), next_id: 0, tiers, weights }.into(),
        }
    }

    /// The model that it started from.
    pub fn trained(&self) -> &Arc<Trained> {
        &self.trained
    }

    /// Whether it has no learned sentences, and so scores as the trained model does.
    pub fn is_empty(&self) -> bool {
        self.read().sentences.is_empty()
    }

    /// How well it now predicts a sentence.
    pub fn fit(&self, tokens: &[&str]) -> Fit {
        let (words, mut fit) = (self.words(tokens), Fit::default());
        let (learned, mut state) = (self.read(), self.sentence_start());
        for &word in words.iter().filter(|_| !learned.sentences.is_empty()) {
            let score;
            (score, state.trained) = match word {
                END => (self.trained.score_end(state.trained), state.trained),
                _ => self.trained.score(state.trained, trained_id(word)),
            };
            learned.mix(score, &mut state.contexts, word, |tier, length, part, whole| {
                fit.add(tier, length, part / whole);
            });
        }
        fit
    }

    /// Learns a sentence, whose [`fit`](Self::fit) changes the weights of the mixture. The same
    /// sentences and fits in the same order give the same model.
    pub fn learn(&self, tokens: &[&str], fit: Fit) -> SentenceId {
        let words = self.words(tokens);
        let Learned { sentences, next_id, tiers, weights } = &mut *self.write();
        tiers.iter_mut().for_each(|counts| counts.add(&words));
        if let Some(older) = sentences.len().checked_sub(RECENT) {
            tiers[1].remove(&sentences[older].words);
        }
        let id = SentenceId(std::mem::replace(next_id, *next_id + 1));
        sentences.push(Sentence { id, words, fit });
        *weights = weights_after(sentences);
        id
    }

    /// Forgets a sentence, if it still has it.
    pub fn forget(&self, id: SentenceId) {
        let Learned { sentences, tiers, weights, .. } = &mut *self.write();
        let Ok(index) = sentences.binary_search_by_key(&id, |sentence| sentence.id) else { return };
        let Sentence { words, .. } = sentences.remove(index);
        tiers[0].remove(&words);
        if index + RECENT > sentences.len() {
            tiers[1].remove(&words);
            if let Some(older) = sentences.len().checked_sub(RECENT) {
                tiers[1].add(&sentences[older].words);
            }
        }
        *weights = weights_after(sentences);
    }

    fn words(&self, tokens: &[&str]) -> Box<[WordId]> {
        tokens.iter().map(|token| self.word_id(token)).chain([END]).collect()
    }

    fn read(&self) -> RwLockReadGuard<'_, Learned> {
        self.learned.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Learned> {
        self.learned.write().unwrap_or_else(PoisonError::into_inner)
    }
}

fn weights_after(sentences: &[Sentence]) -> MixtureWeights {
    Fit::weights(sentences.iter().rev().take(FITTED).map(|sentence| &sentence.fit))
}

#[inline]
fn trained_id(word: WordId) -> WordId {
    if word.0 & NEW_WORD == 0 { word } else { WordId::UNKNOWN }
}

impl Learned {
    /// The score of `word`, given the trained model's. It moves the contexts on. `observe` gets each
    /// tier, the length of its context, its part of the probability so far, and all of that.
    #[inline]
    fn mix(
        &self,
        score: f32,
        contexts: &mut [u32; TIERS],
        word: WordId,
        mut observe: impl FnMut(usize, usize, f32, f32),
    ) -> f32 {
        if self.sentences.is_empty() {
            return score;
        }
        let mut mixed = score.exp().max(f32::MIN_POSITIVE);
        for (tier, (counts, context)) in self.tiers.iter().zip(contexts).enumerate() {
            let length = counts.length(*context).min(LENGTHS - 1);
            let Estimate { probability, leftover, next_context } = counts.estimate(*context, word);
            let weight = self.weights[tier][length];
            let part = weight * (probability + leftover * mixed);
            (mixed, *context) = (part + (1.0 - weight) * mixed, next_context);
            observe(tier, length, part, mixed);
        }
        mixed.ln()
    }
}

impl<Trained: LanguageModel> LanguageModel for AdaptiveModel<Trained> {
    type State = AdaptiveState<Trained::State>;

    fn word_id(&self, word: &str) -> WordId {
        match self.trained.word_id(word) {
            WordId::UNKNOWN => WordId(XxHash3_64::oneshot(word.as_bytes()) as u32 >> 2 | NEW_WORD),
            known => known,
        }
    }

    fn sentence_start(&self) -> Self::State {
        AdaptiveState { trained: self.trained.sentence_start(), contexts: [START; TIERS] }
    }

    fn no_context(&self) -> Self::State {
        AdaptiveState { trained: self.trained.no_context(), contexts: [ROOT; TIERS] }
    }

    #[inline]
    fn score(&self, state: Self::State, word: WordId) -> (f32, Self::State) {
        let (score, trained) = self.trained.score(state.trained, trained_id(word));
        let mut next = AdaptiveState { trained, ..state };
        (self.read().mix(score, &mut next.contexts, word, |_, _, _, _| {}), next)
    }

    #[inline]
    fn score_all(&self, states: &mut [Self::State], words: &[WordId], scores: &mut [f32]) {
        let batches =
            states.chunks_mut(BATCH).zip(words.chunks(BATCH)).zip(scores.chunks_mut(BATCH));
        for ((states, words), scores) in batches {
            let (mut trained, mut ids) = ([states[0].trained; BATCH], [WordId::UNKNOWN; BATCH]);
            for (at, (state, &word)) in states.iter().zip(words).enumerate() {
                (trained[at], ids[at]) = (state.trained, trained_id(word));
            }
            self.trained.score_all(&mut trained[..states.len()], &ids[..states.len()], scores);
            let learned = self.read();
            for (at, (state, score)) in states.iter_mut().zip(scores).enumerate() {
                state.trained = trained[at];
                *score = learned.mix(*score, &mut state.contexts, words[at], |_, _, _, _| {});
            }
        }
    }

    fn score_end(&self, mut state: Self::State) -> f32 {
        let score = self.trained.score_end(state.trained);
        self.read().mix(score, &mut state.contexts, END, |_, _, _, _| {})
    }
}

impl<Trained> fmt::Debug for AdaptiveModel<Trained> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("AdaptiveModel").finish_non_exhaustive()
    }
}
