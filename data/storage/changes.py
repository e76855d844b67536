"""How a new version of some counts differs from the one before."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.places.gazetteer import place_name
from prokop.data.reader.guesses.options import COLUMN_ROLES
from prokop.text import _, formats

# Assumed: ordinary corrections take away less than this share.
_MUCH = 0.1
# Among a handful of cases or deaths, one that is withdrawn is a large share.
_FEW_WITHDRAWN = 5


@dataclass(frozen=True)
class Changes:
    """A day is a date on which some place has a count of cases."""

    last_before: str
    last: str
    new_days: int
    lost_days: int
    new_places: Sequence[str]
    lost_places: Sequence[str]
    new_series: Sequence[str]
    lost_series: Sequence[str]
    revised: int  # Counts of any series that both versions have, and that differ.
    revised_cases: float  # What those add to the cases, or take away.
    filled: int  # Counts that were missing, on days and in places that both versions have.
    emptied: int  # And the reverse.
    # The largest share that any series has lost, of its counts or of their sum.
    lost_share: float

    @property
    def lost_much(self) -> bool:
        """The latest days and whole series matter however small their share."""
        return self.lost_share > _MUCH or bool(self.lost_series) or self.last < self.last_before

    @property
    def enters_the_future(self) -> bool:
        """Usually a mistyped date. The present week may be dated by its last day."""
        return self.last_before <= str(dt.date.today() + dt.timedelta(7)) < self.last

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> "Changes":
        return cls(**fields)

    def sentences(self) -> list[str]:
        """In the language of the moment, with losses first."""
        return [*self._losses(), *self._gains()] or [_("No count has changed.")]

    def _losses(self) -> list[str]:
        said = []
        if self.last < self.last_before:
            ends = {"last": _date(self.last), "before": _date(self.last_before)}
            said.append(_("The counts end on {last}, and no longer on {before}.", **ends))
        if self.lost_share > _MUCH:
            share = formats.number(round(100 * self.lost_share))
            said.append(_("Up to {share}% of what was counted before is gone.", share=share))
        if self.lost_series:
            said.append(_("No longer counted: {names}.", names=_series(self.lost_series)))
        if self.lost_places:
            said.append(_("Places that are gone: {names}.", names=_places(self.lost_places)))
        if self.lost_days:
            said.append(_("Dates that are gone: {n}.", n=formats.number(self.lost_days)))
        if self.emptied:
            said.append(_("Counts that are now blank: {n}.", n=formats.number(self.emptied)))
        return said

    def _gains(self) -> list[str]:
        said = []
        if self.new_days:
            days, last = formats.number(self.new_days), _date(self.last)
            said.append(_("New dates: {n}. The counts run to {last}.", n=days, last=last))
        if self.revised:
            net = ("−" if self.revised_cases < 0 else "+") + formats.number(abs(self.revised_cases))
            n = formats.number(self.revised)
            said.append(_("Revised counts: {n}, which change the cases by {net}.", n=n, net=net))
        if self.filled:
            said.append(_("Gaps filled in: {n}.", n=formats.number(self.filled)))
        if self.new_places:
            said.append(_("New places: {names}.", names=_places(self.new_places)))
        if self.new_series:
            said.append(_("Now also counted: {names}.", names=_series(self.new_series)))
        return said


def compare(before: Counts, after: Counts) -> Changes:
    had, has = ([name for name in c.series if c.has(name)] for c in (before, after))
    days_before, days = _days(before), _days(after)
    places_before, places = set(before.regions), set(after.regions)
    shared = [column for column, place in enumerate(before.regions) if place in places]
    again = after.select([before.regions[c] for c in shared]).between(before.start, before.end)
    on_shared_days = np.isin(before.dates, np.intersect1d(days_before, days))[:, None]
    revised = filled = emptied = 0
    revised_cases = lost_share = 0.0
    for name in (name for name in had if name in has):
        old, new = before.series[name], np.full(before.cases.shape, np.nan)
        new[:, shared] = again.series[name]
        revised += int((np.abs(new - old) > 1e-6).sum())
        filled += int((np.isnan(old) & ~np.isnan(new) & on_shared_days).sum())
        emptied += int((~np.isnan(old) & np.isnan(new) & on_shared_days)[:, shared].sum())
        lost_share = max(lost_share, _lost_share(old, new))
        if name == "cases":
            revised_cases = float(np.nansum(new - old))
    return Changes(
        last_before=str(max(days_before, default=before.start)),
        last=str(max(days, default=after.start)),
        new_days=len(np.setdiff1d(days, days_before)),
        lost_days=len(np.setdiff1d(days_before, days)),
        new_places=[place for place in after.regions if place not in places_before],
        lost_places=[place for place in before.regions if place not in places],
        new_series=[name for name in has if name not in had],
        lost_series=[name for name in had if name not in has],
        revised=revised,
        revised_cases=revised_cases,
        filled=filled,
        emptied=emptied,
        lost_share=lost_share,
    )


def _days(counts: Counts) -> Array:
    return counts.dates[np.isfinite(counts.cases).any(axis=1)]


def _lost_share(old: Array, new: Array) -> float:
    """Blanks are weighed apart from falls, so that a rise elsewhere cannot hide them."""
    known, total = ~np.isnan(old), np.nansum(np.abs(old))
    gone = known & np.isnan(new)
    fallen = np.abs(old[gone]).sum() + max(np.nansum(old - new), 0)
    withdrawn = fallen / total if fallen > _FEW_WITHDRAWN else 0
    return float(min(max(gone.sum() / known.sum(), withdrawn), 1))


def _date(iso: str) -> str:
    return formats.date(dt.date.fromisoformat(iso))


def _series(names: Sequence[str]) -> str:
    return formats.listing([_(COLUMN_ROLES[f"{name}_column"]) for name in names])


def _places(names: Sequence[str]) -> str:
    return formats.listing([place_name(name) for name in names])
