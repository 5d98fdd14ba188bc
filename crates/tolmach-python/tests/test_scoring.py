"""Metrics against sacreBLEU and the command, and language models against the command."""

import json
import pickle

import pytest
import sacrebleu

import tolmach
from tolmach import LanguageModel


@pytest.fixture(scope="module")
def output(sample, translator):
    return translator.translate(sample.unseen)


@pytest.mark.parametrize("metric", ["bleu", "chrf", "ter"])
def test_scores_are_sacrebleus(sample, output, metric):
    for references in ([sample.references], [sample.references, sample.english[: len(output)]]):
        expected = getattr(sacrebleu, f"corpus_{metric}")(output, references).score
        assert float(tolmach.score(iter(output), references, metric)) == pytest.approx(expected)
    each = [
        getattr(sacrebleu, f"sentence_{metric}")(own, [other]).score for own, other in zip(output, sample.references)
    ]
    assert tolmach.sentence_scores(output, sample.folder / "references", metric) == pytest.approx(each)


def test_a_comparison_is_the_commands(sample, output, command, tmp_path):
    other = [line.replace(" a ", " the ") for line in output]
    for name, lines in [("first", output), ("second", other)]:
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    flags = [tmp_path / "first", tmp_path / "second", "--ref", sample.folder / "references", "--json"]
    expected = json.loads("".join(command("compare", *flags)))["bleu"]["systems"][0]
    found = tolmach.compare(output, other, sample.references)
    assert found.difference < 0 and found.interval[0] <= found.difference <= found.interval[1]
    for name in ["difference", "interval", "p_value", "bootstrap_p_value"]:
        assert getattr(found, name) == pytest.approx(expected[name])
    low, high = tolmach.score(output, sample.references, confidence=True).interval
    assert low < found.baseline < high


def test_texts_of_different_lengths_are_refused():
    with pytest.raises(tolmach.Error, match="2"):
        tolmach.score(["a"], ["a", "b"])


def test_a_language_model_is_the_commands(sample, command, tmp_path):
    command("lm", "train", sample.folder / "target", "--order", 3, "-o", tmp_path / "native.arpa")
    model = pickle.loads(pickle.dumps(LanguageModel.train(sample.target, 3)))
    model.save(tmp_path / "own.arpa")
    assert (tmp_path / "own.arpa").read_bytes() == (tmp_path / "native.arpa").read_bytes()
    assert model.order == 3 and "train" in model and "zebra" not in model
    lines = ["My sister bought a zebra .", "The train arrives ."]
    scores = model.score_all(lines)
    assert scores == [model.score(lines[0]), model.score(lines[1].split())]
    assert LanguageModel.open(tmp_path / "own.arpa").score_all(lines) == pytest.approx(scores, abs=1e-4)
    assert model.perplexity(lines) == pytest.approx(10 ** (-sum(scores) / 12), rel=1e-4)
    (word, probability), *_ = model.next_words("My")
    assert probability == pytest.approx(10 ** model.word_scores(["My", word])[1][0], rel=1e-4)
    assert model.sample(3, seed=1) == model.sample(3, seed=1) != model.sample(3, seed=2)
