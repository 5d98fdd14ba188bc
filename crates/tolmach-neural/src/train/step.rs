//! One step of gradient descent on a batch of examples.
//!
//! A word's softmax sums over the right word, its source word's commonest translations, and a sample
//! of other words that the batch shares. A penalty on the square of its logarithm keeps each softmax's
//! sum near 1.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use rand::RngExt;

use super::Random;
use super::examples::{Example, Examples};
use super::parameters::{Embeddings, Layer};
use crate::JointSettings;
use crate::affiliation::JUMPS;
use crate::network::Network;
use crate::vectors::{activate, add_scaled, combine, dot};
use crate::words::{Parts, Symbol};

/// How many words a batch draws as noise.
const NOISE: usize = 128;

/// The weight of the penalty on an unnormalised softmax.
const SELF_NORMALIZATION: f32 = 0.1;

/// The weight of each jump in the loss, where a word has 1.
const JUMP_WEIGHT: f32 = 0.5;

/// Each dropout mask is a slice of one list, which starts at one of this many places.
const MASKS: usize = 4096;

/// An example, and whether its history is hidden.
pub(super) type Draw = (Example, bool);

pub(super) struct Learner<'a> {
    examples: &'a Examples,
    settings: &'a JointSettings,
    source: Embeddings,
    history: Embeddings,
    output: Embeddings,
    layer: Layer,
    masks: Vec<f32>,
    pub(super) random: Random,
}

impl<'a> Learner<'a> {
    pub(super) fn new(
        examples: &'a Examples,
        parts: &[Parts; 2],
        settings: &'a JointSettings,
        mut random: Random,
    ) -> Self {
        let mut embeddings = |side: usize, width: usize, spread: f32| {
            Embeddings::new(parts[side].rows(), width, &examples.words[side], spread, &mut random)
        };
        let (source, history) =
            (embeddings(0, settings.embedding, 0.1), embeddings(1, settings.embedding, 0.1));
        let output = embeddings(1, settings.hidden, 0.01);
        let kept = f64::from(1.0 - settings.dropout);
        let masks = (0..MASKS + settings.inputs().max(settings.hidden))
            .map(|_| f32::from(random.random_bool(kept)) / kept as f32)
            .collect();
        let layer = Layer::new((settings.inputs() + 1, settings.hidden), &mut random);
        Self { examples, settings, source, history, output, layer, masks, random }
    }

    pub(super) fn finish(self) -> Network {
        Network {
            source: self.source.finish(),
            history: self.history.finish(),
            output: self.output.finish(),
            layer: self.layer.weights.into_raw_vec_and_offset().0.into(),
        }
    }

    /// Learns from a batch. `pace`, from 1 down to 0, scales the step.
    pub(super) fn step(&mut self, batch: &[Draw], pace: f32) {
        self.find_gradients(batch);
        self.source.update(pace);
        self.history.update(pace);
        self.output.update(pace);
        self.layer.update(pace);
    }

    fn find_gradients(&mut self, batch: &[Draw]) {
        let (width, units) = (self.settings.embedding, self.settings.hidden);
        let masks = Vec::from_iter(
            batch.iter().map(|_| [(); 2].map(|()| self.random.random_range(0..MASKS))),
        );
        let (mut inputs, mut places) = (Vec::new(), Vec::new());
        for (draw, [mask, _]) in batch.iter().zip(&masks) {
            let start = inputs.len();
            self.embed(draw, &mut inputs, &mut places);
            combine(&mut inputs[start..], &self.masks[*mask..], |value, mask| value * mask);
            inputs.push(1.0);
        }
        let inputs = matrix(&inputs, self.settings.inputs() + 1);
        let sums = inputs.dot(&self.layer.weights);
        let mut hidden = vec![0.0; sums.len()];
        for ((sums, hidden), [_, mask]) in rows(&sums).zip(hidden.chunks_mut(units)).zip(&masks) {
            activate([sums], hidden, units);
            combine(&mut hidden[1..], &self.masks[*mask..], |value, mask| value * mask);
        }

        let mut slopes = self.output_gradients(batch, &hidden);
        let scale = 1.0 / (1.0 - self.settings.dropout);
        for (slopes, hidden) in slopes.chunks_mut(units).zip(hidden.chunks(units)) {
            combine(
                slopes,
                hidden,
                move |slope, unit| if unit > 0.0 { slope * scale } else { 0.0 },
            );
            slopes[0] = 0.0;
        }
        let slopes = matrix(&slopes, units);
        general_mat_mul(1.0, &inputs.t(), &slopes, 0.0, &mut self.layer.gradients);
        let mut of_inputs = Array2::zeros(inputs.dim());
        general_mat_mul(1.0, &slopes, &self.layer.weights.t(), 0.0, &mut of_inputs);
        let by_example = rows_mut(&mut of_inputs).zip(places.chunks(places.len() / batch.len()));
        for ((slopes, places), [mask, _]) in by_example.zip(&masks) {
            combine(slopes, &self.masks[*mask..], |slope, mask| slope * mask);
            for (slot, (slopes, &place)) in slopes.chunks(width).zip(places).enumerate() {
                let is_source = slot < self.settings.source_slots();
                let embeddings = if is_source { &mut self.source } else { &mut self.history };
                add_scaled(embeddings.gradient(place), 1.0, slopes);
            }
        }
    }

    /// Appends the vector of each word that an example sees, and its place in the batch.
    fn embed(
        &mut self,
        &(example, is_hidden): &Draw,
        inputs: &mut Vec<f32>,
        places: &mut Vec<usize>,
    ) {
        let [sources, targets] = &self.examples.texts;
        let mut push = |embeddings: &mut Embeddings, word: u32| {
            let place = embeddings.take(word);
            inputs.extend_from_slice(embeddings.vector(place));
            places.push(place);
        };
        for &word in &sources[example.window..][..self.settings.source_slots()] {
            push(&mut self.source, word);
        }
        for &word in targets[example.history..][..self.settings.history].iter().rev() {
            push(&mut self.history, if is_hidden { Symbol::Nothing.index() as u32 } else { word });
        }
    }

    /// Brings in the outputs that every example scores: the jumps, and then the noise. Gives what is
    /// added to each one's score, which for noise corrects for its chance of being drawn.
    fn shared_outputs(&mut self) -> Vec<f32> {
        let Examples { noise, priors, .. } = self.examples;
        for symbol in (0..JUMPS).map(Symbol::Inbound).chain((0..JUMPS).map(Symbol::Outbound)) {
            self.output.take(symbol.index() as u32);
        }
        let mut weights = vec![1.0; 2 * JUMPS];
        // Evenly spaced draws have less variance than independent ones.
        let offset: f64 = self.random.random();
        for draw in 0..NOISE {
            let point = (draw as f64 + offset) / NOISE as f64;
            let word = noise.partition_point(|&sum| sum <= point).min(noise.len() - 1);
            let chance = noise[word] - word.checked_sub(1).map_or(0.0, |before| noise[before]);
            let place = self.output.take(word as u32);
            weights.resize(self.output.used().len(), 0.0);
            weights[place] = (1.0 / (chance * NOISE as f64)).max(1.0) as f32;
        }
        let words = self.output.used().iter().zip(weights);
        words.map(|(&word, weight)| priors[word as usize] + weight.ln()).collect()
    }

    /// Adds the gradients of the output vectors, and gives those of the hidden units.
    fn output_gradients(&mut self, batch: &[Draw], hidden: &[f32]) -> Vec<f32> {
        let (examples, units, offsets) =
            (self.examples, self.settings.hidden, self.shared_outputs());
        let shared = offsets.len() * units;
        let mut scores = Array2::zeros((batch.len(), offsets.len()));
        let outputs = matrix(&self.output.vectors[..shared], units);
        general_mat_mul(1.0, &matrix(hidden, units), &outputs.t(), 0.0, &mut scores);
        let (mut slopes, mut rivals, mut words) = (vec![0.0; hidden.len()], Vec::new(), Vec::new());
        let by_example = hidden.chunks(units).zip(slopes.chunks_mut(units));
        for (((example, _), scores), (hidden, slopes)) in
            batch.iter().zip(rows_mut(&mut scores)).zip(by_example)
        {
            add_scaled(scores, 1.0, &offsets);
            let (jumps, noise) = scores.split_at_mut(2 * JUMPS);
            for (scores, class) in jumps.chunks_mut(JUMPS).zip(example.jumps) {
                match class {
                    Some(class) => into_gradient(scores, class.into(), JUMP_WEIGHT),
                    None => scores.fill(0.0),
                }
            }
            let centre = examples.texts[0][example.window + self.settings.window];
            let others =
                examples.rivals[centre as usize].iter().filter(|&&word| word != example.word);
            words.clear();
            words.extend_from_slice(noise);
            rivals.clear();
            for &word in [&example.word].into_iter().chain(others) {
                let place = self.output.take(word);
                // It counts once, exactly, and not as noise too.
                words[..noise.len()]
                    .get_mut(place - 2 * JUMPS)
                    .into_iter()
                    .for_each(|own| *own = f32::MIN);
                words.push(examples.priors[word as usize] + dot(hidden, self.output.vector(place)));
                rivals.push(place);
            }
            into_gradient(&mut words, noise.len(), 1.0);
            noise.copy_from_slice(&words[..noise.len()]);
            for (&place, &slope) in rivals.iter().zip(&words[noise.len()..]) {
                add_scaled(slopes, slope, self.output.vector(place));
                add_scaled(self.output.gradient(place), slope, hidden);
            }
        }
        let outputs = matrix(&self.output.vectors[..shared], units);
        general_mat_mul(1.0, &scores, &outputs, 1.0, &mut matrix_mut(&mut slopes, units));
        let mut of_outputs = matrix_mut(&mut self.output.gradients[..shared], units);
        general_mat_mul(1.0, &scores.t(), &matrix(hidden, units), 1.0, &mut of_outputs);
        slopes
    }
}

/// Replaces a softmax's scores by the gradient of its loss, if the one at `right` is the answer.
fn into_gradient(scores: &mut [f32], right: usize, weight: f32) {
    let greatest = scores.iter().copied().fold(f32::MIN, f32::max);
    // The bound keeps later products from being denormal, and so very slow.
    scores.iter_mut().for_each(|score| *score = (*score - greatest).max(-30.0).exp());
    let sum: f32 = scores.iter().sum();
    let factor = weight * (1.0 + 2.0 * SELF_NORMALIZATION * (greatest + sum.ln())) / sum;
    scores.iter_mut().for_each(|score| *score *= factor);
    scores[right] -= weight;
}

fn matrix(values: &[f32], width: usize) -> ArrayView2<'_, f32> {
    ArrayView2::from_shape((values.len() / width, width), values).expect("the rows are whole")
}

fn matrix_mut(values: &mut [f32], width: usize) -> ArrayViewMut2<'_, f32> {
    ArrayViewMut2::from_shape((values.len() / width, width), values).expect("the rows are whole")
}

fn rows(matrix: &Array2<f32>) -> impl Iterator<Item = &[f32]> {
    matrix.as_slice().expect("it is stored by rows").chunks(matrix.ncols())
}

fn rows_mut(matrix: &mut Array2<f32>) -> impl Iterator<Item = &mut [f32]> {
    let width = matrix.ncols();
    matrix.as_slice_mut().expect("it is stored by rows").chunks_mut(width)
}
