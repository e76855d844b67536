"""The colour scales of all maps, and maps that the server draws. Others are in assets/districts-map.js."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import dash
import numpy as np
from dash import html

from prokop.analysis import map_geometry
from prokop.arrays import Array
from prokop.components import charts
from prokop.components.visit import Visit
from prokop.components.widgets import Children
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.places import gazetteer
from prokop.data.places.gazetteer import DISTRICTS, DIVISIONS, place_name, seat_of
from prokop.text import _, formats

_DIVERGING = ("#08519c", "#6baed6", "#faf6e3", "#f0a04b", "#a63603")
SEQUENTIAL = ("#faf6e3", "#fdd28a", "#f0a04b", "#cf5a17", "#7f2704")
SHAPES_ROUTE = "/_prokop/shapes.json"
MOST_RANKED = 20
NO_VALUE = "#c8c8c4"
GEO = {"visible": False, "fitbounds": "locations", "projection": {"type": "mercator"}}
# With a serial interval of this many days or more, an ordinary wave takes Rt far past 2.
_LONG_SERIAL_INTERVAL = 10
_HALO = ", ".join(
    f"{at} 2px white" for at in ("1px 1px", "-1px 1px", "1px -1px", "-1px -1px", "0 0", "0 0")
)
_DARK_GREEN_PART = 100  # Of 255. White text is easier to read on colours with less green.


class Geography(NamedTuple):
    """The address of some shapes, if there are any, and the places that they outline."""

    shapes: str | None
    places: list[str]
    bundled: str | None = None

    def frame(self, dataset: Dataset) -> dict[str, Any] | None:
        if self.bundled:
            return map_geometry.bundled(self.bundled)
        return map_geometry.locate(dataset.shapes) if self.shapes and dataset.shapes else None

    def borders(self) -> list[charts.Trace]:
        """The divisions' borders, to lie over the bundled shapes."""
        if not self.bundled:
            return []
        # Between divisions alone there are no white lines, so this one must show on dark colours.
        colour = "#a3a39e" if self.bundled == "divisions" else "#4a4a46"
        outline = {
            "type": "choropleth",
            "geojson": dash.get_asset_url("geo/divisions.json"),
            "locations": list(DIVISIONS),
            "z": [0] * len(DIVISIONS),
            "colorscale": [[0, "rgba(0,0,0,0)"], [1, "rgba(0,0,0,0)"]],
            "showscale": False,
            "hoverinfo": "skip",
            "marker": {"line": {"color": colour, "width": 1.1}},
        }
        return [outline]

    def short_names(self) -> dict[str, str]:
        """On a map of divisions, the word "division" in every name only takes up room."""
        if self.bundled != "divisions":
            return {}
        return {division: place_name(seat_of(division)) for division in DIVISIONS}


class Scale(NamedTuple):
    """Five values, evenly spaced on the legend, with their colours and labels."""

    stops: Sequence[float]
    colours: Sequence[str]
    labels: Sequence[str]

    @property
    def text_colours(self) -> list[str]:
        """For what is written on each colour."""
        dark = [int(colour[3:5], 16) < _DARK_GREEN_PART for colour in self.colours]
        return ["white" if is_dark else charts.INK for is_dark in dark]


def diverging(stops: Sequence[float], labels: Sequence[str]) -> Scale:
    return Scale(stops, _DIVERGING, labels)


def sequential(stops: Sequence[float], labels: Sequence[str]) -> Scale:
    return Scale(stops, SEQUENTIAL, labels)


def rt_scale(disease: str) -> Scale:
    slow = DISEASES[disease].si_mean >= _LONG_SERIAL_INTERVAL
    stops = (0.25, 0.5, 1, 2, 4) if slow else (0.5, 0.8, 1, 1.25, 2)
    return diverging(stops, [formats.plain(stop) for stop in stops])


def change_scale() -> Scale:
    stops = (-0.5, -0.25, 0, 1 / 3, 1)
    return diverging(stops, [formats.change(stop) for stop in stops])


def noun(dataset: Dataset, level: str = "regions") -> str:
    """What to call the places at one level."""
    return gazetteer.noun(dataset.level(level))


def geography(visit: Visit, level: str = "regions") -> Geography:
    dataset = visit.dataset
    places = dataset.level(level)
    if dataset.shapes and level == "regions":
        drawn = [feature["id"] for feature in dataset.shapes["features"]]
        return Geography(visit.link(SHAPES_ROUTE), drawn)
    if name := map_geometry.bundled_name(places):
        known = DISTRICTS if name == "districts" else DIVISIONS
        return Geography(dash.get_asset_url(f"geo/{name}.json"), list(known), name)
    return Geography(None, [])


def figure(
    visit: Visit,
    name: str,
    values: Mapping[str, float],
    hover: Mapping[str, str],
    scale: Scale,
) -> charts.Figure:
    """A map of the regions, or a ranked chart where they have no shapes.

    Divisions are named on it.
    """
    drawn = geography(visit)
    shapes, places = drawn.shapes, drawn.places
    text = {
        p: f"<b>{charts.label(place_name(p))}</b><br>{hover.get(p, '')}" for p in [*places, *values]
    }
    colours = [[stop / 4, colour] for stop, colour in enumerate(scale.colours)]
    if shapes is None:
        return _ranked(name, values, text, scale, colours)
    numbers = np.array([values.get(place, np.nan) for place in places], dtype=float)
    common = {
        "type": "choropleth",
        "geojson": shapes,
        "locations": places,
        "text": [text[place] for place in places],
        "hoverinfo": "text",
        "hoverlabel": {"bgcolor": "white"},
        "showscale": False,
        "marker": {"line": {"color": "white", "width": 0.6}},
        "zmin": 0,
        "zmax": 4,
    }
    unknown = np.where(np.isnan(numbers), 0, np.nan)
    traces = [
        {**common, "z": charts.numbers(unknown), "colorscale": [[0, NO_VALUE], [1, NO_VALUE]]},
        {
            **common,
            "name": name,
            "z": charts.numbers(_position(numbers, scale)),
            "customdata": charts.numbers(numbers),
            "colorscale": colours,
        },
        *drawn.borders(),
        *_names(drawn, visit.dataset),
    ]
    margin = dict.fromkeys("lrtb", 0)
    return {"data": traces, "layout": {"geo": GEO, "dragmode": False, "margin": margin}}


def _names(drawn: Geography, dataset: Dataset) -> list[charts.Trace]:
    names = drawn.short_names()
    if not names or not (frame := drawn.frame(dataset)):
        return []
    places, centres = zip(*frame["centres"], strict=True)
    lon, lat = zip(*centres, strict=True)
    trace = {
        "type": "scattergeo",
        "mode": "text",
        "lon": lon,
        "lat": lat,
        "text": [names[place] for place in places],
        "textfont": {"size": 12, "color": charts.INK, "shadow": _HALO},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [trace]


def ranked_layout() -> dict[str, Any]:
    y = {"type": "category", "autorange": "reversed", "showgrid": False}
    return charts.figure([], y, {"type": "linear"}, hovermode="closest")["layout"]


def _ranked(
    name: str, values: Mapping[str, float], text: Mapping[str, str], scale: Scale, colours: object
) -> charts.Figure:
    known = [place for place, value in values.items() if np.isfinite(value)]
    places = sorted(known, key=lambda place: -values[place])[:MOST_RANKED]
    numbers = np.array([values[place] for place in places])
    marker = {
        "color": charts.numbers(_position(numbers, scale)),
        "colorscale": colours,
        "cmin": 0,
        "cmax": 4,
    }
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [charts.label(place_name(place)) for place in places],
        "x": charts.numbers(numbers),
        "customdata": places,
        "hovertext": [text[place] for place in places],
        "hoverinfo": "text",
        "marker": marker | {"line": {"color": charts.GREY, "width": 0.5}},
    }
    layout = ranked_layout()
    layout["xaxis"]["tickformat"] = "+.0%" if scale.stops[0] < 0 else ""
    return {"data": [bars], "layout": layout}


def legend(scale: Scale, missing: str = "") -> Children:
    ramp = html.Div(
        className="ramp", style={"background": f"linear-gradient(90deg,{','.join(scale.colours)})"}
    )
    ticks = html.Div([html.Span(label) for label in scale.labels], className="ticks")
    return html.Div(
        [html.Div([ramp, ticks]), html.Span(missing or _("no estimate"), className="no-estimate")],
        className="map-legend",
    )


def _position(values: Array, scale: Scale) -> Array:
    return np.interp(values, scale.stops, np.arange(5))
