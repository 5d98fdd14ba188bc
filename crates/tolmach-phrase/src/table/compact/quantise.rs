//! Turning a group's scores into codes.

use std::convert::identity;

use rayon::prelude::*;
use tolmach_core::floored_ln;
use tolmach_io::bits::Codebook;
use tolmach_io::{Error, Scratch, Spill};

use crate::table::flat::{Flat, ScoreGroup};

/// Natural logarithms are rounded to a multiple of this.
const STEP: f32 = 0.25;

type Rounding = fn(f32) -> f32;

fn rounded(score: f32) -> f32 {
    let rounded = ((floored_ln(score) / STEP).round() * STEP).exp();
    // A count stays a whole number.
    if score > 1.0 && score.fract() == 0.0 { rounded.round() } else { rounded }
}

pub(super) struct QuantisedGroup<'a> {
    group: &'a ScoreGroup,
    /// By column.
    codebooks: Vec<Codebook<Rounding>>,
    /// If pairs share their rows, the code of each value, which is then worked out only once.
    pooled_codes: Scratch<u32>,
}

impl<'a> QuantisedGroup<'a> {
    pub(super) fn new(
        flat: &Flat,
        group: &'a ScoreGroup,
        is_rounded: bool,
        spill: &Spill,
    ) -> Result<Self, Error> {
        let (values, width) = (&group.values[..], group.layout.width);
        let round: Rounding = if is_rounded { rounded } else { identity };
        let fit = |column: usize| {
            let scores = flat.pass(values.len() / width).map(|row| values[row * width + column]);
            Codebook::fit(scores, round)
        };
        let codebooks: Vec<_> = (0..width).into_par_iter().map(fit).collect();
        let pooled = if group.layout.is_pooled { values } else { &[] };
        let codes =
            pooled.iter().zip(codebooks.iter().cycle()).map(|(&score, own)| own.code(score));
        Ok(Self { group, pooled_codes: Scratch::filled(pooled.len(), codes, spill)?, codebooks })
    }

    /// By column, the value of each code.
    pub(super) fn values(&self) -> impl Iterator<Item = Vec<f32>> {
        self.codebooks.iter().map(|codebook| codebook.values().to_vec())
    }

    pub(super) fn codes_of(&self, pair: usize) -> impl Iterator<Item = u32> {
        let (start, pooled) = (self.group.row_of(pair) * self.codebooks.len(), &*self.pooled_codes);
        (start..).zip(&self.codebooks).map(move |(index, codebook)| match pooled.get(index) {
            Some(&code) => code,
            None => self.group.values.get(index).map_or(0, |&score| codebook.code(score)),
        })
    }
}
