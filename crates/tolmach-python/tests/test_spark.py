"""Spark with two executor processes, against one machine."""

import os
import random
import signal
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest

import tolmach
import tolmach.spark
from tolmach.spark import BadRows, BadRowsWarning, _shards

CLUSTER = {
    "spark.master": "local-cluster[2,1,1024]",
    "spark.driver.memory": "1g",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.execution.arrow.maxRecordsPerBatch": "100",
    "spark.sql.shuffle.partitions": "3",
}
AS_IF_LARGE = {"prune_above": 100, "prune_threshold": 1e-5, "held_out": 10, "tuning": {"rounds": 1}}
SHORT = {"stem_length": 4, "schedule": [{"model": "ibm1", "iterations": 1}, {"model": "joint", "iterations": 2}]}


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    # The executors keep their logs in Spark's home, so that is a folder of links to the real one.
    home = tmp_path_factory.mktemp("spark")
    for name in ("bin", "jars", "python"):
        (home / name).symlink_to(Path(sys.modules["pyspark"].__file__).with_name(name))
    (home / "RELEASE").touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_HOME", str(home))
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        with tolmach.spark.session(CLUSTER) as session:
            yield session


@pytest.fixture(scope="module")
def pairs(sample):
    """The sample's tokenised pairs, and more that are made of two of them."""
    plain, choose = list(zip(sample.source, sample.target)), random.Random(1).choice
    return plain + [tuple(map(" ".join, zip(choose(plain), choose(plain)))) for _ in range(400)]


def frame(spark, pairs, partitions):
    rows = spark.sparkContext.parallelize([(number, *pair) for number, pair in enumerate(pairs)], partitions)
    return spark.createDataFrame(rows, "id long, source string, target string")


def column(rows, name):
    return [row[name] for row in sorted(rows.collect(), key=lambda row: row.id)]


def executors(spark):
    """The process ids of this session's executors, which are children of its driver."""
    driver = str(spark.sparkContext._gateway.proc.pid)
    found = subprocess.run(["pgrep", "-P", driver, "-f", "ExecutorBackend"], capture_output=True, text=True, check=False)
    return set(map(int, found.stdout.split()))


def killing_an_executor(spark, stage):
    """A progress function that kills an executor while it has a task of that stage, and the list of those killed."""
    killed, tracker = [], spark.sparkContext.statusTracker()

    def kill():
        running = lambda: filter(None, map(tracker.getStageInfo, tracker.getActiveStageIds()))
        while not any(own.numActiveTasks for own in running()):
            time.sleep(0.005)
        killed.append(min(executors(spark)))
        os.kill(killed[0], signal.SIGKILL)

    killer = threading.Thread(target=kill, daemon=True)

    def report(name, done, steps):
        if name == stage and killer.ident is None:
            killer.start()

    return report, killed


def test_links_and_scores_are_the_commands_in_any_order_of_rows(spark, pairs, command, tmp_path):
    (tmp_path / "pairs").write_text("".join(f"{source} ||| {target}\n" for source, target in pairs), encoding="utf-8")
    expected = [line.split(" ||| ")[:2] for line in command("align", tmp_path / "pairs", "--scores")]
    aligned = tolmach.spark.align(frame(spark, pairs, 2).repartition(3), scores=True)
    assert aligned.columns == ["id", "source", "target", "links", "score"]
    assert [[row.links, f"{row.score:.3f}"] for row in sorted(aligned.collect())] == expected
    assert len(executors(spark)) == 2


def test_the_aligner_is_the_same_when_an_executor_is_killed(spark, pairs):
    report, killed = killing_an_executor(spark, "Training joint")
    aligner = tolmach.spark.train_aligner(frame(spark, pairs, 7), settings=SHORT, progress=report)
    assert killed and killed[0] not in executors(spark)
    assert aligner.to_bytes() == tolmach.Aligner.train(pairs, settings=SHORT).to_bytes()


def test_the_translator_is_the_same_when_an_executor_is_killed(spark, pairs, sample, monkeypatch):
    monkeypatch.setitem(_shards.SHARD_BYTES, False, 1)
    report, killed = killing_an_executor(spark, "Counting phrases")
    translator = tolmach.spark.train(frame(spark, pairs[:390], 2), settings=AS_IF_LARGE, progress=report)
    assert killed and killed[0] not in executors(spark)
    assert translator.to_bytes() == tolmach.train(pairs[:390], settings=AS_IF_LARGE).to_bytes()
    assert not spark.sparkContext._jsc.getPersistentRDDs()

    texts = [*sample.unseen, None, "", "é" * 600_000]
    with pytest.warns(BadRowsWarning, match="3 of"):
        translated = tolmach.spark.translate(frame(spark, [(text, "") for text in texts], 3), translator)
    assert column(translated, "translation") == [*translator.translate(sample.unseen), None, "", None]


def test_a_job_resumes_from_its_checkpoint_and_bad_rows_keep_their_place(spark, pairs, tmp_path):
    rows = [(None, "a"), *pairs[:50], ("a", None), (" ", "a"), ("a", "b " * 600_000), ("a " * 201, "b"), *pairs[50:]]
    cleaned = [tuple(text if text and len(text) < 2**20 else "" for text in pair) for pair in rows]
    steps = {}

    def interrupt(name, done, total):
        if name == "Training joint":
            raise KeyboardInterrupt

    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", tolmach.TolmachWarning)
        expected = tolmach.align(cleaned, settings=SHORT)
        with pytest.raises(KeyboardInterrupt):
            tolmach.spark.align(frame(spark, rows, 1), settings=SHORT, checkpoint=tmp_path, progress=interrupt)
        record = lambda name, done, total: steps.update({name: total})
        aligned = tolmach.spark.align(frame(spark, rows, 2), settings=SHORT, checkpoint=tmp_path, progress=record)
    assert steps["Training ibm1"] == 0
    assert column(aligned, "links") == list(map(str, expected))
    assert column(aligned, "source") == [source for source, _ in rows]
    bad_rows, left_out = [own.message for own in warned if isinstance(own.message, tolmach.TolmachWarning)][-2:]
    assert bad_rows.rows == BadRows(null=2, too_long=1, empty=1, total=len(rows))
    assert "1 too long (first at line 55)" in str(left_out)


def test_shards_keep_their_keys_when_they_are_computed_again_in_another_task(spark, pairs, monkeypatch):
    monkeypatch.setattr(_shards, "_native", SimpleNamespace(Corpus=SimpleNamespace(on_cluster=lambda own, _: own)))
    with _shards.on_cluster(frame(spark, pairs[:30], 3), tokenized=True) as shards:
        for stored in spark.sparkContext._jsc.getPersistentRDDs().values():
            stored.unpersist(True)
        found = shards._rdd.coalesce(1).keys().collect()
    assert found == [0, 10, 20]


def test_what_cannot_be_done_is_a_plain_error(spark, pairs):
    rows = frame(spark, pairs[:5], 1)
    with pytest.raises(tolmach.Error, match="no column `target`; it has id, source"):
        tolmach.spark.align(rows.drop("target"))
    with pytest.raises(tolmach.Error, match="`id` is bigint, but must be string"):
        tolmach.spark.translate(rows, None, column="id")
    with pytest.raises(tolmach.Error, match="an updatable model needs the whole corpus"):
        tolmach.spark.train(rows, settings={"updatable": True})
    with pytest.raises(TypeError, match="`gold` is not among"):
        tolmach.spark.align(rows, gold=None)
    with pytest.raises(tolmach.Error, match="no sentence pair"):
        tolmach.spark.train(rows.limit(0), tokenized=True)
