"""What to ask for, and the names that DHIS2 gives its days and weeks."""

import datetime as dt
import re
from dataclasses import dataclass, field

from prokop.data.reader import limits
from prokop.errors import InputError
from prokop.text import _

# Each kind of week: the mark in its name, and the weekday that it starts on.
_WEEKS = {
    "weekly": ("W", 0),
    "weekly-wednesday": ("WedW", 2),
    "weekly-thursday": ("ThuW", 3),
    "weekly-saturday": ("SatW", 5),
    "weekly-sunday": ("SunW", 6),
}
PERIODS = ("daily", *_WEEKS)


@dataclass(frozen=True)
class Query:
    url: str
    cases: str
    deaths: str | None
    level: int
    period: str
    first: dt.date
    last: dt.date
    # Only the places under this unit. Stored feeds are known by their repr, so it stays out of that.
    within: str = field(default="", repr=False)

    @property
    def series(self) -> dict[str, str]:
        """Our name for each id."""
        return {self.cases: "cases"} | ({self.deaths: "deaths"} if self.deaths else {})

    @property
    def span(self) -> int:
        return 1 if self.period == "daily" else 7

    def check(self) -> None:
        if self.period not in PERIODS:
            raise InputError(_("The period must be one of: {kinds}.", kinds=", ".join(PERIODS)))
        if (
            not all(
                re.fullmatch(r"[\w.]{1,80}", item, re.ASCII)
                for item in filter(None, (*self.series, self.within))
            )
            or not self.cases
        ):
            raise InputError(_("An id looks like fbfJHSPpUQD. Look it up by name with --find."))
        if self.cases == self.deaths:
            raise InputError(_("Cases and deaths have the same id. Give each its own."))
        if self.level < 1:
            raise InputError(_("The level must be 1 or more. List the levels with --levels."))
        most = limits.MOST_DAYS if self.span == 1 else limits.MOST_WEEKLY_DAYS
        if self.first.year < 1900 or not 0 <= (self.last - self.first).days < most:
            message = _("The last date must follow the first, by under {n} days.", n=most)
            raise InputError(message)

    def periods(self, today: dt.date) -> dict[str, dt.date]:
        """The last day of each period that ends within the dates, and before today."""
        length = min((self.last - self.first).days + 1, (today - self.first).days)
        days = [self.first + dt.timedelta(day) for day in range(length)]
        if self.period == "daily":
            return {f"{day:%Y%m%d}": day for day in days}
        mark, first_weekday = _WEEKS[self.period]
        return {_week(day, mark): day for day in days if (day.weekday() + 1) % 7 == first_weekday}


def _week(last_day: dt.date, mark: str) -> str:
    # Week 1 holds 4 January, so a week belongs to the year of its middle day.
    middle = (last_day - dt.timedelta(3)).timetuple()
    return f"{middle.tm_year}{mark}{(middle.tm_yday + 6) // 7}"
