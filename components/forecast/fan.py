"""The forecast: its answer in words, then its chart, its table and its map."""

from typing import Any

import numpy as np
from dash import Output, html, no_update

from prokop.analysis.diseases import DISEASE
from prokop.analysis.forecast import forecasts, hubverse, origins, sample_paths
from prokop.analysis.trends import indicators
from prokop.arrays import Array, ahead
from prokop.components import charts
from prokop.components.forecast import (
    change_map,
    curves,
    holidays,
    season,
    usual_peak,
    weeks_table,
    words,
)
from prokop.components.forecast.selection import Selection
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, note, warning
from prokop.data.places.gazetteer import place_name
from prokop.errors import InputError
from prokop.text import _, formats

DOWNLOAD_ROUTE = "/_prokop/forecast.csv"


def layout(visit: Visit, chosen: Selection) -> Children:
    chart = charts.graph(id="forecast-fan", height=340 if chosen.seasonal else 290)
    fan = charts.card(
        _("By week, with the 50% and 90% ranges"), html.Div([chart, html.Div(id="forecast-weeks")])
    )
    # The map's parts stay, unseen, since one callback fills them all.
    beside = html.Div(
        change_map.layout(), hidden=visit.dataset.is_one_series, className="change-map"
    )
    body = html.Div([fan, beside], className="forecast-charts")
    return panel("forecast", body, ignores=["months"], live=True, waiting=_("Forecasting…"))


@draws(
    "forecast",
    Output("forecast-kicker", "children"),
    Output("forecast-headline", "children"),
    Output("forecast-season", "children"),
    Output("forecast-fan", "figure"),
    Output("forecast-weeks", "children"),
    Output("forecast-map", "figure"),
    Output("forecast-map-note", "children"),
)
def draw_forecast(visit: Visit) -> tuple[Any, ...]:
    chosen = Selection.read(visit)
    found = forecasts.quantiles(
        chosen.group, (chosen.origin,), chosen.model, chosen.target, chosen.weeks_ahead
    )[:, :, [chosen.column]]
    quantiles, later = found[0, :, 0], ahead(chosen.weekly, chosen.weeks_ahead)[chosen.origin]
    made = not np.isnan(quantiles).any()
    if chosen.seasonal:
        total = sample_paths.total(found, [chosen.place])[0, 0]
        months, peak = usual_peak.months_and_sentence(chosen)
        outlook = f"{_total_sentence(chosen, total)} {peak}" if made else peak
        chart = season.chart(visit, chosen, quantiles, later, months)
    else:
        total, outlook, chart = None, "", curves.recent_weeks(visit, chosen, quantiles, later)
    kicker = _(
        "{place}, {disease}, as forecast on {date}",
        disease=visit.disease_name,
        place=place_name(chosen.place),
        date=formats.date(chosen.date),
    )
    below: list[Children] = [*map(warning, _cautions(visit, chosen, made))]
    if made:
        below += [weeks_table.draw(visit, chosen, quantiles, total, later), _calendar_note(chosen)]
    return (
        kicker,
        _first_week_sentence(chosen, quantiles[0]) if made else _why_no_forecast(chosen),
        outlook,
        chart,
        [*below, _download(visit, chosen)],
        *((no_update, None) if visit.dataset.is_one_series else change_map.draw(visit, chosen)),
    )


def _first_week_sentence(chosen: Selection, quantiles: Array) -> str:
    fields = {"dates": words.weeks_to(chosen.end_of(1)), **words.rounded(quantiles)}
    if chosen.target == "deaths":
        return _("{dates}: about {n} deaths, 90% range {low} to {high}", **fields)
    return _("{dates}: about {n} cases, 90% range {low} to {high}", **fields)


def _total_sentence(chosen: Selection, total: Array) -> str:
    last_day = formats.date(chosen.end_of(chosen.weeks_ahead), "d MMMM")
    return _(
        "In the 12 weeks to {date}: about {n} in all, 90% range {low} to {high}.",
        date=last_day,
        **words.rounded(total),
    )


def _why_no_forecast(chosen: Selection) -> str:
    try:
        return origins.why_no_forecast(
            chosen.group.only(chosen.place), chosen.origin, chosen.target
        )
    except InputError as error:
        return str(error)


def _cautions(visit: Visit, chosen: Selection, made: bool) -> list[str]:
    cautions = indicators.cautions_on(visit.dataset, chosen.date, chosen.place)
    if forecasts.ORIGIN.key not in visit.query:
        end = visit.dataset.regions.end
        cautions = [*origins.passed_over(chosen.usual_group, chosen.date, end), *cautions]
    if not made:
        return cautions
    said_already = {caution.text for caution in indicators.holiday_cautions(visit.dataset)}
    return [*holidays.cautions(visit, chosen), *(c for c in cautions if c not in said_already)]


def _calendar_note(chosen: Selection) -> Children:
    said = forecasts.calendar_note(chosen.group.weeks, chosen.origin)
    return note(said) if said and chosen.model == "default" else None


def _download(visit: Visit, chosen: Selection) -> Children:
    """The hubs take the usual weeks, so the file starts from the last of those."""
    origin = chosen.usual_group.weeks.date(chosen.usual_origin)
    settings = {"origin": str(origin), "model": chosen.model, "target": chosen.target}
    if DISEASE.key in visit.query:
        settings[DISEASE.key] = visit.disease
    try:
        made = hubverse.locations(visit.dataset, settings)
    except InputError:
        return None
    link = html.A(
        _("Download every place's forecast (hubverse CSV)"),
        href=visit.link(DOWNLOAD_ROUTE, settings),
        download="",
    )
    about = [_("Its reference date ends the last observed week, a week before the CDC's.")]
    if origin != chosen.date:
        weeks = _(
            "It has four weeks from Sunday to Saturday, forecast on {date}.",
            date=formats.date(origin),
        )
        about.insert(0, weeks)
    about += hubverse.left_out(visit.dataset, origin, made, most=6)
    return note([link, html.Br(), " ".join(about)])
