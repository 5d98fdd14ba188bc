//! The paths that a server answers, and what it does around every request.

mod files;
mod languages;
mod page;
mod suggest;
mod translate;

use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::extract::{DefaultBodyLimit, MatchedPath, Request, State};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use serde_json::json;
use tolmach::core::Event;
use tolmach::corpus::Language;

use crate::fields::Fields;
use crate::models::Direction;
use crate::reply::{Json, Refusal};
use crate::service::Service;

/// The page loads nothing from elsewhere, and no other page can frame it or run an answer as code.
const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

type Shared = State<Arc<Service>>;

pub(crate) fn router(service: &Arc<Service>) -> Router {
    page::routes()
        .route("/translate", post(translate::translate))
        .route("/inspect", post(translate::inspect))
        .route("/translate_file", post(files::translate))
        .route("/download_file/{id}/{name}", get(files::download))
        .route("/suggest", post(suggest::suggest))
        .route("/forget", post(suggest::forget))
        .route("/languages", get(languages::list))
        .route("/detect", post(languages::detect))
        .route("/frontend/settings", get(page::settings))
        .route("/health", get(async || Json(json!({ "status": "ok" }))))
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is no such path"))
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "the path does not take this method")
        })
        .layer(DefaultBodyLimit::max(service.settings.limits.body_bytes))
        .layer(from_fn_with_state(Arc::clone(service), supervise))
        .with_state(Arc::clone(service))
}

/// Keeps a request within its time, and logs it.
async fn supervise(State(service): Shared, request: Request, next: Next) -> Response {
    let (started, time, method) =
        (Instant::now(), service.settings.limits.time, request.method().clone());
    // Unlike the path, the route holds nothing that a user wrote.
    let route = request.extensions().get::<MatchedPath>().cloned();
    let mut response = tokio::time::timeout(time, next.run(request)).await.unwrap_or_else(|_| {
        Refusal::failed(format!("the request is over the limit of {} seconds", time.as_secs_f32()))
            .into_response()
    });
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    let (route, status) = (route.as_ref().map_or("-", MatchedPath::as_str), response.status());
    if let Some(refusal) =
        response.extensions().get::<Refusal>().filter(|_| status.is_server_error())
    {
        service.monitor.warn(&format!("{route}: {}", refusal.message));
    }
    if service.settings.logs_requests {
        let line =
            format!("{method} {route} {} {} ms", status.as_u16(), started.elapsed().as_millis());
        service.monitor.report(Event::Note(&line));
    }
    response
}

/// The request's languages, if a model has them.
fn direction(fields: &Fields, service: &Service) -> Result<Direction, Refusal> {
    let (source, target) = (fields.required("source")?, fields.required("target")?);
    let source = (source != "auto").then(|| Language::new(source));
    let direction = Direction { source, target: Language::new(target) };
    service.models.fitting(&direction).map(|_| direction)
}
