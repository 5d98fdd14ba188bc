//! The list of components in a model file.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tolmach_core::Weights;
use tolmach_decode::SearchSettings;

use crate::DecoderKind;

/// What a saved translator holds. Reading it needs none of the components' code.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Manifest {
    /// The components, in the order in which they are loaded.
    pub components: Vec<ManifestEntry>,
    /// The decoder that it translates with.
    pub decoder: DecoderKind,
    /// The limits of that decoder's search.
    pub search: SearchSettings,
    /// That decoder's weights.
    pub weights: Weights,
}

/// One component in a [`Manifest`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ManifestEntry {
    /// Its name in this model, which is also the name of its weights if it is a feature.
    pub name: String,
    /// Its [kind](super::Component::KIND).
    pub kind: String,
    /// The [version](super::Component::VERSION) that saved it.
    pub version: u32,
    /// The name of its [role](super::role), such as `language-model`.
    pub role: String,
    /// What it gave to [`Saver::settings`](super::Saver::settings), or null.
    #[serde(default, skip_serializing_if = "Value::is_null")]
    pub settings: Value,
    /// The size of its sections.
    #[serde(skip)]
    pub bytes: usize,
    /// Its name in the moses.ini that it was imported from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moses_name: Option<String>,
    /// Whether that moses.ini excluded it from tuning.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_fixed: bool,
}
