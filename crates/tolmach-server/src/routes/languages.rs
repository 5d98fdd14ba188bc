//! Listing and detecting languages.

use std::collections::BTreeMap;

use axum::extract::State;
use serde_json::{Value, json};
use tolmach::corpus::Language;

use super::Shared;
use crate::access::check_translating;
use crate::fields::Fields;
use crate::reply::{Json, Reply};

/// Clients look for both languages in the list, so one that is only a target is there with no targets.
pub(super) async fn list(State(service): Shared) -> Json {
    let mut languages = BTreeMap::<String, (String, Vec<String>)>::new();
    for [source, target] in service.models.0.iter().map(|model| &model.languages) {
        languages.entry(target.code()).or_default().0 = target.name();
        let (name, targets) = languages.entry(source.code()).or_default();
        *name = source.name();
        targets.push(target.code());
    }
    let entry = |(code, (name, targets))| json!({ "code": code, "name": name, "targets": targets });
    Json(languages.into_iter().map(entry).collect())
}

pub(super) async fn detect(State(service): Shared, fields: Fields) -> Reply {
    check_translating(&fields, &service.settings)?;
    let text = fields.text("q", &service.settings.limits)?;
    service
        .run(move |service, _| {
            let found = service.models.detect(&text).into_iter().enumerate();
            let likely = found.filter(|&(rank, (_, confidence))| rank == 0 || confidence >= 0.01);
            Ok(Json(
                likely.map(|(_, (language, confidence))| detection(language, confidence)).collect(),
            ))
        })
        .await
}

pub(super) fn detection(language: &Language, confidence: f32) -> Value {
    json!({ "confidence": (100.0 * confidence).round(), "language": language.code() })
}
