//! An inverted index from source stems to their positions in the corpus.

use super::SentencePair;

/// A sentence, and a source position in it.
pub(super) type Place = (u32, u32);

/// Where each source stem occurs.
pub(super) struct Occurrences {
    starts: Vec<usize>,
    places: Vec<Place>,
}

impl Occurrences {
    pub(super) fn new(sentences: &[SentencePair<'_>], source_count: usize) -> Self {
        // A counting sort. The starts are stored one index late, and filling moves them into place.
        let mut starts = vec![0; source_count + 2];
        sentences
            .iter()
            .flat_map(|sentence| sentence[0])
            .for_each(|word| starts[word.index() + 2] += 1);
        (1..starts.len()).for_each(|stem| starts[stem] += starts[stem - 1]);
        let mut places = vec![(0, 0); starts[source_count + 1]];
        for (sentence, [source, _]) in (0..).zip(sentences) {
            for (position, word) in (0..).zip(*source) {
                places[starts[word.index() + 1]] = (sentence, position);
                starts[word.index() + 1] += 1;
            }
        }
        Self { starts, places }
    }

    pub(super) fn of(&self, source: usize) -> &[Place] {
        &self.places[self.starts[source]..self.starts[source + 1]]
    }
}
