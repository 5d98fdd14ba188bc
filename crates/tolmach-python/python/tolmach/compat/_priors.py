"""eflomal's file of priors: lines of a kind, what is counted and its count, with tabs between."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any, TextIO, TypeAlias

from .._native import Error

_Counts: TypeAlias = tuple[
    Counter[tuple[str, str]], Counter[int], Counter[int], Counter[tuple[str, int]], Counter[tuple[str, int]]
]
_Fertilities: TypeAlias = list[tuple[str, int, float]]
_Priors: TypeAlias = tuple[list[tuple[str, str, float]], dict[int, float], dict[int, float], _Fertilities, _Fertilities]


def calculate_priors(
    src_sentences: Iterable[str],
    trg_sentences: Iterable[str],
    fwd_alignments: Iterable[str],
    rev_alignments: Iterable[str],
) -> _Counts:
    """Counts the forward links' word pairs, each direction's jumps, and each direction's fertilities."""
    counts: _Counts = (Counter(), Counter(), Counter(), Counter(), Counter())
    pairs, jumps, fertilities = counts[0], counts[1:3], counts[3:]
    lines = zip(src_sentences, trg_sentences, fwd_alignments, rev_alignments, strict=True)
    for number, (source, target, *alignments) in enumerate(lines, 1):
        words = (source.split(), target.split())
        links = [_parse_links(line, words, number) for line in alignments]
        pairs.update((words[0][i], words[1][j]) for i, j in links[0])
        for side in (0, 1):
            given = [link[side] for link in sorted(links[side], key=lambda link: link[1 - side])]
            jumps[side].update(after - before for before, after in pairwise([-1, *given, len(words[side])]))
            fertilities[side].update((words[side][at], count) for at, count in Counter(given).items())
    return counts


def _parse_links(line: str, words: tuple[list[str], list[str]], number: int) -> list[tuple[int, int]]:
    links = [(int(i), int(j)) for i, _, j in (link.partition("-") for link in line.split())]
    if not all(0 <= i < len(words[0]) and 0 <= j < len(words[1]) for i, j in links):
        raise Error(f"line {number} has a link outside its sentences")
    return links


def write_priors(
    priorsf: TextIO,
    priors_list: Mapping[tuple[str, str], float],
    hmmf_priors: Mapping[int, float],
    hmmr_priors: Mapping[int, float],
    ferf_priors: Mapping[tuple[str, int], float],
    ferr_priors: Mapping[tuple[str, int], float],
) -> None:
    """Writes what `calculate_priors` gives."""
    tables: dict[str, Mapping[tuple[str, Any], float]] = {"LEX": priors_list, "FERF": ferf_priors, "FERR": ferr_priors}
    for kind, counts in tables.items():
        priorsf.writelines(f"{kind}\t{word}\t{other}\t{count:g}\n" for (word, other), count in sorted(counts.items()))
    for kind, jumps in [("HMMF", hmmf_priors), ("HMMR", hmmr_priors)]:
        priorsf.writelines(f"{kind}\t{jump}\t{count:g}\n" for jump, count in sorted(jumps.items()))


def read_priors(priors_file: Iterable[str]) -> _Priors:
    """Reads what `write_priors` wrote: lists of word pairs and fertilities, and dictionaries of jumps."""
    priors: _Priors = ([], {}, {}, [], [])
    jumps, fertilities = {"HMMF": priors[1], "HMMR": priors[2]}, {"FERF": priors[3], "FERR": priors[4]}
    for number, line in enumerate(priors_file, 1):
        try:
            match line.removeprefix("\ufeff").rstrip("\r\n").split("\t"):
                case ["LEX", source, target, count]:
                    priors[0].append((source, target, float(count)))
                case [kind, jump, count] if kind in jumps:
                    jumps[kind][int(jump)] = float(count)
                case [kind, word, fertility, count] if kind in fertilities:
                    fertilities[kind].append((word, int(fertility), float(count)))
                case _ if line.strip():
                    raise ValueError("it is not LEX, HMMF, HMMR, FERF or FERR with its fields")
        except ValueError as error:
            raise Error(f"the priors, line {number}: {error}") from None
    return priors
