"""Word alignment. Its text is tokenised: strings with blanks between the tokens, or lists of tokens."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

from . import _native
from ._arguments import Corpus, Pairs, Path, Sentence, Settings, Text, corpus, corpus_of, to_json
from ._progress import Progress, reporting

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from typing_extensions import Unpack


class PlainOptions(TypedDict, total=False):
    """The keywords of an aligner that learns from its corpus alone."""

    model: str
    direction: str | None
    symmetrize: str | None
    threshold: float | None
    dictionary: Pairs | None
    settings: Settings | None
    checkpoint: Path | None


class Options(PlainOptions, total=False):
    """The keywords of `align` and `Aligner.train`."""

    encoder: Path | None
    encoder_layers: int | None
    gold: tuple[Text, Text, Path | Iterable[str]] | None


class Training:
    """Those keywords, as the native module reads them."""

    def __init__(
        self,
        *,
        model: str = "joint",
        direction: str | None = None,
        symmetrize: str | None = None,
        threshold: float | None = None,
        dictionary: Pairs | None = None,
        encoder: Path | None = None,
        encoder_layers: int | None = None,
        gold: tuple[Text, Text, Path | Iterable[str]] | None = None,
        settings: Settings | None = None,
        checkpoint: Path | None = None,
    ) -> None:
        self.checkpoint = checkpoint
        self.model = model
        links = {"direction": direction, "symmetrization": symmetrize, "threshold": threshold}
        self.settings = to_json(settings, links=links)
        self.dictionary = None if dictionary is None else corpus_of(dictionary)
        self.encoder = None if encoder is None else (encoder, encoder_layers)
        self.gold = None if gold is None else (corpus(gold[0], gold[1]), _links(gold[2]))


def align(
    source: Text, target: Text | None = None, *, progress: Progress = None, **options: Unpack[Options]
) -> list[_native.Alignment]:
    """Trains an aligner on tokenised sentence pairs and gives their links, as `tolmach align` does.

    Args:
        source: The source sentences. With no `target`, pairs, or a file that has both sides.
        target: Their translations.
        model: `joint`, `hmm`, `diagonal`, or `ibm1` to `ibm4`.
        direction: `both`, `forward` or `reverse`.
        symmetrize: How to combine the two directions' best links, such as `grow-diag-final-and`.
        threshold: Keep the links whose confidence is above this.
        dictionary: Known translations of words to favour.
        encoder: A multilingual BERT or XLM-R model: a folder, or a name to download from Hugging Face.
        encoder_layers: How many of its layers to run.
        gold: The source, the target and the reference links of about 100 pairs, to learn from.
        settings: Any other fields of the library's `AlignerSettings`.
        checkpoint: A folder for each iteration, so that the same call resumes. Delete it when you are done.
        progress: As for `tolmach.train`.
    """
    with reporting(progress) as report:
        return _native.align(corpus(source, target), Training(**options), report)


class Aligner:
    """A trained word aligner, for the pairs that it learned from and for new ones."""

    def __init__(self, model: _native.Aligner, encoder: tuple[Path, int | None] | None) -> None:
        self._model = model
        self._encoder = encoder

    @classmethod
    def train(
        cls, source: Corpus, target: Text | None = None, *, progress: Progress = None, **options: Unpack[Options]
    ) -> Aligner:
        """Trains one, from the same arguments as `tolmach.align`."""
        training = Training(**options)
        with reporting(progress) as report:
            return cls(_native.Aligner.train(corpus(source, target), training, report), training.encoder)

    @classmethod
    def open(cls, model: Path | bytes, encoder: Path | None = None, encoder_layers: int | None = None) -> Aligner:
        """Opens a saved aligner. Its file does not hold an encoder, so give any that it needs again."""
        choice = None if encoder is None else (encoder, encoder_layers)
        return cls(_native.Aligner(model, choice), choice)

    def save(self, path: Path) -> None:
        """Saves it in one file."""
        self._model.save(path)

    def to_bytes(self) -> bytes:
        """The bytes that `save` writes."""
        return self._model.to_bytes()

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return type(self).open, (self.to_bytes(), *(self._encoder or ()))

    def align(self, source: Text, target: Text | None = None, *, progress: Progress = None) -> list[_native.Alignment]:
        """The links of each pair of a corpus, found in parallel."""
        with reporting(progress) as report:
            return self._model.align(corpus(source, target), report)

    def align_pair(self, source: Sentence, target: Sentence) -> _native.Alignment:
        """The links of one pair."""
        return self.align([source], [target], progress=False)[0]

    def posteriors(self, source: Sentence, target: Sentence) -> NDArray[np.float32]:
        """The probability of each link of one pair, with a row for each source token."""
        # Only this needs NumPy, which is slow to import.
        import numpy as np

        values, shape = self._model.posteriors(source, target)
        return np.frombuffer(values, dtype=np.float32).reshape(shape)

    def confidence(self, alignment: _native.Alignment) -> float:
        """From 0 to 1, how well the two sentences of one of its alignments translate each other."""
        return self._model.confidence(alignment)


@dataclass(frozen=True)
class LinkScores:
    """How links compare with reference links. Each is from 0 to 1."""

    error_rate: float
    precision: float
    recall: float


def aer(alignments: Path | Iterable[_native.Alignment | str], gold: Path | Iterable[str]) -> LinkScores:
    """The alignment error rate. A reference has sure links as `0-0`, and possible ones as `1?2`."""
    return LinkScores(*_native.link_scores(_links(alignments), _links(gold)))


def _links(links: Path | Iterable[_native.Alignment | str]) -> Text:
    return links if isinstance(links, str | os.PathLike) else [str(own) for own in links]
