//! What makes a model updatable: an aligner for new pairs, and the pairs that it has learned.

mod feature;
mod pairs;
mod storage;
mod table;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use serde::{Deserialize, Serialize};
use tolmach_align::Aligner;
use tolmach_core::LengthFilter;
use tolmach_corpus::Truecaser;
use tolmach_decode::FeatureSet;
use tolmach_lm::{AdaptiveModel, NgramModel};
use tolmach_phrase::UpdatableTable;

use crate::Error;
use crate::builtin::BuiltInFeature;
use crate::component::{Components, FeatureBuilder};
use feature::AdaptiveFeature;
use pairs::{Counted, Pair, Pairs};
pub(crate) use table::updatable_table;

#[derive(Serialize, Deserialize)]
pub(crate) struct MemorySettings {
    pub(crate) filter: LengthFilter,
    /// Of the learned n-grams.
    pub(crate) order: usize,
}

pub(crate) struct Memory {
    settings: MemorySettings,
    aligner: Aligner,
    pub(crate) target_case: Truecaser,
    pub(crate) table: Arc<UpdatableTable>,
    pub(crate) language_model: Arc<AdaptiveModel<NgramModel>>,
    pairs: RwLock<Pairs>,
    /// Held while it changes or is saved, so that its three parts have the same pairs in the same
    /// order. Translating never takes it.
    changing: Mutex<()>,
}

impl Memory {
    pub(crate) const NAME: &str = "learned-pairs";

    pub(crate) fn new(
        settings: MemorySettings,
        aligner: Aligner,
        target_case: Truecaser,
        components: &Components,
    ) -> Result<Self, Error> {
        let found = components.find().zip(components.get(NgramModel::NAME));
        let (table, trained) = found.ok_or_else(|| {
            Error::other("it needs an updatable phrase table and an n-gram language model")
        })?;
        Ok(Self {
            aligner,
            target_case: target_case.keeping_capitals(),
            table: Arc::clone(table),
            language_model: AdaptiveModel::new(Arc::clone(trained), settings.order).into(),
            settings,
            pairs: RwLock::default(),
            changing: Mutex::default(),
        })
    }

    /// Learns a pair from its text and the model's `words` for it, in place of any earlier copy. Gives
    /// whether it was within the limits on length, and so is more than an exact match.
    pub(crate) fn learn(&self, texts: [&str; 2], words: [&[&str]; 2]) -> Result<bool, Error> {
        let _changing = self.begin_change();
        self.remove(texts);
        let lengths = words.map(<[_]>::len);
        let is_usable = self.settings.filter.keeps(lengths)
            && lengths.iter().all(|&length| length <= UpdatableTable::LONGEST_SENTENCE);
        let count = || {
            let links = self.aligner.align_adapted(words, self.table.word_probabilities(words));
            let (phrases, fit) =
                (self.table.learn(words, links)?, self.language_model.fit(words[1]));
            Ok::<_, Error>(Counted {
                phrases,
                ngrams: self.language_model.learn(words[1], fit),
                fit,
            })
        };
        let counted = is_usable.then(count).transpose()?;
        self.write().push(Pair { texts: texts.map(Into::into), counted });
        Ok(is_usable)
    }

    /// Gives whether it had the pair.
    pub(crate) fn forget(&self, texts: [&str; 2]) -> bool {
        let _changing = self.begin_change();
        self.remove(texts)
    }

    fn remove(&self, texts: [&str; 2]) -> bool {
        let Some(pair) = self.write().remove(texts) else { return false };
        if let Some(Counted { phrases, ngrams, .. }) = pair.counted {
            self.table.forget(phrases);
            self.language_model.forget(ngrams);
        }
        true
    }

    pub(crate) fn translation(&self, source: &str) -> Option<String> {
        self.read().translation(source)
    }

    pub(crate) fn len(&self) -> usize {
        self.read().iter().len()
    }

    /// From the oldest.
    pub(crate) fn texts(&self) -> Vec<(String, String)> {
        let texts = |pair: &Pair| pair.texts.each_ref().map(ToString::to_string).into();
        self.read().iter().map(texts).collect()
    }

    fn begin_change(&self) -> MutexGuard<'_, ()> {
        self.changing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read(&self) -> RwLockReadGuard<'_, Pairs> {
        self.pairs.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Pairs> {
        self.pairs.write().unwrap_or_else(PoisonError::into_inner)
    }
}

/// It adds no weights, and so a model that has learned nothing is tuned and translates as a plain one.
impl FeatureBuilder for Memory {
    fn add_to(
        &self,
        features: FeatureSet,
        _: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let words = components.table().target_vocabulary();
        Ok(features.replacing(AdaptiveFeature::new(&self.language_model, words)))
    }
}
