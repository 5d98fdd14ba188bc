//! Making a model updatable.

use tolmach_align::Aligner;
use tolmach_corpus::Truecaser;
use tolmach_phrase::CorpusCounts;

use crate::Error;
use crate::builtin::learning::{Memory, MemorySettings, updatable_table};
use crate::builtin::names;
use crate::component::{Part, TrainingContext};

/// What the model keeps from the early stages of training.
pub(super) struct Updating {
    aligner: Aligner,
    target_case: Truecaser,
    counts: CorpusCounts,
}

impl Updating {
    pub(super) fn new(
        aligner: Aligner,
        target_case: Truecaser,
        context: &TrainingContext<'_>,
    ) -> Result<Self, Error> {
        let whole = context.whole()?;
        Ok(Self { aligner, target_case, counts: CorpusCounts::new(&whole.bitext, whole.links())? })
    }

    /// It must come after the phrase table and the language model, which it wraps.
    pub(super) fn add_to(self, context: &mut TrainingContext<'_>) -> Result<(), Error> {
        let table = updatable_table(context.components(), self.counts)?;
        context.add(Part::new(names::UPDATABLE_TABLE, table))?;
        let settings = MemorySettings {
            filter: context.settings().filter.clone(),
            // The highest order would take much more memory, for no gain.
            order: context.settings().language_model.order.saturating_sub(1),
        };
        let memory = Memory::new(settings, self.aligner, self.target_case, context.components())?;
        context.add(Part::new(Memory::NAME, memory))
    }
}
