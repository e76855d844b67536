"""What the options cost, beside the deaths that they avert."""

from collections.abc import Sequence

import numpy as np
from dash import html

from prokop.analysis.plan import cost, demand, options
from prokop.analysis.plan.cost import Cost
from prokop.analysis.plan.options import Option
from prokop.analysis.plan.plans import Plan
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios.scenario import Scenario
from prokop.arrays import Array
from prokop.components import charts, controls, links, measures
from prokop.components.cost import chart, cost_wording
from prokop.components.panels import draws, panel
from prokop.components.tolls import MILLIONS, averted, whole_toll
from prokop.components.visit import Visit
from prokop.components.widgets import Children, note, ranged, row, table
from prokop.models.parameters import Settings
from prokop.text import _, formats


def for_scenario(visit: Visit, plan: ScenarioPlan) -> Children:
    if plan.scenario.in_shares:
        return [note(_("Cost needs a population, so choose a SEIRD preset."))]
    return [panel("cost"), boxes(visit.query, plan.area()[0])]


def for_plan(visit: Visit, plan: Plan) -> list[Children]:
    if not cost.can_cost(plan.kinds):
        return []
    costs = panel("plan-cost", ignores=links.QUESTION_KEYS)
    return [html.H3(_("What would it cost?")), costs, boxes(visit.query, plan.area()[0])]


def boxes(settings: Settings, places: Sequence[str]) -> Children:
    """Outside Bangladesh the two figures start empty."""
    own = cost.given(settings)
    shown = {*own, cost.STRENGTH.key, *(cost.PARAMETERS if cost.in_bangladesh(places) else ())}
    return row(
        *(
            controls.number_box(parameter, parameter.read(own) if key in shown else None)
            for key, parameter in cost.PARAMETERS.items()
        )
    )


@draws("cost")
def draw_for_scenario(visit: Visit) -> Children:
    plan = ScenarioPlan(Scenario.read(visit.query))
    kept = _("Every option keeps the scenario's isolation and vaccination, which are not costed.")
    has_either = plan.isolation or plan.scenario.values.get("vaccine_doses")
    found = options.of_scenario(plan)
    return [*_comparison(plan, found, visit.query), note(kept) if has_either else None]


@draws("plan-cost")
def draw_for_plan(visit: Visit) -> Children:
    plan = links.with_hospitals(visit)
    return _comparison(plan, options.compare(plan, visit.query), visit.query)


def _comparison(plan: Plan, found: Sequence[Option], settings: Settings) -> list[Children]:
    if not options.alike(plan, found):
        return [cost_wording.misleading()]
    costs = cost.compared([option.plan for option in found], settings)
    paths = [option.plan.deaths() for option in found]
    tolls = [float(np.median(each)) for each in paths]
    beaten = cost.beaten_by(costs, tolls)
    names = [f"{formats.number(n)}. {option.name}" for n, option in enumerate(found, 1)]
    if to_the_end := plan.counts_to_the_end:
        toll, saved = _("Deaths in the end"), _("Deaths averted in the end")
        counted = _("Deaths are counted to the end, so those only postponed are not averted.")
    else:
        toll, saved = _("Deaths"), _("Deaths avoided")
        counted = _(
            "Deaths and costs are counted to {date}, with 90% ranges. The chart and its marks "
            "use the middle figure. Some of the deaths avoided may only be postponed.",
            date=formats.date(plan.day(plan.days)),
        )
    rows = [
        [
            _title(names[at], option, beaten[at]),
            formats.people(tolls[at], 2) if to_the_end else _with_range(paths[at]),
            _saved(plan, paths[0], paths[at]) if at else formats.MISSING,
            cost_wording.cell(costs[at]),
        ]
        for at, option in enumerate(found)
    ]
    return [
        html.P(_answer(found, beaten), className="verdict"),
        _chart(names, costs, tolls, beaten, toll),
        table([_("Option"), toll, saved, _("Cost")], rows, label=_("Cost"), minor=[1]),
        note(whole_toll()) if to_the_end and max(tolls) >= MILLIONS else None,
        note(counted),
        note(cost_wording.basis(plan, costs, settings)),
        note(cost_wording.method(plan)),
    ]


def _saved(plan: Plan, otherwise: Array, deaths: Array) -> Children:
    if plan.counts_to_the_end:
        return averted(otherwise[0] - deaths[0], otherwise[0])
    return _with_range(otherwise - deaths)


def _with_range(paths: Array) -> Children:
    return ranged(demand.quantiles(paths, (0.05, 0.5, 0.95)))


def _answer(found: Sequence[Option], beaten: Sequence[int | None]) -> str:
    losers = [f"“{o.name}”" for o, by in zip(found, beaten, strict=True) if by is not None]
    if not losers:
        return _("In this what-if, no option is known to beat another on both cost and deaths.")
    return _(
        "In this what-if, another option does as well or better on both cost and deaths than {names}.",
        names=formats.listing(losers, 4),
    )


def _title(name: str, option: Option, by: int | None) -> Children:
    parts = [html.Strong(name), html.Small(measures.summary(option.plan))]
    if by is not None:
        words = _("Beaten by option {n}", n=formats.number(by + 1))
        parts.append(html.Small(words, className="beaten"))
    return html.Div(parts, className="option")


def _chart(
    names: Sequence[str],
    costs: Sequence[Cost],
    tolls: Sequence[float],
    beaten: Sequence[int | None],
    toll: str,
) -> Children:
    if not any(each.output and each.work_days for each in costs):
        return None
    figure = chart.figure(names, costs, tolls, [by is not None for by in beaten], toll)
    caption = _(
        "Lower and further left is better. A bar spans the two figures, and a hollow mark is beaten. "
        "A + has further costs that are not counted; a dotted line has no figure in taka."
    )
    return charts.card(_("Cost against deaths"), charts.graph(figure, height=340), caption)
