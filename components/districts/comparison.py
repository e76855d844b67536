"""Chosen places side by side, and density against cases."""

import numpy as np
import pandas as pd
from dash import html

from prokop.analysis.trends import indicators, rt
from prokop.components import charts, controls
from prokop.components.districts import alert_levels, figures
from prokop.components.districts.selection import LEVEL, MAP_ONLY_KEYS, chosen_places
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, fold, note
from prokop.data.places.gazetteer import DISTRICTS, GROUPS, place_name
from prokop.text import _, formats

_IGNORED = (*MAP_ONLY_KEYS, LEVEL.key)


def layout(visit: Visit) -> Children:
    dataset = visit.dataset
    groups = [
        action(_(name), {"places": "|".join(members)}) for name, members in _groups(visit).items()
    ]
    picker = controls.place_picker(
        dataset,
        "places",
        _("Compare up to six places: click the map, or search"),
        chosen_places(visit),
    )
    return html.Div(
        [
            picker,
            html.Div(groups, className="chips"),
            html.Div(id="map-chosen", className="chosen"),
            over_time(),
        ],
        className="comparison",
    )


def _groups(visit: Visit) -> dict[str, tuple[str, ...]]:
    """The paper chose its groups of districts for its own data."""
    dataset = visit.dataset
    return GROUPS if dataset.kind == "bangladesh" and dataset.districts else {}


def over_time() -> Children:
    return panel("places", ignores=_IGNORED)


def folds(visit: Visit) -> list[Children]:
    if len(visit.dataset.districts) < 5:
        return []
    content = panel("density", ignores=[*_IGNORED, "places", *rt.KEYS])
    return [fold(visit.query, "density", _("Do denser districts have more cases?"), content)]


@draws("places")
def draw_places(visit: Visit) -> Children:
    dataset = visit.dataset
    found = rt.estimate(dataset.places, visit.method)
    places = list(dict.fromkeys([*chosen_places(visit), dataset.whole]))
    curves = [
        figures.Curve(place_name(place), colour, found, dataset.places.regions.index(place))
        for place, colour in zip(places, figures.colours(dataset, places), strict=True)
    ]
    height = 260 if dataset.is_one_series else 235
    per_head = all(place in dataset.populations for place in places)
    curve = alert_levels.curve(visit, places[0])
    drawn = [
        charts.card(
            _("Rt, with its 90% range"), charts.graph(figures.rt(dataset, curves), height=height)
        ),
        charts.card(
            _("Weekly cases per 100,000") if per_head else _("Weekly cases"),
            charts.graph(figures.cases(dataset, found, places, per_head), height=190),
        ),
        note(_footnote(visit)),
    ]
    return [*drawn, curve] if visit.is_covid else [curve, *drawn]


@draws("density")
def draw_density(visit: Visit) -> Children:
    names = list(visit.dataset.districts)
    counts = visit.dataset.regions.select(names)
    density = np.array([DISTRICTS[name].population / DISTRICTS[name].area_km2 for name in names])
    per_head = indicators.per_100k(np.nansum(counts.cases, axis=0), counts, visit.dataset)
    # A district in two groups is drawn in the first.
    kinds = np.array(
        [next((g for g, members in _groups(visit).items() if n in members), "") for n in names]
    )
    axes = [_("People per km²"), _("Cases per 100,000, all dates")]
    traces = [
        {
            "type": "scatter",
            "mode": "markers+text" if kind else "markers",
            "name": _(kind) if kind else _("Others"),
            "x": charts.numbers(density[kinds == kind]),
            "y": charts.numbers(per_head[kinds == kind]),
            "text": [place_name(name) for name in np.array(names)[kinds == kind]],
            "textposition": ["middle right", "top center", "bottom center"],
            "textfont": {"size": 11},
            "marker": {"color": colour, "size": 9},
            "meta": {"axes": axes},
            "hovertemplate": "%{text}: %{x:,.0f}; %{y:,.0f}<extra></extra>",
        }
        for kind, colour in zip(["", *_groups(visit)], ["#b5b5b0", *charts.PALETTE], strict=False)
    ]
    log = {"type": "log", "dtick": "D2", "tickformat": ",", "minorloglabels": "complete"}
    x, y = (charts.titled(title, **log) for title in axes)
    caption = _(
        "The rank correlation is {rho}. Cities also test more, so this does not show that density "
        "causes spread.",
        rho=formats.number(pd.Series(density).rank().corr(pd.Series(per_head).rank()), 2),
    )
    caption += f" {_('The groups are those of the UKF-SIRD paper.')}" * bool(_groups(visit))
    figure = charts.figure(traces, y, x, hovermode="closest")
    return charts.card(_("Density and cases per head"), charts.graph(figure, height=440), caption)


def _footnote(visit: Visit) -> str:
    words = _("A gap means too few cases. A cross marks a backlog or a correction.")
    months = [formats.date(c.first, "MMMM y") for c in indicators.coverage_cautions(visit.dataset)]
    if not months:
        return words
    coverage = _(
        "The districts miss many national cases in {months}, which distorts their Rt then.",
        months=formats.listing(months),
    )
    return f"{words} {coverage}"
