"""The folds of a scenario's plan: intensive care, and options side by side."""

import numpy as np

from prokop.analysis.plan import cost, demand, options
from prokop.analysis.plan.courses import Loads
from prokop.analysis.plan.demand import LOADS
from prokop.analysis.plan.plans import COURSE
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios import lockdowns
from prokop.components import charts, links, measures, tolls
from prokop.components.cost import cost_wording
from prokop.components.panels import draws
from prokop.components.plan import parts, trade_off
from prokop.components.plan.from_scenario import wording
from prokop.components.visit import Visit
from prokop.components.widgets import Children, columns, note, table
from prokop.models.parameters import Choice, Settings
from prokop.text import N_, _, formats

OUTCOME = Choice(
    "outcome",
    N_("Outcome"),
    {"beds": N_("Peak beds needed"), "ill": N_("Peak ill"), "dead": N_("Deaths in the end")},
)
_RATES = np.array([0.05, 0.1, 0.2, 0.3, 0.5])


def figure(plan: ScenarioPlan, loads: Loads, load: str) -> charts.Figure:
    values, every = loads[load][:, 0, 0], 7 if load == "deaths" else 1
    values = demand.by_week(load, values) if load == "deaths" else values
    start, name = plan.day(every // 7 * 7), _(COURSE.options["held"])
    line = charts.line(name, start, values, charts.RED, every=every, dash="dash")
    return parts.chart(plan, load, [line], values.max(initial=0), shapes=measures.shade(plan))


@draws("scenario-hospitals")
def draw_hospitals(visit: Visit) -> Children:
    plan = links.scenario_plan(visit)
    loads = plan.run()
    titles = {"icu": LOADS["icu"], "ill": LOADS["ill"], "deaths": N_("Deaths a week")}
    return columns(
        *(
            charts.card(_(title), charts.graph(figure(plan, loads, load), height=220))
            for load, title in titles.items()
        )
    )


@draws("scenario-options")
def draw_options(visit: Visit) -> Children:
    return compared(links.scenario_plan(visit), visit.query)


def compared(plan: ScenarioPlan, settings: Settings, brief: bool = False) -> list[Children]:
    found, traces, rows = options.compare(plan, settings), [], []
    costs = cost.compared([option.plan for option in found], settings)
    deaths = [float(option.plan.deaths()[0]) for option in found]
    for at, option in enumerate(found):
        beds = option.plan.run("held")["beds"][:, 0, 0]
        traces.append(charts.line(option.name, option.plan.date, beds, parts.OPTION_COLOURS[at]))
        # One place has one number of beds: the latest that was entered.
        capacity = (plan if option.plan.place == plan.place else option.plan).capacity("beds")
        more, fair = "+" * bool(beds[-1] > beds[-2]), at and options.alike(plan, [option])
        over = formats.MISSING
        if capacity is not None:
            full = beds > capacity
            over = formats.number(int(full.sum())) + (more or "+" * bool(full[-1]))
        cells = {
            _("Option"): parts.option_title(option),
            _("Peak beds needed"): wording.beds_needed(beds.max(), capacity) + more,
            _("Deaths in the end"): formats.people(deaths[at], 2),
        }
        cells |= {} if plan.capacity("beds") is None else {_("Days over capacity"): over}
        averted = tolls.averted(deaths[0] - deaths[at], deaths[0]) if fair else formats.MISSING
        extra = {_("Deaths averted in the end"): averted, _("Cost"): cost_wording.cell(costs[at])}
        rows.append(cells if brief else cells | extra)
    drawn = parts.chart(plan, "beds", traces, max(max(trace["y"]) for trace in traces))
    unfinished = any(str(cell).endswith("+") for cells in rows for cell in cells.values())
    return [
        charts.card(_(LOADS["beds"]), charts.graph(drawn, height=280)),
        table(
            [*rows[0]],
            [[*cells.values()] for cells in rows],
            label=_("Option"),
            minor=range(len(cells), len(rows[0])),
        ),
        note(tolls.whole_toll()) if max(deaths) >= tolls.MILLIONS else None,
        note(_("A + means that there is more to come after the horizon.")) if unfinished else None,
        None if options.alike(plan, found) else cost_wording.misleading(),
    ]


@draws("scenario-trade-off")
def draw_trade_off(visit: Visit) -> Children:
    plan, outcome = links.scenario_plan(visit), OUTCOME.read(visit.query)
    scenario = plan.scenario
    # Far beyond the rate that stops the outbreak by itself, every cell would be the same.
    numbers = scenario.model.reproduction_number({**scenario.values, "isolation": _RATES})
    highest = _RATES[numbers * scenario.susceptible_share < 1].min(initial=_RATES[-1])
    levers = trade_off.grid(plan, 180, highest, (13, 11))
    found = lockdowns.outcomes(scenario, {key: values.ravel() for key, values in levers.items()})
    values, unfinished = found.final_deaths, found.peak_to_come & (outcome != "dead")
    if outcome != "dead":
        values = scenario.loads(found.paths)[outcome].max(axis=0)
    words = [
        formats.people(v, 2) + "+" * int(more) for v, more in zip(values, unfinished, strict=True)
    ]
    card = trade_off.card(plan, levers, _(OUTCOME.options[outcome]), values, words)
    return [card, note(_("A + means that there is more to come after the horizon."))]
