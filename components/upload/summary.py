"""A table of counts at a glance."""

import numpy as np
import pandas as pd
from dash import html

from prokop.arrays import Array
from prokop.components import charts, maps
from prokop.components.widgets import Children, columns, note, table
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import ALL_REGIONS, place_name
from prokop.data.roles import CENSUSES, ROLES
from prokop.text import _, formats

_MOST_ROWS = 200


def sentence(dataset: Dataset) -> str:
    counts = dataset.as_reported
    fields = {
        "cases": formats.number(np.nansum(counts.cases)),
        "first": formats.date(counts.start),
        "last": formats.date(counts.end),
        "n": formats.number(len(counts.regions)),
    }
    if counts.regions == (ALL_REGIONS,):
        return _("{cases} cases in one place, from {first} to {last}.", **fields)
    if len(counts.regions) == 1:
        place = place_name(counts.regions[0])
        return _("{cases} cases in {place}, from {first} to {last}.", place=place, **fields)
    return _(
        "{cases} cases in {n} {noun}, from {first} to {last}.", noun=maps.noun(dataset), **fields
    )


def _heading(series: str) -> str:
    title = _(ROLES[series].title)
    return _("{title}, latest", title=title) if series in CENSUSES else title


def layout(dataset: Dataset) -> Children:
    counts = dataset.as_reported
    daily = counts.daily()
    total = np.where(np.isnan(daily).all(axis=1), np.nan, np.nansum(daily, axis=1))
    traces = [
        charts.line(_("Cases"), counts.start, total, charts.RED, width=1.3, connectgaps=False)
    ]
    if len(counts) < 60:
        traces[0]["mode"] = "lines+markers"
    chart = charts.graph(charts.figure(traces, charts.count_axis(total)), height=260)
    sums = {name: _overall(name, values) for name, values in counts.series.items()}
    missing = np.isnan(daily).sum(axis=0)
    rows = [
        [
            place_name(counts.regions[column]),
            *(formats.number(values[column]) for values in sums.values()),
            formats.number(missing[column]),
            formats.number(dataset.populations.get(counts.regions[column], np.nan)),
        ]
        for column in np.argsort(-sums["cases"], kind="stable")[:_MOST_ROWS]
    ]
    header = [
        _("Place"),
        *(_heading(name) for name in sums),
        _("Days missing"),
        _("Population"),
    ]
    further = [i for i, name in enumerate(sums, 1) if name not in ("cases", "deaths")]
    minor = [*further, len(header) - 1]
    cut = note(_("These are the {n} places with most cases.", n=formats.number(_MOST_ROWS)))
    places = [
        table(header, rows, label=_("Place"), minor=minor),
        cut if len(counts.regions) > _MOST_ROWS else None,
    ]
    title = _("New cases a day") if len(rows) == 1 else _("New cases a day, all places together")
    return columns(
        charts.card(title, chart),
        html.Div(places, className="tall short"),
    )


def _overall(name: str, values: Array) -> Array:
    """Each place's total, or for people present, its latest count."""
    if name in CENSUSES:
        return pd.DataFrame(values).ffill().to_numpy()[-1]
    return np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0))


def report(findings: list[str]) -> Children:
    items = [html.Li(finding) for finding in findings] or [html.Li(_("Nothing looks wrong."))]
    return html.Section([html.H2(_("Quality report")), html.Ul(items, className="findings")])
