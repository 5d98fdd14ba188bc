"""Counting the rows that have no text to work on."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from .. import _native


@dataclass(frozen=True)
class BadRows:
    """How many rows have no text to work on. Each is counted for the first of these reasons that it has."""

    null: int
    too_long: int
    """Over 1 MiB in a column."""
    empty: int
    total: int
    """All rows, good ones too."""

    def __str__(self) -> str:
        return (
            f"{self.null + self.too_long + self.empty} of {self.total} rows have no text to work on: {self.null} null, "
            f"{self.too_long} over {_native.MAX_LINE_BYTES} bytes, {self.empty} empty"
        )


class BadRowsWarning(_native.TolmachWarning):
    """Some rows have no text to work on. They keep their place."""

    @property
    def rows(self) -> BadRows:
        """Their counts."""
        counts: BadRows = self.args[0]
        return counts


def count(batches: Iterable[pa.RecordBatch]) -> list[int]:
    """The fields of `BadRows`, for batches whose columns are all text."""
    return [sum(column) for column in zip([0] * 4, *map(_count, batches), strict=True)]


def _count(batch: pa.RecordBatch) -> list[int]:
    flaws = (
        [text.is_null() for text in batch.columns],
        [is_too_long(text) for text in batch.columns],
        [pc.or_(pc.ascii_is_space(text), pc.equal(pc.binary_length(text), 0)) for text in batch.columns],
    )
    counts: list[int] = []
    counted = pa.scalar(False)
    for tests in flaws:
        counted = reduce(pc.or_kleene, tests, counted)
        counts.append(counted.true_count - sum(counts))
    return [*counts, len(batch)]


def is_too_long(texts: pa.Array) -> pa.Array:
    return pc.greater(pc.binary_length(texts), _native.MAX_LINE_BYTES)


def report(counts: Iterable[Sequence[int]]) -> None:
    """Warns if there are any, given the results of `count` for all the rows."""
    found = BadRows(*map(sum, zip([0] * 4, *counts, strict=True)))
    if found.null or found.too_long or found.empty:
        warnings.warn(BadRowsWarning(found), stacklevel=2)


def count_and_report(texts: DataFrame) -> None:
    def of_partition(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        yield pa.record_batch({"counts": [count(batches)]})

    report(row[0] for row in texts.mapInArrow(of_partition, "counts array<long>").collect())
