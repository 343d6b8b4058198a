"""Timing and memory helpers, and a description of the machine."""

import math
import os
import platform
import time
import tracemalloc
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path


def best_time(call: Callable[[], object], budget: float = 0.6, warm: bool = True) -> float:
    """The shortest wall time of `call` in seconds, over at least three runs after a warm-up."""
    if warm:
        call()
    times, end = [], time.perf_counter() + budget
    while len(times) < 3 or time.perf_counter() < end:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def best_in_turns(*calls: Callable[[], object], budget: float, fewest: int = 3) -> list[float]:
    """The shortest time of each call. They take turns, so that a busy machine slows them alike."""
    best, rounds, end = [math.inf] * len(calls), 0, time.perf_counter() + budget
    while rounds < fewest or time.perf_counter() < end:
        for i, call in enumerate(calls):
            for _ in range(1 if best[i] > 0.02 else 5):  # A short call should find its cache warm.
                start = time.perf_counter()
                call()
                best[i] = min(best[i], time.perf_counter() - start)
        rounds += 1
    return best


def time_and_peak(call: Callable[[], object]) -> tuple[float, float]:
    """Seconds, and the most megabytes that `call` holds at once beyond its input."""
    start = time.perf_counter()
    call()
    seconds = time.perf_counter() - start
    if seconds < 0.05:
        seconds = best_time(call, 0.1, warm=False)
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def machine() -> dict[str, object]:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    packages = ("numpy", "numba", "antropy", "ordpy", "neurokit2", "arch")
    return {
        "processor": names[0] if names else platform.processor(),
        "cores": os.cpu_count(),
        "python": platform.python_version(),
        **{name: version(name) for name in packages},
    }
