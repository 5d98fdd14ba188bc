//! Translating text and HTML.

use axum::extract::State;
use rayon::prelude::*;
use serde_json::{Value, json};
use tolmach::document::{Document, DocumentFormat};
use tolmach::{Monitor, Query, Translator};

use super::languages::detection;
use super::{Shared, direction};
use crate::access::check_translating;
use crate::fields::{Fields, Texts};
use crate::reply::{Json, Refusal, Reply};

const MOST_ALTERNATIVES: u64 = 20;
const PROBE: &str = "test";

pub(super) async fn translate(State(service): Shared, mut fields: Fields) -> Reply {
    check_translating(&fields, &service.settings)?;
    let (texts, direction) =
        (fields.texts(&service.settings.limits)?, direction(&fields, &service));
    let direction = match direction {
        Err(_) if is_weblate_probe(&fields, &texts) => {
            return Ok(Json(json!({ "translatedText": texts.shaped(vec![PROBE.into()]) })));
        }
        direction => direction?,
    };
    let wanted = fields.count("alternatives", MOST_ALTERNATIVES)?;
    let is_html = match fields.optional("format")? {
        None | Some("text") => false,
        Some("html") => true,
        Some(_) => return Err(Refusal::invalid("`format` must be text or html")),
    };
    service
        .run(move |service, monitor| {
            let one = |text: &String| {
                monitor.check().map_err(Refusal::failed)?;
                let choice = service.models.choose(&direction, text)?;
                let translator = &choice.model.translator;
                let best = if is_html {
                    html(translator, text, monitor)?
                } else {
                    translator.translate(text)?
                };
                let others =
                    alternatives(translator, text, &best, if is_html { 0 } else { wanted })?;
                let detected =
                    choice.confidence.map(|own| detection(&choice.model.languages[0], own));
                Ok([best.into(), others.into(), detected.into()])
            };
            let all: Vec<[Value; 3]> =
                texts.all.par_iter().with_max_len(1).map(one).collect::<Result<_, Refusal>>()?;
            let field =
                |index: usize| texts.shaped(all.iter().map(|own| own[index].clone()).collect());
            let mut answer = json!({ "translatedText": field(0) });
            if wanted > 0 {
                answer["alternatives"] = field(1);
            }
            if direction.source.is_none() {
                answer["detectedLanguage"] = field(2);
            }
            Ok(Json(answer))
        })
        .await
}

/// Weblate accepts a service only if it answers this word from English into German, whatever its
/// languages. Without such a model, the word is copied as any unknown one is.
fn is_weblate_probe(fields: &Fields, texts: &Texts) -> bool {
    let codes = ["source", "target"].map(|side| fields.required(side).ok());
    codes == [Some("en"), Some("de")] && texts.all == [PROBE]
}

fn html(translator: &Translator, text: &str, monitor: &Monitor) -> Result<String, tolmach::Error> {
    let page = Document::parse(text, DocumentFormat::Html)?;
    Ok(translator.translate_document(&page, None, monitor)?.text().to_owned())
}

/// Up to `wanted` translations besides the `best`. A text of several lines has none.
fn alternatives(
    translator: &Translator,
    text: &str,
    best: &str,
    wanted: usize,
) -> Result<Vec<String>, tolmach::Error> {
    let mut others = Vec::new();
    if wanted > 0 && !text.contains('\n') {
        // Translations with different tokens can still have the same text.
        for other in
            translator.answer(&Query::new(text).n_best(2 * wanted + 1).distinct(true))?.texts
        {
            if other != best && !others.contains(&other) && others.len() < wanted {
                others.push(other);
            }
        }
    }
    Ok(others)
}

/// For the page: each text's translation, word by word.
pub(super) async fn inspect(State(service): Shared, mut fields: Fields) -> Reply {
    check_translating(&fields, &service.settings)?;
    let (texts, direction) =
        (fields.texts(&service.settings.limits)?, direction(&fields, &service)?);
    service
        .run(move |service, monitor| {
            let one = |text: &String| {
                monitor.check().map_err(Refusal::failed)?;
                Ok(json!(service.models.choose(&direction, text)?.model.translator.inspect(text)?))
            };
            Ok(Json(texts.shaped(texts.all.par_iter().map(one).collect::<Result<_, Refusal>>()?)))
        })
        .await
}
