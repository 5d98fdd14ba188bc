//! From sentences to word vectors, and from those to similarities.

use std::fmt;
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::WordSimilarity;

use crate::config::Config;
use crate::network::Network;
use crate::subwords::{Split, Subwords};
use crate::weights::{self, Weights};
use crate::{CONFIG, Error, TOKENIZER, WEIGHTS, windows};

/// A batch is closed once it has this many subwords. Larger ones outgrow the processor's cache.
const BATCH: usize = 384;

/// How to run an [`Encoder`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EncoderSettings {
    /// How many layers to run. The default is two thirds of the model's, where words that translate
    /// each other are most alike.
    pub layers: Option<usize>,
}

/// The lower layers of a BERT or XLM-R model. It works on all threads of the current `rayon` pool,
/// and its results do not depend on their number.
pub struct Encoder {
    subwords: Subwords,
    network: Network,
    name: String,
}

impl Encoder {
    /// Opens the model in `folder`, which has its `config.json`, `tokenizer.json` and
    /// `model.safetensors`.
    ///
    /// # Errors
    /// If a file is missing or malformed, the model is of another kind, or it has too few layers.
    pub fn open(folder: impl AsRef<Path>, settings: &EncoderSettings) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let config = Config::read(&folder.join(CONFIG))?;
        let (all, width) = (config.num_hidden_layers, config.hidden_size);
        let layers = settings.layers.unwrap_or(all - all / 3);
        if layers > all {
            return Err(Error::Settings(format!("the encoder has {all} layers, not {layers}")));
        }
        let load = || -> Result<_, Error> {
            let path = folder.join(WEIGHTS);
            let bytes = weights::map(&path)?;
            let mut weights = Weights::new(&path, &bytes)?;
            Ok((Network::load(config, &mut weights, layers)?, weights.checksum()))
        };
        let (subwords, loaded) = rayon::join(|| Subwords::read(&folder.join(TOKENIZER)), load);
        let (network, checksum) = loaded?;
        let name = format!("encoder {checksum:016x} of {layers} layers and width {width}");
        Ok(Self { subwords: subwords?, network, name })
    }

    /// The length of a word's vector.
    #[must_use]
    pub fn width(&self) -> usize {
        self.network.config().hidden_size
    }

    /// For each sentence, its words' vectors end to end. A word's is the mean of its subwords'.
    #[must_use]
    pub fn word_vectors(&self, sentences: &[&[&str]]) -> Vec<Vec<f32>> {
        self.encode(sentences, |split, vectors| self.pooled(split, vectors))
    }

    /// What `finish` makes of each sentence's subwords and their vectors.
    fn encode(
        &self,
        sentences: &[&[&str]],
        finish: impl Fn(&Split, &mut [f32]) -> Vec<f32> + Sync,
    ) -> Vec<Vec<f32>> {
        let splits: Vec<_> = sentences.par_iter().map(|words| self.subwords.split(words)).collect();
        let (mut batches, mut rest) = (Vec::new(), &splits[..]);
        while !rest.is_empty() {
            let mut subwords = 0;
            let is_full = |split: &Split| {
                subwords += split.ids.len() + 2;
                subwords >= BATCH
            };
            let count = rest.iter().position(is_full).map_or(rest.len(), |last| last + 1);
            batches.extend(rest.split_off(..count));
        }
        let encode = |batch: &[Split]| {
            let vectors = batch.iter().zip(self.subword_vectors(batch));
            Vec::from_iter(vectors.map(|(split, mut vectors)| finish(split, &mut vectors)))
        };
        batches.into_par_iter().with_max_len(1).flat_map_iter(encode).collect()
    }

    fn subword_vectors(&self, batch: &[Split]) -> Vec<Vec<f32>> {
        let (width, [first, last]) = (self.width(), self.subwords.edges);
        let (mut places, mut inputs) = (Vec::new(), Vec::new());
        for (sentence, Split { ids, .. }) in batch.iter().enumerate() {
            for window in windows::cut(ids.len(), self.network.config().positions() - 2) {
                inputs.push([&[first], &ids[window.seen.clone()], &[last]].concat());
                places.push((sentence, window));
            }
        }
        let mut vectors = vec![Vec::new(); batch.len()];
        if inputs.is_empty() {
            return vectors;
        }
        let output = self.network.run(&Vec::from_iter(inputs.iter().map(Vec::as_slice)));
        let (output, mut start) = (output.expect("the shapes were checked on loading"), 0);
        for (sentence, windows::Window { seen, kept }) in places {
            let first_kept = start + 1 + kept.start - seen.start;
            vectors[sentence].extend(&output[first_kept * width..][..kept.len() * width]);
            start += seen.len() + 2;
        }
        vectors
    }

    fn pooled(&self, split: &Split, subword_vectors: &[f32]) -> Vec<f32> {
        let (width, mut rows) = (self.width(), subword_vectors.chunks_exact(self.width()));
        let mut vectors = vec![0.0; split.lengths.len() * width];
        for (vector, &length) in vectors.chunks_exact_mut(width).zip(&split.lengths) {
            rows.by_ref().take(length).for_each(|row| add_scaled(vector, 1.0 / length as f32, row));
        }
        vectors
    }

    /// Vectors of length 1, from which the sentence's mean has been taken. The mean mostly tells the
    /// language and the topic, and would make all words look alike.
    fn directions(&self, split: &Split, subword_vectors: &mut [f32]) -> Vec<f32> {
        let (width, mut mean) = (self.width(), vec![0.0; self.width()]);
        for row in subword_vectors.chunks_exact(width) {
            add_scaled(&mut mean, 1.0 / split.ids.len() as f32, row);
        }
        if split.lengths.len() > 1 {
            subword_vectors.chunks_exact_mut(width).for_each(|row| add_scaled(row, -1.0, &mean));
        }
        let mut vectors = self.pooled(split, subword_vectors);
        for vector in vectors.chunks_exact_mut(width) {
            let length = dot(vector, vector).sqrt().max(1e-6);
            vector.iter_mut().for_each(|value| *value /= length);
        }
        vectors
    }
}

fn add_scaled(sum: &mut [f32], factor: f32, values: &[f32]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

fn dot(one: &[f32], other: &[f32]) -> f32 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

impl WordSimilarity for Encoder {
    /// It has a checksum of the weights, so it is the same wherever the folder is.
    fn name(&self) -> String {
        self.name.clone()
    }

    /// The cosines of the words' vectors, less their sentence's mean.
    fn similarities(&self, pairs: &[[&[&str]; 2]]) -> Vec<Vec<f32>> {
        let vectors = self.encode(pairs.as_flattened(), |split, own| self.directions(split, own));
        let cosines = |sides: &[Vec<f32>]| {
            let [sources, targets] = [0, 1].map(|side| sides[side].chunks_exact(self.width()));
            sources
                .flat_map(|source| targets.clone().map(move |target| dot(source, target)))
                .collect()
        };
        vectors.par_chunks(2).map(cosines).collect()
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Encoder").field("name", &self.name).finish_non_exhaustive()
    }
}
