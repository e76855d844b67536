"""Where things stood on the plan's first day: in words, and on the map."""

import numpy as np
from dash import html

from prokop.analysis.plan.plans import Plan, ScenarioPlan
from prokop.analysis.trends import changes, indicators, rt
from prokop.components import charts, maps
from prokop.components.districts.changes import lines as change_lines
from prokop.components.plan.wording import place_of
from prokop.components.visit import Visit
from prokop.components.widgets import Children, warning
from prokop.data.places.gazetteer import place_name
from prokop.models.rt.estimate import STATUS_WORDS, Status
from prokop.text import _, formats


def layout(visit: Visit, plan: Plan) -> Children:
    dataset, counts = visit.dataset, visit.dataset.places
    dated = not isinstance(plan, ScenarioPlan) or plan.scenario.observed
    if dated and plan.date > counts.end and place_of(plan) == dataset.whole:
        return None  # The whole has later days than its regions, whose map would be stale.
    date = plan.date if dated and counts.start <= plan.date <= counts.end else counts.end
    today = rt.estimate(counts, visit.method).select(np.array([counts.day(date)]), slice(None))
    regions = dataset.regions.regions
    growing = [
        c
        for c in np.argsort(-today.lower[0, : len(regions)])
        if today.status[0, c] == Status.GROWING
    ]
    lines = [
        _(
            "On {date}, cases were growing in {n} of {all} {noun}.",
            date=formats.date(date),
            n=formats.number(len(growing)),
            all=formats.number(len(regions)),
            noun=maps.noun(dataset),
        ),
        _(
            "Most clearly: {places}.",
            places=formats.listing([place_name(regions[c]) for c in growing[:5]]),
        )
        if growing
        else "",
    ]
    lines = lines if len(regions) > 1 else []
    weekly = indicators.weekly_cases(counts)[counts.day(date)]
    for place in dict.fromkeys([place_of(plan), dataset.whole]):
        if place in counts.regions:
            column = counts.regions.index(place)
            text = _(
                "{place}: {n} cases in the week, {status}. Rt {rt} (90% range {range}).",
                place=place_name(place),
                n=formats.number(weekly[column]),
                status=_(STATUS_WORDS[Status(today.status[0, column])]),
                rt=formats.number(today.rt[0, column], 2),
                range=formats.interval(today.lower[0, column], today.upper[0, column]),
            )
            lines.append(text)
    cautions = [] if dated else [*map(warning, indicators.cautions_on(dataset, date))]
    changed = change_lines(changes.in_week_to(date, dataset, visit.method), most=4)
    news = [html.Em(_("What changed this week")), *(html.Span(line) for line in changed)]
    words = [
        html.H2(_("The situation")),
        *(html.P(line) for line in lines if line),
        html.P(news, className="changes-in-brief"),
        *cautions,
    ]
    if len(regions) == 1:
        return html.Section(words)
    values = dict(zip(regions, today.rt[0], strict=False))
    hover = {region: formats.number(value, 2) for region, value in values.items()}
    scale = maps.rt_scale(visit.disease)
    figure = maps.figure(visit, "Rt", values, hover, scale, small=True)
    the_map = charts.card(
        _("Rt on {date}", date=formats.date(date)),
        html.Div([charts.graph(figure, height=170), maps.legend(scale)]),
    )
    return html.Section([html.Div(words), the_map], className="situation")
