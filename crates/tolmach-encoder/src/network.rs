//! The embeddings and the lower layers of a transformer encoder.
//!
//! A batch is its windows' subwords end to end, so no time is spent on padding.

use candle_core::Tensor;

use crate::Error;
use crate::config::Config;
use crate::kernels::{Norm, Rows};
use crate::weights::{Table, Weights};

pub(crate) struct Network {
    config: Config,
    words: Table,
    positions: Table,
    /// The embedding of the first segment, which every subword is in.
    segment: Vec<f32>,
    norm: Norm,
    layers: Vec<Layer>,
}

struct Layer {
    /// The queries, keys and values side by side. The queries are scaled for the softmax.
    projection: Linear,
    attended: (Linear, Norm),
    expansion: Linear,
    output: (Linear, Norm),
}

struct Linear {
    /// By input, and then by output.
    matrix: Tensor,
    bias: Vec<f32>,
}

impl Network {
    pub(crate) fn load(
        config: Config,
        weights: &mut Weights<'_>,
        layers: usize,
    ) -> Result<Self, Error> {
        let width = config.hidden_size;
        let positions = weights.table("position_embeddings", width)?;
        if positions.rows < config.max_position_embeddings {
            return Err(weights.misshapen("position_embeddings"));
        }
        let segment = weights.table("token_type_embeddings", width)?.gather(0..1);
        let segment = segment.and_then(|row| row.flatten_all()?.to_vec1());
        Ok(Self {
            words: weights.table("word_embeddings", width)?,
            positions,
            segment: segment.map_err(|_| weights.misshapen("token_type_embeddings"))?,
            norm: load_norm(&config, weights, "embeddings")?,
            layers: (0..layers)
                .map(|index| Layer::load(&config, weights, &format!("encoder.layer.{index}")))
                .collect::<Result<_, _>>()?,
            config,
        })
    }

    pub(crate) fn config(&self) -> &Config {
        &self.config
    }

    /// The last layer's vector for each subword of each window, end to end.
    pub(crate) fn run(&self, windows: &[&[u32]]) -> candle_core::Result<Vec<f32>> {
        let first = self.config.first_position();
        let words = self.words.gather(windows.iter().copied().flatten().map(|&id| id as usize))?;
        let positions = windows.iter().flat_map(|window| first..first + window.len());
        let residual = &self.positions.gather(positions)?;
        let mut hidden =
            Rows::Normalize { bias: &self.segment, residual, norm: &self.norm }.apply(words)?;
        for layer in &self.layers {
            hidden = layer.run(&hidden, windows, self.config.num_attention_heads)?;
        }
        hidden.flatten_all()?.to_vec1()
    }
}

impl Layer {
    fn load(config: &Config, weights: &mut Weights<'_>, name: &str) -> Result<Self, Error> {
        let (width, inner) = (config.hidden_size, config.intermediate_size);
        let mut linear = |parts: &[(&str, f32)], shape| Linear::load(weights, name, parts, shape);
        let scale = ((width / config.num_attention_heads) as f32).sqrt().recip();
        let attention = [
            ("attention.self.query", scale),
            ("attention.self.key", 1.0),
            ("attention.self.value", 1.0),
        ];
        let projection = linear(&attention, [width, width])?;
        let attended = linear(&[("attention.output.dense", 1.0)], [width, width])?;
        let expansion = linear(&[("intermediate.dense", 1.0)], [inner, width])?;
        let output = linear(&[("output.dense", 1.0)], [width, inner])?;
        Ok(Self {
            projection,
            attended: (attended, load_norm(config, weights, &format!("{name}.attention.output"))?),
            expansion,
            output: (output, load_norm(config, weights, &format!("{name}.output"))?),
        })
    }

    fn run(&self, input: &Tensor, windows: &[&[u32]], heads: usize) -> candle_core::Result<Tensor> {
        let normalized = |(linear, norm): &(Linear, Norm), input: Tensor, residual: &Tensor| {
            Rows::Normalize { bias: &linear.bias, residual, norm }
                .apply(input.matmul(&linear.matrix)?)
        };
        let projected =
            Rows::AddBias(&self.projection.bias).apply(input.matmul(&self.projection.matrix)?)?;
        let attended = normalized(&self.attended, attend(&projected, windows, heads)?, input)?;
        let expanded =
            Rows::Gelu(&self.expansion.bias).apply(attended.matmul(&self.expansion.matrix)?)?;
        normalized(&self.output, expanded, &attended)
    }
}

/// Self-attention within each window.
fn attend(projected: &Tensor, windows: &[&[u32]], heads: usize) -> candle_core::Result<Tensor> {
    let (subwords, width) = (projected.dim(0)?, projected.dim(1)? / 3);
    let by_head = projected.reshape((subwords, 3 * heads, width / heads))?.transpose(0, 1)?;
    let (mut start, mut outputs) = (0, Vec::with_capacity(windows.len()));
    for window in windows {
        let own = by_head.narrow(1, start, window.len())?;
        let [queries, keys, values] = [0, 1, 2].map(|part| own.narrow(0, part * heads, heads));
        let attention = Rows::Softmax.apply(queries?.matmul(&keys?.t()?)?)?;
        outputs.push(attention.matmul(&values?)?.transpose(0, 1)?.reshape((window.len(), width))?);
        start += window.len();
    }
    Tensor::cat(&outputs, 0)
}

impl Linear {
    /// The layers of these names side by side, each times its factor. `shape` is as each is stored:
    /// by output, and then by input.
    fn load(
        weights: &mut Weights<'_>,
        layer: &str,
        parts: &[(&str, f32)],
        shape: [usize; 2],
    ) -> Result<Self, Error> {
        let (mut matrices, mut bias) = (Vec::new(), Vec::new());
        for &(part, factor) in parts {
            let matrix = weights.tensor(&format!("{layer}.{part}.weight"), &shape)?;
            matrices.push(matrix * f64::from(factor));
            let own = weights.values(&format!("{layer}.{part}.bias"), &shape[..1])?;
            bias.extend(own.iter().map(|value| value * factor));
        }
        let joined = matrices.into_iter().collect::<candle_core::Result<Vec<_>>>();
        let matrix = joined.and_then(|all| Tensor::cat(&all, 0)?.t()?.contiguous());
        Ok(Self { matrix: matrix.map_err(|_| weights.misshapen(layer))?, bias })
    }
}

fn load_norm(config: &Config, weights: &mut Weights<'_>, name: &str) -> Result<Norm, Error> {
    let mut part =
        |part: &str| weights.values(&format!("{name}.LayerNorm.{part}"), &[config.hidden_size]);
    Ok(Norm {
        scale: part("weight")?,
        shift: part("bias")?,
        epsilon: config.layer_norm_eps.unwrap_or(1e-12),
    })
}
