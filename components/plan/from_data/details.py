"""The folds of a plan from data: intensive care, the held trend, and options side by side."""

import numpy as np
from dash import html

from prokop.analysis.plan import cost, demand, options
from prokop.analysis.plan.advice import BAND, DAYS, Advice
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.demand import LOADS
from prokop.analysis.plan.plans import COURSE
from prokop.analysis.plan.what_if import WhatIf
from prokop.arrays import ratio
from prokop.components import charts, links
from prokop.components.cost import cost_wording
from prokop.components.panels import draws
from prokop.components.plan import parts, trade_off
from prokop.components.plan.from_data import answer
from prokop.components.visit import Visit
from prokop.components.widgets import Children, columns, note, table
from prokop.data.diseases import ASSUMPTION
from prokop.models.parameters import Choice, Settings
from prokop.text import N_, _, formats

OUTCOME = Choice("outcome", N_("Outcome"), {"beds": N_("Peak beds needed"), "dead": N_("Deaths")})


@draws("hospitals")
def draw_hospitals(visit: Visit) -> Children:
    plan = links.data_plan(visit)
    icu = Advice.for_each(plan.without_measures["icu"])[0]
    said = [
        _("In intensive care: {verdict}", verdict=answer.order(plan, icu)),
        answer.verdict(plan, icu, "icu"),
    ]
    assumed = plan.disease.icu_share.source == ASSUMPTION
    if assumed and plan.start.rates["icu_share"].source[0] == "disease":
        said.append(
            _(
                "The figures for intensive care rest on assumptions alone. Enter your own share and stay."
            )
        )
    figures = {
        _(LOADS["icu"]): answer.figure(plan, icu, "icu"),
        _("Reported cases a week"): _weekly(plan, "cases", icu.usable_days),
        _("Deaths a week"): _weekly(plan, "deaths", icu.usable_days),
    }
    cards = [charts.card(title, charts.graph(each, height=240)) for title, each in figures.items()]
    return [html.P(" ".join(said)), columns(*cards), *_if_growth_holds(plan)]


def _weekly(plan: DataPlan, load: str, days: int) -> charts.Figure:
    band = demand.quantiles(demand.by_week(load, plan.without_measures[load][: days + 1, 0]), BAND)
    return parts.chart(plan, load, answer.ranged(plan, band, 7, 7), band.max())


def _if_growth_holds(plan: DataPlan) -> list[Children]:
    """Where nobody knows who can still catch it, nothing slows the growth, so four weeks are enough."""
    days = plan.days if plan.reported else DAYS
    beds = plan.with_measures({}).run("held")["beds"][: days + 1, 0, 0]
    said = _(
        "This is a what-if: cases go on changing by {change} a week, and nobody reacts. Growth usually "
        "fades, so it is not the figure to prepare for.",
        change=formats.change(np.expm1(7 * plan.start.growth[0])),
    )
    if plan.reported:
        said += " " + _("Here only growing immunity slows it.")
    if not plan.start.own_growth[0]:
        said += " " + _("With so few cases here, that trend is borrowed from the whole.")
    name = _(COURSE.options["held"])
    line = charts.line(_("Beds in use"), plan.date, beds, charts.RED, dash="dash")
    figure = parts.chart(plan, "beds", [line], beds.max())
    return [charts.card(name, charts.graph(figure, id="course-held", height=220), said)]


@draws("options")
def draw_options(visit: Visit) -> Children:
    plan = links.data_plan(visit)
    return compared(plan, visit.query)


def compared(plan: DataPlan, settings: Settings, brief: bool = False) -> list[Children]:
    """As changes, which are far surer than the numbers themselves."""
    found = options.compare(plan, settings)
    runs = [option.plan.run("likely") for option in found]
    beds = np.array([np.median(run["beds"][:, 0], axis=-1) for run in runs])
    deaths = np.array([np.median(run["deaths"][:, 0].cumsum(axis=0), axis=-1) for run in runs])
    beds, deaths = (100 * ratio(each, each[0], otherwise=1) - 100 for each in (beds, deaths))
    costs = cost.compared([option.plan for option in found], settings)
    cards = []
    for title, changes in (
        (_("Beds, against no new measures"), beds),
        (_("Deaths so far, likewise"), deaths),
    ):
        lines = zip(found, changes, parts.OPTION_COLOURS, strict=False)
        traces = [charts.line(option.name, plan.date, y, colour) for option, y, colour in lines]
        figure = charts.figure(traces, {"ticksuffix": "%"}, showlegend=not brief)
        cards.append(charts.card(title, charts.graph(figure, height=260)))
    day = WhatIf.of(plan).day or DAYS  # The one that the page has quoted above.
    header = [
        _("Option"),
        _("Beds on {date}", date=answer.day_of(plan, day)),
        _("Deaths by {date}", date=answer.day_of(plan, plan.days)),
        _("Cost"),
    ]
    rows = [
        [
            parts.option_title(o),
            *map(formats.change, (b[day] / 100, d[-1] / 100)),
            cost_wording.cell(spent),
        ]
        for o, b, d, spent in zip(found, beds, deaths, costs, strict=True)
    ]
    keep = slice(3 if brief else 4)
    return [
        None if brief else columns(*cards),
        table(header[keep], [cells[keep] for cells in rows], label=_("Option"), minor=[3]),
        note(_("The strengths are assumptions. Some of the deaths avoided may only be postponed.")),
    ]


@draws("trade-off")
def draw_trade_off(visit: Visit) -> Children:
    plan, outcome = links.data_plan(visit), OUTCOME.read(visit.query)
    if "isolation" not in plan.levers:
        return None
    levers = trade_off.grid(plan, plan.days, 0.5, (7, 6))
    loads = plan.run(plan.course, {key: values.ravel() for key, values in levers.items()})
    paths = loads["deaths"][1:].sum(axis=0) if outcome == "dead" else loads["beds"].max(axis=0)
    middle = np.broadcast_to(np.median(paths, axis=-1), levers["isolation"].size)
    changes = ratio(middle, middle[0], otherwise=1) - 1
    name = _("{outcome}, against neither measure", outcome=_(OUTCOME.options[outcome]))
    return trade_off.card(plan, levers, name, 100 * changes, [*map(formats.change, changes)])
