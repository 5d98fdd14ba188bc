"""The interface of eflomal's Python module. The links and scores come from Tolmach's own models."""

import os
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from .. import _native
from .._alignment import Training
from .._arguments import corpus
from .._progress import reporting
from ._priors import calculate_priors, read_priors, write_priors

__all__ = ["Aligner", "calculate_priors", "read_priors", "sentences_from_joint_file", "write_priors"]

_Output: TypeAlias = str | os.PathLike[str] | None

_MODELS = {1: "ibm1", 2: "joint", 3: "joint"}


class Aligner:
    """Aligns a corpus in both directions.

    `model` 1 is IBM Model 1, and 2 and 3 are the joint HMMs. A prefix length sets the letters that are kept of each
    word, for both sides. The other arguments tune eflomal's sampler, and have no effect.
    """

    def __init__(
        self,
        model: int = 3,
        score_model: int = 0,
        n_iterations: tuple[int, int, int] | None = None,
        n_samplers: int = 3,
        rel_iterations: float = 1.0,
        null_prior: float = 0.2,
        source_prefix_len: int = 0,
        source_suffix_len: int = 0,
        target_prefix_len: int = 0,
        target_suffix_len: int = 0,
    ) -> None:
        if model not in _MODELS:
            raise _native.Error(f"the model is 1, 2 or 3, not {model!r}")
        if source_suffix_len or target_suffix_len:
            raise _native.Error("Tolmach lacks eflomal's suffix lengths")
        self.model = model
        self._stem_length = max(source_prefix_len, target_prefix_len) or None

    def align(
        self,
        src_input: Iterable[str],
        trg_input: Iterable[str],
        links_filename_fwd: _Output = None,
        links_filename_rev: _Output = None,
        scores_filename_fwd: _Output = None,
        scores_filename_rev: _Output = None,
        priors_input: Iterable[str] | None = None,
        quiet: bool = True,
        use_gdb: bool = False,
    ) -> None:
        """Writes a line for each pair to each file that is named.

        Links are `source-target` in both directions. A score is a negative natural log probability per word, and 0 if
        a side is empty. Of the priors, it uses the counts of links.
        """
        counts = [] if priors_input is None else read_priors(priors_input)[0]
        # Each direction's own links take nothing from an ensemble.
        settings: dict[str, object] = {"stem_length": self._stem_length, "refinement": {"ensemble": []}}
        training = Training(model=_MODELS[self.model], settings=settings)
        # eflomal's positions count tokens between any of Unicode's spaces.
        source, target = ([" ".join(line.split()) for line in side] for side in (src_input, trg_input))
        with reporting(not quiet) as report:
            found = _native.align_each_way(corpus(source, target), training, counts, report)
        outputs = [(links_filename_fwd, scores_filename_fwd), (links_filename_rev, scores_filename_rev)]
        for direction, (links_path, scores_path) in enumerate(outputs):
            _write(links_path, (pair[direction][0] for pair in found))
            _write(scores_path, (f"{abs(pair[direction][1] or 0):g}" for pair in found))


def _write(path: _Output, lines: Iterable[str]) -> None:
    # In place, because callers keep the file open and read it afterwards.
    if path is not None:
        with open(path, "w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)


def sentences_from_joint_file(joint_file: Iterable[str], index: int | None = None) -> Iterator[str | tuple[str, str]]:
    """The pairs in lines of `source ||| target`, or only the side with this index."""
    for number, line in enumerate(joint_file, 1):
        if line.count("|||") != 1:
            raise _native.Error(f"line {number} is not `source ||| target`")
        source, target = (side.strip() for side in line.split("|||"))
        yield (source, target) if index is None else (source, target)[index]
