"""What acting would change: no new measures, the plan's measures, and the same two weeks later."""

from dataclasses import dataclass

import numpy as np

from prokop.analysis.plan.data_plan import DataPlan
from prokop.arrays import Array, ratio

LATER_DAYS = 14
_COMES_BACK = 0.25  # Of the cases that were avoided at first.


@dataclass(frozen=True)
class WhatIf:
    beds: Array  # The middle figures: (days, no measures | as planned | later).
    postpones: bool

    @classmethod
    def of(cls, plan: DataPlan) -> "WhatIf":
        runs = [plan.without_measures, plan.run(), plan.run(later=LATER_DAYS)]
        beds = np.stack([np.median(run["beds"][:, 0], axis=-1) for run in runs], axis=1)
        without, planned = (run["cases"][:, 0].cumsum(axis=0) for run in runs[:2])
        avoided = np.median(ratio(without - planned, without[-1], otherwise=0), axis=-1)
        ends_higher = (beds[:, 1:] > 1.02 * beds[:, :1] + 1).any()
        return cls(beds, bool(ends_higher or avoided[-1] < (1 - _COMES_BACK) * avoided.max()))

    @property
    def day(self) -> int:
        """When the measures spare most beds."""
        return int((self.beds[:, 0] - self.beds[:, 1]).argmax())

    @property
    def changes(self) -> Array:
        """On that day, as shares of the beds needed with no measures."""
        return ratio(self.beds[self.day], self.beds[self.day, 0], otherwise=1) - 1
