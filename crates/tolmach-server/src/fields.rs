//! A request's fields, which come as JSON, as a form, or as a form with a file.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use serde_json::{Map, Value};
use tolmach::io::Thousands;

use crate::Limits;
use crate::reply::Refusal;
use crate::service::Service;

#[derive(Default)]
pub(crate) struct Fields {
    values: Map<String, Value>,
    /// The name and the bytes of the field `file`.
    pub(crate) file: Option<(String, Bytes)>,
}

/// The field `q`, which is one text or a list.
pub(crate) struct Texts {
    pub(crate) all: Vec<String>,
    is_list: bool,
}

impl Texts {
    /// A value for each text, in the shape that the texts came in.
    pub(crate) fn shaped(&self, mut values: Vec<Value>) -> Value {
        if self.is_list { values.into() } else { values.pop().unwrap_or_default() }
    }
}

impl FromRequest<Arc<Service>> for Fields {
    type Rejection = Refusal;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Refusal> {
        let limit = service.settings.limits.body_bytes;
        let unreadable = |status: StatusCode, problem: String| match status {
            StatusCode::PAYLOAD_TOO_LARGE => Refusal::invalid(format!(
                "the body is over the limit of {} bytes",
                Thousands(limit)
            )),
            _ => Refusal::invalid(problem),
        };
        let [length, kind] = [header::CONTENT_LENGTH, header::CONTENT_TYPE].map(|name| {
            let value = request.headers().get(name).and_then(|value| value.to_str().ok());
            value.unwrap_or_default().to_ascii_lowercase()
        });
        if length.parse().ok() > Some(limit) {
            return Err(unreadable(StatusCode::PAYLOAD_TOO_LARGE, String::new()));
        }
        if kind.starts_with("multipart/form-data") {
            let form = Multipart::from_request(request, service).await;
            let form = form.map_err(|error| unreadable(error.status(), error.body_text()))?;
            return Self::from_parts(form, |error| unreadable(error.status(), error.body_text()))
                .await;
        }
        let body = Bytes::from_request(request, service).await;
        let body = body.map_err(|error| unreadable(error.status(), error.body_text()))?;
        let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body);
        // curl and others call any body a form unless they are told otherwise.
        if kind.contains("json") || body.trim_ascii_start().starts_with(b"{") {
            let values = serde_json::from_slice(body);
            let invalid =
                |problem| Refusal::invalid(format!("the body is not a JSON object: {problem}"));
            return Ok(Self { values: values.map_err(invalid)?, file: None });
        }
        Self::from_form(body)
    }
}

impl Fields {
    fn from_form(body: &[u8]) -> Result<Self, Refusal> {
        let mut fields = Self::default();
        for field in body.split(|&byte| byte == b'&').filter(|field| !field.is_empty()) {
            let field =
                Vec::from_iter(field.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }));
            let mut parts = field.splitn(2, |&byte| byte == b'=');
            let mut next = || {
                Vec::from_iter(percent_encoding::percent_decode(parts.next().unwrap_or_default()))
            };
            fields.add(&String::from_utf8_lossy(&next()), &next())?;
        }
        Ok(fields)
    }

    async fn from_parts(
        mut form: Multipart,
        unreadable: impl Fn(axum::extract::multipart::MultipartError) -> Refusal,
    ) -> Result<Self, Refusal> {
        let mut fields = Self::default();
        while let Some(part) = form.next_field().await.map_err(&unreadable)? {
            let [name, file] =
                [part.name(), part.file_name()].map(|own| own.unwrap_or_default().to_owned());
            let bytes = part.bytes().await.map_err(&unreadable)?;
            match &name[..] {
                "file" => fields.file = Some((file, bytes)),
                _ => fields.add(&name, &bytes)?,
            }
        }
        Ok(fields)
    }

    /// A field that is repeated becomes a list.
    fn add(&mut self, name: &str, value: &[u8]) -> Result<(), Refusal> {
        let value = str::from_utf8(value)
            .map_err(|_| Refusal::invalid(format!("`{name:.40}` is not UTF-8")))?;
        match self.values.entry(name).or_insert(Value::Null) {
            absent @ Value::Null => *absent = value.into(),
            Value::Array(earlier) => earlier.push(value.into()),
            first => *first = vec![first.take(), value.into()].into(),
        }
        Ok(())
    }

    /// `None` if it is missing, null or empty.
    pub(crate) fn optional(&self, name: &str) -> Result<Option<&str>, Refusal> {
        match self.values.get(name) {
            None | Some(Value::Null) => Ok(None),
            Some(Value::String(text)) => Ok(Some(&text[..]).filter(|text| !text.is_empty())),
            Some(_) => Err(Refusal::invalid(format!("`{name}` must be one string"))),
        }
    }

    pub(crate) fn required(&self, name: &str) -> Result<&str, Refusal> {
        self.optional(name)?.ok_or_else(|| missing(name))
    }

    /// A required field that is a user's text.
    pub(crate) fn text(&self, name: &str, limits: &Limits) -> Result<String, Refusal> {
        let text = self.required(name)?;
        check_length(text, limits).map(|()| text.to_owned())
    }

    /// 0 if it is missing.
    pub(crate) fn count(&self, name: &str, most: u64) -> Result<usize, Refusal> {
        let count = match self.values.get(name) {
            Some(Value::Number(number)) => number.as_u64(),
            _ => self.optional(name)?.map_or(Some(0), |text| text.trim().parse().ok()),
        };
        let invalid =
            || Refusal::invalid(format!("`{name}` must be a whole number from 0 to {most}"));
        count.filter(|&count| count <= most).map(|count| count as usize).ok_or_else(invalid)
    }

    pub(crate) fn texts(&mut self, limits: &Limits) -> Result<Texts, Refusal> {
        let (all, is_list) = match self.values.remove("q").unwrap_or_default() {
            Value::Null => return Err(missing("q")),
            Value::Array(all) => (all, true),
            one => (vec![one], false),
        };
        if all.len() > limits.batch {
            let [count, most] = [all.len(), limits.batch].map(Thousands);
            return Err(Refusal::invalid(format!(
                "there are {count} texts, which is over the limit of {most}"
            )));
        }
        let checked = |value: Value| match value {
            Value::String(text) => check_length(&text, limits).map(|()| text),
            _ => Err(Refusal::invalid("`q` must be a string or a list of strings")),
        };
        Ok(Texts { all: all.into_iter().map(checked).collect::<Result<_, _>>()?, is_list })
    }
}

pub(crate) fn missing(name: &str) -> Refusal {
    Refusal::invalid(format!("the request lacks `{name}`"))
}

pub(crate) fn check_length(text: &str, limits: &Limits) -> Result<(), Refusal> {
    match [text.chars().count(), limits.characters] {
        [count, most] if count <= most => Ok(()),
        both => {
            let [count, most] = both.map(Thousands);
            Err(Refusal::invalid(format!(
                "a text has {count} characters, which is over the limit of {most}"
            )))
        }
    }
}
