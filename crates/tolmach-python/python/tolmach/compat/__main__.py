"""`python -m tolmach.compat PROGRAM ARGUMENTS` runs a Python program with our eflomal and kenlm."""

import os
import runpy
import shutil
import sys
import sysconfig

from . import install


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    folders = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    program = sys.argv[1] if os.path.isfile(sys.argv[1]) else shutil.which(sys.argv[1], path=folders)
    if program is None:
        sys.exit(f"error: there is no program {sys.argv[1]}")
    install()
    del sys.argv[0]
    sys.path.insert(0, os.path.dirname(os.path.abspath(program)))
    runpy.run_path(program, run_name="__main__")


if __name__ == "__main__":
    main()
