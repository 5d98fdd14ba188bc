//! What a scanner looks for.

use std::str::FromStr;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};

/// A kind of text that is protected from translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MarkupKind {
    /// Such as `%s`, `{name}` and `$1`.
    Placeholders,
    /// The keywords of ICU's `plural` and `select`.
    Messages,
    /// Of HTML and XML.
    Tags,
    /// Such as `&amp;` and a literal `\n`.
    Entities,
    /// With their signs and units, such as `-1,500.5%`.
    Numbers,
    /// Addresses, paths, options and identifiers.
    Code,
    /// The mark in `Save _As`, `&Open` and `~File`.
    Accelerators,
}

impl FromStr for MarkupKind {
    type Err = serde::de::value::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::deserialize(name.into_deserializer())
    }
}

/// What to protect. The default is every [kind](MarkupKind).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MarkupSettings {
    /// Regular expressions for placeholders of your own.
    pub patterns: Vec<String>,
    /// The kinds to treat as ordinary text.
    pub off: Vec<MarkupKind>,
}
