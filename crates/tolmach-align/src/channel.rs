//! IBM Model 3 or 4 as the channel of a word-based decoder.

use tolmach_core::{Bitext, Cept, ChannelModel, LexicalModel, TargetPlace, Vocabulary, WordId};
use tolmach_io::{Array, ModelFile, ModelWriter};

use crate::positions::{FertilityModel, Positions};
use crate::{Aligner, AlignerSettings, Error, Model};

const SOURCE: usize = 0;
const TARGET: usize = 1;

/// The direction in which the target generates the source.
const REVERSE: usize = 1;

/// P(F, a | E) under IBM Model 3 or 4.
#[derive(Clone, Debug)]
pub struct Channel {
    aligner: Aligner,
    /// How often each target word occurs, which is the prior for inverting t(f | e).
    frequencies: Array<f32>,
    /// All target words, by how often they generate nothing.
    by_infertility: Vec<WordId>,
}

impl Channel {
    /// The channel of an aligner that was trained on `bitext` with
    /// [`AlignerSettings::for_channel`].
    ///
    /// # Errors
    /// [`Error::Settings`] unless the aligner is Model 3 or 4, trained on whole words in the
    /// reverse direction.
    pub fn new(aligner: Aligner, bitext: &Bitext) -> Result<Self, Error> {
        let (target, mut frequencies) =
            (bitext.target(), vec![0.0; aligner.stems.counts()[TARGET]]);
        for (stem, count) in aligner
            .stems
            .ids(TARGET, target.vocabulary().words())
            .into_iter()
            .zip(target.frequencies())
        {
            frequencies[stem.index()] += count as f32;
        }
        Self::with_frequencies(aligner, frequencies.into()).ok_or_else(unsuitable)
    }

    /// Checks, before any training, that these settings will give an aligner that a channel can
    /// use.
    ///
    /// # Errors
    /// [`Error::Settings`] if they are invalid, or do not train Model 3 or 4 on whole words in the
    /// reverse direction.
    pub fn check(settings: &AlignerSettings) -> Result<(), Error> {
        settings.check()?;
        let last = settings.schedule.last().map(|stage| stage.model);
        let suits = matches!(last, Some(Model::Ibm3 | Model::Ibm4))
            && settings.links.direction.uses()[REVERSE]
            && settings.stem_length == Some(0);
        if suits { Ok(()) } else { Err(unsuitable()) }
    }

    fn with_frequencies(aligner: Aligner, frequencies: Array<f32>) -> Option<Self> {
        let (model, words) = (fertility_model(&aligner)?, aligner.stems.vocabulary(TARGET).len());
        if aligner.stem_length() != 0 || frequencies.len() != words + 1 {
            return None;
        }
        let times_infertile =
            |word: WordId| (word, frequencies[word.index()] * model.fertility(word, 0) as f32);
        let by_infertility =
            likeliest((0..words as u32).map(WordId).map(times_infertile).collect(), words);
        Some(Self { aligner, frequencies, by_infertility })
    }

    /// The aligner that it is made of.
    #[must_use]
    pub fn aligner(&self) -> &Aligner {
        &self.aligner
    }

    /// Adds the channel to a model, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        self.aligner.write_to(writer, name);
        writer.array(&format!("{name}/frequencies"), &self.frequencies);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let frequencies = file.array(&format!("{name}/frequencies"))?;
        Ok(Self::with_frequencies(Aligner::read_from(file, name)?, frequencies)
            .ok_or_else(|| file.invalid(name))?)
    }

    #[inline]
    fn model(&self) -> &FertilityModel {
        fertility_model(&self.aligner).expect("a channel is made only of such an aligner")
    }

    #[inline]
    fn known(&self, side: usize, word: WordId) -> WordId {
        word.min(self.aligner.stems.unknown(side))
    }
}

fn unsuitable() -> Error {
    Error::Settings("a channel needs Model 3 or 4, trained in reverse on whole words".to_owned())
}

#[inline]
fn fertility_model(aligner: &Aligner) -> Option<&FertilityModel> {
    match &aligner.parameters.positions[REVERSE] {
        Some(Positions::Fertility(model)) => Some(model),
        _ => None,
    }
}

fn likeliest(mut scored: Vec<(WordId, f32)>, count: usize) -> Vec<WordId> {
    scored.retain(|&(_, score)| score > 0.0);
    let order = |a: &(WordId, f32), b: &(WordId, f32)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
    if count < scored.len() {
        scored.select_nth_unstable_by(count, order);
        scored.truncate(count);
    }
    scored.sort_unstable_by(order);
    scored.into_iter().map(|(word, _)| word).collect()
}

impl LexicalModel for Channel {
    fn source_vocabulary(&self) -> &Vocabulary {
        self.aligner.stems.vocabulary(SOURCE)
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        self.aligner.stems.vocabulary(TARGET)
    }

    fn probability(&self, source: WordId, target: Option<WordId>) -> f32 {
        let (lexicon, source) = (&self.aligner.parameters.lexicon, self.known(SOURCE, source));
        let Some(target) = target.map(|target| self.known(TARGET, target)) else {
            return lexicon.words[SOURCE][source.index()].from_null;
        };
        let pair = lexicon.pairs.number(source, target);
        lexicon.probabilities[pair][REVERSE] + lexicon.words[TARGET][target.index()].floor
    }

    fn candidates(&self, source: WordId, count: usize) -> Vec<WordId> {
        let (lexicon, source) = (&self.aligner.parameters.lexicon, self.known(SOURCE, source));
        let row = lexicon
            .pairs
            .targets(source)
            .iter()
            .zip(&lexicon.probabilities[lexicon.pairs.row(source)]);
        let times_linked =
            row.map(|(&word, both)| (word, both[REVERSE] * self.frequencies[word.index()]));
        likeliest(times_linked.collect(), count)
    }
}

impl ChannelModel for Channel {
    fn infertile_words(&self, count: usize) -> Vec<WordId> {
        self.by_infertility.iter().copied().take(count).collect()
    }

    fn fertility_score(&self, word: WordId, fertility: usize) -> f32 {
        self.model().fertility(self.known(TARGET, word), fertility).ln() as f32
    }

    fn placement_score(
        &self,
        source: &[WordId],
        cept: Cept<'_>,
        previous: Option<Cept<'_>>,
        place: TargetPlace,
    ) -> f32 {
        let stem_at =
            |at: usize| self.known(SOURCE, source.get(at).copied().unwrap_or(WordId::UNKNOWN));
        let previous = previous.map(|cept| Cept { word: self.known(TARGET, cept.word), ..cept });
        let probability =
            self.model().placement(stem_at, source.len(), cept.generates, previous, place);
        (probability as f32).max(f32::MIN_POSITIVE).ln()
    }

    fn is_positional(&self) -> bool {
        self.model().is_model_3()
    }

    fn null_score(&self, source_length: usize, spurious: usize) -> f32 {
        // The position of a spurious word is uniformly distributed.
        let placing = spurious as f64 * (source_length.max(1) as f64).ln();
        (self.model().log_spurious(source_length, spurious) - placing) as f32
    }
}
