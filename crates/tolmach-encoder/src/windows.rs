//! Cutting a sentence that is too long for the model into overlapping windows.

use std::ops::Range;

/// A run of a sentence's subwords that is encoded at once.
#[derive(Debug)]
pub(crate) struct Window {
    pub(crate) seen: Range<usize>,
    /// The part whose vectors are used. The rest is context.
    pub(crate) kept: Range<usize>,
}

/// Windows of at most `capacity` subwords, whose kept parts make up the sentence in order.
pub(crate) fn cut(length: usize, capacity: usize) -> impl Iterator<Item = Window> {
    let context = if length <= capacity { 0 } else { capacity / 8 };
    let step = capacity - 2 * context;
    (0..length).step_by(step).map(move |start| Window {
        seen: start.saturating_sub(context)..length.min(start + step + context),
        kept: start..length.min(start + step),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_subword_is_kept_once_and_has_context() {
        for (length, capacity) in (0..100).flat_map(|length| [(length, 6), (length, 16)]) {
            let windows = Vec::from_iter(cut(length, capacity));
            assert!(windows.iter().flat_map(|window| window.kept.clone()).eq(0..length));
            assert_eq!(windows.len() > 1, length > capacity);
            for Window { seen, kept } in windows {
                assert!(seen.len() <= capacity);
                assert!(seen.start == 0 || seen.start + capacity / 8 == kept.start);
                assert!(seen.end == length || seen.end == kept.end + capacity / 8);
            }
        }
    }
}
