"""A learning server on a free loopback port. TOLMACH is the path of the command."""

import os
import subprocess
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parents[2] / "examples/quickstart/sample.tsv"

# Model-written.
ARABIC = """\
Le chat dort.\tالقط ينام.
Le chien dort.\tالكلب ينام.
Le chat mange.\tالقط يأكل.
"""


@pytest.fixture
def serve(tmp_path):
    """Starts a server with these further flags, and gives its URL."""
    tolmach, processes = os.environ["TOLMACH"], []
    (tmp_path / "arabic.tsv").write_text(ARABIC, encoding="utf-8")
    for corpus, target in [(SAMPLE, "en"), (tmp_path / "arabic.tsv", "ar")]:
        flags = ["--updatable", "--source-lang", "fr", "--target-lang", target]
        subprocess.run([tolmach, "train", "-q", corpus, *flags, "-o", tmp_path / target], check=True)

    def start(*flags):
        command = [tolmach, "serve", tmp_path / "en", tmp_path / "ar", "--learn", "--port", "0", *flags]
        processes.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        line = processes[-1].stderr.readline()
        assert line.startswith("Listening on http://127.0.0.1:"), line
        return line.split()[-1]

    yield start
    for process in processes:
        process.terminate()
        assert process.wait(30) == 0
