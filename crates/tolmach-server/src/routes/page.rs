//! The page at `/`, and what it needs to know of the server.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::header;
use axum::routing::get;
use serde_json::{Value, json};
use tolmach::corpus::Language;

use super::Shared;
use super::files::ENDINGS;
use crate::models::Model;
use crate::reply::Json;
use crate::service::Service;

/// Each file's path, type and text.
const FILES: [(&str, &str, &str); 4] = [
    ("/", "text/html; charset=utf-8", include_str!("../../page/index.html")),
    ("/style.css", "text/css; charset=utf-8", include_str!("../../page/style.css")),
    ("/main.js", "text/javascript; charset=utf-8", include_str!("../../page/main.js")),
    ("/words.js", "text/javascript; charset=utf-8", include_str!("../../page/words.js")),
];

pub(super) fn routes() -> Router<Arc<Service>> {
    FILES.into_iter().fold(Router::new(), |router, (path, kind, text)| {
        router.route(path, get(async move || ([(header::CONTENT_TYPE, kind)], text)))
    })
}

/// LibreTranslate's fields, and `models` for our own page.
pub(super) async fn settings(State(service): Shared) -> Json {
    let language =
        |language: &Language| json!({ "code": language.code(), "name": language.name() });
    let describe = |Model { languages: [source, target], teacher, .. }: &Model| json!({ "source": language(source), "target": language(target), "learns": teacher.is_some() });
    let (settings, models) =
        (&service.settings, Vec::<Value>::from_iter(service.models.0.iter().map(describe)));
    Json(json!({
        "apiKeys": !settings.api_keys.is_empty(),
        "keyRequired": settings.requires_key,
        "charLimit": settings.limits.characters,
        "frontendTimeout": 150,
        "suggestions": service.models.learn(),
        "filesTranslation": true,
        "supportedFilesFormat": ENDINGS,
        "language": models.first(),
        "models": models,
    }))
}
