//! The weighted factors of P(E) P(F, a | E), one target word at a time, and the whole afresh.

use tolmach_core::{Cept, LanguageModel, Link, Segment, Span, TargetPlace, Translation, WordId};

use super::{NULL, Positions, Sentence, Slot, WordIndex};

/// All that the scores of later words depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::words) struct Context<State> {
    pub(in crate::words) language: State,
    /// The last word that generated anything, or one that generates nothing if none has.
    pub(in crate::words) previous: Slot,
    /// The words so far and in all, or 0 if the channel does not look at them.
    pub(in crate::words) position: u16,
    pub(in crate::words) length: u16,
}

impl<L: LanguageModel> Sentence<'_, L> {
    /// The context before a translation of `length` words.
    pub(in crate::words) fn start(&self, length: usize) -> Context<L::State> {
        Context {
            language: self.model.language_model.sentence_start(),
            previous: Slot::default(),
            position: 0,
            length: if self.is_positional() { length as u16 } else { 0 },
        }
    }

    /// The factors of a real word, given those of [`isolated`](Self::isolated).
    #[inline]
    pub(in crate::words) fn extend(
        &self,
        context: Context<L::State>,
        slot: Slot,
        isolated: f32,
    ) -> (f32, Context<L::State>) {
        let (fluency, language) = self.language_score(context.language, slot.word);
        let mut next =
            Context { language, position: (context.position + 1).min(context.length), ..context };
        if slot.generates.is_empty() {
            return (isolated + fluency, next);
        }
        next.previous = slot;
        (isolated + fluency + self.placement(context, slot), next)
    }

    /// The factors of a word that hold anywhere: fertility, translation, and the word penalty. For
    /// NULL, only translation.
    pub(in crate::words) fn isolated(&self, slot: Slot) -> f32 {
        let word = &self.words[usize::from(slot.word)];
        let translation: f32 = slot.generates.iter().map(|at| word.translation[at]).sum();
        if slot.word == NULL {
            return self.weights[0] * translation;
        }
        let fertility = self.model.channel.fertility_score(word.channel_id, slot.generates.len());
        self.weights[0] * (translation + fertility) - self.weights[2]
    }

    #[inline]
    pub(in crate::words) fn language_score(
        &self,
        state: L::State,
        word: WordIndex,
    ) -> (f32, L::State) {
        let (score, next) =
            self.model.language_model.score(state, self.words[usize::from(word)].language_id);
        (self.weights[1] * score, next)
    }

    /// A guess at [`language_score`](Self::language_score) in no particular state.
    pub(in crate::words) fn language_guess(&self, word: WordIndex) -> f32 {
        self.language_score(self.model.language_model.no_context(), word).0
    }

    pub(in crate::words) fn end_score(&self, state: L::State) -> f32 {
        self.weights[1] * self.model.language_model.score_end(state)
    }

    #[inline]
    pub(in crate::words) fn placement(&self, context: Context<L::State>, slot: Slot) -> f32 {
        let id = |slot: Slot| self.words[usize::from(slot.word)].channel_id;
        let (own, earlier) = (slot.generates.list(), context.previous.generates.list());
        let previous =
            (!earlier.is_empty()).then(|| Cept { word: id(context.previous), generates: &earlier });
        let length = usize::from(context.length).max(1);
        let place = TargetPlace { position: usize::from(context.position).min(length - 1), length };
        let cept = Cept { word: id(slot), generates: &own };
        self.weights[0] * self.model.channel.placement_score(&self.source, cept, previous, place)
    }

    pub(in crate::words) fn null_score(&self, spurious: usize) -> f32 {
        self.weights[0] * self.model.channel.null_score(self.len(), spurious)
    }

    /// The translation that the real words among `slots` make, scored by the models' own sums.
    pub(in crate::words) fn translation(&self, slots: impl Iterator<Item = Slot>) -> Translation {
        let (words, generated): (Vec<_>, Vec<Positions>) = slots
            .filter(|slot| slot.is_word())
            .map(|slot| (&self.words[usize::from(slot.word)], slot.generates))
            .unzip();
        let mut translation = Translation::default();
        let (mut generators, mut source) = (vec![None; self.len()], Span::default());
        for (position, generates) in generated.iter().enumerate() {
            generates.iter().for_each(|at| generators[at] = Some(position));
            source = match generates.iter().next().zip(generates.iter().last()) {
                Some((first, last)) => Span::new(first, last + 1),
                None => Span::new(source.end(), source.end()),
            };
            translation
                .segments
                .push(Segment { source, target: Span::new(position, position + 1) });
        }
        translation.links =
            (0..self.len()).filter_map(|at| Some(Link::new(at, generators[at]?))).collect();
        let tokens: Vec<&str> = words.iter().map(|word| word.spelling).collect();
        let target: Vec<WordId> = words.iter().map(|word| word.channel_id).collect();
        translation.features = vec![
            self.model.channel.score(&self.source, &target, &generators),
            self.model.language_model.score_sentence(&tokens) as f32,
            -(tokens.len() as f32),
        ];
        translation.score = self.model.weights.dot(&translation.features);
        translation.tokens = tokens.into_iter().map(String::from).collect();
        translation
    }
}
