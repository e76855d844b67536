"""When the peak usually comes: from the data's earlier years, or else from the built-in calendar."""

import datetime as dt

from prokop.analysis.forecast import forecasts, seasons
from prokop.analysis.forecast.seasons import Months
from prokop.components.forecast.selection import Selection
from prokop.text import _, formats

_FEWEST_YEARS = 2


def months_and_sentence(chosen: Selection) -> tuple[Months | None, str]:
    weeks = chosen.usual_group.weeks
    peaks = seasons.peak_months(weeks, chosen.usual_weekly, chosen.usual_origin)
    if len(peaks) >= _FEWEST_YEARS:
        return _from_earlier_years(list(peaks.values()))
    shares = forecasts.calendar_shares(chosen.group, chosen.origin)
    if shares is None or (months := seasons.busiest_months(shares)) is None:
        return None, ""
    return months, _("In Bangladesh the peak usually comes {when}.", when=_when(months))


def _from_earlier_years(peaks: list[int]) -> tuple[Months | None, str]:
    months, years = seasons.usual_peak(peaks), formats.number(len(peaks))
    if months is None:
        return None, _("In {years} earlier years, the peak had no usual month.", years=years)
    return months, _(
        "The peak came {when} in {n} of {years} earlier years.",
        when=_when(months),
        n=formats.number(sum(map(months.holds, peaks))),
        years=years,
    )


def _when(months: Months) -> str:
    first, last = (formats.date(dt.date(2000, m, 1), "MMMM") for m in (months.first, months.last))
    if months.length == 1:
        return _("in {month}", month=first)
    if months.length == 2:
        return _("in {first} or {last}", first=first, last=last)
    return _("between {first} and {last}", first=first, last=last)
