"""The kinds of argument that several functions take, and their native forms."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from . import _native

Path: TypeAlias = str | os.PathLike[str]
Sentence: TypeAlias = str | Sequence[str]
"""A string, or a list of tokens."""
Text: TypeAlias = Path | Iterable[Sentence]
"""A file with a sentence on each line, or the sentences."""
Corpus: TypeAlias = Text | _native.Corpus
"""Such a text, or the pairs on a cluster that `tolmach.spark` makes."""
Pairs: TypeAlias = Text | tuple[Text, Text]
"""A file with both sides, an iterable of pairs, or a tuple of the source and the target."""
References: TypeAlias = Path | Iterable[str] | Iterable[Text]
"""One text of references, or several."""
Settings: TypeAlias = Mapping[str, Any]


def to_json(settings: Settings | None = None, /, **given: object) -> str:
    """`settings`, with those keywords that are not None merged in."""
    merged = dict(settings or {})
    for name, value in given.items():
        if isinstance(value, dict):
            value = {**merged.get(name, {}), **{key: own for key, own in value.items() if own is not None}} or None
        if value is not None:
            merged[name] = value
    return json.dumps(merged, allow_nan=False)


def corpus(
    source: Corpus,
    target: Text | None,
    languages: Sequence[str | None] = (None, None),
    columns: Sequence[str | int] | None = None,
) -> _native.Corpus:
    if isinstance(source, _native.Corpus):
        return source
    names = None if columns is None else [str(column) for column in columns]
    return _native.Corpus(source, target, to_json(languages=list(languages), columns=names))


def corpus_of(
    pairs: Pairs, languages: Sequence[str | None] = (None, None), columns: Sequence[str | int] | None = None
) -> _native.Corpus:
    source, target = pairs if isinstance(pairs, tuple) and len(pairs) == 2 else (pairs, None)
    return corpus(source, target, languages, columns)


def reference_sets(references: References) -> list[Any]:
    if isinstance(references, str | os.PathLike):
        return [references]
    items = list(references)
    return [items] if all(isinstance(item, str) for item in items) else items
