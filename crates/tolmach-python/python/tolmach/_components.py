"""Parts of the pipeline that are written in Python."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from . import _native

Tokenizer: TypeAlias = Callable[[str], Iterable[str]]
"""Cuts a text into unchanged pieces, in order. If it has a method `join`, that turns tokens into text."""


@dataclass(frozen=True)
class PhraseFeature:
    """A score of one phrase pair alone, which the decoder computes once and caches."""

    name: str
    score: Callable[[list[str], list[str]], float | Sequence[float]]
    """Takes the source and the target words, and gives a number for each weight."""
    weights: Sequence[float] = (0.1,)
    """Before tuning."""


class Metric(ABC):
    """A metric for scoring, significance tests and tuning."""

    name: str = "metric"
    higher_is_better: bool = True

    @abstractmethod
    def statistics(self, hypothesis: str, references: list[str]) -> Sequence[float]:
        """Numbers for one sentence, which are added up over a text."""

    @abstractmethod
    def score(self, statistics: list[float]) -> float:
        """The score of one sentence's statistics, or of their sum."""


@dataclass(frozen=True)
class Components:
    """The Python code that one translator needs."""

    tokenizer: Tokenizer | None
    target_tokenizer: Tokenizer | None
    features: tuple[PhraseFeature, ...]

    def native(self) -> _native.Callbacks:
        features = [(feature.name, feature.weights, feature.score) for feature in self.features]
        return _native.Callbacks((self.tokenizer, self.target_tokenizer), features)
