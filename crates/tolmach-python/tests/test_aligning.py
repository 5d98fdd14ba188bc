"""Word alignment, against the command."""

import pickle
from xml.etree import ElementTree

import numpy as np
import pytest

import tolmach
from tolmach import Aligner, Alignment


@pytest.mark.parametrize(
    "options",
    [{}, {"model": "diagonal", "symmetrize": "grow-diag-final-and"}, {"model": "ibm4", "direction": "reverse"}],
)
def test_the_links_are_the_commands(sample, command, options):
    flags = [f"--{name}={value}" for name, value in options.items()]
    expected = command("align", sample.folder / "source", sample.folder / "target", *flags)
    assert [str(own) for own in tolmach.align(sample.source, sample.target, **options)] == expected
    tokens = [line.split() for line in sample.source]
    aligner = pickle.loads(pickle.dumps(Aligner.train(tokens, sample.folder / "target", **options)))
    assert [str(own) for own in aligner.align(zip(sample.source, sample.target))] == expected


def test_posteriors_are_the_links_confidences(sample):
    aligner, pair = Aligner.train(sample.source, sample.target), ("une voiture rouge .", "a very red car .")
    matrix, alignment = aligner.posteriors(*pair), aligner.align_pair(*pair)
    assert (matrix.shape, matrix.dtype) == ((4, 5), np.float32) and list(matrix.argmax(axis=1)) == [0, 3, 2, 4]
    assert [matrix[link] for link in alignment] == pytest.approx(alignment.confidences, abs=1e-5)
    assert aligner.posteriors("", "a b").shape == (0, 2)
    assert aligner.confidence(alignment) > aligner.confidence(aligner.align_pair(pair[0], "The train arrives ."))


def test_an_aligner_is_fitted_to_reference_links(sample, command, tmp_path):
    gold = [str(own) for own in tolmach.align(sample.source, sample.target, model="ibm1")]
    plain = tolmach.align(sample.source, sample.target)
    Aligner.train(sample.source, sample.target, gold=(sample.source, sample.target, gold)).save(tmp_path / "fitted")
    aligner = Aligner.open(tmp_path / "fitted")
    fitted = aligner.align(sample.source, sample.target)
    assert tolmach.aer(fitted, gold).error_rate < tolmach.aer(plain, gold).error_rate
    files = [sample.folder / "source", sample.folder / "target"]
    assert [str(own) for own in fitted] == command("align", *files, "--load", tmp_path / "fitted")
    matrix = aligner.posteriors(sample.source[0], sample.target[0])
    assert [matrix[link] for link in fitted[0]] == pytest.approx(fitted[0].confidences, abs=1e-5)


def test_an_encoder_gives_the_commands_links(sample, command):
    encoder = sample.path.parents[2] / "crates/tolmach-encoder/tests/fixtures/bert"
    expected = command("align", sample.folder / "source", sample.folder / "target", "--encoder", encoder)
    aligner = pickle.loads(pickle.dumps(Aligner.train(sample.source, sample.target, encoder=encoder)))
    assert [str(own) for own in aligner.align(sample.source, sample.target)] == expected
    assert [str(own) for own in tolmach.align(sample.source, sample.target)] != expected
    with pytest.raises(tolmach.Error, match="encoder|similarity"):
        Aligner.open(aligner.to_bytes())


def test_a_dictionary_is_favoured_and_empty_pairs_keep_their_place():
    links = tolmach.align(["a b", "", "a b"], ["x y", "z", "x y"], dictionary=[("a", "y"), ("b", "x")])
    assert [str(own) for own in links] == ["0-1 1-0", "", "0-1 1-0"]


def test_the_error_rate_is_och_and_neys():
    scores = tolmach.aer(["0-0 1-1 2-2"], ["0-0 1?1 3-3"])
    assert (scores.precision, scores.recall, scores.error_rate) == pytest.approx((2 / 3, 1 / 2, 1 - 3 / 5))


def test_an_alignment_pickles_and_draws_its_words_as_text():
    alignment = Alignment(["<script>", "b&"], ["x"], [(1, 0)])
    assert pickle.loads(pickle.dumps(alignment)) == alignment and list(alignment) == [(1, 0)]
    text = "".join(ElementTree.fromstring(alignment._repr_svg_()).itertext())
    assert "<script>" in text and "b&" in text
    with pytest.raises(tolmach.Error):
        Alignment(["a"], ["x"], [(1, 0)])
