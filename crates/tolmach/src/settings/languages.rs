//! Two languages as settings. One that is not known is an empty string, since TOML has no null.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(super) fn serialize<S: Serializer>(
    languages: &[Option<String>; 2],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    languages
        .each_ref()
        .map(|language| language.as_deref().unwrap_or_default())
        .serialize(serializer)
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<[Option<String>; 2], D::Error> {
    Ok(<[String; 2]>::deserialize(deserializer)?
        .map(|code| Some(code).filter(|code| !code.is_empty())))
}
