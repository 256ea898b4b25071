"""The least CPU time of a few runs, which other work on the machine disturbs least."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], runs: int) -> tuple[T, float]:
    """What `work` returns, and its time in seconds."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return result, min(times)
