//! The networks together, and their first layer precomputed.
//!
//! The mean of their scores is the score of one wide network, with their hidden layers side by side.

use tolmach_core::Link;
use tolmach_io::{Array, ModelFile, ModelWriter};

use crate::affiliation::positions;
use crate::network::Network;
use crate::settings::LONGEST_HISTORY;
use crate::vectors::{activate, dot};
use crate::words::{Parts, Symbol, Word};
use crate::{Error, JointSettings};

/// Self-normalised networks that predict a target word from its source context and the words before
/// it. [`JointFeature`](crate::JointFeature) puts them in a decoder.
#[derive(Clone, Debug)]
pub struct JointModel {
    pub(crate) settings: JointSettings,
    /// By side.
    pub(crate) parts: [Parts; 2],
    /// By the row of a whole word: its log probability without context, which the networks add to.
    pub(crate) priors: Array<f32>,
    pub(crate) networks: Vec<Network>,
}

/// All that the networks compute from one target word alone.
pub(crate) struct WordVectors {
    prior: f32,
    /// Its output vector, and then its share of the hidden layer from each place in the history.
    vectors: Box<[f32]>,
}

impl WordVectors {
    #[inline]
    pub(crate) fn score(&self, hidden: &[f32]) -> f32 {
        self.prior + dot(hidden, &self.vectors[..hidden.len()])
    }
}

impl JointModel {
    /// The settings that it was trained with.
    #[must_use]
    pub fn settings(&self) -> &JointSettings {
        &self.settings
    }

    /// About the log probability of the target words and the sentence's end, given the source and
    /// the links. It is not exactly normalised.
    #[must_use]
    pub fn log_probability(&self, source: &[&str], target: &[&str], links: &[Link]) -> f32 {
        let words = target.iter().map(|word| self.parts[1].word(word)).chain([Symbol::End.word()]);
        let before = std::iter::repeat_n(Symbol::Start.word(), self.settings.history);
        let vectors = Vec::from_iter(before.chain(words).map(|word| self.vectors(word)));
        let (sums, mut hidden) = (self.source_sums(source), Hidden::new(self));
        let steps = vectors.windows(self.settings.history + 1);
        let score = |(words, position): (&[WordVectors], usize)| {
            let (history, word) = words.split_at(self.settings.history);
            word[0].score(hidden.compute(&sums[position * self.width()..], history.iter().rev()))
        };
        steps.zip(positions(links, [source.len(), target.len()])).map(score).sum()
    }

    /// The hidden units of all networks.
    pub(crate) fn width(&self) -> usize {
        self.networks.len() * self.settings.hidden
    }

    pub(crate) fn vectors(&self, word: Word) -> WordVectors {
        let Self { settings, networks, .. } = self;
        let mut vectors = vec![0.0; (1 + settings.history) * self.width()];
        for (index, own) in vectors.chunks_mut(settings.hidden).enumerate() {
            let network = &networks[index % networks.len()];
            match index / networks.len() {
                0 => network.output.add_word(word, 1.0 / networks.len() as f32, own),
                place => network.add_history(settings, word, place - 1, own),
            }
        }
        WordVectors { prior: self.priors[word.0[0] as usize], vectors: vectors.into() }
    }

    /// The source's share of the hidden layer at each position, end to end.
    pub(crate) fn source_sums(&self, tokens: &[&str]) -> Vec<f32> {
        let edge = |symbol: Symbol| std::iter::repeat_n(symbol.word(), self.settings.window + 1);
        let words = tokens.iter().map(|token| self.parts[0].word(token));
        let padded = Vec::from_iter(edge(Symbol::Start).chain(words).chain(edge(Symbol::End)));
        let each = Vec::from_iter(
            self.networks.iter().map(|own| own.source_sums(&self.settings, &padded)),
        );
        let mut sums = Vec::with_capacity((tokens.len() + 2) * self.width());
        for position in 0..tokens.len() + 2 {
            each.iter().for_each(|own| sums.extend(own.row(position)));
        }
        sums
    }

    /// Adds it to a model file, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.value(&format!("{name}/settings"), &self.settings);
        writer.vocabulary(&format!("{name}/source-parts"), &self.parts[0].0);
        writer.vocabulary(&format!("{name}/target-parts"), &self.parts[1].0);
        writer.array(&format!("{name}/priors"), &self.priors);
        for (index, network) in self.networks.iter().enumerate() {
            network.write_to(writer, &format!("{name}/network-{index}"));
        }
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// [`Error::Io`] if a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let settings: JointSettings = file.value(&format!("{name}/settings"))?;
        let parts = |side: &str| file.vocabulary(&format!("{name}/{side}-parts")).map(Parts);
        let parts = [parts("source")?, parts("target")?];
        let (priors, rows) =
            (file.array(&format!("{name}/priors"))?, parts.each_ref().map(Parts::rows));
        if settings.check().is_err() || priors.len() != rows[1] {
            return Err(file.invalid(name).into());
        }
        let network =
            |index| Network::read_from(file, &format!("{name}/network-{index}"), &settings, rows);
        let networks = (0..settings.networks).map(network).collect::<Result<_, _>>()?;
        Ok(Self { settings, parts, priors, networks })
    }
}

/// Room for the hidden layer.
pub(crate) struct Hidden {
    zeros: Vec<f32>,
    units: Vec<f32>,
    per_network: usize,
}

impl Hidden {
    pub(crate) fn new(model: &JointModel) -> Self {
        let zeros = vec![0.0; model.width()];
        Self { units: zeros.clone(), zeros, per_network: model.settings.hidden }
    }

    /// The units, given a position's `source_sums` and the words before, the latest first.
    #[inline]
    pub(crate) fn compute<'a>(
        &mut self,
        source_sums: &[f32],
        history: impl Iterator<Item = &'a WordVectors>,
    ) -> &[f32] {
        let mut inputs = [&self.zeros[..]; 1 + LONGEST_HISTORY];
        inputs[0] = source_sums;
        for (place, word) in (1..).zip(history) {
            inputs[place] = &word.vectors[place * self.zeros.len()..];
        }
        activate(inputs, &mut self.units, self.per_network);
        &self.units
    }
}
