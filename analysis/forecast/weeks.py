"""Weekly totals, each made from that week's reports alone."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prokop.arrays import Array, ratio
from prokop.data.counts import Counts
from prokop.models.rt.estimate import FEWEST_DAYS

SATURDAY = 5
_RECENT_DAYS = 28
_ABOUT_A_WEEK = 5


@dataclass(frozen=True)
class Weeks:
    """Sunday to Saturday, unless the data is weekly, or has become so, and ends on another day."""

    counts: Counts
    to_the_end: bool = False  # The last week ends on the table's last day, whichever that is.
    disease: str = "other"
    in_bangladesh: bool = False

    @property
    def fingerprint(self) -> tuple[object, ...]:
        return self.counts.fingerprint, self._a_last_day() % 7, self.disease, self.in_bangladesh

    @property
    def size(self) -> int:
        return self.counts.size

    @cached_property
    def ends(self) -> Array:
        """The last day of each whole week, as a row of the table."""
        first = self._a_last_day() % 7
        return np.arange(first if first == 6 else first + 7, len(self.counts), 7)

    def date(self, week: int) -> dt.date:
        """The end of a week, which may lie beyond the data."""
        return self.counts.date(self.ends[0] + 7 * week)

    def totals(self, name: str = "cases", ignoring: Array | None = None) -> Array:
        """(weeks, places). Up to three unreported days count as average ones.

        Where reports cover too little of the week itself, the days that they cover before it
        stand in. The report that covers the rest comes later, and is not yet known.
        """
        rows = self.ends[:, None] + np.arange(-6, 1)
        values, span = self.counts.series[name][rows], self.counts.span(name)[rows]
        if ignoring is not None:
            values = np.where(ignoring[rows], np.nan, values)
        reach = span * ~np.isnan(values)
        within = np.minimum(reach, np.arange(1, 8)[:, None])
        days = np.where(within.sum(axis=1, keepdims=True) >= FEWEST_DAYS, within, reach)
        total = np.nansum(ratio(values, span) * days, axis=1)
        covered = days.sum(axis=1)
        return np.where(covered >= FEWEST_DAYS, 7 * ratio(total, covered), np.nan).clip(0)

    def reported(self, name: str = "cases") -> Array:
        """The weeks for which any place has a total."""
        return np.flatnonzero(np.isfinite(self.totals(name)).any(axis=1))

    def _a_last_day(self) -> int:
        counts = self.counts
        if self.to_the_end:
            return len(counts) - 1
        days, places = np.nonzero(~np.isnan(counts.cases))
        recent = days > days.max(initial=0) - _RECENT_DAYS
        weekly = days[recent & (counts.span()[days, places] >= _ABOUT_A_WEEK)]
        if len(weekly) > recent.sum() / 2:
            # The usual reporting day of late or, where it drifts, the latest.
            usual = np.bincount(weekly % 7)[weekly % 7]
            return int(weekly[usual == usual.max()].max())
        if counts.period == 7:
            return int(np.bincount(days % 7).argmax())
        return SATURDAY - counts.start.weekday()
