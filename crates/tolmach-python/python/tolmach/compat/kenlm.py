"""The interface of KenLM's Python module."""

from __future__ import annotations

import enum
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from .. import _native
from .._native import State

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["ARPALoadComplain", "Config", "FullScoreReturn", "LanguageModel", "LoadMethod", "Model", "State"]

LoadMethod = enum.IntEnum("LoadMethod", "LAZY POPULATE_OR_LAZY POPULATE_OR_READ READ PARALLEL_READ", start=0)
ARPALoadComplain = enum.IntEnum("ARPALoadComplain", "ALL EXPENSIVE NONE", start=0)


@dataclass
class Config:
    """Accepted, and ignored: a binary model is always mapped, and nothing is printed."""

    load_method: int = LoadMethod.POPULATE_OR_READ
    show_progress: bool = True
    arpa_complain: int = ARPALoadComplain.ALL


class FullScoreReturn(NamedTuple):
    """A word's score, the length of the n-gram that gave it, and whether the word is unknown."""

    log_prob: float
    ngram_length: int
    oov: bool


class Model(_native.NgramModel):
    """A model from an ARPA file, a binary KenLM file or one of Tolmach's. Scores are logarithms to base 10."""

    path: bytes

    def __new__(cls, path: str | bytes | os.PathLike[str], config: Config | None = None) -> Self:
        whole = os.path.abspath(os.fsdecode(path))
        try:
            model = super().__new__(cls, whole)
        except _native.Error as error:
            # Callers of KenLM expect this for any file that is not a model.
            raise OSError(str(error)) from error
        model.path = os.fsencode(whole)
        return model

    def __init__(self, path: str | bytes | os.PathLike[str], config: Config | None = None) -> None:
        pass

    def full_scores(
        self, sentence: str | bytes, bos: bool = True, eos: bool = True
    ) -> Iterator[tuple[float, int, bool]]:
        """For each word and the end, the three fields of a `FullScoreReturn`."""
        return iter(self.word_scores(sentence, bos, eos))

    def perplexity(self, sentence: str | bytes) -> float:
        """The perplexity per token of one sentence, whose end is a token."""
        return float(10 ** (-self.score(sentence) / len(self.word_scores(sentence, True, True))))

    def BaseFullScore(self, in_state: State, word: str | bytes, out_state: State) -> FullScoreReturn:
        """As `BaseScore`, with the length of the n-gram and whether the word is unknown."""
        return FullScoreReturn(*self.explain_word(in_state, word, out_state))

    def __reduce__(self) -> tuple[object, tuple[bytes]]:
        return type(self), (self.path,)

    def __repr__(self) -> str:
        return f"<Model from {os.path.basename(self.path)!r}>"


LanguageModel = Model
