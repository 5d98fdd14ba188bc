"""Training and translating, against the command."""

import pickle
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import tolmach
from tolmach import Translator


@pytest.mark.parametrize("recipe", ["best", "moses"])
def test_a_tuned_model_has_the_commands_bytes_and_translations(sample, command, tmp_path, recipe):
    files = [sample.folder / name for name in ("french", "english", "unseen", "references")]
    command("train", *files[:2], "--dev", *files[2:], "--recipe", recipe, "-o", tmp_path / "native")
    trained = tolmach.train(sample.french, sample.english, dev=(sample.unseen, sample.references), recipe=recipe)
    assert trained.to_bytes() == (tmp_path / "native").read_bytes()
    expected = command("translate", "-m", tmp_path / "native", lines=sample.unseen)
    assert tolmach.score(expected, sample.references).score > 20
    assert trained.translate(sample.unseen) == expected
    assert trained.translate(sample.unseen[0]) == expected[0]
    assert Translator.open(tmp_path / "native").translate(files[2]) == expected


def test_lists_iterables_pairs_and_paths_give_one_model(sample):
    expected = tolmach.train(sample.french, sample.english).to_bytes()
    for corpus in [
        (iter(sample.french), (line for line in sample.english)),
        (zip(sample.french, sample.english),),
        (sample.folder / "french", str(sample.folder / "english")),
        (sample.folder / "french", sample.english),
    ]:
        assert tolmach.train(*corpus).to_bytes() == expected


def test_the_wheels_command_is_the_command(sample, command, tmp_path):
    command("train", sample.path, "-o", tmp_path / "native")
    for program in [[Path(sysconfig.get_path("scripts")) / "tolmach"], [sys.executable, "-m", "tolmach"]]:
        subprocess.run([*program, "train", sample.path, "-o", tmp_path / "own"], check=True)
        assert (tmp_path / "own").read_bytes() == (tmp_path / "native").read_bytes()
        assert subprocess.call([*program, "info", tmp_path / "missing"]) == 1
        assert subprocess.call([*program, "--colour"]) == 2
    assert tolmach.train(sample.path).to_bytes() == (tmp_path / "native").read_bytes()


def test_a_model_is_saved_and_pickled_whole(sample, translator, tmp_path):
    translator.save(tmp_path / "model")
    copies = [Translator.open(tmp_path / "model"), Translator.open(translator.to_bytes())]
    for copy in [*copies, pickle.loads(pickle.dumps(translator))]:
        assert copy.translate(sample.unseen) == translator.translate(sample.unseen)
        assert copy.languages == ("fr", "en")


def test_alternatives_prefixes_and_glossaries(translator):
    sentence = "Mon frère a acheté une voiture rouge."
    best, *others = translator.translations(sentence, 3)
    assert best.text == translator.translate(sentence) == "My brother bought a red car."
    assert len({own.text for own in [best, *others]}) == 3 and best.score >= others[0].score
    total = sum(w * v for name, values in best.features.items() for w, v in zip(translator.weights[name], values))
    assert total == pytest.approx(best.score, abs=1e-2)
    assert (best.alignment.source.index("voiture"), best.alignment.target.index("car")) in best.alignment
    assert len(best.word_confidences) == len(best.alignment.target)
    assert translator.translations(sentence, prefix="My sister")[0].text.startswith("My sister")
    assert "wagon" in translator.translate(sentence, glossary={"voiture": "wagon"})


def test_documents_are_translated_as_by_the_command(translator, command, tmp_path):
    page, model = tmp_path / "page.html", tmp_path / "model"
    html = "<p>Mon frère a acheté une <b>voiture</b>.</p><code>le train</code>\n"
    page.write_text(html, encoding="utf-8")
    translator.save(model)
    command("translate", "-m", model, page, "-o", tmp_path / "native.html")
    translator.translate_file(page, tmp_path / "own.html")
    expected = (tmp_path / "native.html").read_text(encoding="utf-8")
    assert "<b>car</b>" in expected
    assert (
        translator.translate_document(html, "html") == (tmp_path / "own.html").read_text(encoding="utf-8") == expected
    )
    with pytest.raises(tolmach.Error, match="is the input"):
        translator.translate_file(page, page)


def test_learning_survives_pickling_and_can_be_undone(sample):
    model = tolmach.train(sample.french, sample.english, updatable=True)
    pair = ("Mon frère a acheté une trottinette.", "My brother bought a scooter.")
    assert model.learn(*pair) == 1 and model.learn(sample.unseen[:3], sample.references[:3]) == 3
    copy = pickle.loads(pickle.dumps(model))
    assert copy.learned_pairs[0] == pair and "scooter" in copy.translate("Ma sœur a acheté une trottinette.")
    assert copy.forget(*pair) and not copy.forget(*pair)
    assert "scooter" not in copy.translate("Ma sœur a acheté une trottinette.")


def test_tuning_and_settings_change_a_model(sample, translator):
    model = Translator.open(translator.to_bytes())
    model.tune(sample.unseen, sample.references)
    assert model.weights != translator.weights
    model.set_weights(translator.weights)
    assert model.translate(sample.unseen) == translator.translate(sample.unseen)
    model.set_search(distortion_limit=0, pop_limit=1)
    assert model.translate(sample.unseen) != translator.translate(sample.unseen)


@pytest.mark.parametrize(
    ("work", "kind", "message"),
    [
        (lambda _: tolmach.train(["a", "b"], ["x"]), tolmach.Error, "2.*1"),
        (lambda _: tolmach.train([], []), tolmach.Error, "no sentence pair"),
        (lambda _: tolmach.train(["a", None], ["x", "y"]), TypeError, "None"),
        (lambda _: tolmach.train("missing.fr", "missing.en"), FileNotFoundError, "no file missing"),
        (lambda _: tolmach.train(["a"], ["x"], recipe="quick"), tolmach.Error, "quick"),
        (lambda _: tolmach.train(["a"], ["x"], settings={"colour": 1}), tolmach.Error, "colour"),
        (lambda _: Translator.open(b"text"), tolmach.Error, "not a Tolmach model"),
        (lambda model: Translator.open(model.to_bytes()[:500]), tolmach.Error, "truncated"),
        (lambda model: model.learn("a", "x"), tolmach.Error, "updatable"),
        (lambda model: model.translate("\ud800"), UnicodeEncodeError, "surrogates"),
        (lambda model: model.translate_document("a", "word"), tolmach.Error, "word"),
        (lambda model: model.set_weights({"colour": [1]}), tolmach.Error, "colour"),
    ],
)
def test_bad_input_raises_an_ordinary_exception(translator, work, kind, message):
    with pytest.raises(kind, match=message):
        work(translator)
