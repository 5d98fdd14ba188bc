//! Aligning a corpus in shards, and what a cluster's workers need for that.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use tolmach_core::{Bitext, LinkedBitext, Monitor, packed};
use tolmach_io::reduce::{Shards, Step, Steps};

use crate::attachment::CountClauses;
use crate::{Aligner, Error, train};

/// Adds the steps of this crate.
pub fn add_steps(steps: &mut Steps) {
    train::add_steps(steps);
    steps.add_reduce::<CountClauses<'_>>();
    steps.add_map::<LinkPairs<'_>>();
}

impl Aligner {
    /// Each shard with its links. The monitor hears of each pair, but of no new stage.
    ///
    /// # Errors
    /// [`Error::Io`] if the disk or the cluster fails; [`Error::Cancelled`] if the monitor cancels.
    pub fn align_shards(
        &self,
        corpus: Shards<Bitext>,
        monitor: &Monitor,
    ) -> Result<Shards<LinkedBitext>, Error> {
        corpus.map(&LinkPairs(Cow::Borrowed(self)), monitor)
    }
}

#[derive(Serialize, Deserialize)]
struct LinkPairs<'a>(Cow<'a, Aligner>);

impl Step for LinkPairs<'_> {
    type Input = Bitext;
    type Output = LinkedBitext;
    type Error = Error;

    fn run(&self, _: usize, bitext: Arc<Bitext>, monitor: &Monitor) -> Result<LinkedBitext, Error> {
        let links = self.0.links_of_all(&bitext, monitor)?;
        Ok(LinkedBitext::new(bitext, links).map_err(tolmach_io::Error::shard)?)
    }
}

/// As the bytes of its file.
impl Serialize for Aligner {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        packed::serialize(&self.to_bytes(), serializer)
    }
}

impl<'de> Deserialize<'de> for Aligner {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_bytes(&packed::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
