"""Alert levels on the Districts tab: the map's data, its legend, the curve and the threshold's boxes."""

from typing import Any

import numpy as np
from dash import html

from prokop.analysis import alerts
from prokop.analysis.alerts import Alerts, Basis
from prokop.components import charts, controls, maps
from prokop.components.visit import Visit
from prokop.components.widgets import Children, fold, note, row
from prokop.data.places.gazetteer import place_name
from prokop.models.alerts import LEVEL_OF_REASON, Level, Reason
from prokop.text import _

BULLETIN = "/bulletin"
# The map's values are 1 to 3, and the stops between them are never used.
SCALE = maps.Scale(
    (1, 1.5, 2, 2.5, 3), [alerts.LEVEL_COLOURS[Level(n)] for n in (1, 1, 2, 3, 3)], ()
)
_WEEKS_SHOWN = 104


def of(visit: Visit, places: tuple[str, ...] = ()) -> Alerts:
    return alerts.of(visit.dataset, places or visit.dataset.regions.regions, visit.query)


def packed(found: Alerts) -> dict[str, Any]:
    """What assets/districts-levels.js needs, beside the weekly series."""
    return {
        "firstEnd": str(found.week_ends[0]),
        "reasons": [
            [int(level), _(alerts.LEVEL_WORDS[level]), _(alerts.REASON_WORDS[reason])]
            for reason, level in zip(Reason, LEVEL_OF_REASON, strict=True)
        ],
        "rules": [found.rule(basis) for basis in Basis],
    }


def words() -> dict[str, str]:
    return {
        "epidemic": _(
            "In the week to {date}, {n} of {all} {noun} had an epidemic, worst in {worst}."
        ),
        "watchOnly": _("In the week to {date}, no epidemic was found. On watch: {worst}."),
        "allUsual": _("In the week to {date}, no epidemic was found in {all} {noun}."),
        "oneLevel": _("{place}, in the week to {date}: {level} ({reason})."),
        "watchCount": _("On watch: {n}."),
        "usualCount": _("Usual: {n}."),
        "unknownCount": _("Unknown: {n}."),
        "levelDetail": _("{cases} cases in the week to {date}; threshold {threshold}"),
    }


def legend() -> Children:
    colours = alerts.LEVEL_COLOURS | {Level.UNKNOWN: maps.NO_VALUE}
    keys = [
        html.Span([html.I(style={"background": colours[level]}), _(alerts.LEVEL_WORDS[level])])
        for level in reversed(Level)
    ]
    return html.Div(keys, className="level-legend")


def bulletin_link(visit: Visit) -> Children:
    kept = {key: visit.query[key] for key in (*alerts.KEYS, "disease") if visit.query.get(key)}
    return html.A(
        _("Weekly bulletin"), href=visit.link(BULLETIN, kept), target="_blank", className="button"
    )


def threshold_fold(visit: Visit, found: Alerts) -> Children:
    boxes = [
        controls.number_box(
            p, p.read(found.settings) if p.key in found.settings else None, redraws=True
        )
        for p in (alerts.THRESHOLD, alerts.PER_100K)
    ]
    body = [
        html.P(" ".join([found.meaning(), *found.rules()])),
        row(*boxes),
        note(_("To use your own threshold for every place, fill in one box.")),
    ]
    return fold(visit.query, "threshold", _("Alert levels, and your own threshold"), body)


def curve(visit: Visit, place: str) -> Children:
    """Bars of weekly cases, with the threshold as a line."""
    found = of(visit, (place,)).judging_only(visit.dataset.regions.regions)
    shown = slice(0, found.week_of(visit.dataset.regions.end) + 1)
    ends, cases, threshold = (
        found.week_ends[shown],
        found.cases[shown, 0],
        found.weekly_threshold[shown, 0],
    )
    if not len(ends):
        return None
    start, colours = ends[0].item(), alerts.LEVEL_COLOURS | {Level.UNKNOWN: maps.NO_VALUE}
    bars = charts.line(
        charts.reported_word(visit.dataset), start, cases, "", every=7, showlegend=False
    )
    bars = {key: value for key, value in bars.items() if key not in ("mode", "line")}
    traces = [
        bars | {"type": "bar", "marker": {"color": [colours[n] for n in found.level[shown, 0]]}}
    ]
    if np.isfinite(threshold).any():
        traces.append(charts.line(_("threshold"), start, threshold, charts.INK, every=7, width=1.5))
    recent = slice(-_WEEKS_SHOWN, None)
    x = charts.date_axis((ends[recent][0] - 4).item(), (ends[-1] + 4).item())
    y = charts.count_axis(cases[recent], threshold[recent], steps=4)
    figure = charts.figure(traces, y, x, showlegend=len(traces) > 1, bargap=0.1)
    title = _("{place}: cases a week", place=place_name(place))
    return charts.card(title, charts.graph(figure, id="epidemic-curve", height=210))
