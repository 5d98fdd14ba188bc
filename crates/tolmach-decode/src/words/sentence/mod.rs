//! A noisy channel bound to one sentence: the target words worth trying, and their factors.

mod positions;
mod score;

use hashbrown::HashMap;
use tolmach_core::{ChannelModel, LanguageModel, WordId};

use super::NoisyChannel;
use crate::SearchSettings;
pub(super) use positions::Positions;
pub(super) use score::Context;

/// A word's index in [`Sentence::words`].
pub(super) type WordIndex = u16;

/// Stands for NULL, and has the first place in [`Sentence::words`].
pub(super) const NULL: WordIndex = 0;

/// Stands for the end of the target sentence.
pub(super) const END: WordIndex = WordIndex::MAX;

/// A target word with the source words that it generates.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub(super) word: WordIndex,
    pub(super) generates: Positions,
}

impl Slot {
    pub(super) const END: Self = Self::infertile(END);

    pub(super) const fn infertile(word: WordIndex) -> Self {
        Self { word, generates: Positions::NONE }
    }

    pub(super) fn is_word(self) -> bool {
        self.word != NULL && self.word != END
    }
}

pub(super) struct Word<'a> {
    spelling: &'a str,
    channel_id: WordId,
    language_id: WordId,
    /// ln t(f | this word), by source position.
    translation: Vec<f32>,
    /// An unknown word is generated only by its copy, or only by NULL if it is to be dropped.
    pub(super) may_generate: Positions,
}

pub(super) struct Sentence<'a, L> {
    model: &'a NoisyChannel<L>,
    /// Of the channel, the language model and the word penalty.
    weights: [f32; 3],
    source: Vec<WordId>,
    pub(super) words: Vec<Word<'a>>,
    /// The translations to try for each source position, likeliest first.
    pub(super) candidates: Vec<Vec<WordIndex>>,
    /// The word that each source position starts with in a greedy search, which may be NULL.
    pub(super) gloss: Vec<WordIndex>,
    /// The words to try inserting.
    pub(super) infertile: Vec<WordIndex>,
}

impl<'a, L: LanguageModel> Sentence<'a, L> {
    /// `tokens` are at most [`Positions::LIMIT`].
    pub(super) fn new(
        model: &'a NoisyChannel<L>,
        tokens: &[&'a str],
        settings: &SearchSettings,
    ) -> Self {
        let channel = &*model.channel;
        let source: Vec<WordId> =
            tokens.iter().map(|token| channel.source_vocabulary().id_or_unknown(token)).collect();
        let listed: Vec<Vec<WordId>> =
            source.iter().map(|&word| channel.candidates(word, settings.candidates)).collect();
        let known: Positions = (0..tokens.len()).filter(|&at| !listed[at].is_empty()).collect();
        let dropped: Positions = (0..tokens.len())
            .filter(|&at| listed[at].is_empty() && settings.unknown_words.drops(tokens[at]))
            .collect();

        let word = |spelling: &'a str, id: Option<WordId>, may_generate: Positions| Word {
            spelling,
            channel_id: id.unwrap_or(WordId::UNKNOWN),
            language_id: id.map_or(WordId::UNKNOWN, |_| model.language_model.word_id(spelling)),
            translation: source.iter().map(|&word| channel.probability(word, id).ln()).collect(),
            may_generate,
        };
        let (mut words, mut indices) = (vec![word("", None, known.and(dropped))], HashMap::new());
        let mut index = |id: WordId| {
            *indices.entry(id).or_insert_with(|| {
                words.push(word(
                    channel.target_vocabulary().word(id).unwrap_or_default(),
                    Some(id),
                    known,
                ));
                words.len() as WordIndex - 1
            })
        };
        let infertile =
            channel.infertile_words(settings.insertions).into_iter().map(&mut index).collect();
        let mut candidates: Vec<Vec<WordIndex>> =
            listed.into_iter().map(|ids| ids.into_iter().map(&mut index).collect()).collect();
        let by_channel =
            |&word: &WordId| likeliest_generator(channel, word).map_or(NULL, &mut index);
        let by_channel =
            Vec::from_iter(source.iter().filter(|_| settings.gloss_by_channel).map(by_channel));
        for (at, &token) in tokens.iter().enumerate() {
            if !known.and(dropped).contains(at) {
                candidates[at].push(words.len() as WordIndex);
                words.push(word(
                    token,
                    Some(channel.target_vocabulary().id_or_unknown(token)),
                    Positions::of(at),
                ));
            }
        }
        let gloss = |(at, own): (usize, &Vec<WordIndex>)| {
            by_channel
                .get(at)
                .filter(|_| known.contains(at))
                .or(own.first())
                .copied()
                .unwrap_or(NULL)
        };
        let gloss = candidates.iter().enumerate().map(gloss).collect();
        let mut weights = model.weights.values();
        let weights = [(); 3].map(|()| weights.next().unwrap_or_default());
        Self { model, weights, source, words, candidates, gloss, infertile }
    }

    /// The number of source words.
    pub(super) fn len(&self) -> usize {
        self.source.len()
    }

    pub(super) fn is_positional(&self) -> bool {
        self.model.channel.is_positional()
    }

    pub(super) fn allows(&self, slot: Slot) -> bool {
        let word = self.words.get(usize::from(slot.word));
        word.is_none_or(|word| slot.generates.without(word.may_generate).is_empty())
    }
}

/// The word e with the highest t(`source` | e), or none if that is NULL. The likelier wins a tie.
fn likeliest_generator(channel: &dyn ChannelModel, source: WordId) -> Option<WordId> {
    let all = channel.candidates(source, channel.target_vocabulary().len()).into_iter().map(Some);
    let scored = all.chain([None]).map(|word| (channel.probability(source, word), word));
    scored.rev().max_by(|a, b| a.0.total_cmp(&b.0))?.1
}
