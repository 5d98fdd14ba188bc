//! Training on a text in shards.
//!
//! Counts are shuffled by first word. Each part then knows which of its n-grams are seen only once, and
//! only the others are joined.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Monitor, Text, Vocabulary};
use tolmach_io::Spill;
use tolmach_io::reduce::{Merged, Shards, Step, Steps, even_ranges};

use crate::compact::Compact;
use crate::counts::CountTable;
use crate::estimate::estimate;
use crate::ngrams::{MARKERS, START};
use crate::prune::{pruned, worth};
use crate::trie::Trie;
use crate::{Error, NgramCounts, NgramModel, NgramSettings};

/// For sharing out the work, a sentence is taken to have this many words.
const USUAL_LENGTH: usize = 20;

/// Adds the steps of this crate.
pub fn add_steps(steps: &mut Steps) {
    steps.add_shuffle::<CountNgrams<'_>, _>(Ok);
    steps.add_map::<UnlistSingletons>();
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
        let spill = &Spill::never();
        let (vocabulary, counts) = count(text, settings, spill, monitor)?;
        Self::from_list(vocabulary, &estimate(counts, settings, spill, monitor)?)
    }

    /// What an [`NgramPruner`](crate::NgramPruner) makes of that model at this `threshold`, byte for byte. The exact model is
    /// never built, and every array with a value for each n-gram may `spill`.
    ///
    /// # Errors
    /// As for [`train_shards`](Self::train_shards).
    pub fn train_compact(
        text: Shards<Text>,
        settings: &NgramSettings,
        threshold: f32,
        spill: &Spill,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (vocabulary, counts) = count(text, settings, spill, monitor)?;
        let mut trie = Trie::new(estimate(counts, settings, spill, monitor)?, spill)?;
        if threshold > 0.0 {
            monitor.check()?;
            trie = pruned(&trie, &worth(&trie, spill)?, threshold, spill)?;
        }
        monitor.check()?;
        Ok(Self::from_compact(vocabulary, Compact::encode(&trie, spill)?))
    }
}

fn count(
    text: Shards<Text>,
    settings: &NgramSettings,
    spill: &Spill,
    monitor: &Monitor,
) -> Result<(Vocabulary, CountTable), Error> {
    settings.check()?;
    let table_for = |words: &Vocabulary| CountTable::new(words.len(), settings.order, spill);
    if let Some(whole) = text.as_whole() {
        let mut table = table_for(whole.vocabulary());
        table.append(NgramCounts::for_settings(whole, settings, monitor)?)?;
        return Ok((whole.vocabulary().clone(), table));
    }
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
    let parts = text.shuffle(&count, monitor)?.map(&unlist, monitor)?;
    let mut table = table_for(words.vocabulary());
    parts.for_each(|_, part| table.append(Arc::unwrap_or_clone(part)))?;
    Ok((words.vocabulary().clone(), table))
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
