"""A scenario's beds beside its sliders, and the rest in folds."""

from dash import Output, html

from prokop.analysis import datasets
from prokop.analysis.plan import options
from prokop.analysis.plan.demand import LOADS
from prokop.analysis.plan.plans import POPULATION
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios.observed import PLAN_DATE, REPORTING
from prokop.analysis.scenarios.scenario import ALL_KEYS, PLACE
from prokop.components import charts, links, measures
from prokop.components.panels import draws, panel
from prokop.components.plan import parts, solver, trade_off
from prokop.components.plan.from_scenario import details, wording
from prokop.components.scenarios import other_disease
from prokop.components.scenarios.wording import kicker
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, headline, note, row, warning
from prokop.data.places.gazetteer import place_name
from prokop.models import hospital
from prokop.text import _, formats


def layout(visit: Visit) -> Children:
    plan = links.scenario_plan(visit)
    scenario = plan.scenario
    body = [
        html.P(id="course-verdict", className="verdict"),
        charts.card(_(LOADS["beds"]), charts.graph(id="course-beds", height=320)),
        note(f"{wording.starting_point(plan)} {wording.meaning(scenario)}"),
    ]
    sliders = measures.sliders("lockdown", scenario.parameters, plan.levers, str(plan.date))
    course = [
        panel("scenario-beds", body, ignores=links.BESIDE_THE_PLAN, live=True),
        html.Div([*sliders, html.P(id="course-idle", className="note")], className="plan-levers"),
    ]
    own = {**scenario.values, **scenario.hospital, REPORTING.key: scenario.reporting}
    assumed = [
        (p, own[p.key], _("set in this scenario") if p.key in plan.settings else _("assumed"))
        for p in (*hospital.PARAMETERS.values(), REPORTING, POPULATION)
        if p.key not in links.CAPACITY_KEYS
    ]
    ending = parts.folds_and_sharing(
        visit,
        plan,
        [
            *solver.layout(visit, plan),
            *trade_off.layout(visit, plan, details.OUTCOME, "scenario-trade-off"),
        ],
        [
            panel("scenario-options", ignores=links.QUESTION_KEYS),
            *parts.pinning(visit, plan, ALL_KEYS),
        ],
        [
            row(parts.capacity_box(plan, "icu")),
            panel("scenario-hospitals", ignores=links.BESIDE_THE_PLAN),
        ],
        [
            *parts.assumption_boxes(assumed),
            note(" ".join(wording.assumptions(scenario) + wording.limits(scenario))),
        ],
    )
    lead = [*_lead(visit, plan, headline(id="course-headline")), _links(visit, plan)]
    return html.Div([*lead, html.Div(course, className="plan-course"), *ending], className="plan")


@draws(
    "scenario-beds",
    *(Output(f"course-{name}", "children") for name in ("headline", "verdict", "idle")),
    Output("course-beds", "figure"),
)
def draw_beds(visit: Visit) -> tuple[str, str, str, charts.Figure]:
    plan = links.scenario_plan(visit)
    loads = plan.run()
    answer, verdict = wording.answer(plan, loads["beds"][:, 0, 0]), wording.verdict(plan, loads)
    return answer, verdict, measures.idle_hint(plan), details.figure(plan, loads, "beds")


def briefing(visit: Visit) -> list[Children]:
    plan = links.scenario_plan(visit)
    loads, scenario = plan.run(), plan.scenario
    present = [o.name for o in options.compare(plan, visit.query) if options.same(o.plan, plan)][-1]
    source = _("Data: {data}", data=datasets.describe(visit.dataset)) if scenario.observed else ""
    return [
        *_lead(visit, plan, headline(wording.answer(plan, loads["beds"][:, 0, 0]))),
        html.P(
            [_("That is the course of “{name}”.", name=present), " ", wording.verdict(plan, loads)]
        ),
        *details.compared(plan, visit.query, brief=True),
        note(" ".join([wording.meaning(scenario), *wording.assumptions(scenario), source])),
    ]


def _lead(visit: Visit, plan: ScenarioPlan, answer: Children) -> list[Children]:
    about = [place_name(plan.place), formats.date(plan.date), kicker(plan.scenario)]
    return [
        *other_disease.notice(visit, plan.scenario),
        html.P(" · ".join(filter(None, about)), className="kicker"),
        answer,
        *map(warning, wording.cautions(plan, visit.dataset)),
    ]


def _links(visit: Visit, plan: ScenarioPlan) -> Children:
    start = dict(links.LIKELY)
    if plan.place in visit.dataset.places.regions:
        start |= {PLACE.key: plan.place, PLAN_DATE.key: str(plan.date)}
    likely = html.A(
        _("Plan from the data instead"), href=visit.link(links.PLAN, start), className="button"
    )
    rates = action(_("Change the disease's rates"), links.RATES_VIEW, to_top=True)
    return row(parts.capacity_box(plan, "beds"), likely, rates)
