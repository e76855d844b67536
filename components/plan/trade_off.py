"""The main measure against isolation, as a grid of outcomes."""

from collections.abc import Mapping, Sequence

import numpy as np
from dash import html

from prokop.analysis.plan.plans import Plan
from prokop.arrays import Array
from prokop.components import charts, controls, maps
from prokop.components.panels import panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, row
from prokop.models.measures import KIND
from prokop.models.parameters import Choice
from prokop.text import _, formats


def layout(visit: Visit, plan: Plan, outcome: Choice, name: str) -> list[Children]:
    if "isolation" not in plan.levers:
        return []
    title = _("{measure} against isolation", measure=_(KIND.options[plan.kinds[0]]))
    return [html.H3(title), row(controls.choice(outcome, outcome.read(visit.query))), panel(name)]


def grid(plan: Plan, longest: int, highest_rate: float, steps: tuple[int, int]) -> dict[str, Array]:
    """The two levers' values in every cell, as (rates, amounts)."""
    rates = np.linspace(0, max(highest_rate, plan.isolation), steps[1]).round(4)
    key, amounts = plan.key("strength"), np.linspace(0, 1, 6).round(1)
    if plan.kinds[0] != "vaccination":
        key = plan.key("days")
        amounts = np.linspace(0, max(longest, plan.levers[key]), steps[0]).round()
    return dict(zip((key, "isolation"), np.meshgrid(amounts, rates), strict=True))


def card(
    plan: Plan, levers: Mapping[str, Array], name: str, values: Array, words: Sequence[str]
) -> Children:
    key, shape = next(iter(levers)), levers["isolation"].shape
    amounts, rates = levers[key][0], levers["isolation"][:, 0]
    cells = {
        "type": "heatmap",
        "name": name,
        "x": amounts.tolist(),
        "y": rates.tolist(),
        "z": values.round().reshape(shape).tolist(),
        "text": np.reshape(words, shape).tolist(),
        "texttemplate": "%{text}",
        "hovertemplate": "%{x}; %{y}: %{text}<extra></extra>",
        "colorscale": [[stop / 4, colour] for stop, colour in enumerate(maps.SEQUENTIAL)],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }
    ring = {"symbol": "circle-open", "size": 30, "color": charts.BLUE, "line": {"width": 3}}
    here = {
        "type": "scatter",
        "x": [plan.levers[key]],
        "y": [plan.levers["isolation"]],
        "marker": ring,
        "hoverinfo": "skip",
        "meta": {"drawing": True},
    }
    if plan.kinds[0] == "vaccination":
        title, ticks = _(plan.sliders[key].name), [formats.percent(s) for s in amounts]
    else:
        title = _("{measure}: length, in days", measure=_(KIND.options[plan.kinds[0]]))
        ticks = [formats.number(days) for days in amounts]
    x = charts.titled(title, tickvals=amounts.tolist(), ticktext=ticks)
    y = charts.titled(plan.sliders["isolation"].label, showgrid=False, tickvals=rates.tolist())
    figure = charts.figure([cells, here], y, x, hovermode="closest", showlegend=False)
    return charts.card(
        name, charts.graph(figure, height=400), _("The ring marks the present choice.")
    )
