"""Modules with the interfaces of `eflomal` and `kenlm`, for programs that were written for those."""

import importlib
import sys

NAMES = ("eflomal", "kenlm")


def install(*names: str) -> None:
    """Makes `import eflomal` and `import kenlm` give these modules from now on, or only those that are named."""
    for name in names or NAMES:
        if name not in NAMES:
            raise ValueError(f"there is no module {name!r} here; choose eflomal or kenlm")
        sys.modules[name] = importlib.import_module(f"{__name__}.{name}")
