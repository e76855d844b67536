"""Dengue's usual year in Bangladesh: constants that `prokop.training` fits to DGHS's totals.

There is one calendar for each year, fitted to the years before it, so that a backtest is honest.
"""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from prokop.arrays import Array

PATH = Path(__file__).with_suffix(".json")
_CREDIT = "Fitted to monthly totals of the Directorate General of Health Services (DGHS)."


class Calendar(NamedTuple):
    years: range  # Those that it was fitted to.
    terms: Array  # See models/forecast/calendar.py.
    thresholds: (
        Array  # For the middle of each month: cases a week per million. See models/alerts.py.
    )


def first_year() -> int:
    return min(_load())


def known_in(year: int) -> Calendar:
    """The latest calendar that uses only earlier years. The year must not be before the first."""
    return _load()[min(year, max(_load()))]


def thresholds_per_head(week_ends: Array) -> Array:
    """The nation's alert threshold in each week. NaN before the first calendar."""
    found = np.full(len(week_ends), np.nan)
    for week, end in enumerate(week_ends.tolist()):
        if end.year >= first_year():
            month = (end.timetuple().tm_yday - 3) / 365.25 * 12 - 0.5
            found[week] = np.interp(month, range(12), known_in(end.year).thresholds) / 1e6
    return found


def save(calendars: Sequence[Calendar], path: Path = PATH) -> None:
    rows = ",\n".join(
        json.dumps(
            {
                "from": years[0],
                "to": years[-1],
                "terms": terms.round(2).tolist(),
                "thresholds": thresholds.round(1).tolist(),
            }
        )
        for years, terms, thresholds in calendars
    )
    path.write_text(f'{{"format": 1, "credit": "{_CREDIT}", "calendars": [\n{rows}\n]}}\n', "utf-8")


@cache
def _load() -> dict[int, Calendar]:
    return {
        row["to"] + 1: Calendar(
            range(row["from"], row["to"] + 1), np.array(row["terms"]), np.array(row["thresholds"])
        )
        for row in json.loads(PATH.read_text("utf-8"))["calendars"]
    }
