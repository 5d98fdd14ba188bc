"""A trained translator."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias, overload

from . import _native
from ._arguments import Path, References, Settings, Text, corpus, reference_sets, to_json
from ._components import Components, Metric, PhraseFeature, Tokenizer
from ._progress import Progress, reporting

Glossary: TypeAlias = Mapping[str, str | None]
"""Terms and their translations. A term with None is kept as it is."""


@dataclass(frozen=True)
class Translation:
    """One translation of a sentence, with what the decoder knows of it."""

    text: str
    score: float
    features: dict[str, list[float]]
    alignment: _native.Alignment
    confidence: float | None
    """From 0 to 1, for the first translation alone."""
    word_confidences: list[float] | None
    """The same for each target token of `alignment`."""


class Translator:
    """Translates from one language into another. Get one from `tolmach.train` or `Translator.open`.

    Threads can translate and learn with one at the same time, but not while it is tuned or its settings change.
    """

    def __init__(self, model: _native.Translator, components: Components) -> None:
        self._model = model
        self._components = components

    @classmethod
    def open(
        cls,
        model: Path | bytes,
        *,
        tokenizer: Tokenizer | None = None,
        target_tokenizer: Tokenizer | None = None,
        features: Iterable[PhraseFeature] = (),
    ) -> Translator:
        """Opens a model's file and its journal, or the bytes of that file, without copying them.

        A file holds no code, so give it again any tokeniser or features that it was trained with.
        """
        return _restore(model, Components(tokenizer, target_tokenizer, tuple(features)))

    def save(self, path: Path) -> None:
        """Saves it in one file, with all that it has learned."""
        self._model.save(path)

    def to_bytes(self) -> bytes:
        """The bytes that `save` writes."""
        return self._model.to_bytes()

    def __reduce__(self) -> tuple[object, tuple[bytes, Components]]:
        return _restore, (self.to_bytes(), self._components)

    @overload
    def translate(  # type: ignore[overload-overlap]
        self, text: str, *, glossary: Glossary | None = None, progress: Progress = None
    ) -> str: ...

    @overload
    def translate(
        self, text: os.PathLike[str] | Iterable[str], *, glossary: Glossary | None = None, progress: Progress = None
    ) -> list[str]: ...

    def translate(
        self, text: Path | Iterable[str], *, glossary: Glossary | None = None, progress: Progress = None
    ) -> str | list[str]:
        """Translates a string; or in parallel, each of several strings, or each line of a `pathlib.Path`."""
        if isinstance(text, str):
            return self.translate([text], glossary=glossary, progress=progress)[0]
        texts = self._model.read(text) if isinstance(text, os.PathLike) else list(text)
        with reporting(progress) as report:
            return self._model.translate(texts, terms(glossary), report)

    def translations(
        self, sentence: str, count: int = 1, *, prefix: str = "", glossary: Glossary | None = None
    ) -> list[Translation]:
        """Up to `count` different translations of one sentence that begin with `prefix`, best first."""
        found = self._model.translations(sentence, count, prefix, terms(glossary))
        return [
            Translation(text, score, features, links, *(confidence or (None, None)))
            for text, score, features, links, confidence in found
        ]

    def translate_document(
        self, text: str, format: str, *, glossary: Glossary | None = None, progress: Progress = None
    ) -> str:
        """Translates a document in `html`, `markdown`, `po`, `xliff`, `json`, `srt` or `vtt`, and keeps its markup."""
        with reporting(progress) as report:
            return self._model.translate_document(text, format, terms(glossary), report)

    def translate_file(
        self,
        path: Path,
        output: Path,
        format: str | None = None,
        *,
        glossary: Glossary | None = None,
        progress: Progress = None,
    ) -> None:
        """The same for a file, which keeps its encoding. Its name and content give the format by default."""
        if os.path.exists(path) and os.path.exists(output) and os.path.samefile(path, output):
            raise _native.Error(f"{os.fspath(output)} is the input, and saving would replace it")
        with reporting(progress) as report:
            self._model.translate_file((path, output), format, terms(glossary), report)

    def learn(self, source: Text, target: Text | None = None, *, progress: Progress = None) -> int:
        """Learns a pair of two strings, or a corpus as `tolmach.train` takes it. Gives the number of pairs.

        The model must be `updatable`. Two strings are never taken as paths here, so use `pathlib.Path` for two files.
        """
        if isinstance(source, str) and isinstance(target, str):
            self._model.learn(source, target)
            return 1
        with reporting(progress) as report:
            return self._model.learn_all(corpus(source, target, self.languages), report)

    def forget(self, source: str, target: str) -> bool:
        """Forgets a pair that it has learned, and gives whether it had it."""
        return self._model.forget(source, target)

    @property
    def learned_pairs(self) -> list[tuple[str, str]]:
        """The pairs that it has learned and not forgotten, from the oldest."""
        return self._model.learned_pairs()

    def tune(
        self,
        source: Text,
        references: References,
        *,
        metric: str | Metric | None = None,
        settings: Settings | None = None,
        progress: Progress = None,
    ) -> None:
        """Tunes its weights on sentences that it was not trained on, for BLEU by default."""
        chosen = None if metric is None else _native.Metric(metric, to_json())
        with reporting(progress) as report:
            self._model.tune((source, reference_sets(references)), chosen, to_json(settings), report)

    @property
    def weights(self) -> dict[str, list[float]]:
        """A copy of each feature's weights."""
        return dict(self._model.weights())

    def set_weights(self, weights: Mapping[str, Sequence[float]]) -> None:
        """Changes the weights of these features."""
        self._model.set_weights(dict(weights))

    def set_search(self, **settings: object) -> None:
        """Changes limits of its search, such as `pop_limit` and `distortion_limit`."""
        self._model.set_search(to_json(settings))

    @property
    def languages(self) -> tuple[str | None, str | None]:
        """The codes of its source and target language, if it knows them."""
        return self._model.languages()

    def __repr__(self) -> str:
        source, target = (code or "?" for code in self.languages)
        return f"<Translator from {source} to {target}>"


def _restore(model: Path | bytes, components: Components) -> Translator:
    return Translator(_native.Translator(model, components.native()), components)


def terms(glossary: Glossary | None) -> list[tuple[str, str | None]]:
    return list(glossary.items()) if glossary else []
