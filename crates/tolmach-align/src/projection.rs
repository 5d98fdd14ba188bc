//! Projecting a span of text, such as a tag or a name, onto its translation.

use std::ops::Range;

use tolmach_core::{Alignment, Token, Tokenizer, WordAligner};

/// An aligned sentence pair, which maps byte ranges of one text to those of the other.
///
/// ```
/// use tolmach_align::Projection;
/// use tolmach_core::{BlankTokenizer, Tokenizer};
///
/// let (source, target) = ("une fenêtre bleue", "a blue window");
/// let links = "0-0 1-2 2-1".parse()?;
/// let tokens = |text| BlankTokenizer.tokenize(text);
/// let projection = Projection::from_links(&tokens(source), &tokens(target), &links);
/// let bold = 4..12;
/// assert_eq!(&source[bold.clone()], "fenêtre");
/// assert_eq!(projection.to_target(bold).map(|bytes| &target[bytes]), Some("window"));
/// # Ok::<(), tolmach_core::ParseLinkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Projection {
    /// By side, each token's bytes.
    tokens: [Vec<Range<usize>>; 2],
    /// Each link's position on both sides.
    links: Vec<[usize; 2]>,
}

impl Projection {
    /// Aligns two texts, which `tokenizer` should cut as the aligner's training text was cut.
    pub fn new(
        aligner: &dyn WordAligner,
        tokenizer: &dyn Tokenizer,
        source: &str,
        target: &str,
    ) -> Self {
        let (source, target) = (tokenizer.tokenize(source), tokenizer.tokenize(target));
        let [source_words, target_words] = [&source, &target]
            .map(|tokens| tokens.iter().map(|token| token.text).collect::<Vec<_>>());
        Self::from_links(&source, &target, &aligner.align(&source_words, &target_words))
    }

    /// Uses links that are already known. Those outside the sentences are ignored.
    #[must_use]
    pub fn from_links(source: &[Token<'_>], target: &[Token<'_>], links: &Alignment) -> Self {
        let links = links.iter().map(|link| [link.source(), link.target()]);
        Self {
            tokens: [source, target].map(|tokens| tokens.iter().map(Token::bytes).collect()),
            links: links.filter(|&[i, j]| i < source.len() && j < target.len()).collect(),
        }
    }

    /// The target bytes that translate the source tokens that `bytes` touches, if any are linked.
    ///
    /// The result is the run of whole tokens with the most linked to the span and the fewest linked
    /// only elsewhere, so one stray link does not stretch it. An empty range, such as the place of
    /// a `<br/>`, gives the empty range before the translation of the next linked word.
    #[must_use]
    pub fn to_target(&self, bytes: Range<usize>) -> Option<Range<usize>> {
        self.project(0, bytes)
    }

    /// As [`to_target`](Self::to_target), the other way.
    #[must_use]
    pub fn to_source(&self, bytes: Range<usize>) -> Option<Range<usize>> {
        self.project(1, bytes)
    }

    fn project(&self, from: usize, bytes: Range<usize>) -> Option<Range<usize>> {
        let (own, other) = (&self.tokens[from], &self.tokens[1 - from]);
        let links = self.links.iter().map(|link| (&own[link[from]], link[1 - from]));
        if bytes.is_empty() {
            let next = links
                .filter(|(token, _)| token.end > bytes.start)
                .min_by_key(|&(token, partner)| (token.start, partner));
            let place = next
                .map(|(_, partner)| other[partner].start)
                .or(other.last().map(|last| last.end))?;
            return Some(place..place);
        }
        // The span bridges a gap of one word that is linked elsewhere, but not a gap of two.
        let mut votes = vec![0i64; other.len()];
        for (token, partner) in links {
            let is_inside = token.start < bytes.end && bytes.start < token.end;
            votes[partner] = if is_inside || votes[partner] > 0 { 3 } else { -2 };
        }
        let (mut best, mut best_sum, mut start, mut sum) = (None, 0, 0, 0);
        for (position, vote) in votes.into_iter().enumerate() {
            if sum <= 0 {
                (start, sum) = (position, 0);
            }
            sum += vote;
            if sum > best_sum {
                (best, best_sum) = (Some(other[start].start..other[position].end), sum);
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use tolmach_core::BlankTokenizer;

    use super::*;

    #[test]
    fn spans_and_points_find_their_translations() {
        let (source, target) = ("a b c d e", "A x B C D E z");
        let links = "0-0 1-2 1-6 2-3 3-4 4-5".parse().unwrap();
        let projection = Projection::from_links(
            &BlankTokenizer.tokenize(source),
            &BlankTokenizer.tokenize(target),
            &links,
        );
        let translation = |bytes| projection.to_target(bytes).map(|bytes| &target[bytes]);
        assert_eq!(
            translation(0..3),
            Some("A x B"),
            "takes in the unlinked word, but not the stray link"
        );
        assert_eq!(translation(3..8), Some("C D"));
        assert_eq!(translation(50..60), None);
        assert_eq!(
            [projection.to_target(3..3), projection.to_target(9..9)],
            [Some(6..6), Some(13..13)]
        );
        assert_eq!([projection.to_source(4..7), projection.to_source(2..3)], [Some(2..5), None]);
    }
}
