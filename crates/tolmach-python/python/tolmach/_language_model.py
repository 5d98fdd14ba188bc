"""N-gram language models. Their text is tokenised."""

from __future__ import annotations

from collections.abc import Sequence

from . import _native
from ._arguments import Path, Sentence, Text, to_json
from ._progress import Progress, reporting


class LanguageModel:
    """A back-off n-gram model. Scores are logarithms to base 10, as in ARPA files and KenLM."""

    def __init__(self, model: _native.NgramModel) -> None:
        self._model = model

    @classmethod
    def train(
        cls, text: Text, order: int = 5, *, prune: Sequence[int] = (), progress: Progress = None
    ) -> LanguageModel:
        """Estimates a modified Kneser-Ney model. `prune=[0, 0, 1]` drops singletons from order 3 on."""
        with reporting(progress) as report:
            return cls(_native.NgramModel.train(text, to_json(order=order, prune=list(prune)), report))

    @classmethod
    def open(cls, model: Path | bytes) -> LanguageModel:
        """Opens an ARPA file, a binary KenLM model, one that `save` wrote, or what `to_bytes` gave."""
        return cls(_native.NgramModel(model))

    def save(self, path: Path) -> None:
        """Saves it as ARPA if the name ends in `.arpa`, compressed or not, and else in a format that opens at once."""
        self._model.save(path)

    def to_bytes(self) -> bytes:
        """The bytes of that second format."""
        return self._model.to_bytes()

    def __reduce__(self) -> tuple[object, tuple[bytes]]:
        return type(self).open, (self.to_bytes(),)

    @property
    def order(self) -> int:
        """The number of words in its longest n-grams."""
        return self._model.order

    def __contains__(self, word: str) -> bool:
        return word in self._model

    def score(self, sentence: Sentence, bos: bool = True, eos: bool = True) -> float:
        """The score of one sentence, by default after `<s>` and with `</s>`."""
        return self._model.score(sentence, bos, eos)

    def score_all(self, text: Text, bos: bool = True, eos: bool = True) -> list[float]:
        """The score of each sentence, found in parallel."""
        return self._model.score_all(text, bos, eos)

    def word_scores(self, sentence: Sentence, bos: bool = True, eos: bool = True) -> list[tuple[float, int, bool]]:
        """For each word and the end: its score, the length of the n-gram that gave it, and whether it is unknown."""
        return self._model.word_scores(sentence, bos, eos)

    def perplexity(self, text: Text) -> float:
        """The perplexity per token of a whole text, in which each sentence's end is a token."""
        return self._model.text_perplexity(text)

    def next_words(self, start: str = "", count: int = 10) -> list[tuple[str | None, float]]:
        """The likeliest words after the start of a sentence, and their probabilities. None is the end."""
        return self._model.next_words(start, count)

    def sample(
        self, count: int = 1, start: str = "", *, temperature: float = 1.0, seed: int | None = None
    ) -> list[str]:
        """Random continuations of `start`. The same seed gives the same ones, and so does the default."""
        return self._model.sample(start, count, to_json(temperature=temperature, seed=seed))
