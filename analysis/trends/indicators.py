"""Plain weekly figures for each place and day, and warnings about the data behind them."""

import datetime as dt

import numpy as np
import pandas as pd

from prokop.analysis.trends import disruptions, late_reports
from prokop.analysis.trends.caution import Caution
from prokop.arrays import Array, lagged, ratio, trailing_sum
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.models.rt.estimate import FEWEST_CASES, FEWEST_DAYS
from prokop.text import _, formats

_FEWEST_TESTS = 20
_LOW_COVERAGE = 0.75
_TESTING_SHIFT = 0.25
_HOLIDAY_SHARE = 0.7


def weekly_cases(counts: Counts) -> Array:
    """Cases in the 7 days to each day. Up to three missing days count as average ones."""
    daily = counts.daily()
    days = trailing_sum(~np.isnan(daily), 7)
    return np.where(days >= FEWEST_DAYS, 7 * ratio(trailing_sum(daily, 7), days), np.nan).clip(0)


def per_100k(values: Array, counts: Counts, dataset: Dataset) -> Array:
    return values * 1e5 / np.array([dataset.populations.get(r, np.nan) for r in counts.regions])


def positivity(counts: Counts) -> Array:
    cases, tests = counts.daily(), counts.daily("tests")
    both = (cases >= 0) & (tests >= cases)
    tested = trailing_sum(np.where(both, tests, 0), 7)
    share = ratio(trailing_sum(np.where(both, cases, 0), 7), tested)
    return np.where(tested >= _FEWEST_TESTS, share, np.nan)


def weekly_change(weekly: Array) -> Array:
    before = lagged(weekly, 7)
    return np.where(np.maximum(weekly, before) >= FEWEST_CASES, ratio(weekly, before) - 1, np.nan)


def coverage_cautions(dataset: Dataset) -> list[Caution]:
    """Months in which the regions add up to much less than the whole."""
    counts = dataset.regions
    whole = dataset.places.select([dataset.whole]).daily()[:, 0]
    sums = {"parts": np.nansum(counts.daily(), axis=1), "whole": whole}
    months = pd.DataFrame(sums, index=pd.DatetimeIndex(counts.dates)).resample("ME").sum()
    return [
        Caution(
            end.date().replace(day=1),
            end.date(),
            _(
                "In {month} the districts hold only {share} of national cases. Their Rt reads too "
                "low as that share falls, and too high as it recovers.",
                month=formats.date(end.date(), "MMMM y"),
                share=formats.percent(parts / total),
            ),
        )
        for end, parts, total in months.itertuples()
        if total >= 100 and parts < _LOW_COVERAGE * total
    ]


def testing_cautions(dataset: Dataset) -> list[Caution]:
    """Spells in which testing moved enough to pass for a change in transmission."""
    counts = dataset.places.select([dataset.whole])
    tests = counts.daily("tests")[:, 0]
    weekly = ratio(trailing_sum(tests, 7), trailing_sum(~np.isnan(tests), 7))
    shift = ratio(weekly, lagged(weekly, 7))
    last_days = ratio(trailing_sum(tests, 3), trailing_sum(~np.isnan(tests), 3))
    # The dip goes on distorting Rt while the reports catch up.
    holiday = trailing_sum(ratio(last_days, lagged(weekly, 3)) < _HOLIDAY_SHARE, 5) > 0
    rose = _("Tests rose by over a quarter on the week before, which can make Rt read too high.")
    fell = _("Tests fell by over a fifth on the week before, which can make Rt read too low.")
    dipped = _("Testing dipped sharply in the last days. Cases may seem to fall, and then to rise.")
    eid = trailing_sum(disruptions.on_holiday(dataset.regions, len(counts)), 7) > 0
    spells = {
        rose: shift > 1 + _TESTING_SHIFT,
        fell: ~holiday & (shift < 1 / (1 + _TESTING_SHIFT)),
        dipped: holiday,
    }
    return [
        Caution(counts.date(first), counts.date(last - 1), text)
        for text, days in spells.items()
        for first, last in np.flatnonzero(np.diff(np.r_[False, days & ~eid, False])).reshape(-1, 2)
    ]


def holiday_cautions(dataset: Dataset) -> list[Caution]:
    """Each Eid, until its last day has left the week."""
    counts, rest_of_week = dataset.places, dt.timedelta(6)
    return [
        Caution(
            holiday.first,
            holiday.last + rest_of_week,
            _(
                "Fewer people are tested around a holiday ({holiday}). "
                "Cases may seem to fall, and then to rise.",
                holiday=_(holiday.name),
            ),
        )
        for holiday in disruptions.holidays(
            dataset.regions, counts.start - rest_of_week, counts.end
        )
    ]


def cautions(dataset: Dataset) -> list[Caution]:
    return coverage_cautions(dataset) + _own_cautions(dataset)


def _own_cautions(dataset: Dataset) -> list[Caution]:
    return late_reports.cautions(dataset) + holiday_cautions(dataset) + testing_cautions(dataset)


def cautions_on(dataset: Dataset, date: dt.date, place: str = "") -> list[str]:
    """What casts doubt on a place's trend on one day. The whole does not rest on its parts."""
    own = _own_cautions(dataset)
    found = own if place == dataset.whole else coverage_cautions(dataset) + own
    return [caution.text for caution in found if caution.first <= date <= caution.last]
