//! Built-in components as a value, for a checkpoint or a cluster's workers.

use serde::{Deserialize, Serialize};
use tolmach_core::packed;
use tolmach_io::{ModelFile, ModelWriter};

use super::manifest::ManifestEntry;
use super::parts::{Part, Parts, save_parts};
use super::registry::Registry;
use crate::Error;

#[derive(Serialize, Deserialize)]
pub(crate) struct SavedParts {
    entries: Vec<ManifestEntry>,
    #[serde(with = "packed")]
    file: Vec<u8>,
}

impl SavedParts {
    pub(crate) fn new(parts: &[Part]) -> Result<Self, Error> {
        let (writer, entries) = save_parts(parts, ModelWriter::new("components"))?;
        Ok(Self { entries, file: writer.to_bytes() })
    }

    pub(crate) fn add_to(self, parts: &mut Parts) -> Result<(), Error> {
        Registry::default().load_into(parts, &ModelFile::from_owner(self.file)?, &self.entries)
    }
}

/// For `#[serde(with)]`.
pub(crate) mod as_saved {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

    use super::{Parts, SavedParts};

    pub(crate) fn serialize<S: Serializer>(
        parts: &Parts,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        SavedParts::new(parts.list()).map_err(ser::Error::custom)?.serialize(serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Parts, D::Error> {
        let mut parts = Parts::default();
        SavedParts::deserialize(deserializer)?.add_to(&mut parts).map_err(de::Error::custom)?;
        Ok(parts)
    }
}
