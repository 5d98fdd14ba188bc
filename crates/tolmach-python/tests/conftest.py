"""The tests run against the installed wheel. TOLMACH is the path of the command that Cargo built."""

import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

import tolmach

SAMPLE = Path(__file__).parents[3] / "examples/quickstart/sample.tsv"


def run_command(*flags, lines=()):
    text = "".join(f"{line}\n" for line in lines)
    command = [os.environ["TOLMACH"], *map(str, flags), "-q"]
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout.splitlines()


@pytest.fixture(scope="session")
def command():
    return run_command


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The quickstart's pairs as lists, with a file of each name in `folder`. `source` and `target` are tokenised."""
    pairs = [line.split("\t") for line in SAMPLE.read_text(encoding="utf-8").splitlines()]
    french, english = map(list, zip(*(pair for at, pair in enumerate(pairs) if at % 6)))
    unseen, references = map(list, zip(*pairs[::6]))
    source, target = (run_command("tokenize", lines=side) for side in (french, english))
    texts = {"french": french, "english": english, "unseen": unseen, "references": references}
    texts |= {"source": source, "target": target}
    folder = tmp_path_factory.mktemp("sample")
    for name, lines in texts.items():
        (folder / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return SimpleNamespace(**texts, folder=folder, path=SAMPLE)


@pytest.fixture(scope="session")
def translator(sample):
    return tolmach.train(sample.french, sample.english, source_lang="fr", target_lang="en")


@pytest.fixture(scope="session")
def data():
    """The folder of real data, for the tests that are marked `real`."""
    return Path(os.environ["TOLMACH_DATA"])
