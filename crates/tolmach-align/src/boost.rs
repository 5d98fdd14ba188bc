//! Evidence for single links of one sentence pair, which the lexicon cannot hold.

use tolmach_core::Link;

use crate::positions::Lattice;
use crate::spelling::Spelling;

/// A link's source and target position, and how many times likelier it is than the lexicon says.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Boost([u32; 2], f32);

impl Boost {
    pub(crate) fn new(link: Link, factor: f32) -> Self {
        Self([link.source() as u32, link.target() as u32], factor)
    }

    /// The boosts of the words that are spelled alike.
    pub(crate) fn of_cognates(words: [&[Spelling]; 2], strength: f32) -> Vec<Self> {
        let mut boosts = Vec::new();
        if strength > 0.0 {
            Spelling::for_each_alike(words, |i, j, likeness| {
                if !words[0][i].is_short_word() {
                    boosts.push(Self::new(Link::new(i, j), 1.0 + strength * likeness));
                }
            });
        }
        boosts
    }

    /// Call it between loading the lexical probabilities and inference, which adds the floors.
    pub(crate) fn apply(self, [forward, reverse]: &mut [Lattice; 2]) {
        let ([i, j], factor) = (self.0.map(|position| position as usize), self.1);
        for (lattice, generated, given) in [(forward, j, i), (reverse, i, j)] {
            let (floor, emission) =
                (lattice.floors[0][given], &mut lattice.emissions[generated][given]);
            *emission = (*emission + floor) * factor - floor;
        }
    }
}
