"""Our `kenlm` against the real one, alone and inside the real pyctcdecode."""

import json
import pickle
import subprocess
import sys

import kenlm
import pytest

import tolmach
from tolmach.compat import kenlm as ours

# Noisy frames of each sentence's letters, decoded with the model. The last line names the module that was used.
DECODE = """
import json, sys
import kenlm, numpy, pyctcdecode
labels, random = ["", *" abcdefghijklmnopqrstuvwxyz"], numpy.random.default_rng(1)
decoder = pyctcdecode.build_ctcdecoder(labels, sys.argv[1])
for line in sys.stdin:
    spoken = [at for letter in line if letter in labels for at in (labels.index(letter), 0)]
    logits = random.normal(0, 1.5, (len(spoken), len(labels))) + 5 * numpy.eye(len(labels))[spoken]
    print(json.dumps([(beam[0], float(beam[-1])) for beam in decoder.decode_beams(logits, beam_width=20)[:3]]))
print(kenlm.__name__)
"""


@pytest.fixture(scope="module")
def arpa(sample):
    path = sample.folder / "lower.arpa"
    tolmach.LanguageModel.train([line.lower() for line in sample.target], 4).save(path)
    return str(path)


@pytest.fixture(scope="module", params=["own", "probing.bin", "trie-array-quantised.bin"])
def case(request, sample, arpa):
    """The real model, ours, and some lines."""
    if request.param == "own":
        return kenlm.Model(arpa), ours.Model(arpa), [line.lower() for line in sample.references]
    folder = sample.path.parents[2] / "crates/tolmach-lm/tests/fixtures/kenlm"
    path = str(folder / request.param)
    return kenlm.Model(path), ours.Model(path), (folder / "text.txt").read_text(encoding="utf-8").splitlines()


def test_sentences_get_kenlms_scores(case):
    real, own, lines = case
    assert (own.order, own.path) == (real.order, real.path)
    for line in [*lines, "", "<s> </s> <unk> zebra"]:
        for ends in [(True, True), (True, False), (False, True), (False, False)]:
            assert own.score(line, *ends) == pytest.approx(real.score(line, *ends), abs=1e-3)
            expected = [(pytest.approx(score, abs=1e-4), *rest) for score, *rest in real.full_scores(line, *ends)]
            assert list(own.full_scores(line.encode(), *ends)) == expected
        assert own.perplexity(line) == pytest.approx(real.perplexity(line), rel=1e-3)
        assert [word in own for word in line.split()] == [word in real for word in line.split()]


def test_states_give_kenlms_scores(case):
    def walk(module, model, start, line):
        state, scores = module.State(), []
        getattr(model, start)(state)
        for word in [*line.split(), "</s>"]:
            state, before = module.State(), state
            scores.append(model.BaseScore(before, word, state))
        return scores

    real, own, lines = case
    own = pickle.loads(pickle.dumps(own))
    for start in ["BeginSentenceWrite", "NullContextWrite"]:
        for line in lines:
            assert walk(ours, own, start, line) == pytest.approx(walk(kenlm, real, start, line), abs=1e-4)


def test_a_file_that_is_no_model_is_an_os_error(sample):
    for path in [sample.path, sample.folder / "missing"]:
        with pytest.raises(OSError, match=path.name):
            ours.Model(path)


def test_pyctcdecode_gives_kenlms_result(sample, arpa, tmp_path):
    def decode(*runner):
        command = [sys.executable, *runner, tmp_path / "decode.py", arpa]
        lines = "\n".join(sample.references).lower()
        *beams, name = subprocess.check_output(command, input=lines, text=True).splitlines()
        return name, [tuple(beam) for line in beams for beam in json.loads(line)]

    (tmp_path / "decode.py").write_text(DECODE)
    (real_name, expected), (own_name, found) = decode(), decode("-m", "tolmach.compat")
    assert (real_name, own_name) == ("kenlm", "tolmach.compat.kenlm") and len(expected) > len(sample.references)
    assert found == [(text, pytest.approx(score, abs=1e-3)) for text, score in expected]
