"""Times a call as Bench.Time does, so that both sides are measured alike."""

import statistics
import time
from collections.abc import Callable


def median_seconds(call: Callable[[], object]) -> float:
    """The median over about a second of calls that follow a second of warming up."""
    for _ in range(2):
        seconds: list[float] = []
        end = time.perf_counter() + 1
        while len(seconds) < 3 or time.perf_counter() < end:
            start = time.perf_counter()
            call()
            seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)
