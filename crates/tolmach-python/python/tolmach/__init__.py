"""Statistical machine translation, word alignment, n-gram language models and metrics.

Where a function takes sentences, they are an iterable of strings or the path of a file.
"""

from ._alignment import Aligner, LinkScores, aer, align
from ._components import Metric, PhraseFeature
from ._language_model import LanguageModel
from ._metrics import Comparison, Score, compare, score, sentence_scores
from ._native import Alignment, Error, TolmachWarning, __version__, set_threads
from ._training import train
from ._translator import Translation, Translator

__all__ = [
    "Aligner",
    "Alignment",
    "Comparison",
    "Error",
    "LanguageModel",
    "LinkScores",
    "Metric",
    "PhraseFeature",
    "Score",
    "TolmachWarning",
    "Translation",
    "Translator",
    "__version__",
    "aer",
    "align",
    "compare",
    "score",
    "sentence_scores",
    "set_threads",
    "train",
]
