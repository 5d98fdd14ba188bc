//! From the kind in a manifest to the code that loads it.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use tolmach_io::ModelFile;

use super::contract::Component;
use super::manifest::ManifestEntry;
use super::parts::{AnyComponent, Part, Parts};
use super::role::Install;
use super::storage::Loader;
use crate::Error;

/// The component types that a model may use. The default has all the built-in ones.
#[derive(Clone)]
pub struct Registry(BTreeMap<&'static str, Registration>);

#[derive(Clone, Copy)]
struct Registration {
    version: u32,
    role: &'static str,
    load: fn(&Loader<'_>) -> Result<Arc<dyn AnyComponent>, Error>,
}

impl Registry {
    pub(crate) fn empty() -> Self {
        Self(BTreeMap::new())
    }

    /// Adds the type `T`, in place of any other type with the same kind.
    #[must_use]
    pub fn with<T: Component>(mut self) -> Self {
        let registration = Registration {
            version: T::VERSION,
            role: <T::Role as Install<T>>::NAME,
            load: |loader| Ok(Arc::new(T::load(loader)?)),
        };
        self.0.insert(T::KIND, registration);
        self
    }

    /// Whether it has a type with this kind.
    #[must_use]
    pub fn contains(&self, kind: &str) -> bool {
        self.0.contains_key(kind)
    }

    /// The name of the role of `kind`.
    pub(crate) fn role_of(&self, kind: &str) -> Option<&'static str> {
        self.0.get(kind).map(|registration| registration.role)
    }

    pub(crate) fn load(&self, file: &ModelFile, entries: &[ManifestEntry]) -> Result<Parts, Error> {
        let mut parts = Parts::default();
        self.load_into(&mut parts, file, entries).map(|()| parts)
    }

    pub(super) fn load_into(
        &self,
        parts: &mut Parts,
        file: &ModelFile,
        entries: &[ManifestEntry],
    ) -> Result<(), Error> {
        let unknown = entries.iter().filter(|entry| !self.contains(&entry.kind));
        let mut kinds = Vec::from_iter(unknown.map(|entry| entry.kind.clone()));
        if !kinds.is_empty() {
            kinds.sort();
            kinds.dedup();
            return Err(Error::UnknownComponents { file: file.name().to_owned(), kinds });
        }
        for entry in entries {
            let loader = Loader { file, entry, components: parts.components() };
            let loaded = self.0[entry.kind.as_str()].load_part(&loader);
            parts.add(loaded.map_err(|error| error.in_component(&entry.name, "loaded"))?)?;
        }
        Ok(())
    }
}

impl Registration {
    fn load_part(self, loader: &Loader<'_>) -> Result<Part, Error> {
        let ManifestEntry { name, kind, version, role, moses_name, is_fixed, .. } = loader.entry;
        if *version > self.version {
            return Err(Error::NewerComponent {
                file: loader.file.name().to_owned(),
                kind: kind.clone(),
                version: *version,
                supported: self.version,
            });
        } else if role != self.role {
            let problem = format!("it is a {role}, but `{kind}` is registered as a {}", self.role);
            return Err(Error::other(problem));
        }
        let mut part = Part::shared(name, (self.load)(loader)?);
        (part.entry.moses_name, part.entry.is_fixed) = (moses_name.clone(), *is_fixed);
        Ok(part)
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.0.keys()).finish()
    }
}
