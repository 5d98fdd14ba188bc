//! The greedy decoder of Germann, Jahr, Knight, Marcu and Yamada (2001).

mod moves;

use tolmach_core::search::{each_piece, in_pieces};
use tolmach_core::{Decoder, LanguageModel, Request, Translation, Tunable, Weights};

use super::NoisyChannel;
use super::sentence::{Context, END, NULL, Positions, Sentence, Slot};
use crate::climb::{Chain, Climber};
use crate::{Error, GreedyStep, SearchSettings};

/// Starts from the word-for-word gloss, tries every operation, takes the best, and stops when
/// none helps.
///
/// The [operations](crate::Operation) are `Change`, `Change2`, `ChangeAndInsert`,
/// `RemoveInfertile`, `SwapSeg` and `JoinWords`; each reaches as far as the distortion limit. Its
/// n-best list is its result and that one's best neighbours.
#[derive(Debug)]
pub struct WordGreedyDecoder<L> {
    model: NoisyChannel<L>,
    settings: SearchSettings,
}

impl<L: LanguageModel> WordGreedyDecoder<L> {
    /// A decoder for this model.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn new(model: NoisyChannel<L>, settings: &SearchSettings) -> Result<Self, Error> {
        settings.check()?;
        Ok(Self { model, settings: settings.clone() })
    }

    /// Each step towards the best translation. A long line has one climb for each of its pieces.
    #[must_use]
    pub fn trace(&self, request: &Request<'_>) -> Vec<GreedyStep> {
        let trace = |piece: &Request<'_>| {
            let sentence = Sentence::new(&self.model, piece.tokens, &self.settings);
            let steps = self.climb(&sentence).steps.into_iter();
            Vec::from_iter(
                steps.map(|step| step.recorded(sentence.translation(step.units.iter().copied()))),
            )
        };
        each_piece(&request.clone().forcing(&[]), Positions::LIMIT, trace)
            .into_iter()
            .flat_map(|(_, steps)| steps)
            .collect()
    }

    fn climb<'a>(&self, sentence: &'a Sentence<'a, L>) -> Climber<&'a Sentence<'a, L>> {
        let mut gloss = vec![Slot::infertile(NULL)];
        for (at, &word) in sentence.gloss.iter().enumerate() {
            match word {
                NULL => gloss[0].generates = gloss[0].generates.and(Positions::of(at)),
                _ => gloss.push(Slot { word, generates: Positions::of(at) }),
            }
        }
        gloss.push(Slot::END);
        let mut climber = Climber::new(sentence, gloss);
        while climber.step(|climber| moves::offer_all(climber, &self.settings)) {}
        climber
    }
}

impl<L: LanguageModel> Decoder for WordGreedyDecoder<L> {
    fn weights(&self) -> &Weights {
        &self.model.weights
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        in_pieces(&request.clone().forcing(&[]), Positions::LIMIT, |piece| {
            let sentence = Sentence::new(&self.model, piece.tokens, &self.settings);
            let best = self
                .climb(&sentence)
                .n_best(piece.n_best, |climber| moves::offer_all(climber, &self.settings));
            best.into_iter().map(|slots| sentence.translation(slots.into_iter())).collect()
        })
    }
}

impl<L: LanguageModel + 'static> Tunable for WordGreedyDecoder<L> {
    fn is_tunable(&self, _: &str) -> bool {
        true
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self { model: self.model.reweighted(values), settings: self.settings.clone() })
    }
}

/// A translation is a chain of NULL, the target words, and the end.
impl<L: LanguageModel> Chain for &Sentence<'_, L> {
    type Unit = Slot;
    type State = Context<L::State>;

    fn start(&self, length: usize) -> Self::State {
        Sentence::start(self, length - 2)
    }

    #[inline]
    fn extend(&mut self, context: Self::State, slot: Slot) -> Option<(f32, Self::State)> {
        self.allows(slot).then(|| match slot.word {
            NULL => (self.isolated(slot) + self.null_score(slot.generates.len()), context),
            END => (self.end_score(context.language), context),
            _ => Sentence::extend(self, context, slot, self.isolated(slot)),
        })
    }

    #[inline]
    fn is_same(&self, a: Self::State, b: Self::State) -> bool {
        a == b
    }
}
