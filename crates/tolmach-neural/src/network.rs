//! One trained network.

use ndarray::{Array2, ArrayView2, s};
use tolmach_io::{Array, Error, ModelFile, ModelWriter};

use crate::JointSettings;
use crate::vectors::{add_scaled, combine};
use crate::words::Word;

/// Vectors of eight bits a value, each with a scale.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    values: Array<i8>,
    scales: Array<f32>,
}

impl Rows {
    pub(crate) fn quantized(values: &[f32], width: usize) -> Self {
        let scale =
            |row: &[f32]| row.iter().fold(1e-9, |most, value| value.abs().max(most)) / 127.0;
        let scales = Vec::from_iter(values.chunks(width).map(scale));
        let rows = values.chunks(width).zip(&scales);
        let codes =
            rows.flat_map(|(row, scale)| row.iter().map(move |own| (own / scale).round() as i8));
        Self { values: Vec::from_iter(codes).into(), scales: scales.into() }
    }

    /// Adds the vector of `word`, times `factor`, to `sum`, which is as wide as a row.
    pub(crate) fn add_word(&self, Word(rows): Word, factor: f32, sum: &mut [f32]) {
        for row in rows.map(|row| row as usize) {
            let (scale, codes) = (factor * self.scales[row], &self.values[row * sum.len()..]);
            combine(sum, codes, move |sum, code| sum + scale * f32::from(code));
        }
    }

    fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.array(&format!("{name}/values"), &self.values);
        writer.array(&format!("{name}/scales"), &self.scales);
    }

    fn read_from(file: &ModelFile, name: &str, [rows, width]: [usize; 2]) -> Result<Self, Error> {
        let values = file.array(&format!("{name}/values"))?;
        let read = Self { values, scales: file.array(&format!("{name}/scales"))? };
        let fits = read.scales.len() == rows && read.values.len() == rows * width;
        if fits { Ok(read) } else { Err(file.invalid(name)) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(crate) source: Rows,
    pub(crate) history: Rows,
    pub(crate) output: Rows,
    /// By input, and then by hidden unit. A last row is the bias.
    pub(crate) layer: Array<f32>,
}

impl Network {
    /// The share of the hidden layer, bias included, that the source gives at each position.
    /// `padded` has enough words at each end for every window.
    pub(crate) fn source_sums(&self, settings: &JointSettings, padded: &[Word]) -> Array2<f32> {
        let (width, slots) = (settings.embedding, settings.source_slots());
        let mut embedded = vec![0.0; padded.len() * width];
        for (&word, vector) in padded.iter().zip(embedded.chunks_mut(width)) {
            self.source.add_word(word, 1.0, vector);
        }
        let shape = (padded.len() + 1 - slots, slots * width);
        let windows =
            Array2::from_shape_fn(shape, |(position, at)| embedded[position * width + at]);
        let layer = ArrayView2::from_shape((settings.inputs() + 1, settings.hidden), &self.layer);
        let layer = layer.expect("its size was checked");
        windows.dot(&layer.slice(s![..slots * width, ..])) + layer.row(settings.inputs())
    }

    /// Adds the share of the hidden layer that `word` gives when it is this far `back`, from 0.
    pub(crate) fn add_history(
        &self,
        settings: &JointSettings,
        word: Word,
        back: usize,
        sums: &mut [f32],
    ) {
        let mut embedded = vec![0.0; settings.embedding];
        self.history.add_word(word, 1.0, &mut embedded);
        let rows = self.layer.chunks(settings.hidden);
        for (&value, row) in
            embedded.iter().zip(rows.skip((settings.source_slots() + back) * settings.embedding))
        {
            add_scaled(sums, value, row);
        }
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        self.source.write_to(writer, &format!("{name}/source"));
        self.history.write_to(writer, &format!("{name}/history"));
        self.output.write_to(writer, &format!("{name}/output"));
        writer.array(&format!("{name}/layer"), &self.layer);
    }

    pub(crate) fn read_from(
        file: &ModelFile,
        name: &str,
        settings: &JointSettings,
        [source_rows, target_rows]: [usize; 2],
    ) -> Result<Self, Error> {
        let rows = |part: &str, shape| Rows::read_from(file, &format!("{name}/{part}"), shape);
        let network = Self {
            source: rows("source", [source_rows, settings.embedding])?,
            history: rows("history", [target_rows, settings.embedding])?,
            output: rows("output", [target_rows, settings.hidden])?,
            layer: file.array(&format!("{name}/layer"))?,
        };
        let fits = network.layer.len() == (settings.inputs() + 1) * settings.hidden;
        if fits { Ok(network) } else { Err(file.invalid(name)) }
    }
}
