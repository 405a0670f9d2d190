"""Settings for the whole process. Only the command line makes them, so that a user's program keeps its own."""

import gc
import os

# Far above Python's defaults: a run makes few reference cycles, and imports would set off many collections.
GC_THRESHOLDS = (200_000, 50, 50)


def tune_for_start() -> None:
    """Call before any large library is imported."""
    # The matrices here are tiny, and starting a pool of BLAS threads costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(*GC_THRESHOLDS)


def tune_for_work() -> None:
    """Call once the libraries are imported, so that garbage collection skips their objects."""
    gc.freeze()
