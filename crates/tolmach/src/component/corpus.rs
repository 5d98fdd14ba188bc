//! The pairs that are trained on: in shards, and whole for the components that need that.

use std::sync::{Arc, OnceLock};

use tolmach_core::{Alignment, Bitext, LinkedBitext, Monitor, Text};
use tolmach_io::reduce::{Sharding, Shards, Value};

use crate::Error;

/// The links of the phrase table, and the intersected ones if those differ and are needed.
pub(crate) struct Links {
    pub(crate) all: Shards<LinkedBitext>,
    pub(crate) intersected: Option<Shards<LinkedBitext>>,
}

pub(crate) struct TrainingCorpus {
    pub(crate) pairs: Shards<Bitext>,
    /// By side, and then in `more_target`.
    pub(crate) words: [usize; 3],
    /// They are freed once nothing more learns from them.
    links: Option<Links>,
    pub(crate) more_target: Shards<Text>,
    sharding: Sharding,
    target: OnceLock<Shards<Text>>,
    whole: OnceLock<WholeCorpus>,
}

pub(crate) struct WholeCorpus {
    pub(crate) bitext: Arc<Bitext>,
    /// As in [`Links`].
    links: [Option<Arc<LinkedBitext>>; 2],
    more_target: Arc<Text>,
    target_text: OnceLock<Text>,
}

impl TrainingCorpus {
    pub(crate) fn new(
        pairs: Shards<Bitext>,
        links: Links,
        more_target: Shards<Text>,
        words: [usize; 3],
        sharding: Sharding,
    ) -> Self {
        let (target, whole) = (OnceLock::new(), OnceLock::new());
        Self { pairs, words, links: Some(links), more_target, sharding, target, whole }
    }

    pub(crate) fn linked(&self) -> Shards<LinkedBitext> {
        self.links.as_ref().expect("only a stage that needs links asks for them").all.clone()
    }

    pub(crate) fn release_links(&mut self) {
        self.links = None;
        self.whole.get_mut().into_iter().for_each(|whole| whole.links = [None, None]);
    }

    /// The number of words in the [target text](Self::target).
    pub(crate) fn target_words(&self) -> usize {
        self.words[1] + self.words[2]
    }

    /// Any text that was given for the language model, and then the corpus's target side. It is made
    /// late, so that this copy is not in memory during phrase extraction.
    pub(crate) fn target(&self, monitor: &Monitor) -> Result<Shards<Text>, Error> {
        if let Some(made) = self.target.get() {
            return Ok(made.clone());
        }
        let own = self.pairs.side(1, monitor)?;
        let all = if self.words[2] == 0 {
            own
        } else if let Some((more, own)) = self.more_target.as_whole().zip(own.as_whole()) {
            Shards::whole(joined(more, own))
        } else {
            let mut writer = self.sharding.writer();
            for text in [self.more_target.clone(), own] {
                text.for_each(|_, shard| writer.push(shard.len(), Arc::unwrap_or_clone(shard)))?;
            }
            writer.finish()
        };
        Ok(self.target.get_or_init(|| all).clone())
    }

    /// Brings it all into memory, unless it is there already.
    pub(crate) fn whole(&self, monitor: &Monitor) -> Result<&WholeCorpus, Error> {
        if let Some(whole) = self.whole.get() {
            return Ok(whole);
        }
        let shards = self
            .links
            .as_ref()
            .map_or([None, None], |own| [Some(own.all.clone()), own.intersected.clone()]);
        let [all, intersected] = shards
            .map(|own| own.map(|own| gathered(own, LinkedBitext::append, monitor)).transpose());
        let links = [all?, intersected?];
        let bitext = match &links[0] {
            Some(linked) => Arc::clone(linked.bitext()),
            None => gathered(self.pairs.clone(), Bitext::append, monitor)?,
        };
        let more_target = self.more_target.clone().gather(Text::append)?;
        Ok(self.whole.get_or_init(|| WholeCorpus {
            bitext,
            links,
            more_target,
            target_text: OnceLock::new(),
        }))
    }

    /// What [`whole`](Self::whole) has given.
    pub(super) fn already_whole(&self) -> &WholeCorpus {
        self.whole.get().expect("the corpus is gathered before an outside component learns")
    }
}

impl WholeCorpus {
    pub(crate) fn links(&self) -> &[Alignment] {
        self.links[0].as_ref().map_or(&[], |linked| linked.links())
    }

    /// The intersected links, if the aligner made those.
    pub(super) fn intersected_links(&self) -> &[Alignment] {
        self.links[1].as_ref().map_or(self.links(), |linked| linked.links())
    }

    pub(crate) fn target_text(&self) -> &Text {
        self.target_text.get_or_init(|| joined(&self.more_target, self.bitext.target()))
    }
}

fn joined(first: &Text, second: &Text) -> Text {
    let mut both = first.clone();
    both.append(second);
    both
}

/// All of `shards` in memory, for work that cannot be done a shard at a time.
pub(crate) fn gathered<T: Value + Default>(
    shards: Shards<T>,
    append: fn(&mut T, &T),
    monitor: &Monitor,
) -> Result<Arc<T>, Error> {
    if shards.is_remote() {
        return Err(Error::NotOnCluster { what: "a part of this model".to_owned() });
    } else if shards.count() > 1 {
        monitor.warn(
            "a part of this model needs the whole corpus in memory, which may go over the budget",
        );
    }
    Ok(shards.gather(append)?)
}
