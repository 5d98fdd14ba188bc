"""Tokenisers, features and metrics that are written in Python."""

import pickle
import re

import pytest

import tolmach
from tolmach import PhraseFeature, Translator


def cut(text):
    return re.findall(r"\w+|\S", text)


def prefer_has(source, target):
    return 10.0 * (source == ["a"] and target == ["has"])


class Brevity(tolmach.Metric):
    name = "words"
    higher_is_better = False

    def statistics(self, hypothesis, references):
        return [len(hypothesis.split()), 1]

    def score(self, statistics):
        return statistics[0] / statistics[1]


def test_a_tokeniser_is_used_and_must_be_given_again(sample):
    model = tolmach.train(sample.french, sample.english, tokenizer=cut)
    assert model.translations("qu'il")[0].alignment.source == ["qu", "'", "il"]
    expected = model.translate(sample.unseen)
    assert tolmach.score(expected, sample.references).score > 20
    assert pickle.loads(pickle.dumps(model)).translate(sample.unseen) == expected
    assert Translator.open(model.to_bytes(), tokenizer=cut).translate(sample.unseen) == expected
    with pytest.raises(tolmach.Error, match="tokenizer="):
        Translator.open(model.to_bytes())


def test_a_feature_changes_the_search(sample, translator):
    feature, sentence = PhraseFeature("has", prefer_has, [1.0]), "Mon frère a acheté une voiture rouge."
    model = pickle.loads(pickle.dumps(tolmach.train(sample.french, sample.english, features=[feature])))
    best = model.translations(sentence)[0]
    assert (best.text, best.features["has"]) == ("My brother has bought a red car.", [10.0])
    model.set_weights({"has": [0.0]})
    assert model.translate(sentence) == translator.translate(sentence) == "My brother bought a red car."


def test_a_metric_scores_compares_and_tunes(sample, translator):
    assert tolmach.score(["a b c", "d"], ["", ""], Brevity()).score == 2
    assert tolmach.compare(["a b"] * 30, ["a"] * 30, [""] * 30, Brevity()).p_value < 0.01
    model = Translator.open(translator.to_bytes())
    model.tune(sample.unseen, sample.references, metric=Brevity())
    before, after = (
        tolmach.score(own.translate(sample.unseen), sample.references, Brevity()) for own in (translator, model)
    )
    assert after.score < before.score


def test_an_exception_comes_through_and_the_model_goes_on_working(sample):
    def fussy(source, target):
        if is_failing:
            raise KeyError("mine")
        return 0.0

    is_failing = False
    model = tolmach.train(sample.french, sample.english, features=[PhraseFeature("fussy", fussy)])
    expected = Translator.open(model.to_bytes(), features=[PhraseFeature("fussy", fussy)]).translate(sample.unseen)
    is_failing = True
    for text in (sample.unseen, sample.unseen[0]):
        with pytest.raises(KeyError, match="mine"):
            model.translate(text)
    is_failing = False
    assert model.translate(sample.unseen) == expected


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ({"tokenizer": lambda text: text.upper().split()}, "unchanged pieces"),
        ({"tokenizer": lambda text: text}, "not a string"),
        ({"features": [PhraseFeature("wide", lambda source, target: [1, 2])]}, "each of its 1 weights"),
        ({"features": [PhraseFeature("nan", lambda source, target: float("nan"))]}, "finite"),
    ],
)
def test_a_faulty_component_is_explained(sample, component, message):
    with pytest.raises(tolmach.Error, match=message):
        tolmach.train(sample.french, sample.english, **component).translate(sample.unseen)
