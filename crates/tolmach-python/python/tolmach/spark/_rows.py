"""Checking a DataFrame's columns, and passing its Arrow batches to Rust and back."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql.types import StringType, StructField, StructType

from .. import _native
from ._session import start_task

SIDES = ("source", "target")


def texts_of(rows: DataFrame, columns: Sequence[str] = SIDES) -> DataFrame:
    """These columns alone, which must be strings."""
    types = {field.name: field.dataType for field in rows.schema}
    for name in columns:
        if name not in types:
            raise _native.Error(f"the DataFrame has no column `{name}`; it has {', '.join(types) or 'none'}")
        if not isinstance(types[name], StringType):
            raise _native.Error(f"the column `{name}` is {types[name].simpleString()}, but must be string")
    # Quoted, so that Spark does not split a name at its dots.
    return rows.select(*("`" + name.replace("`", "``") + "`" for name in columns))


def to_native(column: pa.Array) -> tuple[bytes, bytes]:
    """The offsets and the bytes of its strings. A null is empty."""
    strings = column.fill_null("").cast(pa.large_string())
    _, offsets, data = strings.buffers()
    return offsets.slice(8 * strings.offset, 8 * (len(strings) + 1)).to_pybytes(), data.to_pybytes()


def from_native(column: tuple[bytes, bytes]) -> pa.Array:
    offsets, data = column
    return pa.Array.from_buffers(pa.large_string(), len(offsets) // 8 - 1, [None, *map(pa.py_buffer, (offsets, data))])


def with_columns(
    rows: DataFrame, fields: Sequence[StructField], compute: Callable[[pa.RecordBatch], Sequence[pa.Array]]
) -> DataFrame:
    """`rows` with the columns that `compute` gives for each batch, in place of any that have the same names."""
    added = [field.name for field in fields]
    kept = [index for index, name in enumerate(rows.columns) if name not in added]
    schema = StructType([*(rows.schema[index] for index in kept), *fields])
    is_large = rows.sparkSession.conf.get("spark.sql.execution.arrow.useLargeVarTypes", "false") == "true"

    def add(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        start_task()
        for batch in filter(len, batches):
            new = [
                own.cast(pa.string()) if own.type == pa.large_string() and not is_large else own
                for own in compute(batch)
            ]
            yield pa.RecordBatch.from_arrays([*map(batch.column, kept), *new], names=schema.names)

    return rows.mapInArrow(add, schema)
