"""The briefing: a plan on one or two printed pages."""

from dash import html

from prokop.analysis import datasets
from prokop.analysis.plan import record
from prokop.analysis.plan.options import compare, same
from prokop.analysis.plan.plans import DataPlan, ScenarioPlan
from prokop.analysis.scenarios import scenario_file
from prokop.components import charts
from prokop.components.panels import draws, panel
from prokop.components.plan import (
    assumptions,
    course,
    figures,
    links,
    measures,
    options,
    situation,
    wording,
)
from prokop.components.scenarios import other_disease
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes, headline, note, row, warning
from prokop.text import _


def layout(visit: Visit) -> Children:
    links.with_hospitals(visit)
    scenario_file.pins(visit.query)
    tools = row(
        html.Button(
            _("Print, or save as PDF"),
            className="button primary",
            **attributes(data_hand_over="print"),
        ),
        html.A(_("Back to the plan"), href=visit.link(links.PLAN, visit.query), className="button"),
    )
    body = panel("briefing", waiting=_("Writing the briefing…"))
    return html.Div([html.Div(tools, className="screen-only"), body], className="briefing")


@draws("briefing")
def draw_briefing(visit: Visit) -> Children:
    plan, dataset = links.with_hospitals(visit), visit.dataset
    runs, found = course.runs(plan), compare(plan, visit.query)
    present = next(option for option in reversed(found) if same(option.plan, plan))
    lines = [
        _("That is the course of “{name}”.", name=present.name),
        *wording.verdicts(plan, runs),
        course.held_words(plan, runs),
    ]
    if plan.capacity("beds") is None:
        lines.append(_("No capacity was entered, so there is no verdict on running out."))
    rests_on = [
        *assumptions.sentences(plan),
        _("The strengths of measures are assumptions, and overlapping measures multiply."),
        measures.assumed("vaccination") if "vaccination" in plan.kinds else "",
        wording.icu_caution(plan),
    ]
    values = assumptions.values(plan, dataset)
    mismatch: list[Children] = []
    if isinstance(plan, DataPlan):
        values.append(assumptions.serial_interval(plan)[0])
    if isinstance(plan, ScenarioPlan):
        mismatch = other_disease.notice(visit, plan.scenario)
    # Data beside a scenario that has nothing to do with it would pass for its source.
    apart = mismatch or (isinstance(plan, ScenarioPlan) and plan.scenario.has_ages)
    source = "" if apart else _("Data: {data}", data=datasets.describe(dataset))
    from_data = isinstance(plan, DataPlan)
    return [
        *mismatch,
        html.P(f"{_('Outbreak briefing')} · {wording.kicker(plan, dataset)}", className="kicker"),
        headline(wording.answer(plan, runs)),
        html.P(" ".join(lines)),
        *map(warning, wording.cautions(plan, dataset)),
        charts.card(_("Beds needed"), charts.graph(figures.beds(plan, runs, dataset), height=210))
        if from_data
        else None,
        note(f"{wording.meaning(plan)} {source}"),
        _section(_("How far to trust it"), html.P(" ".join(record.sentences(plan.disease))))
        if isinstance(plan, DataPlan)
        else None,
        None if apart else situation.layout(visit, plan),
        _section(_("The options"), *options.comparison(plan, found, visit.query, height=195)),
        _section(
            _("The assumptions"),
            html.Ul([html.Li(str(value)) for value in values], className="values"),
            html.Ul([html.Li(line) for line in rests_on if line]),
        ),
    ]


def _section(title: str, *children: Children) -> html.Section:
    return html.Section([html.H2(title), *children])
