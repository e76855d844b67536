"""All places at once: the beds that each should prepare."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import ClientsideFunction, Input, Output, clientside_callback, html

from prokop.analysis.plan import capacities, country
from prokop.analysis.plan.advice import DAYS
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import MEASURE_KEYS
from prokop.analysis.scenarios.observed import PLAN_DATE
from prokop.components import charts, controls, maps
from prokop.components.panels import draws, panel
from prokop.components.plan import other_disease
from prokop.components.plan.from_data import answer, assumptions
from prokop.components.plan.overview import capacity_table, ranking, zone
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, columns, fold, headline, row, warning
from prokop.data.diseases import DISEASES
from prokop.data.places.gazetteer import place_name
from prokop.models.parameters import Choice
from prokop.text import N_, _, formats

# The keys are those of stored links.
LAYER = Choice(
    "plan_layer",
    N_("Colour by"),
    {
        "beds4": N_("Beds to prepare"),
        "beds2": N_("Beds for the first two weeks"),
        "multiple": N_("Beds to prepare, against today"),
        "chance": N_("Beds to add"),
    },
)

clientside_callback(ClientsideFunction("prokop", "planOpened"), Input("country-map", "clickData"))


def layout(visit: Visit) -> Children:
    dataset, query, counts = visit.dataset, visit.query, visit.dataset.regions
    date = PLAN_DATE.read(query, counts.last_report, counts.start, counts.end)
    if DISEASES[visit.disease].unknown:
        country.plan_of(dataset, query)  # Missing values must bring their form, not a failed panel.
    layers = {key: _(LAYER.options[key]) for key in _layers(visit)}
    whole = ranking.opening(dataset.whole, None, country.ZONE.read(query) == "all")
    chart = [charts.graph(id="country-map", height=440), html.Div(id="country-legend")]
    places = [
        html.H2(_("Choose a place to open its plan")),
        html.Div(id="country-table", className="tall"),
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
    ]
    places_panel = panel("country", body, ignores=MEASURE_KEYS, waiting=_("Planning every place…"))
    folds = [
        fold(
            query,
            "capacities",
            _("Who runs short first? Enter capacities"),
            capacity_table.layout(visit),
        ),
        fold(
            query,
            "zone",
            _("Try a measure, everywhere or in a zone"),
            zone.layout(visit, str(date)),
        ),
    ]
    return html.Div([places_panel, *folds], className="country")


@draws(
    "country",
    Output("country-map", "figure"),
    *(
        Output(f"country-{part}", "children")
        for part in ("legend", "title", "kicker", "headline", "cautions", "table")
    ),
)
def draw(visit: Visit) -> list[Any]:
    plan, layer = country.plan_of(visit.dataset, visit.query), _layer(visit)
    needs, title = country.needs(plan), _(LAYER.options[layer])
    values, scale = _colouring(plan, needs, layer)
    hover = {need.place: answer.order(plan, need.advice) for need in needs}
    basis = [_("This covers four weeks with no new measures."), answer.claim(plan)]
    if not plan.patients().counted.all():
        basis += [
            _("Today's patients marked ≈ are estimated from recent cases, not counted."),
            assumptions.admissions(plan),
        ]
    return [
        maps.figure(visit, title, values, hover, scale),
        maps.legend(scale, _("no capacity given") if layer == "chance" else ""),
        title,
        f"{other_disease.name(plan.disease)} · {formats.date(plan.date)}",
        ranking.sentence(plan, needs),
        [
            html.P(" ".join(basis), className="plan-summary"),
            *map(warning, ranking.cautions(plan, visit.dataset)),
        ],
        ranking.layout(plan, needs),
    ]


def _layers(visit: Visit) -> list[str]:
    return [key for key in LAYER.options if key != "chance" or capacities.read(visit.query)]


def _layer(visit: Visit) -> str:
    layers = _layers(visit)
    layer = LAYER.read(visit.query, "chance" if "chance" in layers else None)
    return layer if layer in layers else layers[0]


def _colouring(
    plan: DataPlan, needs: Sequence[country.Need], layer: str
) -> tuple[dict[str, float], maps.Scale]:
    stops: list[float]
    if layer == "multiple":
        stops, today = (
            [1, 1.5, 2, 3, 5],
            dict(zip(plan.start.places, plan.patients().number, strict=True)),
        )
        values = {
            n.place: n.advice.beds / today[n.place] if today[n.place] >= 1 else np.nan
            for n in needs
        }
        return values, maps.sequential(
            stops, [f"\N{MULTIPLICATION SIGN}{formats.plain(s)}" for s in stops]
        )
    day = 14 if layer == "beds2" else DAYS
    values = {n.place: n.to_add if layer == "chance" else float(n.advice.ready[day]) for n in needs}
    # Steps of about three, since one city often dwarfs the rest.
    top = math.floor(2 * math.log10(np.nanmax([30, *values.values()])) + 0.1)
    stops = [0, *((1, 3)[step % 2] * 10 ** (step // 2) for step in range(top - 3, top + 1))]
    labels = [formats.number(stop) for stop in stops]
    return values, maps.sequential(stops, [*labels[:-1], f"{labels[-1]}+"])
