"""One place: the answer, what acting would change, and the rest in folds."""

from dash import html

from prokop.analysis import datasets
from prokop.analysis.plan import scenario_file
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import COURSE, MEASURE_KEYS
from prokop.analysis.plan.solve import SURE
from prokop.analysis.plan.what_if import WhatIf
from prokop.analysis.scenarios.observed import PLAN_DATE
from prokop.analysis.scenarios.scenario import PLACE
from prokop.analysis.trends import indicators
from prokop.components import charts, controls, links
from prokop.components.panels import panel
from prokop.components.plan import other_disease, parts, solver, trade_off
from prokop.components.plan.from_data import acting, answer, assumptions, details
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, headline, note, row, warning
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.text import _, formats

# What is true of one place must not follow the visitor to the next.
_OF_ONE_PLACE = (*links.CAPACITY_KEYS, "in_hospital", "population", "limit")


def layout(visit: Visit) -> Children:
    plan = links.data_plan(visit)
    ask = _("Enter the beds that these patients can have, counting those in use.")
    verdict = html.P(answer.main_verdict(plan), id="course-verdict", className="verdict")
    capacity = [parts.capacity_box(plan, "beds"), verdict, None if verdict.children else note(ask)]
    question = [
        controls.choice(COURSE, plan.course, redraws=True),
        controls.number_box(SURE, SURE.read(visit.query)) if plan.course == "likely" else None,
    ]
    ending = parts.folds_and_sharing(
        visit,
        plan,
        [
            *solver.layout(visit, plan, question),
            *trade_off.layout(visit, plan, details.OUTCOME, "trade-off"),
        ],
        [panel("options", ignores=links.QUESTION_KEYS), *parts.pinning(visit, plan, MEASURE_KEYS)],
        [
            row(parts.capacity_box(plan, "icu")),
            panel("hospitals", ignores=(*links.BESIDE_THE_PLAN, *MEASURE_KEYS)),
        ],
        assumptions.layout(visit, plan),
    )
    first_screen = [
        html.Div(_lead(plan, visit.dataset), className="plan-lead"),
        html.Div(capacity, className="plan-capacity"),
        answer.card(plan, visit.dataset, 330),
        where_and_when(visit),
    ]
    return html.Div(
        [
            html.Div(first_screen, className="plan-answer"),
            html.H2(_("What would acting change?"), className="step"),
            acting.layout(plan),
            *ending,
        ],
        className="plan",
    )


def briefing(visit: Visit) -> list[Children]:
    plan, dataset = links.data_plan(visit), visit.dataset
    said = [
        *_lead(plan, dataset),
        html.P(answer.main_verdict(plan), className="verdict"),
        answer.card(plan, dataset, 270),
    ]
    if plan.acts:
        found = WhatIf.of(plan)
        words = html.P(f"{acting.words(plan, found)} {acting.doses(plan)}")
        chart = charts.graph(acting.figure(plan, found), height=190)
        said.append(charts.card(_("What would acting change?"), html.Div([words, chart])))
    if scenario_file.pins(visit.query):
        said += details.compared(plan, visit.query, brief=True)
    source = _("Data: {data}", data=datasets.describe(dataset))
    # Where patients are estimated, the lead has said this already.
    admissions = assumptions.admissions(plan) if plan.patients().counted[0] else ""
    return [*said, note(f"{admissions} {source}")]


def where_and_when(visit: Visit) -> Children:
    dataset, latest = visit.dataset, str(visit.dataset.regions.last_report)
    date = visit.query.get(PLAN_DATE.key, latest)
    found: list[Children] = [controls.date_box(PLAN_DATE, date, redraws=True)]
    if len(dataset.regions.regions) > 1:
        picker = controls.place_picker(
            dataset, PLACE.key, _("Place"), links.place(visit), redraws=True, resets=_OF_ONE_PLACE
        )
        # The whole may have later days than its regions.
        leaving = dict.fromkeys([PLACE.key, *_OF_ONE_PLACE, *[PLAN_DATE.key] * (date >= latest)])
        found = [picker, *found, action(f"← {_('All places')}", leaving, to_top=True)]
    return html.Div(row(*found), className="plan-where")


def _lead(plan: DataPlan, dataset: Dataset) -> list[Children]:
    about = [other_disease.name(plan.disease), place_name(plan.place), formats.date(plan.date)]
    about += [_("simulated")] * (dataset.kind == "simulated")
    claim = html.Span(answer.claim(plan), className="claim")
    estimate = "" if plan.patients().counted[0] else assumptions.admissions(plan)
    return [
        html.P(" · ".join(about), className="kicker"),
        headline([answer.order(plan, plan.advice[0]), " ", claim], id="course-headline"),
        html.P(f"{answer.summary(plan)} {estimate}".strip(), className="plan-summary"),
        *map(warning, indicators.cautions_on(dataset, plan.date, plan.place)),
    ]
