//! LibreTranslate's protocol.

use serde_json::json;
use tolmach::Translator;

use crate::{Running, assert_refused};

#[test]
fn texts_come_as_json_or_as_forms_and_keep_their_shape() {
    let server = Running::start(|_| {});
    assert_eq!(
        server.translate("Le chien mange.\r\n\nUn chat dort."),
        "The dog eats.\r\n\nA cat sleeps."
    );
    for (q, expected) in
        [(json!(["Un chat dort.", ""]), json!(["A cat sleeps.", ""])), (json!([]), json!([]))]
    {
        let answer = server.post("/translate", json!({"q": q, "api_key": null}));
        assert_eq!(answer.json(), json!({"translatedText": expected}));
    }
    let form = |body: &str| server.client().send("POST /translate", &[], body.as_bytes()).unwrap();
    let german = form("q=Ein+Kater%20schl%C3%A4ft.&source=de&target=en-GB&api_key=");
    assert_eq!(german.json()["translatedText"], "A cat sleeps.");
    assert_eq!(
        form("q=chat&q=dort&source=fr&target=en").json()["translatedText"],
        json!(["cat", "sleeps"])
    );
    assert_refused(form("q=%E9t%E9&source=fr&target=en"), 400, "not UTF-8");
    assert_refused(form("{\"q\": "), 400, "not a JSON object");
}

#[test]
fn html_alternatives_and_detection() {
    let server = Running::start(|_| {});
    let html = json!({"q": "<p>Le <b>chien</b> mange.</p><script>chat</script>", "format": "html"});
    assert_eq!(
        server.post("/translate", html).json()["translatedText"],
        "<p>The <b>dog</b> eats.</p><script>chat</script>"
    );

    let answer =
        server.post("/translate", json!({"q": "Le chien mange.", "alternatives": "1"})).json();
    assert_eq!(
        answer,
        json!({"translatedText": "The dog eats.", "alternatives": ["The hound eats."]})
    );

    let answer = server
        .post("/translate", json!({"q": ["Un chat dort.", "Ein Kater frisst."], "source": "auto"}))
        .json();
    assert_eq!(answer["translatedText"], json!(["A cat sleeps.", "A cat eats."]));
    assert_eq!(answer["detectedLanguage"][1], json!({"language": "de-DE", "confidence": 100.0}));
    assert_eq!(
        server.post("/detect", json!({"q": "The dog runs."})).json(),
        json!([{"language": "en", "confidence": 100.0}])
    );
}

#[test]
fn it_describes_itself() {
    let server = Running::start(|_| {});
    let get = |path: &str| server.client().send(&format!("GET {path}"), &[], b"").unwrap();
    let languages = json!([
        {"code": "de-DE", "name": "German (DE)", "targets": ["en"]},
        {"code": "en", "name": "English", "targets": []},
        {"code": "fr", "name": "French", "targets": ["en"]},
    ]);
    assert_eq!(
        (get("/languages").json(), get("/health").json()),
        (languages, json!({"status": "ok"}))
    );
    assert_eq!(get("/frontend/settings").json()["suggestions"], true);
    assert!(
        get("/").head.contains("default-src 'none'")
            && get("/").head.contains("frame-ancestors 'none'")
    );
    assert_refused(get("/nothing"), 404, "no such path");
    assert_refused(get("/suggest?q=a&s=b&source=fr&target=en"), 405, "method");
}

#[test]
fn bad_requests_say_what_is_wrong() {
    let server = Running::start(|_| {});
    for (path, fields, status, message) in [
        ("/translate", json!({}), 400, "lacks `q`"),
        ("/translate", json!({"q": [1]}), 400, "list of strings"),
        ("/translate", json!({"q": "a", "target": ""}), 400, "lacks `target`"),
        ("/translate", json!({"q": "a", "source": "en", "target": "fr"}), 400, "from en into fr"),
        ("/translate", json!({"q": "a", "format": "pdf"}), 400, "text or html"),
        ("/translate", json!({"q": "a", "alternatives": -1}), 400, "whole number"),
        ("/translate_file", json!({}), 400, "lacks `file`"),
        ("/suggest", json!({"q": "a"}), 400, "lacks `s`"),
        ("/suggest", json!({"q": "a", "s": " "}), 400, "both sides"),
        ("/suggest", json!({"q": "a", "s": "b", "source": "auto"}), 400, "cannot be auto"),
        ("/suggest", json!({"q": "a", "s": "b", "source": "de"}), 403, "does not learn"),
    ] {
        assert_refused(server.post(path, fields), status, message);
    }
}

#[test]
fn weblate_can_check_a_server_that_lacks_english_into_german() {
    let server = Running::start(|_| {});
    let ask = |text: &str| {
        server
            .post("/translate", json!({"q": [text], "source": "en", "target": "de", "api_key": ""}))
    };
    assert_eq!(ask("test").json(), json!({"translatedText": ["test"]}));
    assert_refused(ask("cat"), 400, "from en into de");
}

#[test]
fn a_suggestion_adds_no_markup_to_html() {
    let server = Running::start(|_| {});
    assert_eq!(
        server.post("/suggest", json!({"q": "chat", "s": "<script>cat</script>"})).status,
        200
    );
    let answer = server.post("/translate", json!({"q": "<p>chat</p>", "format": "html"})).json();
    assert_eq!(answer["translatedText"], "<p>&lt;script&gt;cat&lt;/script&gt;</p>");
}

#[test]
fn a_file_is_translated_and_then_fetched() {
    let server = Running::start(|_| {});
    let fetch = |name: &str, bytes: &[u8]| {
        let answer = server.upload(name, bytes).json();
        let path = answer["translatedFileUrl"]
            .as_str()
            .and_then(|url| url.strip_prefix(&format!("http://{}", server.address)));
        let file = server
            .client()
            .send(&format!("GET {}", path.unwrap_or_else(|| panic!("{answer}"))), &[], b"")
            .unwrap();
        assert!(file.head.contains("content-disposition: attachment"));
        String::from_utf8(file.body).unwrap()
    };
    assert_eq!(
        fetch("../mon été.txt", b"\xEF\xBB\xBFUn chat dort.\r\n\r\nLe chien mange."),
        "A cat sleeps.\r\n\r\nThe dog eats."
    );
    assert_eq!(fetch("a.json", br#"{"chat": "Ein Kater frisst."}"#), r#"{"chat": "A cat eats."}"#);
    assert_refused(server.upload("a.docx", b"text"), 400, ".txt");
    assert_refused(server.upload("a.json", b"{"), 400, "a.json, line 1");
    assert_refused(
        server.client().send("GET /download_file/0/a.txt", &[], b"").unwrap(),
        404,
        "expired",
    );
}

#[test]
fn a_suggestion_is_used_at_once_and_folded_in_at_the_end() {
    let server = Running::start(|settings| settings.logs_requests = true);
    let (fox, rabbit) = (
        json!({"q": "Le renard dort.", "s": "The fox sleeps."}),
        json!({"q": "lapin", "s": "rabbit"}),
    );
    for (path, pair, success) in [
        ("/suggest", &fox, true),
        ("/suggest", &rabbit, true),
        ("/forget", &rabbit, true),
        ("/forget", &rabbit, false),
    ] {
        assert_eq!(server.post(path, pair.clone()).json(), json!({"success": success}));
    }
    assert_eq!(
        [server.translate("Le renard mange."), server.translate("lapin")],
        ["The fox eats.", "lapin"]
    );
    assert_eq!(Translator::open(&server.model).unwrap().learned_count(), 0);

    let Running { stop, thread, model, log, folder: _folder, .. } = server;
    stop.send(()).unwrap();
    thread.join().unwrap().unwrap();
    assert_eq!(
        Translator::open(model).unwrap().learned_pairs(),
        [("Le renard dort.".into(), "The fox sleeps.".into())]
    );
    let log = log.lock().unwrap();
    assert!(log.contains("POST /suggest 200") && !log.contains("renard"), "{log}");
}
