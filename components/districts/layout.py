"""Where things stand on the Districts tab."""

import datetime as dt

from dash import ClientsideFunction, Input, clientside_callback, html

from prokop.components import charts, controls, maps
from prokop.components.districts import alert_levels, changes, comparison, map_data, methods, paper
from prokop.components.districts.selection import (
    DATE,
    LAYER,
    LEVEL,
    OTHER_DATE,
    TWO_DATES,
    chosen_level,
    has_two_levels,
)
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes, headline, note, row
from prokop.data.places.gazetteer import place_name
from prokop.models.parameters import Day
from prokop.text import _

clientside_callback(
    ClientsideFunction("prokop", "dateMoved"),
    Input("map-date", "value"),
    Input("map-date2", "value"),
)
clientside_callback(ClientsideFunction("prokop", "mapClicked"), Input("map", "clickData"))


def layout(visit: Visit) -> Children:
    if methods.lacks_serial_interval(visit):
        return methods.ask_serial_interval(visit)
    levels = alert_levels.of(visit)
    layers = map_data.scales(visit, bool(levels.level.any()))
    summary = [html.Div(id="map-summary", className="summary"), alert_levels.bulletin_link(visit)]
    return [
        headline(id="map-headline"),
        html.Div(summary, className="under-headline"),
        map_data.source(),
        *(_one_series(visit) if visit.dataset.is_one_series else _many_places(visit, layers)),
        alert_levels.threshold_fold(visit, levels),
        methods.layout(visit),
        *comparison.folds(visit),
        *(paper.folds(visit) if visit.is_covid else []),
    ]


def _many_places(visit: Visit, scales: dict[str, maps.Scale]) -> list[Children]:
    return [
        html.Div([_map(visit, scales), comparison.layout(visit)], className="atlas"),
        changes.layout(visit),
        charts.card(
            html.Span(id="map-table-title"),
            html.Div(id="map-table", className="table sortable", tabIndex=0),
            _("In weekly cases, up to three unreported days count as average ones."),
        ),
    ]


def _one_series(visit: Visit) -> list[Children]:
    why = _(
        "This data has one series, for {place}, so there is no map of districts.",
        place=place_name(visit.dataset.whole),
    )
    body = [
        note(why),
        html.Div(id="map-cautions"),
        comparison.over_time(),
        *_date_sliders(visit),
        html.Div(id="map-chosen", className="chosen"),
    ]
    return [html.Div(body, className="one-series"), changes.layout(visit)]


def _map(visit: Visit, scales: dict[str, maps.Scale]) -> html.Div:
    first = next(iter(scales))
    layers = {key: _(LAYER.options[key]) for key in scales}
    layer = LAYER.read(visit.query, first)
    legends = [
        html.Div(
            alert_levels.legend() if key == "alert" else maps.legend(scale),
            **attributes(data_legend=key),
        )
        for key, scale in scales.items()
    ]
    picture = html.Div(charts.graph(id="map"), className="map-picture")
    key = html.P(id="map-key", className="note map-key")
    return html.Div(
        [
            row(
                controls.dropdown(
                    LAYER.key, _(LAYER.name), layers, layer if layer in layers else first
                ),
                controls.choice(LEVEL, chosen_level(visit)) if has_two_levels(visit) else None,
                controls.switch(TWO_DATES, TWO_DATES.read(visit.query)),
            ),
            html.Div(
                [html.Div(_date_sliders(visit), className="map-dates"), picture],
                className="map-stage",
            ),
            html.Div([html.Div(id="map-cautions"), *legends, key], className="map-notes"),
        ],
        className="map",
    )


def _date_sliders(visit: Visit) -> list[html.Div]:
    counts = visit.dataset.regions
    play = html.Button(id="map-play", className="button", **attributes(aria_label=_("Play")))
    earlier = max(counts.start, counts.end - dt.timedelta(28))
    return [
        _date_slider(visit, DATE, counts.end, play),
        _date_slider(visit, OTHER_DATE, earlier, html.Span()),
    ]


def _date_slider(visit: Visit, setting: Day, default: dt.date, button: Children) -> html.Div:
    counts = visit.dataset.regions
    date = setting.read(visit.query, default, counts.start, counts.end)
    slider = controls.thumb_of(f"map-{setting.key}", len(counts) - 1, counts.day(date))
    return html.Div(
        [button, slider, html.Strong()],
        className="date-slider",
        hidden=setting is OTHER_DATE and not TWO_DATES.read(visit.query),
        **attributes(data_date=setting.key, data_label=_(setting.name), data_initial=str(date)),
    )
