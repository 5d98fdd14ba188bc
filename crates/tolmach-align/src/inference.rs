//! Both directions of one sentence pair.

use tolmach_core::WordId;

use crate::positions::Lattice;

/// The lattice in which source words generate target words, and then the reverse one.
#[derive(Debug, Default)]
pub(crate) struct Lattices(pub(crate) [Lattice; 2]);

impl Lattices {
    /// Loads a pair. `cell` gives t(target | source) and t(source | target) by position, and `null`
    /// each direction's t(word | NULL).
    #[inline]
    pub(crate) fn load(
        &mut self,
        (source, target): (&[WordId], &[WordId]),
        cell: impl Fn(usize, usize) -> [f32; 2],
        null: impl Fn(usize, WordId) -> f32,
    ) {
        let [forward, reverse] = &mut self.0;
        forward.reset(source.len(), target.len());
        reverse.reset(target.len(), source.len());
        forward.null_emissions.extend(target.iter().map(|&word| null(0, word)));
        reverse.null_emissions.extend(source.iter().map(|&word| null(1, word)));
        let stride = forward.emissions.stride();
        let forward_emissions = forward.emissions.values_mut();
        for i in 0..source.len() {
            for (j, reverse_emission) in reverse.emissions[i][..target.len()].iter_mut().enumerate()
            {
                [forward_emissions[j * stride + i], *reverse_emission] = cell(i, j);
            }
        }
    }

    /// Calls `visit` with each source and target position and their link's two posteriors.
    #[inline]
    pub(crate) fn for_each_cell(&self, mut visit: impl FnMut(usize, usize, [f32; 2])) {
        let [forward, reverse] = &self.0;
        let (stride, forward_posteriors) =
            (forward.posteriors.stride(), forward.posteriors.values());
        for i in 0..forward.given {
            for (j, &reverse_posterior) in reverse.posteriors[i][..reverse.given].iter().enumerate()
            {
                visit(i, j, [forward_posteriors[j * stride + i], reverse_posterior]);
            }
        }
    }
}
