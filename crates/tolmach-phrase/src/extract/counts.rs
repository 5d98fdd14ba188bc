//! The phrase pairs of a corpus with their counts, as a value that merges.

use std::fmt;

use rayon::prelude::*;
use serde::{Deserialize, Serialize, Serializer};
use tolmach_core::{Merge, WordId};

use super::buckets::{Buckets, Run, sorted};
use super::records::{Variant, words};

/// How often each phrase pair occurs, with each set of links and each event. Those of the parts of a
/// corpus [merge](Merge) to those of the whole, and serialise to the same bytes.
///
/// ```
/// use tolmach_core::{Bitext, LinkedBitext, Merge, Monitor};
/// use tolmach_phrase::PhraseCounter;
///
/// let bitext = Bitext::from_tokenized([("le chat", "the cat"), ("le chien", "the dog")]);
/// let corpus = LinkedBitext::new(bitext, vec!["0-0 1-1".parse()?; 2])?;
/// let counter = PhraseCounter::new(corpus.bitext().sides().map(|side| side.vocabulary()), &[], 7);
/// let mut counts = counter.count(&corpus.slice(1..2), [2, 2], &Monitor::default())?;
/// counts.merge(counter.count(&corpus.slice(0..1), [0, 0], &Monitor::default())?);
/// assert_eq!(counts.pairs().map(|pair| pair.2).max(), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Deserialize)]
#[serde(transparent)]
pub struct PhraseCounts(pub(super) Buckets);

impl PhraseCounts {
    /// Each distinct source and target phrase, and how often they are paired.
    pub fn pairs(&self) -> impl Iterator<Item = (Vec<WordId>, Vec<WordId>, u64)> {
        self.0.0.iter().flat_map(|bucket| {
            let variants = by_pair(bucket);
            Vec::from_iter(variants.chunk_by(is_same_pair).map(|alike| {
                let count = alike.iter().map(|variant| variant.count).sum();
                (words(alike[0].source).collect(), words(alike[0].target).collect(), count)
            }))
        })
    }
}

/// A bucket's variants, with those of one target together, and within those the ones of each source.
pub(super) fn by_pair(bucket: &[Run]) -> Vec<Variant<'_>> {
    sorted(bucket, Variant::take, |variant| [variant.target, variant.source])
}

pub(super) fn is_same_pair(a: &Variant<'_>, b: &Variant<'_>) -> bool {
    a.source == b.source && a.target == b.target
}

/// Records are added up only when they are needed, so this only moves them.
impl Merge for PhraseCounts {
    fn merge(&mut self, other: Self) {
        self.0.merge(other.0);
    }
}

impl Serialize for PhraseCounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Buckets(self.0.0.par_iter().map(|bucket| vec![summed(bucket)]).collect())
            .serialize(serializer)
    }
}

/// One record for each distinct variant, in an order that depends on nothing else.
fn summed(bucket: &[Run]) -> Run {
    let (mut bytes, mut counts, mut events) = (Vec::new(), Vec::new(), Vec::new());
    for pair in by_pair(bucket).chunk_by_mut(is_same_pair) {
        pair.sort_unstable_by_key(|variant| variant.links);
        for alike in pair.chunk_by(|a, b| a.links == b.links) {
            Variant::sum(alike, &mut counts, &mut events).push_to(&mut bytes);
        }
    }
    Run(bytes)
}

impl fmt::Debug for PhraseCounts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes: usize = self.0.0.iter().flatten().map(|run| run.0.len()).sum();
        write!(out, "PhraseCounts({bytes} bytes)")
    }
}
