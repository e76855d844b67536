"""The plan's one answer: how many beds to prepare, and by when."""

from dataclasses import dataclass

import numpy as np

from prokop.analysis.plan.demand import quantiles
from prokop.arrays import Array

DAYS = 28
ENOUGH = 0.8  # The share of sample paths that never need more.
BAND = (0.1, 0.5, 0.9)
_TOO_WIDE = 3  # A later week whose range reaches this many times the answer is no guide to action.


@dataclass(frozen=True)
class Advice:
    ready: Array  # The beds to have ready by each of the next DAYS days. It never falls.
    band: Array  # The beds in use on each usable day: (days, low | middle | high).

    @classmethod
    def for_each(cls, beds: Array) -> list["Advice"]:
        """From sample paths as (days, places, paths)."""
        ready, bands = enough_so_far(beds[: DAYS + 1]), quantiles(beds, BAND)
        too_wide = bands[..., -1] > _TOO_WIDE * ready[-1]
        too_wide[: DAYS + 1] = False
        ends = np.where(too_wide.any(axis=0), too_wide.argmax(axis=0) - 1, len(beds) - 1) // 7 * 7
        return [cls(ready[:, at], bands[: end + 1, at]) for at, end in enumerate(ends)]

    @property
    def beds(self) -> float:
        return float(self.ready[-1])

    @property
    def day(self) -> int:
        """By when they must all be ready."""
        return int(self.ready.argmax())

    @property
    def usable_days(self) -> int:
        return len(self.band) - 1

    def short_from(self, capacity: float) -> int | None:
        """The first day on which so many beds are too few."""
        return int((self.ready > capacity).argmax()) if self.beds > capacity else None


def enough_so_far(paths: Array) -> Array:
    """The level that most paths have not yet passed, rounded up to two or three figures.

    Paths peak on different days, so it lies above each day's own quantile (Juul et al. 2021).
    """
    level = quantiles(np.maximum.accumulate(paths), ENOUGH).astype(float).round()
    step = 10 ** np.floor(np.log10(np.maximum(level, 20) / 2) - 1)
    return np.ceil(level / step) * step
