//! Training on a text in shards.
//!
//! Counts are shuffled by first word. Each part then knows which of its n-grams are seen only once, and
//! only the others come together.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Monitor, Text, Vocabulary};
use tolmach_io::reduce::{Merged, Shards, Step, Steps, even_ranges};

use crate::ngrams::{MARKERS, START};
use crate::{Error, NgramCounts, NgramModel, NgramSettings};

/// For sharing out the work, a sentence is taken to have this many words.
const USUAL_LENGTH: usize = 20;

/// Adds the steps of this crate.
pub fn add_steps(steps: &mut Steps) {
    steps.add_shuffle::<CountNgrams<'_>, _>(Ok);
    steps.add_reduce::<UnlistSingletons>();
}

impl NgramModel {
    /// The model that [`train`](Self::train) gives, byte for byte, from a text that is cut in any way.
    /// With pruning, the n-grams that are seen once are never all in memory.
    ///
    /// # Errors
    /// As for [`train`](Self::train), and [`Error::Io`] if the disk or the cluster fails.
    pub fn train_shards(
        text: Shards<Text>,
        settings: &NgramSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        if let Some(whole) = text.as_whole() {
            return Self::train(whole, settings, monitor);
        }
        settings.check()?;
        monitor.stage("Training the language model", 0)?;
        let words = text.word_counts(monitor)?;
        let mut by_symbol = [&[0; MARKERS as usize], words.counts()].concat();
        by_symbol[START as usize] = (words.total() / USUAL_LENGTH) as u64;
        let count = CountNgrams {
            vocabulary: Cow::Borrowed(words.vocabulary()),
            order: settings.order,
            parts: even_ranges(&by_symbol, text.parts()),
        };
        let unlist = UnlistSingletons { from: settings.first_pruned_order() };
        let counts = text.shuffle(&count, monitor)?.reduce(&unlist, monitor)?;
        Self::estimate(counts, words.vocabulary(), settings, monitor)
    }
}

#[derive(Serialize, Deserialize)]
struct CountNgrams<'a> {
    vocabulary: Cow<'a, Vocabulary>,
    order: usize,
    /// The first symbols of each part.
    parts: Vec<Range<usize>>,
}

impl Step for CountNgrams<'_> {
    type Input = Text;
    type Output = Vec<NgramCounts>;
    type Error = Error;

    fn run(&self, _: usize, text: Arc<Text>, monitor: &Monitor) -> Result<Self::Output, Error> {
        Ok(NgramCounts::of(&text, &self.vocabulary, self.order, monitor)?.split(&self.parts))
    }
}

#[derive(Serialize, Deserialize)]
struct UnlistSingletons {
    from: usize,
}

impl Step for UnlistSingletons {
    type Input = Merged<NgramCounts>;
    type Output = NgramCounts;
    type Error = Error;

    fn run(
        &self,
        _: usize,
        part: Arc<Self::Input>,
        monitor: &Monitor,
    ) -> Result<NgramCounts, Error> {
        monitor.check()?;
        let Merged(mut counts) = Arc::unwrap_or_clone(part);
        counts.unlist_singletons(self.from);
        Ok(counts)
    }
}
