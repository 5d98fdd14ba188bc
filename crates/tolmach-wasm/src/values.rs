//! Checked conversions from and to JavaScript's values.

use js_sys::{Array, ArrayBuffer, JSON, Object, Reflect, TypeError, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use wasm_bindgen::prelude::*;

pub(crate) type Result<T> = std::result::Result<T, Thrown>;

/// What JavaScript is to throw.
pub struct Thrown(pub(crate) JsValue);

impl Thrown {
    pub(crate) fn new(message: &str) -> Self {
        Self(JsError::new(message).into())
    }

    fn expected(what: &str) -> Self {
        Self(TypeError::new(&format!("expected {what}")).into())
    }
}

impl<Cause: std::error::Error> From<Cause> for Thrown {
    fn from(error: Cause) -> Self {
        Self::new(&error.to_string())
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0
    }
}

pub(crate) fn string(value: &JsValue) -> Result<String> {
    value.as_string().ok_or_else(|| Thrown::expected("a string"))
}

pub(crate) fn list<T>(value: &JsValue, item: impl Fn(&JsValue) -> Result<T>) -> Result<Vec<T>> {
    let array = value.dyn_ref::<Array>().ok_or_else(|| Thrown::expected("an array"))?;
    array.iter().map(|own| item(&own)).collect()
}

pub(crate) fn strings(value: &JsValue) -> Result<Vec<String>> {
    list(value, string)
}

/// The one copy, into the module's memory.
pub(crate) fn bytes(value: &JsValue) -> Result<Vec<u8>> {
    match value.dyn_ref::<Uint8Array>() {
        Some(array) => Ok(array.to_vec()),
        None if value.is_instance_of::<ArrayBuffer>() => Ok(Uint8Array::new(value).to_vec()),
        None => Err(Thrown::expected("a Uint8Array or an ArrayBuffer")),
    }
}

/// An object of options, which leaves out its functions.
pub(crate) fn options<T: DeserializeOwned>(value: Option<&Object>) -> Result<T> {
    let text = value.map(|own| JSON::stringify(own)).transpose().map_err(Thrown)?;
    Ok(serde_json::from_value(serde_json::from_str::<Value>(
        &text.map_or("{}".into(), String::from),
    )?)?)
}

pub(crate) fn property(object: Option<&Object>, name: &str) -> JsValue {
    object.and_then(|own| Reflect::get(own, &name.into()).ok()).unwrap_or_default()
}

pub(crate) fn plain(value: &impl Serialize) -> Result<JsValue> {
    JSON::parse(&serde_json::to_string(value)?).map_err(Thrown)
}
