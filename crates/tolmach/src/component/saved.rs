//! Built-in components in a model file of their own, for a checkpoint, the disk or a cluster's workers.

use tolmach_io::{ModelFile, ModelWriter};

use super::manifest::ManifestEntry;
use super::parts::{Part, Parts, save_parts};
use super::registry::Registry;
use crate::Error;

/// No component can have this name, since it has a space.
const ENTRIES: &str = "the components";

pub(crate) fn writer_of(parts: &[Part]) -> Result<ModelWriter<'_>, Error> {
    let (mut writer, entries) = save_parts(parts, ModelWriter::new("components"))?;
    writer.try_value(ENTRIES, &entries)?;
    Ok(writer)
}

/// Adds to `parts` the components that [`writer_of`] put in `file`.
pub(crate) fn add_saved(file: &ModelFile, parts: &mut Parts) -> Result<(), Error> {
    Registry::default().load_into(parts, file, &file.value::<Vec<ManifestEntry>>(ENTRIES)?)
}

/// For `#[serde(with)]`.
pub(crate) mod as_saved {
    use serde::{Deserializer, Serializer, de, ser};
    use tolmach_core::packed;

    use super::{ModelFile, Parts, add_saved, writer_of};

    pub(crate) fn serialize<S: Serializer>(
        parts: &Parts,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let writer = writer_of(parts.list()).map_err(ser::Error::custom)?;
        packed::serialize(&writer.to_bytes(), serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Parts, D::Error> {
        let bytes: Vec<u8> = packed::deserialize(deserializer)?;
        let file = ModelFile::from_owner(bytes).map_err(de::Error::custom)?;
        let mut parts = Parts::default();
        add_saved(&file, &mut parts).map_err(de::Error::custom)?;
        Ok(parts)
    }
}
