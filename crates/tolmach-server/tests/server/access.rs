//! Who may teach.

use serde_json::json;
use tolmach_server::ServerSettings;

use crate::{Running, assert_refused};

const SUGGESTION: &[u8] = b"q=chat&s=tiger&source=fr&target=en";

#[test]
fn a_browser_teaches_only_from_the_server_s_own_page() {
    let server = Running::start(|_| {});
    let send = |path: &str, headers: &[&str]| {
        server.client().send(&format!("POST {path}"), headers, SUGGESTION).unwrap()
    };
    for (headers, message) in [
        (&["origin: http://other.test"][..], "another site"),
        (&["origin: null"], "another site"),
        (&["host: localhost:5000", "origin: http://localhost:8000"], "another site"),
        (&["sec-fetch-site: cross-site"], "another site"),
        (&["sec-fetch-site: same-site"], "another site"),
        (
            &["host: other.test", "origin: http://other.test", "sec-fetch-site: same-origin"],
            "only at localhost",
        ),
        (&["host: 127.0.0.1.other.test"], "only at localhost"),
        (&["x-forwarded-for: 192.0.2.1"], "only at localhost"),
    ] {
        assert_refused(send("/suggest", headers), 403, message);
        assert_refused(send("/forget", headers), 403, message);
    }
    assert_eq!(server.translate("chat"), "cat");
    for headers in [
        &[][..],
        &["host: localhost:5000", "origin: http://localhost:5000"],
        &["host: [::1]:80", "sec-fetch-site: same-origin"],
    ] {
        assert_eq!(send("/suggest", headers).status, 200);
    }
    assert_eq!(server.translate("chat"), "tiger");
}

#[test]
fn with_keys_teaching_needs_one() {
    let server =
        Running::start(|settings| settings.api_keys = vec!["first".into(), "second".into()]);
    let suggest =
        |key: &str| server.post("/suggest", json!({"q": "chat", "s": "tiger", "api_key": key}));
    assert_refused(suggest(""), 403, "needs an `api_key`");
    ["firs", "first ", "FIRST"]
        .into_iter()
        .for_each(|key| assert_refused(suggest(key), 403, "wrong"));
    assert_refused(
        server.post("/translate", json!({"q": "chat", "api_key": "third"})),
        403,
        "wrong",
    );
    assert_eq!(server.translate("chat"), "cat");
    let through_a_proxy = server.client().send(
        "POST /suggest",
        &["host: mt.test"],
        &[SUGGESTION, b"&api_key=second"].concat(),
    );
    assert_eq!((through_a_proxy.unwrap().status, server.translate("chat")), (200, "tiger".into()));
}

#[test]
fn a_key_can_be_required_for_every_text() {
    let server = Running::start(|settings| {
        (settings.api_keys, settings.requires_key) = (vec!["key".into()], true)
    });
    for path in ["/translate", "/inspect", "/detect"] {
        assert_refused(server.post(path, json!({"q": "chat"})), 403, "needs an `api_key`");
        assert_eq!(server.post(path, json!({"q": "chat", "api_key": "key"})).status, 200);
    }
    assert_refused(server.upload("a.txt", b"chat"), 403, "needs an `api_key`");
}

#[test]
fn learning_on_another_address_needs_a_key() {
    let mut settings = ServerSettings::default();
    assert!(settings.address.ip().is_loopback() && settings.check(true).is_ok());
    settings.address = ([0; 4], 5000).into();
    assert!(settings.check(false).is_ok() && settings.check(true).is_err());
    settings.api_keys.push("secret".into());
    assert!(settings.check(true).is_ok() && !format!("{settings:?}").contains("secret"));
}
