"""Places over time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from prokop.analysis.trends import indicators
from prokop.arrays import Array
from prokop.components import charts
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.models.rt.estimate import Estimate, Flag
from prokop.text import _

_HIGHEST_RT = 4


class Curve(NamedTuple):
    name: str
    colour: str
    found: Estimate
    column: int


def colours(dataset: Dataset, places: Sequence[str]) -> list[str]:
    return [
        charts.INK if place == dataset.whole else charts.PALETTE[position]
        for position, place in enumerate(places)
    ]


def rt(dataset: Dataset, curves: Sequence[Curve]) -> charts.Figure:
    start, traces, top = dataset.places.start, [], 1.5
    for name, colour, found, column in curves:
        low, high = found.lower[:, column], found.upper[:, column]
        traces += [
            charts.band(_("{name}, 90% range", name=name), start, low, high, colour),
            charts.line(name, start, found.rt[:, column], colour, hover=".2f", width=1.6),
        ]
        # One early spike must not flatten the rest.
        top = max(top, 1.25 * np.quantile(np.nan_to_num(found.rt[:, column]), 0.98))
    shapes = [*_periods(dataset), charts.level(1)]
    axis = {"range": [0, min(top, _HIGHEST_RT)]}
    figure = charts.figure(traces, axis, _dates(dataset), shapes, showlegend=True)
    if charts.lockdown_phases(dataset):
        figure["layout"]["legend"]["y"] = 1.1  # Clear of the lockdown's label.
    return figure


def cases(
    dataset: Dataset, found: Estimate, places: Sequence[str], per_head: bool
) -> charts.Figure:
    counts = dataset.places.select(places)
    weekly = indicators.weekly_cases(counts)
    if per_head:
        weekly = indicators.per_100k(weekly, counts, dataset)
    traces = []
    for place, values, colour in zip(places, weekly.T, colours(dataset, places), strict=True):
        name, hover = place_name(place), ",.1f" if per_head else ",.0f"
        traces.append(charts.line(name, counts.start, values, colour, hover=hover, width=1.6))
        flag = found.flag[:, dataset.places.regions.index(place)]
        marked = np.where(np.isin(flag, (Flag.BACKLOG, Flag.CORRECTION)), values, np.nan)
        if np.isfinite(marked).any():
            label = _("{name}: backlog or correction", name=name)
            dots = charts.dots(
                label, counts.start, marked, colour, 7, hover=hover, showlegend=False
            )
            traces.append(dots | {"marker": dots["marker"] | {"symbol": "x"}})
    traces += _before_nowcast(dataset, places, weekly, per_head)
    shapes = _periods(dataset)
    figure = charts.figure(
        traces, charts.count_axis(weekly), _dates(dataset), shapes, showlegend=False
    )
    figure["layout"]["margin"]["t"] = 18
    return figure


def _before_nowcast(
    dataset: Dataset, places: Sequence[str], estimated: Array, per_head: bool
) -> list[charts.Trace]:
    """Dotted lines for what has really been reported, where the solid ones are estimates."""
    if dataset.before_nowcast is None:
        return []
    came = dataset.before_nowcast.between(dataset.regions.start, dataset.regions.end)
    counts = replace(dataset, regions=came, stand_ins=None).places.select(places)
    weekly = indicators.weekly_cases(counts)
    weekly = indicators.per_100k(weekly, counts, dataset) if per_head else weekly
    apart = np.where(np.isclose(weekly, estimated), np.nan, weekly)
    traces = []
    for place, values, colour in zip(places, apart.T, colours(dataset, places), strict=True):
        name = _("{name}: reported so far", name=place_name(place))
        traces.append(charts.line(name, counts.start, values, colour, hover=",.0f", width=1.6))
        traces[-1]["line"]["dash"] = "dot"
    return traces


def _periods(dataset: Dataset) -> list[dict[str, Any]]:
    eids = charts.holiday_marks(dataset.regions, dataset.places.start, dataset.places.end)
    # Above the plot, where no curve can reach the label.
    above = {"yanchor": "bottom", "padding": 1}
    lockdowns = [
        shape | {"label": shape["label"] | above} for shape in charts.lockdown_phases(dataset)
    ]
    return [*lockdowns, *eids]


def _dates(dataset: Dataset) -> dict[str, object]:
    title = _("Date of test or report, which lags infection")
    buttons = [
        {"step": "month", "count": 3, "label": _("3 months")},
        {"step": "all", "label": _("All")},
    ]
    # Above the plot, where it hides no curve.
    selector = {"buttons": buttons, "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"}
    axis = charts.date_axis(dataset.places.start, dataset.places.end, title)
    return (
        axis | {"fixedrange": False, "rangeselector": selector}
        if len(dataset.places) > 120
        else axis
    )
