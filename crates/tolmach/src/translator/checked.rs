//! A decoder that gives nothing once its model's file has shown damage.

use tolmach_core::{Decoder, Request, Translation, Tunable, Weights};
use tolmach_decode::GreedyStep;
use tolmach_io::ModelFile;

use crate::Error;
use crate::component::AnyDecoder;

pub(super) struct CheckedDecoder {
    pub(super) inner: Box<dyn AnyDecoder>,
    /// What the model was opened from. Parts of that may not have been checked yet.
    pub(super) file: Option<ModelFile>,
}

impl CheckedDecoder {
    /// Checks that what has been read of the file so far was intact.
    pub(super) fn check(&self) -> Result<(), Error> {
        Ok(self.file.iter().try_for_each(ModelFile::check)?)
    }
}

impl Decoder for CheckedDecoder {
    fn weights(&self) -> &Weights {
        self.inner.get().weights()
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        let translations = self.inner.get().decode(request);
        if self.check().is_ok() { translations } else { Vec::new() }
    }

    fn obeys(&self, request: &Request<'_>) -> bool {
        self.inner.get().obeys(request)
    }
}

impl Tunable for CheckedDecoder {
    fn is_tunable(&self, feature: &str) -> bool {
        self.inner.get().is_tunable(feature)
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        let inner = Box::new(Reweighted(self.inner.get().reweighted(values)));
        Box::new(Self { inner, file: self.file.clone() })
    }
}

struct Reweighted(Box<dyn Tunable>);

impl AnyDecoder for Reweighted {
    fn get(&self) -> &dyn Tunable {
        &*self.0
    }

    fn trace(&self, _: &Request<'_>) -> Option<Vec<GreedyStep>> {
        None
    }
}
