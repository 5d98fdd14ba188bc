"""A corpus as an RDD of shards. Rust says what to run, and Spark schedules, shuffles and retries it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import accumulate, chain
from typing import TypeAlias, TypeVar

import pyarrow as pa
from pyspark import RDD, Broadcast, StorageLevel
from pyspark.sql import DataFrame

from .. import _native
from . import _bad_rows
from ._rows import texts_of, to_native
from ._session import start_task

Shard: TypeAlias = tuple[int, bytes]
Task: TypeAlias = tuple[str, bytes]
"""The name of a step, and its parameters."""
_Counted: TypeAlias = tuple[list[int], bytes]
"""The counts of a shard's bad rows and of all its rows, and its bytes."""
_Item = TypeVar("_Item")

SHARD_BYTES = {True: 30_000_000, False: 15_000_000}
"""Of text, for an aligner and for a trainer. They bound what a step holds, besides its parameters."""
_SHARDS_PER_REDUCTION = 8
_TREE_DEPTH = 4


class Shards:
    """The library's `RemoteShards`."""

    def __init__(self, rdd: RDD[Shard], cleanup: ExitStack) -> None:
        self._rdd = rdd
        self._cleanup = cleanup

    def map(self, task: Task) -> Shards:
        return Shards(_stored(self._rdd.mapPartitions(self._on_each(task)), self._cleanup), self._cleanup)

    def shuffle(self, task: Task, parts: int) -> Shards:
        pieces = self._rdd.mapPartitions(self._on_each(task)).partitionBy(parts, int)
        return Shards(pieces.mapPartitionsWithIndex(_joined), self._cleanup)

    def reduce(self, task: Task) -> bytes:
        name, parameters = task[0], self._rdd.context.broadcast(task[1])
        # Each task's output can be as large as a model, so there should be few.
        tasks = max(self._rdd.context.defaultParallelism, self._rdd.getNumPartitions() // _SHARDS_PER_REDUCTION)
        try:
            outputs = self._rdd.coalesce(tasks).mapPartitions(partial(_run_on_all, name, parameters))
            return outputs.treeReduce(partial(_merge, name), _TREE_DEPTH)
        finally:
            parameters.destroy()

    def read(self) -> Iterator[Shard]:
        # The iterator alone would compute one partition at a time.
        self._rdd.count()
        return self._rdd.toLocalIterator(prefetchPartitions=True)

    def _on_each(self, task: Task) -> Callable[[Iterable[Shard]], Iterator[Shard]]:
        # Spark needs the parameters again if it loses an executor, so they stay until the job ends.
        parameters = self._rdd.context.broadcast(task[1])
        self._cleanup.callback(parameters.destroy)
        return partial(_run_on_each, task[0], parameters)


@contextmanager
def on_cluster(pairs: DataFrame, *, tokenized: bool) -> Iterator[_native.Corpus]:
    """The pairs in shards, for an aligner if they are `tokenized` and otherwise for a trainer."""
    cut = partial(_cut, tokenized, SHARD_BYTES[tokenized])
    rows = texts_of(pairs).mapInArrow(cut, "counts array<long>, shard binary").rdd
    with ExitStack() as cleanup:
        counted: RDD[_Counted] = _stored(rows.map(lambda row: (row.counts, row.shard)), cleanup)
        by_partition = counted.keys().glom().collect()
        counts = list(chain.from_iterable(by_partition))
        _bad_rows.report(counts)
        starts = list(accumulate((sum(total for *_, total in own) for own in by_partition), initial=0))
        # Not the task's own partition number, which differs if Spark computes this again inside a coalesced task.
        shards = counted.mapPartitionsWithIndex(lambda index, own: _keyed(starts[index], own))
        if not counts:
            shards = shards.context.parallelize([(0, _native.make_shard([], tokenized))], 1)
        yield _native.Corpus.on_cluster(Shards(shards, cleanup), len(counts))


def _keyed(first_row: int, shards: Iterable[_Counted]) -> Iterator[Shard]:
    """A shard's key is the number of its first row."""
    for (*_, total), shard in shards:
        yield first_row, shard
        first_row += total


def _stored(rdd: RDD[_Item], cleanup: ExitStack) -> RDD[_Item]:
    cleanup.callback(rdd.unpersist)
    return rdd.persist(StorageLevel.DISK_ONLY)


def _cut(tokenized: bool, shard_bytes: int, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    start_task()
    for group in _grouped(batches, shard_bytes):
        shard = _native.make_shard([list(map(to_native, batch.columns)) for batch in group], tokenized)
        yield pa.record_batch({"counts": [_bad_rows.count(group)], "shard": [shard]})


def _grouped(batches: Iterable[pa.RecordBatch], least_bytes: int) -> Iterator[list[pa.RecordBatch]]:
    group: list[pa.RecordBatch] = []
    for batch in filter(len, batches):
        group.append(batch)
        if sum(own.nbytes for own in group) >= least_bytes:
            yield group
            group = []
    if group:
        yield group


def _run_on_each(name: str, parameters: Broadcast[bytes], shards: Iterable[Shard]) -> Iterator[Shard]:
    start_task()
    worker = _native.Worker(name, parameters.value)
    for shard in shards:
        yield from worker.run([shard])


def _run_on_all(name: str, parameters: Broadcast[bytes], shards: Iterable[Shard]) -> list[bytes]:
    start_task()
    return [output for _, output in _native.Worker(name, parameters.value).run(shards)]


def _merge(name: str, first: bytes, second: bytes) -> bytes:
    return _native.Worker.merge(name, first, second)


def _joined(part: int, pieces: Iterable[Shard]) -> list[Shard]:
    return [(part, b"".join(piece for _, piece in pieces))]
