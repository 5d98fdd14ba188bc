"""Our `eflomal` against the real one, and inside the real OpusFilter."""

import gzip
import io
import json
import subprocess
import sys

import eflomal
import pytest

import tolmach
from tolmach.compat import eflomal as ours

FILTER = """
common: {{output_directory: {folder}}}
steps:
  - type: train_alignment
    parameters: {{src_data: clean.fr, tgt_data: clean.en, parameters: {{}}, output: priors, scores: clean.jsonl}}
  - type: filter
    parameters:
      inputs: [noisy.fr, noisy.en]
      outputs: [kept.fr, kept.en]
      filters:
        - WordAlignFilter: {{priors: priors, src_threshold: {threshold}, tgt_threshold: {threshold}}}
"""


def align(tmp_path, source, target, **keywords):
    paths = [tmp_path / name for name in ("forward", "reverse", "forward-scores", "reverse-scores")]
    ours.Aligner().align(iter(source), iter(target), *map(str, paths), **keywords)
    return [path.read_text().splitlines() for path in paths]


def test_each_direction_has_a_line_for_each_pair(sample, tmp_path):
    source, target = [*sample.source, "", sample.source[0]], [*sample.target, "a", sample.target[1]]
    forward, reverse, *scores = align(tmp_path, source, target)
    for lines, generated in [(forward, 1), (reverse, 0)]:
        assert tolmach.aer(lines, [str(own) for own in tolmach.align(source, target)]).error_rate < 0.15
        words = [[link.split("-")[generated] for link in line.split()] for line in lines]
        assert all(len(own) == len(set(own)) for own in words) and lines[-2] == ""
    for lines in scores:
        assert len(lines) == len(source) and 0 < float(lines[0]) < float(lines[-1])


def test_priors_are_eflomals(sample, tmp_path):
    def written(module):
        file = io.StringIO()
        module.write_priors(file, *module.calculate_priors(sample.source, sample.target, forward, reverse))
        return file.getvalue().splitlines(keepends=True)

    forward, reverse, *_ = align(tmp_path, sample.source, sample.target)
    assert written(ours) == written(eflomal)
    assert ours.read_priors(written(ours)) == eflomal.read_priors(written(ours))


def test_priors_decide_what_the_corpus_leaves_open(tmp_path):
    pairs = (["a b"] * 3, ["x y"] * 3)
    assert align(tmp_path, *pairs)[0][0] == "0-0 1-1"
    assert align(tmp_path, *pairs, priors_input=["\ufeffLEX\ta\ty\t50\r\n", "\n", "LEX\tb\tx\t50"])[0][0] == "0-1 1-0"
    with pytest.raises(tolmach.Error, match="line 2"):
        align(tmp_path, *pairs, priors_input=["LEX\ta\ty\t50\n", "LEX\tb\tx\n"])


@pytest.mark.real
def test_opusfilter_keeps_translations_and_drops_the_rest(data, tmp_path):
    french, english = (
        (data / f"europarl/dev.{code}").read_text(encoding="utf-8").splitlines() for code in ("fr", "en")
    )
    noisy = {"fr": french, "en": [english[at - at % 2 * 100] for at in range(len(english))]}
    for code, lines in noisy.items():
        (tmp_path / f"clean.{code}").write_bytes(gzip.decompress((data / f"europarl/train.{code}.gz").read_bytes()))
        (tmp_path / f"noisy.{code}").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    (tmp_path / "filter.yaml").write_text(FILTER.format(folder=json.dumps(str(tmp_path)), threshold=5.5))
    # This hides the real eflomal, so it can only use ours.
    (tmp_path / "eflomal.py").write_text("raise ImportError")
    command = [sys.executable, "-m", "tolmach.compat", "opusfilter", "filter.yaml"]
    subprocess.run(command, cwd=tmp_path, check=True)
    kept = set(zip(*((tmp_path / f"kept.{code}").read_text(encoding="utf-8").splitlines() for code in noisy)))
    pairs = list(zip(*noisy.values()))
    good, bad = (sum(pair in kept for pair in own) / len(own) for own in (pairs[::2], pairs[1::2]))
    print(f"kept {good:.1%} of the translations and {bad:.1%} of the rest")
    assert good > 0.9 and bad < 0.1
