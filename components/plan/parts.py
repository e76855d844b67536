"""What the pages of both kinds of plan are built from."""

from collections.abc import Sequence
from typing import Any

from dash import html

from prokop.analysis.plan import scenario_file
from prokop.analysis.plan.options import Option
from prokop.analysis.plan.plans import CAPACITIES, Plan
from prokop.analysis.scenarios.scenario import NAME
from prokop.components import charts, controls, hand_over, links, measures
from prokop.components.cost import comparison
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, fold, note, row
from prokop.models.parameters import Parameter
from prokop.text import _, formats

OPTION_COLOURS = (charts.GREY, *charts.PALETTE)
_HEADROOM = 3  # A capacity further above the curves than this would flatten them.


def capacity_box(plan: Plan, load: str) -> Children:
    return controls.number_box(CAPACITIES[load], plan.capacity(load), redraws=True)


def chart(
    plan: Plan, load: str, traces: Sequence[charts.Trace], top: float, **more: Any
) -> charts.Figure:
    """With an axis up to `top`, and the load's capacity. One far above is named, and not drawn."""
    capacity, shapes = plan.capacity(load) if load in CAPACITIES else None, more.pop("shapes", [])
    if capacity is not None:
        line = charts.level(capacity) | {"showlegend": True}
        shapes.append(line | {"name": _("{n} beds available", n=formats.number(capacity))})
        top = max(top, 1.1 * capacity) if capacity <= _HEADROOM * top else top
    return charts.figure(traces, charts.count_axis(top), shapes=shapes, showlegend=True, **more)


def option_title(option: Option) -> Children:
    summary = html.Small(measures.summary(option.plan))
    return html.Div([html.Strong(option.name), summary], className="option")


def pinning(visit: Visit, plan: Plan, pinned_keys: Sequence[str]) -> list[Children]:
    pins = scenario_file.pins(visit.query)
    pin = action(_("Pin this scenario"), {"pin": "1"}, primary=True)
    kept = [
        row(
            html.Strong(NAME.read(pinned), className="pin-name"),
            action(_("Open"), dict.fromkeys(pinned_keys) | dict(pinned), to_top=True),
            action(_("Remove"), {key: None}),
        )
        for key, pinned in pins.items()
    ]
    hint = _("These are the usual choices. Pin up to four of your own to compare them instead.")
    return [
        None if pins else note(hint),
        row(
            controls.text_box(NAME, plan.name), pin if len(pins) < len(scenario_file.PINS) else None
        ),
        *kept,
        *comparison.for_plan(visit, plan),
    ]


def assumption_boxes(listed: Sequence[tuple[Parameter, float | None, str]]) -> list[Children]:
    """Each with its value, and where that came from."""
    boxes = [
        html.Div([controls.number_box(parameter, value, redraws=True), html.Small(source)])
        for parameter, value, source in listed
    ]
    hint = _("Type over a value to change it, or empty its box to go back.")
    return [html.Div(boxes, className="assumptions"), note(hint)]


def folds_and_sharing(
    visit: Visit,
    plan: Plan,
    solving: Children,
    options: Children,
    hospitals: Children,
    assumptions: Children,
) -> list[Children]:
    """The folds, and the ways to take the plan away."""
    query = visit.query
    return [
        hand_over.buttons(hand_over.carry(_("Briefing to print"), links.BRIEFING)),
        measures.layout(visit, plan),
        fold(query, "solve", _("How much action would be enough?"), solving, was="trade-off"),
        fold(query, "compare", _("Compare options and their cost"), options, was="cost"),
        fold(query, "hospitals", _("Intensive care, deaths, and if growth holds"), hospitals),
        fold(query, "assumptions", _("Assumptions"), assumptions, was="hospital-assumptions"),
    ]
