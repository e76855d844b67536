"""Weeks and ranges as the Forecast tab writes them."""

import datetime as dt

from prokop.arrays import Array
from prokop.models.forecast.scores import at_level
from prokop.text import _, formats


def weeks_to(last: dt.date, weeks: int = 1, month: str = "MMMM") -> str:
    """The weeks that end on a day: 12 to 18 August, or 29 August to 4 September."""
    first = last - dt.timedelta(7 * weeks - 1)
    return _(
        "{low} to {high}",
        low=formats.date(first, "d" if first.month == last.month else f"d {month}"),
        high=formats.date(last, f"d {month}"),
    )


def rounded(quantiles: Array, share: float = 0.9) -> dict[str, str]:
    """The median `n`, and the `low` and `high` ends of a range."""
    levels = {"n": 0.5, "low": (1 - share) / 2, "high": (1 + share) / 2}
    return {key: formats.people(float(at_level(quantiles, p)), 2) for key, p in levels.items()}
