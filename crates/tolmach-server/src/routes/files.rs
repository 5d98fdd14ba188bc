//! Translating a file, which is then fetched from a second path.

use std::io::Cursor;

use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;
use tolmach::Monitor;
use tolmach::document::{Document, DocumentFormat};
use tolmach::io::{LineReader, ReadSettings, extension};

use super::{Shared, direction};
use crate::access::check_translating;
use crate::fields::{Fields, check_length, missing};
use crate::models::Direction;
use crate::reply::{Json, Refusal, Reply};
use crate::service::Service;

pub(super) const ENDINGS: [&str; 11] =
    [".txt", ".html", ".htm", ".md", ".po", ".pot", ".xliff", ".xlf", ".json", ".srt", ".vtt"];

/// A file's language is detected from this many lines or messages.
const SAMPLE: usize = 50;

pub(super) async fn translate(
    State(service): Shared,
    headers: HeaderMap,
    mut fields: Fields,
) -> Reply {
    check_translating(&fields, &service.settings)?;
    let (path, bytes) = fields.file.take().ok_or_else(|| missing("file"))?;
    let (direction, name) = (
        direction(&fields, &service)?,
        path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned(),
    );
    let plain_name =
        [".gz", ".xz", ".zst"].iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(&name);
    let new_name = Vec::from_iter(
        plain_name.split('.').map(|part| utf8_percent_encode(part, NON_ALPHANUMERIC).to_string()),
    )
    .join(".");
    let translate = move |service: &Service, monitor: &Monitor| {
        service.downloads.add(translate_file(&name, bytes, &direction, service, monitor)?)
    };
    let id = service.run(translate).await?;
    let header = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
    let scheme = header("x-forwarded-proto").filter(|&scheme| scheme == "https").unwrap_or("http");
    let origin = header("host").map(|host| format!("{scheme}://{host}")).unwrap_or_default();
    Ok(Json(json!({ "translatedFileUrl": format!("{origin}/download_file/{id}/{new_name}") })))
}

fn translate_file(
    name: &str,
    bytes: Bytes,
    direction: &Direction,
    service: &Service,
    monitor: &Monitor,
) -> Result<Vec<u8>, Refusal> {
    let (limits, mut settings) = (&service.settings.limits, ReadSettings::default());
    // A file that is read whole may be 64 times this long.
    settings.max_line_bytes = limits.body_bytes.div_ceil(64);
    let reader = LineReader::new(Cursor::new(bytes), name, &settings).map_err(unreadable)?;
    let choose = |texts: &[String]| {
        texts.iter().try_for_each(|text| check_length(text, limits))?;
        let sample = texts[..texts.len().min(SAMPLE)].join("\n");
        Ok::<_, Refusal>(&service.models.choose(direction, &sample)?.model.translator)
    };
    if let Some(format) = DocumentFormat::of_name(name) {
        let document = Document::read(reader, format).map_err(unreadable)?;
        let translator =
            choose(&Vec::from_iter(document.messages().iter().map(ToString::to_string)))?;
        return Ok(translator.translate_document(&document, None, monitor)?.to_bytes());
    } else if extension(name).is_none_or(|ending| ending != "txt") {
        return Err(Refusal::invalid(format!(
            "a file's name must end in one of: {}",
            ENDINGS.join(" ")
        )));
    }
    let (text, _) = reader.read_whole().map_err(unreadable)?;
    let (lines, ends): (Vec<_>, Vec<_>) = text
        .split_inclusive(['\r', '\n'])
        .map(|line| line.split_at(line.trim_end_matches(['\r', '\n']).len()))
        .map(|(line, end)| (line.to_owned(), end))
        .unzip();
    let translations = choose(&lines)?.translate_all(&lines, monitor)?;
    Ok(String::from_iter(translations.iter().zip(ends).flat_map(|(line, end)| [line, end]))
        .into_bytes())
}

/// The remedy, on the second line, names settings that a client does not have.
fn unreadable(error: impl ToString) -> Refusal {
    Refusal::invalid(error.to_string().lines().next().unwrap_or_default())
}

/// It is an attachment, so that a browser never shows a user's HTML as a page of this server's.
pub(super) async fn download(
    State(service): Shared,
    Path((id, _)): Path<(String, String)>,
) -> Result<impl IntoResponse, Refusal> {
    let gone = || Refusal::new(StatusCode::NOT_FOUND, "there is no such file, or it has expired");
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream"),
        (header::CONTENT_DISPOSITION, "attachment"),
    ];
    Ok((headers, service.downloads.get(&id).ok_or_else(gone)?))
}
