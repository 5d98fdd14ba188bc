"""A line of progress on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Report: TypeAlias = Callable[[str, int, int], object]
"""Takes a stage's name, its steps that are done, and all its steps, which is 0 if that is not known."""
Progress: TypeAlias = Report | bool | None
"""A function, or whether to show a line. By default a terminal or a notebook shows one for long work."""

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 30


class _Line:
    def __init__(self, delay: float) -> None:
        self._start = time.monotonic() + delay
        self._width = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() >= self._start:
            share = min(done / total, 1) if total else None
            bar = "" if share is None else f" [{'=' * round(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%}"
            self._write(f"{stage:28}{bar}")

    def clear(self) -> None:
        if self._width:
            self._write("")

    def _write(self, text: str) -> None:
        print(f"\r{text:{self._width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)


@contextmanager
def reporting(progress: Progress) -> Iterator[Report | None]:
    is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if progress is True or (progress is None and is_watched):
        line = _Line(0 if progress else _QUIET_SECONDS)
        try:
            yield line
        finally:
            line.clear()
    else:
        yield progress or None
