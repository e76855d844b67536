"""The one table type: new counts by day and region, where missing is not zero."""

import datetime as dt
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from prokop.arrays import Array, ratio, trailing_sum
from prokop.data.roles import SERIES

# One more series, where some cases are an estimate: that estimate's standard deviation, in cases.
DOUBT = "doubt"
# A group's count is unknown on a day when silent members held this share of its recent counts.
_MOST_SILENT_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Counts:
    """`series` holds (days, regions) arrays on an unbroken calendar; NaN is a missing count.

    A count normally covers its own day. `spans` says where it covers more: 7 for a weekly total
    that ends that day, and 0 for an opening stock, which covers an unknown time.
    """

    start: dt.date
    regions: tuple[str, ...]
    series: Mapping[str, Array]
    spans: Mapping[str, Array] = field(default_factory=dict)

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "Counts":
        """From the columns date, region and any of SERIES, with one row per date and region."""
        dates = frame["date"].to_numpy().astype("datetime64[D]")
        day = (dates - dates.min()).astype(int)
        column, regions = pd.factorize(frame["region"], sort=True)
        series = {}
        for name in (name for name in SERIES if name in frame):
            series[name] = np.full((day.max() + 1, len(regions)), np.nan)
            series[name][day, column] = frame[name].to_numpy(dtype=float)
        return cls(dates.min().item(), tuple(regions), series)

    def __len__(self) -> int:
        return len(self.cases)

    @property
    def cases(self) -> Array:
        return self.series["cases"]

    @property
    def size(self) -> int:
        return self.cases.size

    @property
    def end(self) -> dt.date:
        return self.date(len(self) - 1)

    @property
    def last_report(self) -> dt.date:
        """The last day on which any region reported cases."""
        return self.date(np.flatnonzero(np.isfinite(self.cases).any(axis=1)).max(initial=0))

    @property
    def dates(self) -> Array:
        return np.datetime64(self.start) + np.arange(len(self))

    def date(self, day: int) -> dt.date:
        return self.start + dt.timedelta(int(day))

    def day(self, date: dt.date) -> int:
        return (date - self.start).days

    def has(self, name: str) -> bool:
        return name in self.series and bool(np.isfinite(self.series[name]).any())

    def span(self, name: str = "cases") -> Array:
        return self.spans.get(name, np.broadcast_to(np.int16(1), self.cases.shape))

    @cached_property
    def period(self) -> int:
        """7 if most counts are weekly totals, or else 1."""
        spans = self.span()[~np.isnan(self.cases)]
        return 7 if (spans == 7).sum() > (spans > 0).sum() / 2 else 1

    def daily(self, name: str = "cases") -> Array:
        """Totals shared evenly over the days they cover, with opening stocks left out."""
        if name not in self.series:
            return np.full(self.cases.shape, np.nan)
        if name not in self.spans:
            return self.series[name]
        per_day = pd.DataFrame(ratio(self.series[name], self.spans[name]))
        days = np.arange(len(self))[:, None]
        covers_from = pd.DataFrame(days + 1.0 - self.spans[name]).where(per_day.notna())
        return np.where(covers_from.bfill().to_numpy() <= days, per_day.bfill().to_numpy(), np.nan)

    def weekly_doubt(self) -> Array:
        """For each day, the standard deviation of the log of its week's cases, from estimates."""
        if DOUBT not in self.series:
            return np.zeros(self.cases.shape)
        doubt, cases = (trailing_sum(v, 7) for v in (self.series[DOUBT], self.cases.clip(0)))
        return ratio(doubt, cases, otherwise=0).clip(0, 1)

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr((self.start, self.regions)).encode())
        for name, values in sorted(self.series.items()):
            digest.update(name.encode())
            digest.update(values.tobytes())
            digest.update(self.spans[name].tobytes() if name in self.spans else b"")
        return digest.hexdigest()

    def select(self, regions: Sequence[str]) -> "Counts":
        position = {region: column for column, region in enumerate(self.regions)}
        columns = [position[region] for region in regions]
        return Counts(
            self.start,
            tuple(regions),
            {name: values[:, columns] for name, values in self.series.items()},
            {name: values[:, columns] for name, values in self.spans.items()},
        )

    def without(self, name: str) -> "Counts":
        if name not in self.series:
            return self
        series, spans = (
            {k: v for k, v in each.items() if k != name} for each in (self.series, self.spans)
        )
        return Counts(self.start, self.regions, series, spans)

    def between(self, first: dt.date, last: dt.date) -> "Counts":
        """Exactly these dates; days outside the table are missing."""
        days = np.arange(self.day(first), self.day(last) + 1)
        inside = ((days >= 0) & (days < len(self)))[:, None]
        rows = days.clip(0, len(self) - 1)
        return Counts(
            first,
            self.regions,
            {name: np.where(inside, values[rows], np.nan) for name, values in self.series.items()},
            {name: np.where(inside, values[rows], 1) for name, values in self.spans.items()},
        )

    def summed(self, groups: Mapping[str, Sequence[str]]) -> "Counts":
        """One region for each group of regions."""
        members = np.column_stack([np.isin(self.regions, list(g)) for g in groups.values()]) * 1.0
        series, spans = {}, {}
        for name, values in self.series.items():
            if name == DOUBT:
                series[name] = np.nan_to_num(values) @ members
                continue
            series[name], span = _sum_members(values, self.span(name), members)
            if name in self.spans:
                spans[name] = span
        return Counts(self.start, tuple(groups), series, spans)

    def beside(self, other: "Counts") -> "Counts":
        """This table with the other's regions added, on this table's dates."""
        parts = (self, other.between(self.start, self.end))
        names = [name for name in (*SERIES, DOUBT) if name in self.series or name in other.series]
        return Counts(
            self.start,
            self.regions + other.regions,
            {name: np.hstack([p.series.get(name, p.daily(name)) for p in parts]) for name in names},
            {
                name: np.hstack([p.span(name) for p in parts])
                for name in names
                if name in self.spans or name in other.spans
            },
        )


def _sum_members(values: Array, span: Array, members: Array) -> tuple[Array, Array]:
    """Sums and their spans. Opening stocks apart, each day depends only on the days up to it.

    The group's span is the one that most of its members report with. A member with another span
    adds its daily rate for that long.
    """
    known = ~np.isnan(values) & (span > 0)
    rate = np.where(known, ratio(values, span), 0)
    recent = trailing_sum(np.maximum(rate, 0), 28)
    silent_share = ratio((recent * ~known) @ members, recent @ members, otherwise=0)
    # A member that opens its books late was having cases all along, unseen.
    opening = ~np.isnan(values) & (span == 0)
    stock = np.where(opening, values, 0)
    unopened = np.cumsum(stock[::-1], axis=0)[::-1] @ members
    silent_share += ratio(unopened, stock.sum(axis=0) @ members, otherwise=0)
    reporting = known @ members
    group_span = np.ones(reporting.shape, dtype=np.int16)
    for length in np.unique(span[known & (span > 1)]):
        group_span[(known & (span == length)) @ members > reporting / 2] = length
    trusted = (reporting > 0) & (silent_share <= _MOST_SILENT_SHARE)
    total = np.where(trusted, np.round(rate @ members * group_span, 6), np.nan)
    # The group's own stock is everything up to the last opening that left its sum in doubt.
    opens = (opening @ members > 0) & ~trusted
    opens &= np.cumsum(opens[::-1], axis=0)[::-1] == 1
    so_far = np.nancumsum(values, axis=0) @ members if opens.any() else total
    return np.where(opens, so_far, total), np.where(opens, 0, group_span).astype(np.int16)
