"""The whole country at once: the beds that each place will likely need."""

import math
from typing import Any

from dash import ClientsideFunction, Input, Output, clientside_callback, html

from prokop.analysis.plan import capacities, country, record
from prokop.analysis.plan.plans import latest_date
from prokop.analysis.scenarios.observed import PLAN_DATE
from prokop.analysis.trends import indicators
from prokop.components import charts, controls, maps
from prokop.components.panels import draws, panel
from prokop.components.plan import country_capacities, country_table, country_zone, disease, wording
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, columns, fold, headline, note, row, warning
from prokop.data.places.gazetteer import place_name
from prokop.models.parameters import Choice
from prokop.text import N_, _, formats

LAYER = Choice(
    "plan_layer",
    N_("Colour by"),
    {
        "beds4": N_("Beds in four weeks"),
        "beds2": N_("Beds in two weeks"),
        "multiple": N_("Four weeks against today"),
        "chance": N_("Chance of running short"),
    },
)

clientside_callback(ClientsideFunction("prokop", "planOpened"), Input("country-map", "clickData"))


def layout(visit: Visit) -> Children:
    dataset, query = visit.dataset, visit.query
    date = PLAN_DATE.read(query, latest_date(dataset), dataset.regions.start, dataset.regions.end)
    if disease.of(visit).unknown:
        country.plan_of(dataset, query)  # Missing values must bring their form, not a failed panel.
    layers = {key: _(LAYER.options[key]) for key in _layers(visit)}
    whole = country_table.opening(dataset.whole, None, country.ZONE.read(query) == "all")
    chart = [charts.graph(id="country-map", height=440), html.Div(id="country-legend")]
    places = [
        html.H2(_("Beds needed, place by place")),
        html.Div(id="country-table", className="tall"),
        note(
            _(
                "The middle figure, its multiple of today's, and the 90% range. Choose a place, here "
                "or on the map, to open its plan."
            )
        ),
    ]
    body = [
        html.P("\N{NO-BREAK SPACE}", id="country-kicker", className="kicker"),
        headline(id="country-headline"),
        html.Div(id="country-cautions"),
        row(
            controls.date_box(PLAN_DATE, date, redraws=True),
            controls.dropdown(LAYER.key, _(LAYER.name), layers, _layer(visit)),
            action(_("Plan for {place}", place=place_name(dataset.whole)), whole, to_top=True),
        ),
        columns(charts.card(html.Span(id="country-title"), html.Div(chart)), html.Div(places)),
        note(
            _(
                "The likely course includes the usual reactions of people and governments, as in "
                "past outbreaks."
            )
            + " "
            + " ".join(record.sentences(disease.of(visit)))
        ),
        fold(
            query,
            "capacities",
            _("Who runs short first? Enter capacities"),
            country_capacities.layout(visit),
        ),
        fold(
            query,
            "zone",
            _("Try a measure, everywhere or in a zone"),
            country_zone.layout(visit, str(date)),
        ),
    ]
    return html.Div(panel("country", body, waiting=_("Planning every place…")), className="country")


@draws(
    "country",
    Output("country-map", "figure"),
    *(
        Output(f"country-{part}", "children")
        for part in ("legend", "title", "kicker", "headline", "cautions", "table", "totals")
    ),
)
def draw(visit: Visit) -> list[Any]:
    dataset, layer = visit.dataset, _layer(visit)
    found = country.read(dataset, visit.query)
    values, scale = _colouring(found, layer)
    title = _(LAYER.options[layer])
    date = formats.date(found.plan.date)
    kicker = (
        _("Likely course from {date}, with your measure", date=date)
        if found.acts
        else _("Likely course from {date}", date=date)
    )
    judged = found.needs[0].capacity is not None
    basis = [
        wording.unchecked_beds(found.plan, dataset),
        wording.unchecked_chances(found.plan.disease) if judged else "",
        *country_table.basis(found),
    ]
    cautions = [" ".join(filter(None, basis)), *indicators.cautions_on(dataset, found.plan.date)]
    return [
        maps.figure(visit, title, values, {n.place: _hover(found, n) for n in found.needs}, scale),
        maps.legend(scale, _("no capacity given") if layer == "chance" else ""),
        title,
        f"{wording.disease_name(found.plan.disease)} · {kicker}",
        country_table.sentence(found),
        [warning(text) for text in cautions if text],
        country_table.ranking(found),
        country_zone.totals(dataset, found),
    ]


def _layers(visit: Visit) -> list[str]:
    return [key for key in LAYER.options if key != "chance" or capacities.read(visit.query)]


def _layer(visit: Visit) -> str:
    layers = _layers(visit)
    layer = LAYER.read(visit.query, "chance" if "chance" in layers else None)
    return layer if layer in layers else layers[0]


def _colouring(found: country.Country, layer: str) -> tuple[dict[str, float], maps.Scale]:
    stops: list[float]
    if layer == "chance":
        stops = [0, 0.25, 0.5, 0.75, 1]
        values = {need.place: need.chance_short for need in found.needs}
        return values, maps.sequential(stops, [formats.percent(stop) for stop in stops])
    if layer == "multiple":
        stops = [0.25, 0.5, 1, 2, 4]
        labels = [f"\N{MULTIPLICATION SIGN}{formats.plain(stop)}" for stop in stops]
        return {need.place: need.multiple() for need in found.needs}, maps.diverging(stops, labels)
    # Both dates share a scale, in steps of about three, since one city often dwarfs the rest.
    most = max(max(need.beds[:, 1].max() for need in found.needs), 30)
    top = math.floor(2 * math.log10(most) + 0.1)
    stops = [0, *((1, 3)[step % 2] * 10 ** (step // 2) for step in range(top - 3, top + 1))]
    values = {n.place: float(n.beds[int(layer == "beds4"), 1].round()) for n in found.needs}
    labels = [formats.number(stop) for stop in stops]
    return values, maps.sequential(stops, [*labels[:-1], f"{labels[-1]}+"])


def _hover(found: country.Country, need: country.Need) -> str:
    lines = [
        _(
            "{date}: {n} beds ({low} to {high})",
            date=formats.date(found.plan.day(day), "d MMM"),
            n=formats.people(median, 2),
            low=formats.people(low, 2),
            high=formats.people(high, 2),
        )
        for day, (low, median, high) in zip(country.NEAR_DAYS, need.beds, strict=True)
    ]
    if need.capacity is not None:
        lines.append(f"{_(LAYER.options['chance'])}: {wording.chance(need.chance_short)}")
    return "<br>".join(lines)
