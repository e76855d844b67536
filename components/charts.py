"""One look for every chart. Figures are plain dicts, which are the fastest to send."""

import datetime as dt
import html as markup
import math
from collections.abc import Iterable, Sequence
from typing import Any

import dash
import numpy as np
from dash import dcc, html
from plotly.colors import hex_to_rgb

from prokop.analysis.trends import disruptions
from prokop.arrays import Array
from prokop.components.widgets import Children, attributes
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.text import N_, _, formats, language

Trace = dict[str, Any]
Figure = dict[str, Any]

# Okabe and Ito's palette, which stays distinct with any common colour blindness.
INK, GREY, RULE = "#1d1d1b", "#6b6b66", "#e6e4de"
BLUE, RED, GREEN = "#0072b2", "#d55e00", "#009e73"
PALETTE = (BLUE, RED, GREEN, "#cc79a7", "#e69f00", "#56b4e9")
STEPS = (GREY, "#9ecae1", "#56a5d6", "#1f72b0", "#08306b")
COMPARTMENTS = {
    "susceptible": (N_("Susceptible"), "#56b4e9"),
    "protected": (N_("Protected"), BLUE),
    "exposed": (N_("Exposed"), "#e69f00"),
    "infected": (N_("Infected"), RED),
    "isolated": (N_("Isolated"), "#cc79a7"),
    "recovered": (N_("Recovered"), GREEN),
    "dead": (N_("Dead"), INK),
}
_FONT = 'system-ui, "Segoe UI", "Noto Sans", "Noto Sans Bengali", "Nirmala UI", sans-serif'
_DAY_MS = 86_400_000


def graph(figure: Figure | None = None, *, id: str | None = None, height: int = 300) -> dcc.Graph:
    blank = {"data": [], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
    config: Any = {
        "displayModeBar": False,
        "showSendToCloud": False,
        "scrollZoom": False,
        # Plotly would ask a CDN for a world map that is never drawn.
        "topojsonURL": dash.get_asset_url("geo/"),
        "locale": f"x{language()}",
        "locales": {f"x{language()}": {"format": _locale()}},
    }
    named: dict[str, Any] = {"id": id} if id else {}
    style = {"height": f"{height}px"}
    return dcc.Graph(figure=figure or blank, config=config, responsive=True, style=style, **named)


def card(title: Children, chart: Children, caption: Children = None) -> html.Figure:
    """A chart under its title. assets/downloads.js turns what is drawn into a CSV file."""
    download = html.Button(
        "CSV", className="download", title=_("Download these numbers"), **attributes(data_csv="1")
    )
    head = html.Figcaption([html.H2(title), download])
    foot = html.P(caption, className="note") if caption else None
    return html.Figure([head, chart, foot], className="chart")


def label(text: str) -> str:
    """Plotly reads labels as HTML, so other people's words need escaping."""
    return markup.escape(text, quote=False)


def line(
    name: str,
    start: dt.date,
    values: Array,
    colour: str,
    *,
    every: int = 1,
    hover: str = ",.0f",
    width: float = 2,
    dash: str = "solid",
    **more: Any,
) -> Trace:
    """One value every `every` days from `start`."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": label(name),
        "x0": str(start),
        "dx": every * _DAY_MS,
        "y": numbers(values),
        "line": {"color": colour, "width": width, "dash": dash},
        "hovertemplate": f"%{{y:{hover}}}",
        **more,
    }


def dots(
    name: str, start: dt.date, values: Array, colour: str, size: int = 4, **more: Any
) -> Trace:
    marker = {"color": colour, "size": size}
    return line(name, start, values, colour, mode="markers", marker=marker, **more)


def at_dates(trace: Trace, dates: Sequence[str]) -> Trace:
    """A line's values at these dates, in place of evenly spaced ones."""
    return {key: value for key, value in trace.items() if key not in ("x0", "dx")} | {"x": dates}


def dates_of(trace: Trace) -> Array:
    if "x" in trace:
        return np.array(trace["x"], "datetime64[D]")
    return np.datetime64(trace["x0"]) + trace["dx"] // _DAY_MS * np.arange(len(trace["y"]))


def band(
    name: str, start: dt.date, low: Array, high: Array, colour: str, *, every: int = 1
) -> Trace:
    """A shaded range, as one closed shape for each unbroken run of days."""
    edges = np.flatnonzero(np.diff(np.r_[False, np.isfinite(low + high), False]))
    dates = (np.datetime64(start) + every * np.arange(len(low))).astype(str).tolist()
    x: list[str | None] = []
    y: list[float | None] = []
    for first, last in zip(edges[::2], edges[1::2], strict=True):
        x += [*dates[first:last], *dates[first:last][::-1], None]
        y += [*numbers(low[first:last]), *numbers(high[first:last][::-1]), None]
    return {
        "type": "scatter",
        "mode": "none",
        "name": label(name),
        "x": x,
        "y": y,
        "fill": "toself",
        "fillcolor": "rgba({},{},{},0.16)".format(*hex_to_rgb(colour)),
        "hoverinfo": "skip",
        "showlegend": False,
        "meta": {"band": [_("lower"), _("upper")]},
    }


def numbers(values: Array) -> list[float | None]:
    """Five significant figures at most, with None for a gap."""
    values = np.asarray(values, dtype=float)
    known = np.isfinite(values)
    values = np.where(known, values, 0)
    scale = 10 ** np.clip(4 - np.floor(np.log10(np.maximum(np.abs(values), 1e-9))), 0, 9)
    rounded = (np.round(values * scale) / scale).astype(object)
    rounded[~known] = None
    return list(rounded)


def figure(
    traces: Sequence[Trace],
    y: dict[str, Any],
    x: dict[str, Any] | None = None,
    shapes: Iterable[dict[str, Any]] = (),
    **layout: Any,
) -> Figure:
    common = {"fixedrange": True, "automargin": True, "zeroline": False}
    return {
        "data": list(traces),
        "layout": {
            "font": {"family": _FONT, "size": 12, "color": INK},
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "hovermode": "x unified",
            "hoverlabel": {"bgcolor": "white", "namelength": -1},
            "dragmode": False,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemwidth": 30},
            "xaxis": {
                **common,
                "showgrid": False,
                "linecolor": GREY,
                "ticks": "outside",
                "tickcolor": GREY,
                **(x or date_axis()),
            },
            "yaxis": {**common, "gridcolor": RULE, "ticklabelstandoff": 4, **y},
            "shapes": list(shapes),
            **layout,
        },
    }


def stacked(
    traces: Sequence[Trace],
    strips: Sequence[dict[str, Any]],
    x: dict[str, Any],
    shapes: Iterable[dict[str, Any]] = (),
) -> Figure:
    """Strips over one x axis, the lowest last. Each is an axis with a domain: y, y2 and so on.

    A strip's lines are named just above it, since a legend for all would fill half a phone's chart.
    """
    lines = [t for t in traces if t["mode"] == "lines" and t.get("showlegend", True)]
    keys = [
        {
            "text": "  ".join(_key(t) for t in lines if t["yaxis"] == f"y{n if n > 1 else ''}"),
            **{"xref": "paper", "x": 1, "xanchor": "right"},
            **{"yref": "paper", "y": axis["domain"][1], "yanchor": "bottom"},
            **{"showarrow": False, "borderpad": 0, "font": {"size": 11.5}},
        }
        for n, axis in enumerate(strips, 1)
    ]
    dotted = any(trace["mode"] == "markers" for trace in traces)
    unlisted = [trace | {"showlegend": trace["mode"] == "markers"} for trace in traces]
    x = x | {"anchor": f"y{len(strips)}"}
    drawn = figure(unlisted, strips[0], x, shapes, annotations=keys, showlegend=dotted)
    layout = drawn["layout"]
    layout |= {f"yaxis{n}": layout["yaxis"] | axis for n, axis in enumerate(strips[1:], 2)}
    layout["hoversubplots"] = "axis"
    return drawn


def _key(trace: Trace) -> str:
    mark = "■" if "fill" in trace else "<b>···</b>" if trace["line"]["dash"] == "dot" else "●"
    return f'<span style="color:{trace["line"]["color"]}">{mark}</span> {trace["name"]}'


def titled(text: str, **axis: Any) -> dict[str, Any]:
    return {"title": {"text": label(text), "font": {"size": 12, "color": GREY}}, **axis}


def date_axis(
    first: dt.date | None = None, last: dt.date | None = None, title: str = ""
) -> dict[str, Any]:
    stops = [
        {"dtickrange": [None, 28 * _DAY_MS], "value": "%-d %b\n%Y"},
        {"dtickrange": [28 * _DAY_MS, None], "value": "%b\n%Y"},
    ]
    axis = {"type": "date", "hoverformat": "%-d %b %Y", "tickformatstops": stops, "tickangle": 0}
    if first and last:
        axis["range"] = [str(first), str(last)]
    return titled(title, **axis) if title else axis


def count_axis(
    *series: Array | float, log: bool = False, shares: bool = False, steps: int = 5
) -> dict[str, Any]:
    """An axis that fits the series in about `steps` steps, with ticks such as "20 million"."""
    floor = 1e-7 if shares else 1.0
    top = max(np.nanmax(np.r_[floor, np.ravel(values)]) for values in series)
    if log:
        powers = np.arange(round(math.log10(floor)), math.ceil(math.log10(top)) + 1)
        ticks = 10.0 ** powers[:: 1 + len(powers) // 8]
        axis = {"type": "log", "range": [math.log10(floor), math.log10(top) + 0.2]}
    else:
        unit = 10 ** math.floor(math.log10(top / steps))
        step = max(floor, next(unit * m for m in (1, 2, 5, 10) if unit * m * (steps + 0.5) >= top))
        step = step if step <= top else step / 2  # With few steps, one tick must still fit.
        ticks = np.arange(0, top * 1.05, step)
        axis = {"type": "linear", "range": [-0.01 * top, 1.05 * top]}
    write = formats.percent if shares else formats.people
    return {**axis, "tickvals": ticks.tolist(), "ticktext": [write(tick) for tick in ticks]}


def shade(first: dt.date, last: dt.date, text: str = "", where: str = "top left") -> dict[str, Any]:
    """A stretch of dates, behind the curves."""
    return {
        "type": "rect",
        "x0": str(first),
        "x1": str(last),
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "fillcolor": "rgba(107,107,102,0.11)",
        "line": {"width": 1, "color": "white"},
        "label": {"text": text, "textposition": where, "font": {"size": 11, "color": GREY}},
    }


def lockdown_phases(dataset: Dataset) -> list[dict[str, Any]]:
    phases = [phase for phase in dataset.phases if phase.lockdown]
    return [
        shade(
            phase.first, phase.last + dt.timedelta(1), _("Lockdown") if phase == phases[0] else ""
        )
        for phase in reversed(phases)  # So that the later one does not cover the label.
    ]


def holiday_marks(counts: Counts, first: dt.date, last: dt.date) -> list[dict[str, Any]]:
    """A shape for each Eid between two dates. Over many years, labels would run together."""
    years = (last - first).days / 365
    found = disruptions.holidays(counts, first, last) if years <= 12 else []
    return [
        shade(
            max(holiday.first, first),
            min(holiday.last, last),
            _("Eid") if years <= 2 or holiday == found[-1] else "",
            "bottom center",
        )
        | {"fillcolor": "rgba(230,159,0,0.2)", "line": {"width": 0}, "name": _(holiday.name)}
        for holiday in found
    ]


def level(value: float, text: str = "") -> dict[str, Any]:
    """A horizontal reference line."""
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": value,
        "y1": value,
        "line": {"color": INK, "width": 1, "dash": "dot"},
        "label": {"text": text, "textposition": "end", "yanchor": "bottom", "font": {"size": 11}},
    }


def upright(position: object) -> dict[str, Any]:
    """A vertical reference line."""
    x = str(position) if isinstance(position, dt.date) else position
    style = {"color": INK, "width": 1, "dash": "dot"}
    return {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": style}


def _locale() -> dict[str, Any]:
    months = [formats.date(dt.date(2000, month, 1), "MMM") for month in range(1, 13)]
    grouping = [3, 2, 2, 2, 2] if language() == "bn" else [3]
    return {"shortMonths": months, "grouping": grouping, "decimal": ".", "thousands": ","}


def reported_word(dataset: Dataset) -> str:
    return _("simulated") if dataset.kind == "simulated" else _("reported")
