"""Timing, and one line of the report."""

import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple

BULLETIN = "/bulletin?threshold_per_100k=5"  # With levels for all 64 districts.


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best of several runs, since other work on the machine only ever adds time."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
    return best


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def faster(work: str, ours: float, peer: float, times: int) -> Row:
    measured = f"{peer / ours:.0f} times faster ({ours * 1000:.0f} ms against {peer:.1f} s)"
    return Row(work, measured, f"{times} times", peer / ours >= times)
