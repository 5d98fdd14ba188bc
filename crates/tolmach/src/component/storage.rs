//! A component's access to its own part of a model file.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tolmach_io::{ModelFile, ModelWriter};

use super::components::Components;
use super::manifest::ManifestEntry;
use crate::Error;

/// Writes one component. The names of its sections all begin with its own name and a slash.
#[derive(Debug)]
pub struct Saver<'a> {
    pub(super) writer: ModelWriter<'a>,
    pub(super) name: &'a str,
    pub(super) settings: Value,
}

impl<'a> Saver<'a> {
    /// Stores a few settings in the manifest, where they can be read without the component's code.
    ///
    /// # Errors
    /// If they cannot be written as JSON.
    pub fn settings(&mut self, settings: &impl Serialize) -> Result<(), Error> {
        self.settings = serde_json::to_value(settings).map_err(Error::other)?;
        // The order of keys would otherwise depend on serde_json's cargo features.
        self.settings.sort_all_objects();
        Ok(())
    }

    /// Stores a value in a section.
    ///
    /// # Errors
    /// If the value's `Serialize` fails.
    pub fn value(&mut self, section: &str, value: &impl Serialize) -> Result<(), Error> {
        Ok(self.writer.try_value(&format!("{}/{section}", self.name), value)?)
    }

    /// Gives `write` the file's writer and the component's name, as the `write_to` methods of
    /// Tolmach's models take them. Use it for large arrays, which are then opened without a copy.
    pub fn sections(&mut self, write: impl FnOnce(&mut ModelWriter<'a>, &str)) {
        write(&mut self.writer, self.name);
    }
}

/// Reads what a [`Saver`] wrote for one component.
#[derive(Clone, Copy, Debug)]
pub struct Loader<'a> {
    pub(super) file: &'a ModelFile,
    pub(super) entry: &'a ManifestEntry,
    pub(super) components: &'a Components,
}

impl<'a> Loader<'a> {
    /// The component's name in this model.
    #[must_use]
    pub fn name(&self) -> &'a str {
        &self.entry.name
    }

    /// The version that saved it, which is never newer than the current one.
    #[must_use]
    pub fn version(&self) -> u32 {
        self.entry.version
    }

    /// The components that come before it.
    #[must_use]
    pub fn components(&self) -> &'a Components {
        self.components
    }

    /// What [`Saver::settings`] stored.
    ///
    /// # Errors
    /// If that is not a `T`.
    pub fn settings<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(&self.entry.settings).map_err(Error::other)
    }

    /// What [`Saver::value`] stored.
    ///
    /// # Errors
    /// If the section is missing, or is not a `T`.
    pub fn value<T: DeserializeOwned>(&self, section: &str) -> Result<T, Error> {
        // The checksums were right, so the file is not damaged: the type has changed.
        self.file.value(&format!("{}/{section}", self.name())).map_err(|_| {
            Error::other(format!(
                "its section `{section}` is missing or is not a `{}`\n  If the type has changed, \
                 raise its VERSION and read the older form in `load`.",
                std::any::type_name::<T>()
            ))
        })
    }

    /// Gives `read` the file and the component's name, as the `read_from` functions of Tolmach's
    /// models take them.
    ///
    /// # Errors
    /// If `read` fails.
    pub fn sections<T, Failure: Into<Error>>(
        &self,
        read: impl FnOnce(&ModelFile, &str) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        read(self.file, self.name()).map_err(Into::into)
    }
}
