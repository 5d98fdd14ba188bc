//! The source position that each target word belongs with, and the jumps between those.
//!
//! Position 0 is before the sentence, so its first word is at 1. A word with no link stays at the
//! position of the word before it. Unlike the paper's rule, that does not depend on how a translation
//! is cut into phrases.

use tolmach_core::Link;

/// A jump of at least this many positions is in one class with all wider ones.
const WIDEST_JUMP: usize = 10;
pub(crate) const JUMPS: usize = 2 * WIDEST_JUMP + 1;

pub(crate) fn jump_class(from: usize, to: usize) -> usize {
    (to + WIDEST_JUMP).saturating_sub(from).min(JUMPS - 1)
}

/// The middle source word that a target word is linked to, from 0.
pub(crate) fn affiliated(links: &[Link], target: usize) -> Option<usize> {
    let mut sources = links.iter().filter(|link| link.target() == target).map(|link| link.source());
    let count = sources.clone().count();
    sources.nth(count.checked_sub(1)? / 2)
}

/// The source words, from 0, that have no link.
pub(crate) fn unlinked(links: &[Link], length: usize) -> impl Iterator<Item = usize> {
    (0..length).filter(|&source| links.iter().all(|link| link.source() != source))
}

/// The position of each target word, and then that of the end of the sentence.
pub(crate) fn positions(links: &[Link], [sources, targets]: [usize; 2]) -> Vec<usize> {
    let mut last = 0;
    let position = |target: usize| {
        last = affiliated(links, target).map_or(last, |source| (source + 1).min(sources));
        last
    };
    (0..targets).map(position).chain([sources + 1]).collect()
}

#[cfg(test)]
mod tests {
    use tolmach_core::Alignment;

    #[test]
    fn a_word_takes_its_middle_link_or_the_position_before() {
        let links: Alignment = "0-3 1-1 2-1 3-1".parse().unwrap();
        assert_eq!(super::positions(&links, [5, 4]), [0, 3, 3, 1, 6]);
    }
}
