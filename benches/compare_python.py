"""Times the installed Python package and eflomal, sacreBLEU and kenlm, in turns in one process.

Usage: compare_python.py DATA_FOLDER. All of them start from lists of strings.
"""

import gzip
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import eflomal
import kenlm
import sacrebleu

import tolmach
from tolmach.compat import eflomal as our_eflomal
from tolmach.compat import kenlm as our_kenlm


def read(path: Path) -> list[str]:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return content.decode().removesuffix("\n").split("\n")


def race(task: str, runs: int, programs: dict[str, Callable[[], object]]) -> None:
    """Prints each program's median time, its speed against the first, and its result."""
    times: dict[str, list[float]] = {name: [] for name in programs}
    results = {}
    for _ in range(runs):
        for name, program in programs.items():
            start = time.perf_counter()
            results[name] = program()
            times[name].append(time.perf_counter() - start)
    medians = [statistics.median(own) for own in times.values()]
    for name, seconds in zip(programs, medians):
        print(f"| {task} | {name} | {seconds:.3f} | {medians[0] / seconds:.1f} | {results[name]} |", flush=True)


def align(data: Path, scratch: Path) -> None:
    source, target = (read(data / f"hansards/corpus.{code}.gz") for code in ("fr", "en"))
    forward, reverse = str(scratch / "forward"), str(scratch / "reverse")
    programs: dict[str, Callable[[], object]] = {
        "eflomal": lambda: eflomal.Aligner().align(source, target, forward, reverse),
        "tolmach.align": lambda: len(tolmach.align(source, target, progress=False)),
        "tolmach.compat.eflomal": lambda: our_eflomal.Aligner().align(source, target, forward, reverse),
    }
    race("Aligning", 1, programs)


def score(data: Path, names: list[str]) -> None:
    output = read(data / "wmt22/hyp.Online-A.en")
    references = [read(data / f"wmt22/ref.{name}.en") for name in "AB"]
    peers = [getattr(sacrebleu, f"corpus_{name}") for name in names]
    programs: dict[str, Callable[[], object]] = {
        "sacreBLEU": lambda: [round(peer(output, references).score, 2) for peer in peers],
        "tolmach.score": lambda: [round(tolmach.score(output, references, name).score, 2) for name in names],
    }
    race(" ".join(names), 3, programs)


def query(data: Path, scratch: Path) -> None:
    path = str(scratch / "model.arpa")
    tolmach.LanguageModel.train(data / "europarl/train.en.gz", progress=False).save(path)
    lines = [line.lower() for line in read(data / "hansards/corpus.en.gz")]
    real, ours, model = kenlm.Model(path), our_kenlm.Model(path), tolmach.LanguageModel.open(path)
    programs: dict[str, Callable[[], object]] = {
        "kenlm": lambda: round(sum(map(real.score, lines))),
        "tolmach.compat.kenlm": lambda: round(sum(map(ours.score, lines))),
        "LanguageModel.score": lambda: round(sum(map(model.score, lines))),
        "LanguageModel.score_all": lambda: round(sum(model.score_all(lines))),
    }
    race("Scoring sentences", 9, programs)


if __name__ == "__main__":
    print("| Task | Program | Seconds | Speed | Result |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        query(Path(sys.argv[1]), Path(folder))
        score(Path(sys.argv[1]), ["bleu", "chrf", "ter"])
        score(Path(sys.argv[1]), ["bleu"])
        align(Path(sys.argv[1]), Path(folder))
