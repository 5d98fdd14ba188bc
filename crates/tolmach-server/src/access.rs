//! Who may translate, and who may teach.

use std::net::IpAddr;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, header};
use subtle::{Choice, ConstantTimeEq};

use crate::ServerSettings;
use crate::fields::Fields;
use crate::reply::Refusal;

/// A reverse proxy adds one of these, and brings requests from other machines to a loopback address.
const FORWARDING: [&str; 3] = ["forwarded", "x-forwarded-for", "x-real-ip"];

pub(crate) fn check_translating(fields: &Fields, settings: &ServerSettings) -> Result<(), Refusal> {
    check_key(fields, settings, settings.requires_key)
}

pub(crate) fn check_teaching(
    fields: &Fields,
    headers: &HeaderMap,
    settings: &ServerSettings,
) -> Result<(), Refusal> {
    let header = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
    let host = header(header::HOST.as_str());
    let is_from_another_site = match (header("sec-fetch-site"), header("origin")) {
        (Some(site), _) => !["same-origin", "none"].contains(&site),
        (None, Some(origin)) => origin.split_once("://").is_none_or(|(_, own)| Some(own) != host),
        (None, None) => false,
    };
    if is_from_another_site {
        return Err(Refusal::forbidden("another site's page cannot teach this server"));
    }
    // A page whose own name has been made to resolve to this machine is of the same origin.
    let is_local =
        host.is_none_or(names_this_machine) && FORWARDING.iter().all(|name| header(name).is_none());
    if settings.api_keys.is_empty() && !is_local {
        return Err(Refusal::forbidden(
            "a server without an API key can be taught only at localhost",
        ));
    }
    check_key(fields, settings, true)
}

fn names_this_machine(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let address = authority.host().trim_matches(['[', ']']).parse::<IpAddr>();
        authority.host().eq_ignore_ascii_case("localhost")
            || address.is_ok_and(|address| address.to_canonical().is_loopback())
    })
}

/// A wrong key is refused even where none is needed, so that its owner finds out.
fn check_key(fields: &Fields, settings: &ServerSettings, is_needed: bool) -> Result<(), Refusal> {
    if settings.api_keys.is_empty() {
        return Ok(());
    }
    match fields.optional("api_key")? {
        Some(given) if is_one_of(given, &settings.api_keys) => Ok(()),
        Some(_) => Err(Refusal::forbidden("the API key is wrong")),
        None if is_needed => Err(Refusal::forbidden("the request needs an `api_key`")),
        None => Ok(()),
    }
}

/// Its time depends on the lengths alone.
fn is_one_of(given: &str, keys: &[String]) -> bool {
    let equal = keys.iter().map(|key| key.as_bytes().ct_eq(given.as_bytes()));
    equal.fold(Choice::from(0), |any, own| any | own).into()
}
