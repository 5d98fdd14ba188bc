"""Times large corpora: growth and memory budgets on one machine, and Spark against one machine with the same cores.

Usage: compare_scale.py growth|memory|spark DATA_FOLDER TOLMACH. Each run is a whole process, from files to files. It
needs Linux and GNU time. Spark uses the installed Python package.
"""

import filecmp
import hashlib
import json
import lzma
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

CODES = ("fr", "en")
COPIES = 10
RARE = 20
"""A word that is seen at most this often is spelled anew in each copy of the corpus."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: list[str | Path], output: Path) -> Cost:
    report, start = output.with_suffix(".memory"), time.perf_counter()
    with output.open("wb") as file:
        subprocess.run(["time", "-f", "%M", "-o", report, *command], stdout=file, check=True)
    return Cost(time.perf_counter() - start, int(report.read_text()) * 1024 / 1e6)


def read(data: Path, code: str, tokenizer: Path | None) -> list[str]:
    text = lzma.decompress((data / f"europarl-raw/train.{code}.xz").read_bytes())
    if tokenizer:
        text = subprocess.run([tokenizer, "tokenize", "-q"], input=text, stdout=subprocess.PIPE, check=True).stdout
    return text.decode().removesuffix("\n").split("\n")


def respelled(word: str, copy: int) -> str:
    digest = hashlib.blake2b(f"{copy} {word}".encode(), digest_size=8).digest()
    return "".join(chr(ord("a") + byte % 26) for byte in digest)


def growth(data: Path, tolmach: Path, scratch: Path) -> None:
    """Ten copies of the corpus, each with new rare words, against the first copy alone."""
    for code in CODES:
        lines = read(data, code, tolmach)
        counts = Counter(word for line in lines for word in line.split(" "))
        rare = [word for word, count in counts.items() if count <= RARE]
        (scratch / f"small.{code}").write_text("\n".join([*lines, ""]), encoding="utf-8")
        with (scratch / f"large.{code}").open("w", encoding="utf-8") as file:
            for copy in range(COPIES):
                new = {word: respelled(word, copy) for word in rare if copy}
                file.writelines(" ".join(map(new.get, words, words)) + "\n" for words in map(str.split, lines))
        print(f"{code}: {len(counts)} different words, and {len(rare)} more in each copy", flush=True)
    for size, flags in [("small", []), ("small", ["--memory", "2G"]), ("large", ["--memory", "2G"])]:
        files = [scratch / f"{size}.{code}" for code in CODES]
        cost = measure([tolmach, "align", *files, *flags], scratch / "links")
        print(f"| {size} | {' '.join(flags)} | {cost.seconds:.1f} | {cost.megabytes:.0f} |", flush=True)


def memory(data: Path, tolmach: Path, scratch: Path) -> None:
    """Training under a budget: the peak of allocated memory, and the peak with the pages of mapped files too."""
    files = [data / f"europarl-raw/train.{code}.xz" for code in CODES]
    start, peaks = time.perf_counter(), {"RssAnon:": 0, "VmHWM:": 0}
    process = subprocess.Popen([tolmach, "train", *files, "-o", scratch / "model", "--memory", "500M"])
    while process.poll() is None:
        for name, *value in map(str.split, Path(f"/proc/{process.pid}/status").read_text().splitlines()):
            if name in peaks:
                peaks[name] = max(peaks[name], int(value[0]))
        time.sleep(0.02)
    if process.returncode:
        sys.exit("training failed")
    allocated, resident = (kilobytes * 1024 / 1e6 for kilobytes in peaks.values())
    print(f"{time.perf_counter() - start:.0f} s, {allocated:.0f} MB allocated, {resident:.0f} MB resident")


def spark(data: Path, tolmach: Path, scratch: Path) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    for task in ("align", "train"):
        sides = [read(data, code, tolmach if task == "align" else None) for code in CODES]
        files = [scratch / code for code in CODES]
        for file, lines in zip(files, sides, strict=True):
            file.write_text("\n".join([*lines, ""]), encoding="utf-8")
        table = pa.table({"source": sides[0], "target": sides[1]})
        pq.write_table(table, scratch / "pairs.parquet", row_group_size=10_000)
        own, other = scratch / "one-machine", scratch / "spark"
        flags: list[str | Path] = ["-o", own] if task == "train" else []
        alone = measure([tolmach, task, *files, "-q", *flags], own if task == "align" else scratch / "log")
        on_spark = measure([sys.executable, __file__, f"spark-{task}", scratch, other], scratch / "report")
        print(
            f"| {task} | {alone.seconds:.1f} | {on_spark.seconds:.1f} | {on_spark.seconds / alone.seconds:.2f} | "
            f"{filecmp.cmp(own, other, shallow=False)} | {on_spark.megabytes:.0f} |\n{(scratch / 'report').read_text()}",
            flush=True,
        )


def spark_job(task: str, scratch: Path, output: Path) -> None:
    """Also prints, for each of the library's stages, its seconds and what Spark's own log says of its tasks."""
    import tolmach.spark

    events, starts = Path(tempfile.mkdtemp(dir=scratch)), {"Starting": time.time()}
    log = {"enabled": "true", "dir": str(events), "compress": "false", "rolling.enabled": "false"}

    def report(stage: str, done: int, steps: int) -> None:
        if list(starts)[-1].partition(": ")[2] != stage:
            starts[f"{len(starts)}: {stage}"] = time.time()

    with tolmach.spark.session({f"spark.eventLog.{name}": value for name, value in log.items()}) as session:
        pairs = session.read.parquet(str(scratch / "pairs.parquet"))
        if task == "train":
            tolmach.spark.train(pairs, progress=report).save(output)
        else:
            links = tolmach.spark.align(pairs, progress=report).select("links")
            report("Writing the links", 0, 0)
            links.write.text(str(scratch / "links.d"))
            output.write_bytes(b"".join(part.read_bytes() for part in sorted((scratch / "links.d").glob("part-*"))))
    ends = [*list(starts.values())[1:], time.time()]
    tasks = [own for own in map(json.loads, next(events.iterdir()).read_text().splitlines()) if "Task Metrics" in own]
    for (stage, start), end in zip(starts.items(), ends, strict=True):
        own = [one["Task Metrics"] for one in tasks if start <= one["Task Info"]["Finish Time"] / 1000 < end]
        busy = sum(one["Executor Run Time"] for one in own) / 1000
        shuffled = sum(one["Shuffle Write Metrics"]["Shuffle Bytes Written"] for one in own) / 1e6
        returned = sum(one["Result Size"] for one in own) / 1e6
        print(f"  {stage:34} {end - start:6.1f} s, tasks {busy:6.1f} s, shuffle {shuffled:5.0f} MB, driver {returned:4.0f} MB")


def main() -> None:
    tasks = {"growth": growth, "memory": memory, "spark": spark}
    if len(sys.argv) != 4 or sys.argv[1] not in (*tasks, "spark-align", "spark-train"):
        sys.exit(__doc__)
    name, first, second = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    if name.startswith("spark-"):
        spark_job(name.removeprefix("spark-"), first, second)
        return
    with tempfile.TemporaryDirectory() as scratch:
        tasks[name](first, second.resolve(), Path(scratch))


if __name__ == "__main__":
    main()
