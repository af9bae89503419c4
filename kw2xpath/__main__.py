"""Runs the command as a process of its own. Most of a search's time goes to starting and ending that."""

import gc
import os
import sys


def run() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start a thread for each core, and we use none
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    from kw2xpath.cli import main

    status = main()
    gc.freeze()  # the process ends here, so its last collections would be for nothing
    return status


if __name__ == "__main__":
    sys.exit(run())
