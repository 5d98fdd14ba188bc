"""Aligning, training and translating DataFrames."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame
from pyspark.sql.types import FloatType, StringType, StructField

from .. import _training
from .._alignment import Aligner, PlainOptions
from .._arguments import Pairs, Path, Settings
from .._progress import Progress
from .._translator import Glossary, Translator, terms
from ._bad_rows import count_and_report, is_too_long
from ._rows import SIDES, from_native, texts_of, to_native, with_columns
from ._shards import on_cluster

if TYPE_CHECKING:
    from typing_extensions import Unpack


def align(
    pairs: DataFrame,
    *,
    aligner: Aligner | None = None,
    scores: bool = False,
    progress: Progress = None,
    **options: Unpack[PlainOptions],
) -> DataFrame:
    """Trains an aligner on all the pairs, and gives them with a string column `links`, such as `0-0 1-2`.

    Training is done at once, and the links are found when the result is used. A bad row has no links.

    Args:
        pairs: Tokenised text, in any order.
        aligner: One to use instead of training one.
        scores: Whether to add a column `score`: from 0 to 1, how well the two sides translate each other.
        progress: As for `tolmach.train`.
        options: `model`, `direction`, `symmetrize`, `threshold`, `dictionary`, `settings` and `checkpoint`, as for
            `tolmach.align`.
    """
    if aligner is None:
        aligner = train_aligner(pairs, progress=progress, **options)
    elif options:
        raise TypeError(f"`{next(iter(options))}` is for training an aligner, but one was given")
    else:
        count_and_report(texts_of(pairs))
    model = pairs.sparkSession.sparkContext.broadcast(aligner)

    def compute(batch: pa.RecordBatch) -> list[pa.Array]:
        links, values = model.value._model.align_columns([to_native(batch.column(side)) for side in SIDES], scores)
        score = [pa.Array.from_buffers(pa.float32(), len(batch), [None, pa.py_buffer(values)])] if scores else []
        return [from_native(links), *score]

    fields = [StructField("links", StringType()), *[StructField("score", FloatType())] * scores]
    return with_columns(pairs, fields, compute)


def train_aligner(pairs: DataFrame, *, progress: Progress = None, **options: Unpack[PlainOptions]) -> Aligner:
    """The aligner that `align` trains, to save or to use on other pairs."""
    if unknown := options.keys() - PlainOptions.__annotations__.keys():
        raise TypeError(f"`{min(unknown)}` is not among the options of an aligner that is trained on Spark")
    with on_cluster(pairs, tokenized=True) as corpus:
        return Aligner.train(corpus, progress=progress, **options)


def train(
    pairs: DataFrame,
    *,
    dev: Pairs | DataFrame | None = None,
    recipe: str = "best",
    source_lang: str | None = None,
    target_lang: str | None = None,
    tokenized: bool = False,
    max_size: int | None = None,
    settings: Settings | None = None,
    checkpoint: Path | None = None,
    progress: Progress = None,
) -> Translator:
    """The translator that `tolmach.train` gives for the same pairs in the same order.

    The arguments that it shares with that function mean the same.
    The driver builds and tunes the model. `dev` is collected there if it is a DataFrame.
    """
    if isinstance(dev, DataFrame):
        dev = [[text or "" for text in row] for row in texts_of(dev).collect()]
    with on_cluster(pairs, tokenized=False) as corpus:
        return _training.train(
            corpus,
            dev=dev,
            recipe=recipe,
            source_lang=source_lang,
            target_lang=target_lang,
            tokenized=tokenized,
            max_size=max_size,
            settings=settings,
            checkpoint=checkpoint,
            progress=progress,
        )


def translate(
    rows: DataFrame,
    translator: Translator,
    *,
    column: str = "source",
    output: str = "translation",
    glossary: Glossary | None = None,
) -> DataFrame:
    """Gives `rows` with a string column `output`, the translation of `column`.

    That is null where the text is null or too long. Each Python worker holds a copy of the model.
    """
    count_and_report(texts_of(rows, [column]))
    model = rows.sparkSession.sparkContext.broadcast((translator, terms(glossary)))

    def compute(batch: pa.RecordBatch) -> list[pa.Array]:
        (own, own_terms), texts = model.value, batch.column(column)
        translations = from_native(own._model.translate_column(to_native(texts), own_terms))
        return [pc.if_else(is_too_long(texts), None, translations)]

    return with_columns(rows, [StructField(output, StringType())], compute)
