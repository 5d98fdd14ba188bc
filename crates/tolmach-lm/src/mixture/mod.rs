//! Linear interpolation of two models.

mod merge;

use std::f32::consts::LN_10;

use tolmach_core::{LanguageModel, Text, Vocabulary, WordId};

use crate::ngrams::{END, LOG_IMPOSSIBLE, MARKERS, START, Symbol, UNKNOWN, symbol};
use crate::{Error, NgramModel, NgramState};

/// Halving the interval this often finds the best weight to within a millionth.
const BISECTIONS: usize = 20;

/// The weighted mean of two models' probabilities.
///
/// It knows the words of both. A word that only one knows has probability 0 in the other, so the
/// probabilities still sum to 1.
///
/// ```
/// use tolmach_core::{Monitor, Text};
/// use tolmach_lm::{Mixture, NgramModel, NgramSettings};
///
/// let train = |lines| {
///     NgramModel::train(&Text::from_tokenized(lines), &NgramSettings::of_order(2), &Monitor::default())
/// };
/// let models = [train(["the cat sat", "a cat ran"])?, train(["shares fell", "the bank rose"])?];
/// let mixture = Mixture::fit(models, &Text::from_tokenized(["the cat ran", "a cat fell"]))?;
/// assert!(mixture.weight() > 0.5);
/// let one_model = mixture.merged()?;
/// # Ok::<(), tolmach_lm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mixture {
    models: [NgramModel; 2],
    weight: f64,
    vocabulary: Vocabulary,
    /// For each of its symbols, each model's own, if it has one.
    symbols: Vec<[Option<Symbol>; 2]>,
}

impl Mixture {
    /// The first model gets `weight`, and the second the rest.
    ///
    /// # Errors
    /// [`Error::Settings`] if the weight is not from 0 to 1.
    pub fn new(models: [NgramModel; 2], weight: f64) -> Result<Self, Error> {
        if !(0.0..=1.0).contains(&weight) {
            return Err(Error::Settings("the weight must be from 0 to 1".to_owned()));
        }
        let mut vocabulary = Vocabulary::default();
        for word in models.iter().flat_map(|model| model.vocabulary().words()) {
            vocabulary.insert(word);
        }
        let own = |word| models.each_ref().map(|model| model.vocabulary().id(word).map(symbol));
        let markers = (0..MARKERS).map(|marker| [Some(marker); 2]);
        let symbols = markers.chain(vocabulary.words().map(own)).collect();
        Ok(Self { models, weight, vocabulary, symbols })
    }

    /// With the weight that makes `text` likeliest. Words that neither model knows do not count.
    ///
    /// # Errors
    /// [`Error::NoText`] if the text has no words.
    pub fn fit(models: [NgramModel; 2], text: &Text) -> Result<Self, Error> {
        if text.words().is_empty() {
            return Err(Error::NoText);
        }
        let (mixture, mut tokens) = (Self::new(models, 0.5)?, Vec::new());
        for sentence in (0..text.len()).map(|line| text.tokens(line)).filter(|own| !own.is_empty())
        {
            let mut states = mixture.sentence_start();
            for symbol in sentence.iter().map(|word| symbol(mixture.word_id(word))).chain([END]) {
                let both = mixture.step_both(&mut states, symbol);
                tokens.extend((symbol != UNKNOWN).then_some(both));
            }
        }
        // The log likelihood is concave in the weight, so its slope shows the way to the best.
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..BISECTIONS {
            let weight = (low + high) / 2.0;
            let slope =
                |&[first, second]: &[f64; 2]| (first - second) / mean(weight, [first, second]);
            *(if tokens.iter().map(slope).sum::<f64>() > 0.0 { &mut low } else { &mut high }) =
                weight;
        }
        Ok(Self { weight: (low + high) / 2.0, ..mixture })
    }

    /// The weight of the first model.
    #[must_use]
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Each model's probability of `symbol`. The states move on past it.
    fn step_both(&self, states: &mut [NgramState; 2], symbol: Symbol) -> [f64; 2] {
        let own = self.symbols.get(symbol as usize).unwrap_or(&self.symbols[UNKNOWN as usize]);
        [0, 1].map(|model| {
            let log10;
            (log10, states[model]) =
                self.models[model].storage.step(states[model], own[model].unwrap_or(UNKNOWN));
            own[model].map_or(0.0, |_| 10_f64.powf(log10.max(LOG_IMPOSSIBLE).into()))
        })
    }

    /// The base-10 log probability of `symbol`, and the states after it.
    fn step(&self, mut states: [NgramState; 2], symbol: Symbol) -> (f32, [NgramState; 2]) {
        let probability = mean(self.weight, self.step_both(&mut states, symbol));
        ((probability.log10() as f32).max(LOG_IMPOSSIBLE), states)
    }
}

fn mean(weight: f64, [first, second]: [f64; 2]) -> f64 {
    weight * first + (1.0 - weight) * second
}

impl LanguageModel for Mixture {
    type State = [NgramState; 2];

    fn word_id(&self, word: &str) -> WordId {
        self.vocabulary.id_or_unknown(word)
    }

    fn sentence_start(&self) -> Self::State {
        self.step(self.no_context(), START).1
    }

    fn no_context(&self) -> Self::State {
        [NgramState::ROOT; 2]
    }

    fn score(&self, state: Self::State, word: WordId) -> (f32, Self::State) {
        let (log10, next) = self.step(state, symbol(word));
        (log10 * LN_10, next)
    }

    fn score_end(&self, state: Self::State) -> f32 {
        self.step(state, END).0 * LN_10
    }
}
