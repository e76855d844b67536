"""The reported weeks and the forecast's fan, which both of the tab's charts draw."""

import datetime as dt

import numpy as np

from prokop.arrays import Array
from prokop.components import charts
from prokop.components.forecast.selection import Selection
from prokop.components.visit import Visit
from prokop.models.forecast.scores import HORIZONS, at_level
from prokop.text import _

_WEEKS_SHOWN = 16


def recent_weeks(visit: Visit, chosen: Selection, quantiles: Array, later: Array) -> charts.Figure:
    """The chart of a disease that has no season."""
    first = max(chosen.usual_origin - _WEEKS_SHOWN, 0)
    past = reported(visit, chosen, first) | {"mode": "lines+markers"}
    axis = charts.count_axis(np.array(past["y"], float), later, height_needed(quantiles))
    x = charts.date_axis(title=_("Last day of the week"))
    marks = charts.holiday_marks(
        visit.dataset.regions, chosen.usual_group.weeks.date(first), chosen.end_of(HORIZONS)
    )
    traces = [*fan(chosen, quantiles), past, *outcomes(chosen, later, size=8)]
    return charts.figure(traces, axis, x, [charts.upright(chosen.date), *marks])


def reported(visit: Visit, chosen: Selection, first: int) -> charts.Trace:
    """The usual weeks from the one numbered `first`, and then the seven days to the forecast."""
    weeks = chosen.usual_group.weeks
    totals = {
        str(weeks.date(week)): chosen.usual_weekly[week]
        for week in range(first, chosen.usual_origin + 1)
    }
    totals[str(chosen.date)] = chosen.weekly[chosen.origin]
    name, values = charts.reported_word(visit.dataset), np.array(list(totals.values()))
    return charts.at_dates(charts.line(name, chosen.date, values, charts.INK), list(totals))


def fan(chosen: Selection, quantiles: Array) -> list[charts.Trace]:
    """The median with its 50% and 90% ranges. The weeks after the fourth are fainter."""
    colour = charts.RED if chosen.target == "cases" else charts.BLUE
    from_today = np.vstack([np.full(quantiles.shape[1], chosen.weekly[chosen.origin]), quantiles])

    def stretch(start: dt.date, weeks: Array, opacity: float) -> list[charts.Trace]:
        low, lower, median, upper, high = (
            at_level(weeks, p) for p in (0.05, 0.25, 0.5, 0.75, 0.95)
        )
        traces = [
            charts.band(_("90% range"), start, low, high, colour, every=7),
            charts.band(_("50% range"), start, lower, upper, colour, every=7),
            charts.line(_("forecast"), start, median, colour, every=7),
        ]
        return [trace | {"opacity": opacity} for trace in traces]

    near = stretch(chosen.date, from_today[: HORIZONS + 1], 1)
    if len(quantiles) == HORIZONS:
        return near
    far = stretch(chosen.end_of(HORIZONS), from_today[HORIZONS:], 0.55)
    return [*(trace | {"showlegend": False} for trace in far), *near]


def outcomes(chosen: Selection, later: Array, size: int) -> list[charts.Trace]:
    """What was reported after a past forecast, if anything was."""
    if not np.isfinite(later).any():
        return []
    dots = charts.dots(_("what happened"), chosen.end_of(1), later, charts.INK, size, every=7)
    ring = {"symbol": "circle-open", "line": {"width": size / 4}}
    return [dots | {"marker": dots["marker"] | ring}]


def height_needed(quantiles: Array) -> Array:
    """The top of the 90% range may run off the chart, where it would flatten everything else."""
    return np.minimum(at_level(quantiles, 0.95), 2 * at_level(quantiles, 0.75))
