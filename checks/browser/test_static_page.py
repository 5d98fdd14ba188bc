"""The static page and the npm package in Chromium, after `npm run build`. TOLMACH is the path of the command."""

import html
import os
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "crates/tolmach-wasm"
SAMPLE = ROOT / "examples/quickstart/sample.tsv"

DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture
def page(browser):
    """The page, opened from disk. It must raise no error, and ask for nothing."""
    page, faults = browser.new_page(), []
    page.goto("about:blank")
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    url = (PACKAGE / "dist/tolmach.html").as_uri()
    page.on("request", lambda request: request.url.startswith((url, "blob:")) or faults.append(request.url))
    page.goto(url)
    yield page
    page.close()
    assert faults == []


def translate(page, text, expected):
    page.fill("#source", text)
    expect(page.locator("#source-words")).to_have_text(text)
    expect(page.locator("#translation")).to_have_text(expected)


def train_on_sample(page):
    page.click("#sample")
    expect(page.locator("#status")).to_contain_text("Trained on 240 pairs.")


def test_it_trains_on_the_sample_translates_and_saves(page, tmp_path):
    train_on_sample(page)
    sentence, expected = "Mon frère a acheté une trottinette rouge.", "My brother bought a red trottinette."
    translate(page, sentence, expected)
    page.locator("#translation .word", has_text="red").hover()
    expect(page.locator("#source-words .linked")).to_have_text("rouge")
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(model := tmp_path / "saved.tolmach")
    command = [os.environ["TOLMACH"], "translate", "-m", model]
    assert subprocess.check_output(command, input=sentence, encoding="utf-8") == f"{expected}\n"
    page.reload()
    page.set_input_files("#file", model)
    translate(page, sentence, expected)


def test_the_stacks_lead_to_the_translation(page):
    train_on_sample(page)
    translate(page, "Mon frère a acheté une voiture rouge.", "My brother bought a red car.")
    for covered in range(1, 9):
        page.fill("#stack", str(covered))
        expect(page.locator("#stack-summary")).to_contain_text(f"{covered} of 8.")
        expect(page.locator("#hypotheses tbody tr").first.locator(".covered")).to_have_count(covered)
    phrases = page.locator("#hypotheses tr.linked .phrase").all_inner_texts()
    assert " ".join(phrases).lower() == "my brother bought a red car ."


def test_em_gives_the_lectures_figures(page):
    house = page.locator("#em table").first.locator("tr", has_text="house").locator("td")
    expect(house).to_have_text(["0.50", "0.25", "0.25"])
    page.fill("#round", "2")
    expect(house).to_have_text(["0.57", "0.21", "0.21"])
    page.fill("#pairs", "no bar")
    expect(page.locator("#round-summary")).to_contain_text("line 1")
    page.fill("#pairs", "<b>a</b> ||| x")
    expect(page.locator("#em tbody th").first).to_have_text("<b>a</b>")


def test_dropped_files_train_and_a_bad_one_keeps_the_last_model(page):
    def unit(line):
        sides = zip(("fr", "en"), line.split("\t"))
        return (
            "<tu>"
            + "".join(f'<tuv xml:lang="{code}"><seg>{html.escape(text)}</seg></tuv>' for code, text in sides)
            + "</tu>"
        )

    table = SAMPLE.read_text(encoding="utf-8")
    memory = f'<tmx version="1.4"><header srclang="fr"/><body>{"".join(map(unit, table.splitlines()))}</body></tmx>'
    page.evaluate(DROP, ["own.tsv", table])
    translate(page, "Mon frère a acheté une voiture rouge.", "My brother bought a red car.")
    page.evaluate(DROP, ["broken.tmx", memory[:1000]])
    expect(page.locator("#status.error")).to_contain_text("broken.tmx")
    translate(page, "Ma sœur a acheté une maison.", "My sister bought a house.")
    page.fill("#source-language", "en")
    page.fill("#target-language", "fr")
    page.evaluate(DROP, ["own.tmx", memory])
    translate(page, "My sister bought a house.", "Ma sœur a acheté une maison.")


def test_the_package_loads_as_a_module(browser):
    page = browser.new_page()
    # The test answers every request itself, from the package's folder.
    page.route("**/*", lambda route: route.fulfill(path=PACKAGE / route.request.url.split("/", 3)[3]))
    page.goto("http://tolmach.invalid/package.json")
    script = """async () => {
        const { Corpus, Translator } = await import("./js/browser.js");
        return Translator.train(new Corpus(["un chat", "un chien"], ["a cat", "a dog"])).translate("un chien");
    }"""
    assert page.evaluate(script) == "a dog"
    page.close()
