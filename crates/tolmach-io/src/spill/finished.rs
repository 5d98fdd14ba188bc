//! Moving a finished model out of memory.

use super::{Column, Spill};
use crate::{Error, ModelFile, ModelWriter};

impl ModelWriter<'_> {
    /// The model, opened from a copy that may `spill`. Its lazy sections then take no memory until they
    /// are read.
    ///
    /// # Errors
    /// If the temporary file cannot be written or mapped.
    pub fn to_file(&self, spill: &Spill) -> Result<ModelFile, Error> {
        let mut copy = Column::new(spill);
        self.emit(|bytes| copy.append(bytes).map(drop))?;
        ModelFile::from_array(copy.into_array()?)
    }
}
