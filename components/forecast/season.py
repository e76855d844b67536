"""A seasonal disease's chart: this year by week, over the earlier years."""

import datetime as dt

import numpy as np

from prokop.analysis.forecast import seasons
from prokop.analysis.forecast.seasons import Months
from prokop.arrays import Array
from prokop.components import charts
from prokop.components.forecast import curves, line_labels
from prokop.components.forecast.selection import Selection
from prokop.components.visit import Visit
from prokop.models.forecast.scores import HORIZONS, at_level
from prokop.text import _, formats

# From last year backwards. None is the colour of this year or of a forecast, and each can be read
# as text on white.
_YEAR_COLOURS = ("#2b8cbe", "#00805d", "#a8548a", charts.GREY, "#9a7400")
_ROOM_FOR_LABELS = 1.15
_FEWEST_WEEKS_SHOWN = 12  # So in January the chart starts in the year before.


def chart(
    visit: Visit, chosen: Selection, quantiles: Array, later: Array, peak: Months | None
) -> charts.Figure:
    weeks, year = chosen.usual_group.weeks, chosen.date.year
    first = min(dt.date(year, 1, 1), chosen.end_of(-_FEWEST_WEEKS_SHOWN))
    last = max(dt.date(year, 12, 31), chosen.end_of(len(quantiles)) + dt.timedelta(3))
    shown = np.arange(-((weeks.date(0) - first).days // 7), (last - weeks.date(0)).days // 7 + 1)
    start = weeks.date(int(shown[0]))
    earlier = seasons.earlier_years(weeks, chosen.usual_weekly, chosen.usual_origin, shown)
    colours = {each: _YEAR_COLOURS[year - each - 1] for each in earlier}
    thin = [
        charts.line(_year(each), start, totals, colours[each], every=7, width=1, showlegend=False)
        for each, totals in earlier.items()
    ]
    this_year = curves.reported(visit, chosen, max(int(shown[0]), 0))
    this_year["name"] = f"{_year(year)}, {this_year['name']}"
    this_year["line"]["width"] = 2.5
    so_far = np.array(this_year["y"], float)
    # The far weeks' ranges are wide, and the table gives their tops.
    ahead = np.r_[curves.height_needed(quantiles[:HORIZONS]), at_level(quantiles, 0.75)]
    y = charts.count_axis(
        so_far, later, ahead, *(_ROOM_FOR_LABELS * totals for totals in earlier.values())
    )
    front = [this_year, *curves.fan(chosen, quantiles), *curves.outcomes(chosen, later, size=6)]
    shapes = [
        *_peak_shades(peak, first, last),
        *charts.holiday_marks(visit.dataset.regions, chosen.end_of(-1), chosen.end_of(HORIZONS)),
        charts.upright(chosen.date),
    ]
    labels = line_labels.place(thin, front, first, last, y["range"][1])
    figure = charts.figure([*thin, *front], y, _months(first, last), shapes, annotations=labels)
    figure["layout"]["legend"]["traceorder"] = "normal"
    return figure


def _year(year: int) -> str:
    return formats.digits(str(year))


def _months(first: dt.date, last: dt.date) -> dict[str, object]:
    # The hover box gives no year, since it lists the same week of several years.
    return charts.date_axis(first, last) | {"hoverformat": "%-d %b", "nticks": 16}


def _peak_shades(peak: Months | None, first: dt.date, last: dt.date) -> list[dict[str, object]]:
    """The usual months of the peak, wherever they fall between two dates."""
    if peak is None:
        return []
    stretches = []
    for year in range(first.year - 1, last.year + 1):
        years_on, month = divmod(peak.first - 1 + peak.length, 12)
        begin = max(dt.date(year, peak.first, 1), first)
        end = min(dt.date(year + years_on, month + 1, 1), last)
        if begin < end:
            stretches.append((begin, end))
    longest = max(stretches, key=lambda days: days[1] - days[0])
    return [
        charts.shade(*days, _("Usual peak") if days == longest else "", "top center")
        | {"fillcolor": "rgba(107,107,102,0.07)"}
        for days in stretches
    ]
