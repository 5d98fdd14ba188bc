"""The server's page, in Chromium."""

import re
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from libretranslatepy import LibreTranslateAPI
from playwright.sync_api import expect


@pytest.fixture
def visit(browser, serve):
    """Opens the page of a new server. It must raise no error, and ask for nothing elsewhere."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("dialog", lambda dialog: (faults.append("a dialog"), dialog.dismiss()))

    def start(*flags):
        url = serve(*flags)
        page.on("request", lambda request: request.url.startswith(url) or faults.append(request.url))
        page.goto(url)
        expect(page.locator("#model option")).to_have_count(2)
        return page

    yield start
    page.close()
    assert faults == []


def translate(page, text, expected):
    page.fill("#source", text)
    expect(page.locator("#source-words")).to_have_text(text)
    expect(page.locator("#translation")).to_have_text(expected)


def test_pointing_shows_links_alternatives_and_doubts(visit):
    page = visit()
    translate(page, "Mon frère a acheté une trottinette rouge.", "My brother bought a red trottinette.")
    expect(page.locator("#translation .doubtful")).to_have_text(["trottinette"])
    page.locator("#translation .word", has_text="brother").hover()
    expect(page.locator("#source-words .linked")).to_have_text(["frère"])
    expect(page.locator("#details button").first).to_contain_text("brother")


def test_a_correction_by_keyboard_improves_the_next_sentence(visit):
    page = visit()
    keys = page.keyboard
    expect(page.locator("#source")).to_be_focused()
    keys.type("Mon frère a acheté une voiture.")
    expect(page.locator("#correction")).to_have_value("My brother bought a car.")
    for key in ["Tab", "Tab", "End", "ArrowLeft"]:
        keys.press(key)
    expect(page.locator(":focus")).to_have_text("car")
    expect(page.locator("#source-words .linked")).to_have_text(["voiture"])
    for key in ["Enter", "Enter", "Control+a"]:
        keys.press(key)
    keys.type("My brother bought a wagon.")
    keys.press("Control+Enter")
    expect(page.locator("#source")).to_be_focused()

    keys.type("Ma sœur a acheté une voiture.")
    expect(page.locator("#translation")).to_have_text("My sister bought a wagon.")
    page.locator("#translation .word", has_text="wagon").click()
    page.locator("#details").get_by_role("button", name=re.compile(r"^car\b")).click()
    expect(page.locator("#correction")).to_have_value("My sister bought a car.")

    page.get_by_role("button", name="Undo").press("Enter")
    expect(page.locator("#translation")).to_have_text("My sister bought a car.")


def test_right_to_left_text_runs_and_is_walked_from_the_right(visit):
    page = visit()
    page.select_option("#model", index=1)
    translate(page, "Le chien mange.", "الكلب يأكل.")
    first, second = (page.locator("#translation .word").nth(index) for index in range(2))
    assert first.bounding_box()["x"] > second.bounding_box()["x"]
    expect(page.locator("#correction")).to_have_css("direction", "rtl")
    first.press("ArrowLeft")
    expect(second).to_be_focused()
    expect(page.locator("#source-words .linked")).to_have_text(["mange"])


def test_markup_stays_text(visit):
    page, markup = visit(), "<img src=x onerror=alert(1)><script>alert(2)</script>"
    translate(page, f"{markup} voiture", f"{markup} car")
    page.fill("#correction", f"<b>wagon</b> {markup}")
    page.click("#teach")
    expect(page.locator("#taught li")).to_contain_text(f"<b>wagon</b> {markup}")
    expect(page.locator("#translation")).to_have_text(f"<b>wagon</b> {markup}")
    expect(page.locator("body img, body script, body b")).to_have_count(0)


def test_teaching_asks_for_the_key_and_keeps_the_correction(visit, tmp_path):
    (tmp_path / "keys").write_text("secret\n")
    page = visit("--api-key-file", tmp_path / "keys")
    translate(page, "voiture", "car")
    page.fill("#correction", "wagon")
    page.click("#teach")
    expect(page.locator("#status")).to_contain_text("api_key")
    page.fill("#key", "secret")
    page.click("#teach")
    expect(page.locator("#translation")).to_have_text("wagon")


def test_another_site_cannot_teach(browser, serve):
    url = serve()
    fields = {"q": "voiture", "s": "wagon", "source": "fr", "target": "en"}
    inputs = "".join(f"<input name={name} value={value}>" for name, value in fields.items())

    class Form(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(f"<form method=post action={url}/suggest>{inputs}<button>Go</button></form>".encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Form) as other:
        Thread(target=other.serve_forever, daemon=True).start()
        page = browser.new_page()
        page.goto(f"http://localhost:{other.server_port}/")
        with page.expect_response(f"{url}/suggest") as answer:
            page.click("button")
        assert answer.value.status == 403
        page.close()
        other.shutdown()
    assert LibreTranslateAPI(url).translate("voiture", "fr", "en") == "car"
