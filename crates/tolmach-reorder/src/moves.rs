//! The moves through the source sentence that word links imply.

use smallvec::SmallVec;
use tolmach_core::Link;

/// For each linked target word in order, the first source position that it is linked to.
pub(crate) fn path(links: &[Link]) -> impl Iterator<Item = isize> + use<> {
    let mut by_target: SmallVec<[Link; 8]> = links.iter().map(|link| link.transposed()).collect();
    by_target.sort_unstable();
    by_target.dedup_by_key(|link| link.source());
    by_target.into_iter().map(|link| link.target() as isize)
}

/// Each move of a sentence pair, as the source positions that it is from and to. The linked target
/// words are taken in order, from -1 to the position after the last source word.
pub fn moves(links: &[Link], source_length: usize) -> impl Iterator<Item = (isize, isize)> {
    let stops = path(links).chain((!links.is_empty()).then_some(source_length as isize));
    stops.scan(-1, |from, to| Some((std::mem::replace(from, to), to)))
}
