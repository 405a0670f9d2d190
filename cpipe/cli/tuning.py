"""Settings that hold for a whole process, and so are for the command line alone: a program keeps its own."""

import gc
import os
import sys

# Far above Python's own: a run makes few cycles, and loading libraries sets off many sweeps for garbage.
GC_THRESHOLDS = (200_000, 50, 50)
# A tenth of Python's own, so that a thread back from Shapely or NumPy does not wait long for the interpreter.
SWITCH_SECONDS = 0.0005

# glibc's numbers for two settings of `mallopt`, and their values in bytes.
MOST_KEPT_WHEN_FREED = (-1, 2**26)
LEAST_MAPPED_APART = (-3, 2**25)


def tune_for_start() -> None:
    """Before any large library is loaded."""
    # The matrices here are tiny, and starting a pool of BLAS threads costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(*GC_THRESHOLDS)
    sys.setswitchinterval(SWITCH_SECONDS)


def tune_for_work() -> None:
    """Once the libraries are loaded."""
    gc.freeze()  # they stay to the end, so no sweep need visit them
    if sys.platform == "linux":
        _keep_freed_memory()


def _keep_freed_memory() -> None:
    """Or each large array would come fresh from the system, which takes longer than most sums on it."""
    import ctypes

    system = ctypes.CDLL(None)
    if hasattr(system, "mallopt"):  # not every C library has it
        system.mallopt(*MOST_KEPT_WHEN_FREED)
        system.mallopt(*LEAST_MAPPED_APART)
