//! Weights under training, and the steps that change them.

use ndarray::{Array2, Zip};
use rand::RngExt;

use super::Random;
use crate::network::Rows;
use crate::vectors::{add_scaled, dot};
use crate::words::Word;

/// The step sizes at the start of training, from which they fall to 0.
const ROW_RATE: f32 = 0.05;
const LAYER_RATE: f32 = 0.002;

/// Word vectors, trained by Adagrad with one sum of squares for each row.
pub(super) struct Embeddings {
    width: usize,
    values: Vec<f32>,
    squares: Vec<f32>,
    /// The words of the current batch, their vectors and their gradients; and by word, its place.
    used: Vec<u32>,
    pub(super) vectors: Vec<f32>,
    pub(super) gradients: Vec<f32>,
    places: Vec<Option<u32>>,
    words: Vec<Word>,
}

impl Embeddings {
    pub(super) fn new(
        rows: usize,
        width: usize,
        words: &[Word],
        spread: f32,
        random: &mut Random,
    ) -> Self {
        Self {
            width,
            values: (0..rows * width).map(|_| random.random_range(-spread..=spread)).collect(),
            squares: vec![0.01; rows],
            used: Vec::new(),
            vectors: Vec::new(),
            gradients: Vec::new(),
            places: vec![None; words.len()],
            words: words.to_vec(),
        }
    }

    /// The word's place in this batch, if it has one.
    pub(super) fn place(&self, word: u32) -> Option<usize> {
        self.places[word as usize].map(|place| place as usize)
    }

    /// Brings a word into this batch, and gives its place.
    pub(super) fn take(&mut self, word: u32) -> usize {
        self.place(word).unwrap_or_else(|| {
            let (place, start) = (self.used.len(), self.vectors.len());
            self.places[word as usize] = Some(place as u32);
            self.used.push(word);
            self.vectors.resize(start + self.width, 0.0);
            self.gradients.resize(start + self.width, 0.0);
            for row in self.words[word as usize].0 {
                add_scaled(
                    &mut self.vectors[start..],
                    1.0,
                    &self.values[row as usize * self.width..],
                );
            }
            place
        })
    }

    pub(super) fn used(&self) -> &[u32] {
        &self.used
    }

    pub(super) fn vector(&self, place: usize) -> &[f32] {
        &self.vectors[place * self.width..][..self.width]
    }

    pub(super) fn gradient(&mut self, place: usize) -> &mut [f32] {
        &mut self.gradients[place * self.width..][..self.width]
    }

    /// Steps against the gradients, and ends the batch. `pace` scales the step.
    pub(super) fn update(&mut self, pace: f32) {
        for (word, gradient) in self.used.drain(..).zip(self.gradients.chunks(self.width)) {
            self.places[word as usize] = None;
            let square = dot(gradient, gradient) / self.width as f32;
            for row in self.words[word as usize].0.map(|row| row as usize) {
                self.squares[row] += square;
                let step = -pace * ROW_RATE / self.squares[row].sqrt();
                add_scaled(&mut self.values[row * self.width..][..self.width], step, gradient);
            }
        }
        self.vectors.clear();
        self.gradients.clear();
    }

    pub(super) fn finish(self) -> Rows {
        Rows::quantized(&self.values, self.width)
    }
}

/// The first layer, trained by RMSProp.
pub(super) struct Layer {
    pub(super) weights: Array2<f32>,
    pub(super) gradients: Array2<f32>,
    squares: Array2<f32>,
    steps: f32,
}

impl Layer {
    pub(super) fn new(shape: (usize, usize), random: &mut Random) -> Self {
        let spread = (3.0 / shape.0 as f32).sqrt();
        let weights = Array2::from_shape_simple_fn(shape, || random.random_range(-spread..=spread));
        Self { weights, gradients: Array2::zeros(shape), squares: Array2::zeros(shape), steps: 0.0 }
    }

    pub(super) fn update(&mut self, pace: f32) {
        self.steps += 1.0;
        let (share, rate) = (self.steps.recip().max(0.005), pace * LAYER_RATE);
        Zip::from(&mut self.weights).and(&mut self.squares).and(&self.gradients).for_each(
            |weight, square, &gradient| {
                // The constant keeps the mean of a unit that is never active from becoming denormal.
                *square += share * (gradient * gradient + 1e-8 - *square);
                *weight -= rate * gradient / square.sqrt();
            },
        );
    }
}
