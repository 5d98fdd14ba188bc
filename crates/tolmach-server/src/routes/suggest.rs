//! Teaching a model, and taking that back.

use axum::extract::State;
use axum::http::HeaderMap;
use serde_json::json;
use tolmach::Change;

use super::{Shared, direction};
use crate::access::check_teaching;
use crate::fields::Fields;
use crate::reply::{Json, Refusal, Reply};
use crate::service::Service;

pub(super) async fn suggest(State(service): Shared, headers: HeaderMap, fields: Fields) -> Reply {
    commit(&service, &headers, &fields, Change::Learn).await
}

pub(super) async fn forget(State(service): Shared, headers: HeaderMap, fields: Fields) -> Reply {
    commit(&service, &headers, &fields, Change::Forget).await
}

async fn commit(
    service: &Service,
    headers: &HeaderMap,
    fields: &Fields,
    change: fn(String, String) -> Change,
) -> Reply {
    check_teaching(fields, headers, &service.settings)?;
    let limits = &service.settings.limits;
    let (source, target) = (fields.text("q", limits)?, fields.text("s", limits)?);
    let direction = direction(fields, service)?;
    // A wrong guess would teach the wrong model.
    let models = service.models.fitting(&direction)?;
    if direction.source.is_none() && models.len() > 1 {
        return Err(Refusal::invalid(
            "several models have this `target`, so `source` cannot be auto",
        ));
    }
    let teacher = models[0]
        .teacher
        .as_ref()
        .ok_or_else(|| Refusal::forbidden("this model does not learn from suggestions"))?;
    Ok(Json(json!({ "success": teacher.commit(change(source, target)).await? })))
}
