//! The traits that make a type storable in a model.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::components::Components;
use super::role::Role;
use super::storage::{Loader, Saver};
use crate::Error;

/// Something that a model can store and load. For a `serde` type, [`SerdeComponent`] is shorter.
pub trait Component: Sized + Send + Sync + 'static {
    /// The type's name in model files, which must never change. Begin it with the name of your
    /// crate, as in `my-crate/swaps`. Built-in kinds begin with `tolmach/`.
    const KIND: &'static str;

    /// Raise it when the stored form changes. A model with a higher version is refused, and
    /// [`load`](Self::load) can tell a lower one by [`Loader::version`].
    const VERSION: u32 = 1;

    /// What it does in a model: one of the types in [`role`](super::role).
    type Role: Role<Self>;

    /// Stores it. The default stores nothing.
    ///
    /// # Errors
    /// If it cannot be stored. Training saves each component once, to find that out early.
    fn save<'a>(&'a self, _saver: &mut Saver<'a>) -> Result<(), Error> {
        Ok(())
    }

    /// Reads what [`save`](Self::save) stored.
    ///
    /// # Errors
    /// If that is not valid. [`Error::other`] wraps an error of your own.
    fn load(loader: &Loader<'_>) -> Result<Self, Error>;

    /// How to make smaller copies of it, when its model is [shrunk](crate::Translator::shrunk).
    /// With the default, `None`, it stays as it is.
    fn shrinker(&self, _components: &Components) -> Option<Shrinker<Self>> {
        None
    }
}

/// Makes a compact copy of a component, given the least that an entry must be worth for each word
/// of text, in nats or in uses. 0 keeps all, and infinity keeps as little as can be. A search for a
/// size calls it several times.
pub type Shrinker<T> = Box<dyn Fn(f32) -> T>;

/// A [`Component`] that is stored whole, through `serde`, in a section named `value`.
///
/// Use a `BTreeMap` rather than a `HashMap`, so that the same model always has the same bytes.
pub trait SerdeComponent: Serialize + DeserializeOwned + Send + Sync + 'static {
    /// See [`Component::KIND`].
    const KIND: &'static str;

    /// See [`Component::VERSION`].
    const VERSION: u32 = 1;

    /// See [`Component::Role`].
    type Role: Role<Self>;
}

impl<T: SerdeComponent> Component for T {
    const KIND: &'static str = <T as SerdeComponent>::KIND;
    const VERSION: u32 = <T as SerdeComponent>::VERSION;
    type Role = <T as SerdeComponent>::Role;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.value("value", self)
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.value("value")
    }
}

/// What a training closure may return: a component, or a `Result` with one.
pub trait IntoComponent {
    /// The component.
    type Component: Component;

    /// The component, if it was learned.
    ///
    /// # Errors
    /// With the closure's own error.
    fn into_component(self) -> Result<Self::Component, Error>;
}

impl<T: Component> IntoComponent for T {
    type Component = T;

    fn into_component(self) -> Result<T, Error> {
        Ok(self)
    }
}

impl<T, Failure> IntoComponent for Result<T, Failure>
where
    T: Component,
    Failure: Into<Box<dyn std::error::Error + Send + Sync>>,
{
    type Component = T;

    fn into_component(self) -> Result<T, Error> {
        self.map_err(Error::other)
    }
}
