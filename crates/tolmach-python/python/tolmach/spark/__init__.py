"""Aligning, training and translating on Apache Spark, with the results of one machine, byte for byte.

It needs the extra `spark`, and Java. Sentence pairs are a DataFrame with the string columns `source` and `target`.
"""

try:
    import pyarrow
    import pyspark
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"tolmach.spark needs {error.name}\n  Install it with `pip install 'tolmach[spark]'`.", name=error.name
    ) from None
else:
    del pyarrow, pyspark

from ._bad_rows import BadRows, BadRowsWarning
from ._jobs import align, train, train_aligner, translate
from ._session import session

__all__ = ["BadRows", "BadRowsWarning", "align", "session", "train", "train_aligner", "translate"]
