"""The map of the change that is expected in the forecast's first week."""

import datetime as dt

import numpy as np
from dash import html

from prokop.analysis.forecast import forecasts, latest_days, origins
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.arrays import ratio
from prokop.components import charts, maps
from prokop.components.forecast import words
from prokop.components.forecast.selection import Selection
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, note
from prokop.models.forecast.scores import at_level
from prokop.models.rt.estimate import FEWEST_CASES
from prokop.text import _, formats


def layout() -> Children:
    parts = [
        charts.graph(id="forecast-map", height=420),
        maps.legend(maps.change_scale(), _("too few cases")),
        html.Div(id="forecast-map-note"),
    ]
    return charts.card(_("Expected change in cases in the first week"), html.Div(parts))


def draw(visit: Visit, chosen: Selection) -> tuple[charts.Figure, Children]:
    regions = PlaceGroup.of(visit.dataset, disease=visit.disease)
    group = latest_days.with_weeks_ending_on(regions, chosen.date)
    places = visit.dataset.regions.regions
    origin = (chosen.date - group.weeks.date(0)).days // 7
    change, hover = dict.fromkeys(places, np.nan), dict.fromkeys(places, _("no forecast"))
    totals = group.weeks.totals()
    regional = [place in change for place in group.counts.regions]
    counted = np.flatnonzero(np.isfinite(totals[:, regional]).any(axis=1))
    counted = counted[counted >= origins.FEWEST_WEEKS - 1]
    if origin not in counted:
        nearest = counted[np.argsort(np.abs(counted - origin))[:1]]
        return {"data": [], "layout": {}}, _no_map([group.weeks.date(int(w)) for w in nearest])
    next_week = forecasts.quantiles(group, (origin,), chosen.model, "cases", chosen.weeks_ahead)[
        0, 0
    ]
    last_week = totals[origin]
    rise = np.where(
        last_week >= FEWEST_CASES, ratio(at_level(next_week, 0.5), last_week) - 1, np.nan
    )
    for column, place in enumerate(group.counts.regions):
        if place in change and np.isfinite(last_week[column]):
            change[place] = rise[column]
            hover[place] = _(
                "From {last} to about {n} ({low} to {high})",
                last=formats.number(last_week[column]),
                **words.rounded(next_week[column]),
            )
    why = note(
        _(
            "Places tend to follow the country more than their own last days, so this can differ "
            "from the Rt map."
        )
    )
    return maps.figure(visit, _("Expected change"), change, hover, maps.change_scale()), why


def _no_map(other_dates: list[dt.date]) -> Children:
    buttons = [
        action(
            _("Show the map for {date}", date=formats.date(date)), {forecasts.ORIGIN.key: str(date)}
        )
        for date in other_dates
    ]
    why = note(_("There are no regional counts for this date."))
    return html.Div([why, *buttons], className="no-map")
