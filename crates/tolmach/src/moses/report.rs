//! A translation's segmentation and links, as Moses prints them.

use crate::Answer;

impl Answer {
    /// The translation at `rank`, with the first and last source position after each phrase, as in
    /// `the |0-0| blue house |1-2|`.
    #[must_use]
    pub fn moses_segmentation(&self, rank: usize) -> Option<String> {
        let translation = self.translations.get(rank)?;
        let mut pieces = Vec::new();
        for segment in &translation.segments {
            pieces.extend_from_slice(translation.tokens.get(segment.target.range())?);
            let (first, end) = (segment.source.start(), segment.source.end());
            pieces.extend((first < end).then(|| format!("|{first}-{}|", end - 1)));
        }
        Some(pieces.join(" "))
    }

    /// The `source-target` links of the translation at `rank`, a phrase at a time in target order.
    #[must_use]
    pub fn moses_links(&self, rank: usize) -> Option<String> {
        let translation = self.translations.get(rank)?;
        let mut links = translation.links.to_vec();
        let segments = &translation.segments;
        links.sort_by_key(|link| segments.partition_point(|own| own.target.end() <= link.target()));
        Some(Vec::from_iter(links.iter().map(ToString::to_string)).join(" "))
    }
}
