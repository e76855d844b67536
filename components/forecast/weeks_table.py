"""The forecast's numbers, under its chart."""

import numpy as np
from dash import html

from prokop.arrays import Array
from prokop.components.forecast import holidays, words
from prokop.components.forecast.selection import LISTED_WEEKS, Selection
from prokop.components.visit import Visit
from prokop.components.widgets import Children, table
from prokop.text import _, formats


def draw(
    visit: Visit, chosen: Selection, quantiles: Array, total: Array | None, later: Array
) -> Children:
    header = [_("Week"), _("Forecast"), _("50% range"), _("90% range"), _("What happened")]
    rows = [
        [_week_name(visit, chosen, week), *_cells(quantiles[week - 1], later[week - 1])]
        for week in LISTED_WEEKS
        if week <= len(quantiles)
    ]
    if total is not None:
        rows.append([_("All 12 weeks"), *_cells(total, later.sum())])
    shown = len(header) if np.isfinite(later).any() else -1
    return table(
        header[:shown],
        (cells[:shown] for cells in rows),
        label=_("Forecast"),
        minor=(2,),
        marked=None if total is None else len(rows) - 1,
    )


def _cells(quantiles: Array, outcome: float) -> list[str]:
    ranges = (_("{low} to {high}", **words.rounded(quantiles, share)) for share in (0.5, 0.9))
    return [words.rounded(quantiles)["n"], *ranges, formats.number(outcome)]


def _week_name(visit: Visit, chosen: Selection, week: int) -> Children:
    last_day = chosen.end_of(week)
    return [
        html.Span(formats.number(week), className="week-number"),
        " ",
        words.weeks_to(last_day, month="MMM"),
        *(html.Span(name, className="holiday") for name in holidays.in_week(visit, last_day)),
    ]
