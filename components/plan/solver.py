"""How much action would be enough to stay under a limit that the user gave?"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dash import html

from prokop.analysis.plan import scenario_file, solve
from prokop.analysis.plan.demand import LOADS
from prokop.analysis.plan.plans import CAPACITIES, Plan
from prokop.analysis.plan.solve import LIMIT, LOAD, SURE
from prokop.analysis.scenarios.scenario import NAME
from prokop.components import controls, links, measures
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, row, warning
from prokop.models.measures import KIND
from prokop.models.parameters import Choice
from prokop.text import N_, _, formats

_WEAKER = 2 / 3


def layout(visit: Visit, plan: Plan, more: Sequence[Children] = ()) -> list[Children]:
    query, load = visit.query, _loads(plan).read(visit.query)
    has_capacity = load in CAPACITIES and plan.capacity(load) is not None
    question = row(
        controls.choice(solve.goals(plan), solve.goals(plan).read(query)),
        controls.choice(_loads(plan), load, redraws=True, resets=[LIMIT.key]),
        None if has_capacity else controls.number_box(LIMIT, _limit(visit, plan, load)),
        *more,
    )
    ignored = (NAME.key, "outcome", *scenario_file.PINS)
    return [question, panel("solve", ignores=ignored, waiting=_("Trying every value…"))]


@draws("solve")
def draw_solution(visit: Visit) -> Children:
    plan, query = links.with_hospitals(visit), visit.query
    key, load = solve.goals(plan).read(query), _loads(plan).read(query)
    limit, sure = _limit(visit, plan, load), SURE.read(query)
    if limit is None:
        return html.P(_("Enter the beds available, or another limit, to find out."))
    search = partial(
        solve.solve,
        key=key,
        load=load,
        limit=limit,
        course=plan.course,
        sure=sure,
        whole_weeks=True,
    )
    found, end = search(plan), formats.date(plan.day(plan.judged_days))
    if found.value is None and solve.obstacle(plan, key):
        return warning(solve.obstacle(plan, key))
    aim = N_("The aim is to stay within {limit} until {date}, if growth holds.")
    if plan.course == "likely":
        aim = N_("The aim is a chance of {share} to stay within {limit} until {date}.")
    said = [
        html.P(_(aim, limit=formats.number(limit), date=end, share=formats.percent(sure))),
        html.P(_answer(plan, key, found), className="answer"),
    ]
    if found.value is None or not found.needed:
        return said
    if key in (plan.key("strength"), "isolation"):
        stronger = found.value / _WEAKER
        weaker = replace(found, value=stronger if stronger <= 1 else None)
    else:
        strength = {plan.key("strength"): str(plan.levers[plan.key("strength")] * _WEAKER)}
        weaker = search(plan.with_measures({**plan.settings, **strength}))
    later = _(
        "After {date} the wave comes back above the limit. This buys time, and no more.", date=end
    )
    doubt = _("If it works a third less well: {answer}", answer=_amount(plan, key, weaker))
    if key == plan.key("days") and weaker.value is not None and weaker.value < found.value:
        doubt += " " + _("That is shorter because more people become immune while it lasts.")
    return [
        *said,
        html.P(doubt),
        warning(later) if found.exceeded_later else None,
        action(_("Apply this"), {key: f"{found.value:g}"}, primary=True, to_top=True),
    ]


def _loads(plan: Plan) -> Choice:
    return replace(LOAD, options={load: LOADS[load] for load in plan.loads})


def _limit(visit: Visit, plan: Plan, load: str) -> float | None:
    if load in CAPACITIES and (capacity := plan.capacity(load)) is not None:
        return capacity
    return LIMIT.read(visit.query) if visit.query.get(LIMIT.key, "").strip() else None


def _answer(plan: Plan, key: str, found: solve.Solution) -> str:
    if not found.needed:
        return _("None is needed.")
    if key == "isolation":
        return f"{_(plan.sliders[key].name)}: {_amount(plan, key, found)}"
    name = _(KIND.options[plan.kinds[0]])
    if key != plan.key("strength"):
        strength = formats.percent(plan.levers[plan.key("strength")])
        name = _("{measure}, at an assumed strength of {share}", measure=name, share=strength)
    return f"{name}: {_amount(plan, key, found)}"


def _amount(plan: Plan, key: str, found: solve.Solution) -> str:
    if found.value is None:
        return _("not enough by itself. Add beds or other measures.")
    if key == "isolation":
        return measures.isolation_words(max(found.value, 1e-3))
    if key == plan.key("days"):
        weeks = formats.number(found.value // 7)
        return _("1 week.") if found.value == 7 else _("{n} weeks.", n=weeks)
    if key == plan.key("start"):
        return _("begin by {date}.", date=formats.date(plan.day(found.value)))
    pattern = (
        N_("a coverage of {share}.")
        if plan.kinds[0] == "vaccination"
        else N_("remove {share} of transmission.")
    )
    return _(pattern, share=formats.percent(found.value, 3))
