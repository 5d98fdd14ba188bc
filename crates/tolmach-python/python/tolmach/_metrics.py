"""Scores of translations, and significance tests."""

from dataclasses import dataclass

from . import _native
from ._arguments import References, Settings, Text, reference_sets, to_json
from ._components import Metric


@dataclass(frozen=True)
class Score:
    """A metric's score of a whole text. `float` gives the number."""

    metric: str
    score: float
    signature: str
    """The settings that reproduce it."""
    interval: tuple[float, float] | None
    """Its 95% confidence interval, if that was asked for."""

    def __float__(self) -> float:
        return self.score

    def __str__(self) -> str:
        return f"{self.metric} = {self.score:.2f}  {self.signature}"


@dataclass(frozen=True)
class Comparison:
    """The scores of two systems on one test set, and whether they differ by more than chance."""

    metric: str
    signature: str
    baseline: float
    system: float
    difference: float
    p_value: float
    """By approximate randomisation."""
    bootstrap_p_value: float
    interval: tuple[float, float]
    """The 95% confidence interval of the difference, by the paired bootstrap."""


def score(
    hypotheses: Text,
    references: References,
    metric: str | Metric = "bleu",
    *,
    tokenize: str | None = None,
    lowercase: bool | None = None,
    settings: Settings | None = None,
    confidence: bool = False,
    trials: int | None = None,
    seed: int | None = None,
) -> Score:
    """Scores translations, as `tolmach score` does.

    Args:
        hypotheses: The translations.
        references: A reference for each; or several such texts, as lists or `pathlib.Path`s.
        metric: `bleu`, `chrf`, `chrf++`, `ter`, `wer`, `meteor`, `ribes`, or one of your own.
        tokenize: `13a`, `intl`, `zh`, `char` or `none`.
        lowercase: Whether to ignore case. By default only TER, METEOR and RIBES do.
        settings: Any other fields of the library's `MetricSettings`, such as `order` and `stemmer`.
        confidence: Whether to find a confidence interval too, by the bootstrap.
        trials: Its number of trials.
        seed: The same seed gives the same interval.
    """
    chosen = _native.Metric(metric, to_json(settings, tokenization=tokenize, lowercase=lowercase))
    resampling = to_json(trials=trials, seed=seed) if confidence else None
    value, signature, _, interval = _native.score(chosen, hypotheses, reference_sets(references), False, resampling)
    return Score(chosen.name, value, signature, None if interval is None else (interval[0], interval[1]))


def sentence_scores(
    hypotheses: Text,
    references: References,
    metric: str | Metric = "bleu",
    *,
    tokenize: str | None = None,
    lowercase: bool | None = None,
    settings: Settings | None = None,
) -> list[float]:
    """The score of each translation alone, from the same arguments as `score`."""
    changes = to_json({"effective_order": True, **(settings or {})}, tokenization=tokenize, lowercase=lowercase)
    return _native.score(_native.Metric(metric, changes), hypotheses, reference_sets(references), True, None)[2]


def compare(
    baseline: Text,
    system: Text,
    references: References,
    metric: str | Metric = "bleu",
    *,
    tokenize: str | None = None,
    lowercase: bool | None = None,
    settings: Settings | None = None,
    trials: int | None = None,
    seed: int | None = None,
) -> Comparison:
    """Tests whether two systems differ, as `tolmach compare` does. The other arguments are those of `score`."""
    chosen = _native.Metric(metric, to_json(settings, tokenization=tokenize, lowercase=lowercase))
    resampling = to_json(trials=trials, seed=seed)
    signature, figures, (low, high) = _native.compare(
        chosen, (baseline, system), reference_sets(references), resampling
    )
    return Comparison(chosen.name, signature, *figures, (low, high))
