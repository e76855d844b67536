"""A scenario's charts."""

import datetime as dt
from typing import Any

import numpy as np

from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios.fitting import running_totals
from prokop.analysis.scenarios.history import History
from prokop.analysis.scenarios.lockdowns import LENGTHS, Comparison
from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import Scenario
from prokop.arrays import Array
from prokop.components import charts, measures
from prokop.components.scenarios.wording import length_name
from prokop.data.dataset import Dataset
from prokop.text import _, formats

_LENGTH_COLOURS = dict(zip(LENGTHS, charts.STEPS, strict=True))
# On one scale the well would flatten the ill, and the ill the dead. Each: its place, and its ticks.
_STRIPS = {"y": ([0.33, 0.73], 4), "y2": ([0.83, 0.95], 1), "y3": ([0, 0.23], 2)}
_STRIP_OF = {"susceptible": "y2", "protected": "y2", "recovered": "y2", "dead": "y3"}
# A trace, with the compartment whose scale it shares.
Placed = tuple[str, charts.Trace]


def trajectories(
    scenario: Scenario,
    comparison: Comparison,
    log: bool,
    reported: Dataset | None,
    history: History | None,
) -> charts.Figure:
    batch = comparison.outcomes.paths
    paths = {
        name: path[:, comparison.own] for name, path in batch.items() if name in charts.COMPARTMENTS
    }
    without = {key: batch[key][:, 0] for key in ("infected", "dead") if comparison.own}
    placed = [
        (key, charts.line(_(name), scenario.start, paths[key], colour, hover=_hover(scenario)))
        for key, (name, colour) in charts.COMPARTMENTS.items()
        if key in paths and (key not in ("isolated", "protected") or paths[key].any())
    ]
    placed += [(key, _without_lockdown(scenario, key, path)) for key, path in without.items()]
    if reported and not scenario.in_shares:
        placed += _reported(scenario, reported)
    scaled: list[tuple[str, Array | float]] = [*paths.items(), *without.items()]
    if history:
        deaths = _as_reported(_("Reported deaths"), scenario.start, history.deaths)
        placed.append(("dead", deaths))
        scaled.append(("dead", history.deaths))
    shapes = measures.shade(ScenarioPlan(scenario))
    for shape in shapes:  # In the middle, its name would lie across the curves.
        shape["label"]["textposition"] = "top center"
        if "protected" in paths and paths["protected"].any():
            shape["label"]["text"] = ""  # On a phone, three names fill that row.
    if log:
        axis = charts.count_axis(*paths.values(), log=True, shares=scenario.in_shares)
        return charts.figure([trace for _key, trace in placed], axis, dates(scenario), shapes)
    if not history and (moment := PRESETS[scenario.preset].moment) and not scenario.observed:
        toll = moment.deaths_next_year
        words = _("{n} reported in a year", n=formats.number(toll))
        shapes.append(charts.level(toll, words) | {"yref": "y3"})
        scaled.append(("dead", toll))
    strips = [
        charts.count_axis(
            _steady_top([values for key, values in scaled if _STRIP_OF.get(key, "y") == strip]),
            shares=scenario.in_shares,
            steps=steps,
        )
        | {"domain": domain}
        for strip, (domain, steps) in _STRIPS.items()
    ]
    traces = [trace | {"yaxis": _STRIP_OF.get(key, "y")} for key, trace in placed]
    return charts.stacked(traces, strips, dates(scenario), shapes)


def lockdowns_title(scenario: Scenario) -> str:
    if PRESETS[scenario.preset].moment:
        return _("Confirmed cases a day, by length of lockdown")
    return _("People ill at once, by length of lockdown")


def lockdowns(
    scenario: Scenario, comparison: Comparison, log: bool, history: History | None
) -> charts.Figure:
    """From a real day it shows confirmed cases, which can be held against those reported."""
    found = comparison.outcomes
    curves = scenario.cases(found.paths) if PRESETS[scenario.preset].moment else found.ill
    traces = [
        charts.line(
            length_name(length, entry == comparison.own),
            scenario.start,
            curves[:, entry],
            charts.RED if entry == comparison.own else _LENGTH_COLOURS[length],
            width=3 if entry == comparison.own else 1.5,
            hover=_hover(scenario),
            zorder=int(entry == comparison.own),
        )
        for entry, length in enumerate(comparison.lengths)
    ]
    if not history:
        axis = charts.count_axis(curves, log=log, shares=scenario.in_shares)
        return charts.figure(traces, axis, dates(scenario))
    traces.append(_as_reported(_("Reported cases"), history.first, history.cases))
    axis = charts.count_axis(curves, history.cases, log=log)
    span = charts.date_axis(history.first, scenario.date(scenario.days))
    return charts.figure(traces, axis, span, [charts.upright(scenario.start)])


def dates(scenario: Scenario) -> dict[str, Any]:
    return charts.date_axis(scenario.start, scenario.date(scenario.days))


def _hover(scenario: Scenario) -> str:
    return ".2%" if scenario.in_shares else ",.3r"


def _steady_top(series: list[Array | float]) -> float:
    """A round figure above them all. An axis that hugged the curves would hide a slider's effect."""
    top = np.nanmax(np.hstack([*series, 1e-9]))
    unit = 10 ** np.floor(np.log10(top))
    return next(float(unit * m) for m in (1, 1.5, 2, 2.5, 4, 6, 10, 15) if unit * m >= top)


def _without_lockdown(scenario: Scenario, key: str, path: Array) -> charts.Trace:
    name, colour = charts.COMPARTMENTS[key]
    return charts.line(
        _("With no lockdown") if key == "infected" else f"{_(name)} · {_('With no lockdown')}",
        scenario.start,
        path,
        colour,
        hover=_hover(scenario),
        width=1.2,
        dash="dot",
        showlegend=key == "infected",
    )


def _as_reported(name: str, first: dt.date, values: Array) -> charts.Trace:
    """What really happened is a grey area, and never a line like the model's."""
    grey = "rgba(107,107,102,0.22)"
    return charts.line(name, first, values, grey, width=0, fill="tozeroy", fillcolor=grey)


def _reported(scenario: Scenario, dataset: Dataset) -> list[Placed]:
    """Weekly dots for the counts that the data has."""
    counts = dataset.nation
    totals = running_totals(counts)
    series = {"recovered": totals.get("recovered"), "dead": totals.get("deaths")}
    names = {"recovered": _("Recovered"), "dead": _("Dead"), "infected": _("Confirmed so far")}
    series["infected"] = totals["cases"]
    if "recovered" in totals and "deaths" in totals:
        series["infected"] = totals["cases"] - totals["recovered"] - totals["deaths"]
        names["infected"] = _("Active")
    return [
        (
            key,
            charts.dots(
                f"{names[key]} ({charts.reported_word(dataset)})",
                counts.start,
                values[: max(counts.day(scenario.date(scenario.days)) + 1, 0) : 7],
                charts.COMPARTMENTS[key][1],
                every=7,
            ),
        )
        for key, values in series.items()
        if values is not None
    ]
