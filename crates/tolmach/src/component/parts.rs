//! A model as a list of named components of any type.

use std::any::{Any, TypeId};
use std::fmt;
use std::sync::Arc;

use serde_json::Value;
use tolmach_io::{ModelFile, ModelWriter};

use super::builders::AnyDecoderBuilder;
use super::components::Components;
use super::contract::{Component, Shrinker};
use super::manifest::ManifestEntry;
use super::role::{Install, Slots};
use super::storage::{Loader, Saver};
use crate::Error;

/// A [`Component`] of any type.
pub(super) trait AnyComponent: Any + Send + Sync {
    fn kind(&self) -> &'static str;

    /// Its entry in a manifest, without settings. A feature takes its own name instead of `name`.
    fn entry(&self, name: &str) -> ManifestEntry;

    fn save_any<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error>;

    fn install(self: Arc<Self>, name: &str, slots: &mut Slots) -> Result<(), Error>;

    /// Loads another component of the same type.
    fn load_alike(&self, loader: &Loader<'_>) -> Result<Arc<dyn AnyComponent>, Error>;

    fn any_shrinker(&self, components: &Components) -> Option<Shrinker<Arc<dyn AnyComponent>>>;
}

impl<T: Component> AnyComponent for T {
    fn kind(&self) -> &'static str {
        T::KIND
    }

    fn entry(&self, name: &str) -> ManifestEntry {
        ManifestEntry {
            name: T::Role::own_name(self).unwrap_or(name).to_owned(),
            kind: T::KIND.to_owned(),
            version: T::VERSION,
            role: <T::Role as Install<T>>::NAME.to_owned(),
            ..ManifestEntry::default()
        }
    }

    fn save_any<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        self.save(saver)
    }

    fn install(self: Arc<Self>, name: &str, slots: &mut Slots) -> Result<(), Error> {
        T::Role::install(Arc::clone(&self), name, slots)?;
        slots.components.values.push((name.to_owned(), Box::new(self)));
        Ok(())
    }

    fn load_alike(&self, loader: &Loader<'_>) -> Result<Arc<dyn AnyComponent>, Error> {
        Ok(Arc::new(T::load(loader)?))
    }

    fn any_shrinker(&self, components: &Components) -> Option<Shrinker<Arc<dyn AnyComponent>>> {
        let shrink = self.shrinker(components)?;
        Some(Box::new(move |threshold| Arc::new(shrink(threshold))))
    }
}

/// A component and its entry in the manifest.
#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) entry: ManifestEntry,
    value: Arc<dyn AnyComponent>,
}

impl Part {
    pub(crate) fn new(name: &str, component: impl Component) -> Self {
        Self::shared(name, Arc::new(component))
    }

    pub(super) fn shared(name: &str, value: Arc<dyn AnyComponent>) -> Self {
        Self { entry: value.entry(name), value }
    }

    /// Gives smaller copies, or the same part if it cannot shrink.
    pub(crate) fn into_shrinker(self, components: &Components) -> Shrinker<Self> {
        let Some(shrink) = self.value.any_shrinker(components) else {
            return Box::new(move |_| self.clone());
        };
        let entry = self.entry;
        Box::new(move |threshold| Self { entry: entry.clone(), value: shrink(threshold) })
    }

    /// Checks that it can be saved, so that a long training run does not fail at its very end.
    pub(crate) fn check_saving(&self) -> Result<(), Error> {
        self.save(ModelWriter::new("")).map(drop)
    }

    fn save<'a>(
        &'a self,
        writer: ModelWriter<'a>,
    ) -> Result<(ModelWriter<'a>, ManifestEntry), Error> {
        let (name, earlier) = (&self.entry.name, writer.section_names().len());
        let mut saver = Saver { writer, name, settings: Value::Null };
        let saved = self.value.save_any(&mut saver).and_then(|()| {
            check_sections(name, saver.writer.section_names().skip(earlier).collect())
        });
        saved.map_err(|error| error.in_component(name, "saved"))?;
        Ok((saver.writer, ManifestEntry { settings: saver.settings, ..self.entry.clone() }))
    }

    fn type_of_value(&self) -> TypeId {
        (&*self.value as &dyn Any).type_id()
    }
}

fn check_sections(name: &str, mut sections: Vec<&str>) -> Result<(), Error> {
    let prefix = format!("{name}/");
    sections.sort_unstable();
    if let Some(section) = sections.iter().find(|section| !section.starts_with(&prefix)) {
        Err(Error::other(format!("its section `{section}` must begin with `{prefix}`")))
    } else if let Some(pair) = sections.windows(2).find(|pair| pair[0] == pair[1]) {
        Err(Error::other(format!("it writes the section `{}` twice", pair[0])))
    } else {
        Ok(())
    }
}

impl fmt::Debug for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ({})", self.entry.name, self.entry.kind)
    }
}

/// The parts of a model, in order. Training, opening and importing all build it with `add`.
pub(crate) struct Parts {
    list: Vec<Part>,
    slots: Slots,
}

impl Default for Parts {
    fn default() -> Self {
        Self { list: Vec::new(), slots: Slots { components: Components::empty(), decoder: None } }
    }
}

impl Parts {
    pub(crate) fn add(&mut self, part: Part) -> Result<(), Error> {
        self.check(&part)?;
        let name = &part.entry.name;
        let installed = Arc::clone(&part.value).install(name, &mut self.slots);
        installed.map_err(|error| error.in_component(name, "added to the model"))?;
        self.list.push(part);
        Ok(())
    }

    fn check(&self, part: &Part) -> Result<(), Error> {
        let ManifestEntry { name, kind, .. } = &part.entry;
        // These separate the names of sections, and the fields of an n-best list.
        let is_separator = |letter: char| letter.is_whitespace() || "/=|".contains(letter);
        let shares_kind = |other: &Part| {
            other.value.kind() == kind && other.type_of_value() != part.type_of_value()
        };
        Err(Error::Settings(if name.is_empty() || name.contains(is_separator) {
            format!("a component's name must be one word without `/`, `=` or `|`, not `{name}`")
        } else if self.entry(name).is_some() {
            format!("two components are named `{name}`; each needs its own name")
        } else if self.list.iter().any(shares_kind) {
            format!("two types have the kind `{kind}`; each needs its own KIND")
        } else {
            return Ok(());
        }))
    }

    pub(crate) fn components(&self) -> &Components {
        &self.slots.components
    }

    /// The component whose role is to be the decoder, if there is one.
    pub(crate) fn decoder(&self) -> Option<&dyn AnyDecoderBuilder> {
        self.slots.decoder.as_deref()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &ManifestEntry> {
        self.list.iter().map(|part| &part.entry)
    }

    pub(crate) fn entry(&self, name: &str) -> Option<&ManifestEntry> {
        self.entries().find(|entry| entry.name == name)
    }

    pub(crate) fn list(&self) -> &[Part] {
        &self.list
    }

    /// Keeps only so many of the first parts.
    pub(crate) fn truncate(&mut self, count: usize) -> Result<(), Error> {
        std::mem::take(self).list.into_iter().take(count).try_for_each(|part| self.add(part))
    }

    /// Loads `saved` again from the `file` that has them, so that each is built on the ones before.
    pub(crate) fn reload(
        saved: &[Part],
        file: &ModelFile,
        entries: Vec<ManifestEntry>,
    ) -> Result<Self, Error> {
        let mut parts = Self::default();
        for (part, entry) in saved.iter().zip(entries) {
            let loader = Loader { file, entry: &entry, components: parts.components() };
            let loaded = part.value.load_alike(&loader);
            let value = loaded.map_err(|error| error.in_component(&entry.name, "loaded"))?;
            parts.add(Part { entry, value })?;
        }
        Ok(parts)
    }
}

/// Adds the sections of `parts` to `writer`, and gives it back with their entries.
pub(crate) fn save_parts<'a>(
    parts: &'a [Part],
    mut writer: ModelWriter<'a>,
) -> Result<(ModelWriter<'a>, Vec<ManifestEntry>), Error> {
    let mut entries = Vec::new();
    for part in parts {
        let entry;
        (writer, entry) = part.save(writer)?;
        entries.push(entry);
    }
    Ok((writer, entries))
}

impl fmt::Debug for Parts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.list.fmt(out)
    }
}
