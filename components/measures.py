"""Several measures on a timeline."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from dash import html

from prokop.analysis.plan.plans import Plan
from prokop.analysis.scenarios import timeline
from prokop.components import charts, controls, links
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, fold, note, row
from prokop.models.measures import BY_SETTING, KIND, Measure
from prokop.models.parameters import Parameter
from prokop.text import _, formats

_COLOURS = (*charts.PALETTE, charts.GREY)


def layout(visit: Visit, plan: Plan) -> Children:
    used = timeline.used_slots(visit.query)
    free = [slot for slot in timeline.SLOTS if slot not in used]
    adding = [
        action(f"+ {_(KIND.options[kind])}", {timeline.kind(free[0]).key: kind})
        for kind in plan.kinds
        if free
    ]
    rule = _(
        "Overlapping measures multiply: one that removes 40% and one that removes 60% leave 24% of "
        "transmission. The strengths offered are assumptions. A first day below 0 has already begun."
    )
    rows = [_row(plan, slot, measure) for slot, measure in zip(used, plan.further, strict=True)]
    if set(BY_SETTING) <= set(plan.kinds):
        rule += " " + _(
            "Closing schools or workplaces removes a share of the contacts made there. Shielding "
            "removes a share of the contacts outside the home of those aged 60 and over."
        )
    body = [*rows, row(*adding), note(rule), panel("timeline")]
    return fold(visit.query, "measures", _("More measures, on a timeline"), body)


def sliders(
    kind: str, declared: Mapping[str, Parameter], values: Mapping[str, float], day_zero: str
) -> list[Children]:
    """Those of the main measure under its name, and then isolation."""
    found = {key: controls.slider(declared[key], value, day_zero) for key, value in values.items()}
    isolation = found.pop("isolation", None)
    name = None if kind == "lockdown" else html.H3(_(KIND.options[kind]), className="measure-name")
    return [name, *found.values(), isolation]


def shade(plan: Plan) -> list[dict[str, Any]]:
    """The days of the main measure, which for a scenario is a lockdown."""
    start, length = plan.levers[plan.key("start")], plan.levers[plan.key("days")]
    first, last = max(start, 0), min(start + length, plan.days)
    if last <= first or plan.levers.get(plan.key("strength")) == 0:
        return []
    name = _(KIND.options[plan.kinds[0]])
    text = name if (last - first) / plan.days > max(len(name), 8) / 64 else ""  # Only if it fits.
    return [charts.shade(plan.day(first), plan.day(last), text, "middle center")]


def idle_hint(plan: Plan) -> str:
    """While the main measure has no length or no strength, its other sliders change nothing."""
    for key in (plan.key("days"), plan.key("strength")):
        if plan.levers.get(key) == 0:
            return _("Raise “{name}” to see the measure's effect.", name=_(plan.sliders[key].name))
    return ""


def summary(plan: Plan) -> str:
    parts = [describe(plan, measure) for measure in plan.measures]
    if plan.isolation:
        parts.append(isolation_words(plan.isolation))
    return "; ".join(parts)


def describe(plan: Plan, measure: Measure) -> str:
    start, days, strength = np.array([measure.start, measure.days, measure.strength], dtype=float)
    amount = formats.percent(strength)
    if measure.kind == "isolation":
        amount = f"+{formats.plain(strength)}"
    if measure.kind == "vaccination":
        amount = _("{share} coverage", share=amount)
    return _(
        "{kind} ({strength}), {days} from {date}",
        kind=_(KIND.options[measure.kind]),
        strength=amount,
        days=formats.days(days),
        date=formats.date(plan.day(start)),
    )


def isolation_words(rate: float) -> str:
    return _(
        "Isolate people about {n} days after they fall ill, on average (a rate of {rate} a day)",
        n=formats.plain(1 / rate, 2),
        rate=formats.plain(rate),
    )


@draws("timeline")
def draw_timeline(visit: Visit) -> Children:
    plan = links.read(visit)
    measures = plan.measures
    if not measures:
        return None
    left = plan.transmission_left()
    by_setting = any(measure.kind in BY_SETTING for measure in measures)
    traces = [charts.line(_("Transmission left"), plan.date, left, charts.INK, hover=".0%")]
    traces[0]["line"]["shape"] = "hv"
    for position, measure in enumerate(measures):
        bar = np.where(measure.active(plan.days + 1)[:, 0], 1.12 + 0.1 * position, np.nan)
        name, marker = (
            describe(plan, measure),
            {"symbol": "square", "color": _COLOURS[plan.kinds.index(measure.kind)]},
        )
        traces.append(
            charts.line(name, plan.date, bar, "", mode="markers", marker=marker, hoverinfo="skip")
            | {"line": {}, "hovertemplate": None, "meta": {"drawing": True}}
        )
    axis = charts.count_axis(1, shares=True) | {"range": [0, 1.14 + 0.1 * len(measures)]}
    figure = charts.figure(traces, axis, charts.date_axis(plan.date, plan.day(plan.days)))
    caption = _(
        "At their strongest, these leave {share} of transmission.",
        share=formats.percent(left.min(), 3),
    )
    if by_setting:
        caption += " " + _(
            "A measure by setting counts by how far it lowers R0. Shielding lowers it little, and "
            "can still save lives."
        )
    return charts.card(
        _("Transmission left"), charts.graph(figure, height=220 + 22 * len(measures)), caption
    )


def _row(plan: Plan, slot: int, measure: Measure) -> Children:
    parameters = timeline.parameters(slot, measure.kind)
    boxes = [
        controls.number_box(parameter, parameter.read(plan.settings), str(plan.date))
        for parameter in parameters
    ]
    keys = [timeline.kind(slot).key, *(parameter.key for parameter in parameters)]
    name = html.Strong(_(KIND.options[measure.kind]))
    return html.Div(
        row(name, *boxes, action(_("Remove"), dict.fromkeys(keys))), className="measure"
    )
