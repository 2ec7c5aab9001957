"""Child processes that do not outlive us."""

import ctypes
import signal
import sys
from collections.abc import Callable
from functools import cache


@cache
def death_with_parent() -> Callable[[], object] | None:
    """On Linux, what a child runs so that it cannot outlive even a killed parent."""
    if sys.platform != "linux":
        return None
    prctl, set_parent_death_signal = ctypes.CDLL(None).prctl, 1
    return lambda: prctl(set_parent_death_signal, int(signal.SIGKILL))
