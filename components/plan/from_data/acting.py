"""What acting would change: all that follows a slider."""

from dataclasses import astuple

import numpy as np
from dash import Output, html

from prokop.analysis.plan import campaign
from prokop.analysis.plan.advice import DAYS
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.what_if import WhatIf
from prokop.components import charts, controls, links, measures
from prokop.components.panels import draws, panel
from prokop.components.plan.from_data import answer
from prokop.components.visit import Visit
from prokop.components.widgets import Children
from prokop.models.measures import KIND
from prokop.text import N_, _, formats


def layout(plan: DataPlan) -> Children:
    body = [
        html.P(id="course-words", className="what-if"),
        charts.card(_("Beds in use, most likely"), charts.graph(id="course-acting", height=280)),
        html.P(id="course-doses"),
    ]
    sliders = measures.sliders(plan.kinds[0], plan.sliders, plan.levers, str(plan.date))
    vaccinates = "vaccination" in (plan.kinds[0], *(measure.kind for measure in plan.further))
    values = zip(campaign.PARAMETERS.values(), astuple(plan.campaign), strict=True)
    boxes = html.Div([controls.number_box(*each) for each in values], className="campaign")
    acting = panel("course", body, ignores=links.BESIDE_THE_PLAN, live=True)
    return html.Div(
        [acting, html.Div(sliders, className="plan-levers"), boxes if vaccinates else None],
        className="plan-course",
    )


@draws(
    "course",
    Output("course-words", "children"),
    Output("course-acting", "figure"),
    Output("course-doses", "children"),
)
def draw_acting(visit: Visit) -> tuple[str, charts.Figure, str]:
    plan = links.data_plan(visit)
    found = WhatIf.of(plan)
    return words(plan, found), figure(plan, found), doses(plan)


def words(plan: DataPlan, found: WhatIf) -> str:
    if not plan.acts:
        return measures.idle_hint(plan)
    fields = {"assumed": "; ".join(_assumed(plan)), "date": answer.day_of(plan, found.day)}
    if found.changes[1] > -0.01:
        return _("If {assumed}, little changes within twelve weeks.", **fields)
    said = _(
        "If {assumed}, the need for beds is {now} lower on {date}. Starting two weeks later "
        "makes that {later}.",
        now=_share(-found.changes[1]),
        later=_share(max(-found.changes[2], 0)),
        **fields,
    )
    doubt = _("The strength is an assumption, and cases may come back later.")
    if found.postpones:
        doubt = _(
            "The strength is an assumption. Many cases are only postponed: they return when it ends."
        )
    return f"{said} {doubt}"


def figure(plan: DataPlan, found: WhatIf) -> charts.Figure:
    names, dots = [_("No new measures"), _("As chosen"), _("Two weeks later")], []
    colours = (charts.BLUE, charts.GREEN, charts.GREY)
    # The legend holds the figures, since the lines would run through them.
    if found.changes[1] <= -0.01:
        date = answer.day_of(plan, found.day, "d MMM")
        now, later = (_share(max(-change, 0)) for change in found.changes[1:])
        names[1] += ": " + _("{share} lower on {date}", share=now, date=date)
        names[2] += ": " + _("{share} lower", share=later)
        dots = [
            answer.mark(plan, found.day, beds, "", colour, "top left")
            for beds, colour in zip(found.beds[found.day], colours, strict=True)
        ]
    lines = zip(names[: 3 if plan.acts else 1], found.beds.T, colours, strict=False)
    traces = [*(charts.line(name, plan.date, beds, colour) for name, beds, colour in lines), *dots]
    veil = charts.shade(plan.day(DAYS), plan.day(plan.days), _("less sure"), "top right")
    veil |= {"layer": "above", "fillcolor": "rgba(255,255,255,0.4)", "line": {"width": 0}}
    dates = charts.date_axis(plan.date, plan.day(plan.days))
    axis = charts.count_axis(1.1 * found.beds, steps=4)
    return charts.figure(traces, axis, dates, [veil], showlegend=True)


def doses(plan: DataPlan) -> str:
    if not (needed := plan.doses()):
        return ""
    if np.isnan(needed):
        return _("To count the campaign's doses, enter the population under “Assumptions”.")
    low = formats.plain(plan.campaign.age_from)
    if 0 < plan.campaign.age_from < 1:
        low = _("{n} months", n=formats.plain(12 * plan.campaign.age_from, 2))
    return _(
        "The campaign needs {doses} doses, for {people} people aged {low} to under {high} years. We "
        "assume that these ages spread the disease.",
        doses=formats.people(needed, 2),
        people=formats.people(needed * (1 - plan.campaign.wastage), 2),
        low=low,
        high=formats.plain(plan.campaign.age_under),
    )


def _assumed(plan: DataPlan) -> list[str]:
    """Each measure with its strength, as a clause after "If"."""
    clauses, rate = [], plan.isolation
    for measure in plan.measures:
        strength = float(np.sum(measure.strength))
        pattern = N_("{measure} removes {share} of transmission for {days}")
        if measure.kind == "vaccination":
            pattern = N_("a campaign vaccinates {share} and protects {protection} of them")
        if measure.kind == "isolation":
            rate += strength
            continue
        clauses.append(
            _(
                pattern,
                measure=_(KIND.options[measure.kind]).lower(),
                share=formats.percent(strength),
                days=formats.days(float(np.sum(measure.days))),
                protection=formats.percent(plan.campaign.protection),
            )
        )
    if rate:
        clauses.append(_("the ill are isolated after {n} days", n=formats.plain(1 / rate, 2)))
    return clauses


def _share(share: float) -> str:
    return formats.percent(round(float(share), 2))
