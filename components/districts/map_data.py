"""Every day's map in one download, so that the date slider never waits for the server."""

import math
from typing import Any

import numpy as np
from dash import html

from prokop.analysis import alerts
from prokop.analysis.trends import indicators, late_reports, rt
from prokop.arrays import Array
from prokop.components import maps
from prokop.components.districts import alert_levels
from prokop.components.districts.selection import LAYER, LEVEL, MAP_ONLY_KEYS, MOST_PLACES
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes
from prokop.data.counts import Counts
from prokop.data.places.gazetteer import place_name
from prokop.models.rt.estimate import FLAG_WORDS, STATUS_WORDS, Flag, Status
from prokop.text import _, formats

ROUTE = "/_prokop/map"
# Above this many place-days, the map moves in steps of several days.
_MOST_CELLS = 120_000


def source() -> Children:
    return panel(
        "map-source", ignores=[*MAP_ONLY_KEYS, "places", LEVEL.key], waiting=_("Estimating Rt…")
    )


@draws("map-source")
def point_to_map_data(visit: Visit) -> Children:
    # Computed here, where a wait or a refusal has a place on the page.
    rt.estimate(visit.dataset.places, visit.method)
    alerts.with_one_threshold(visit.dataset, visit.query)
    address = visit.link(
        ROUTE, {key: visit.query[key] for key in (*rt.KEYS, *alerts.KEYS) if key in visit.query}
    )
    return html.Div(**attributes(data_map_source=address))


def scales(visit: Visit, has_levels: bool) -> dict[str, maps.Scale]:
    """The layers that this data can fill. The first is the one to open on."""
    dataset = visit.dataset
    chances, shares, rates = (0, 0.25, 0.5, 0.75, 1), (0, 0.05, 0.1, 0.2, 0.4), (0, 2, 10, 30, 100)
    found = {
        "rt": maps.rt_scale(visit.disease),
        "p_growing": maps.diverging(chances, [formats.percent(stop) for stop in chances]),
        "incidence": maps.sequential(rates, [formats.number(stop) for stop in rates]),
        "positivity": maps.sequential(shares, [formats.percent(stop) for stop in shares]),
        "change": maps.change_scale(),
    }
    if not set(dataset.populations) & set(dataset.regions.regions):
        del found["incidence"]
    if "tests" not in dataset.regions.series:
        del found["positivity"]
    levels = {"alert": alert_levels.SCALE} if has_levels else {}
    return found | levels if visit.is_covid else levels | found


def build(visit: Visit) -> dict[str, Any]:
    dataset, counts = visit.dataset, visit.dataset.places
    found = rt.estimate(counts, visit.method)
    every = math.ceil(counts.cases.size / _MOST_CELLS)
    days = np.arange((len(counts) - 1) % every, len(counts), every)
    parts = [_indicators(counts.select(some), days) for some in rt.blocks(counts)]
    weekly, positivity, change = (np.hstack(part) for part in zip(*parts, strict=True))
    found = found.select(days, slice(None))
    series = {
        "rt": (found.rt, 100),
        "lower": (found.lower, 100),
        "upper": (found.upper, 100),
        "p_growing": (found.p_growing, 100),
        "cases": (weekly, 1),
        "positivity": (positivity, 1000),
        "change": (change, 100),
        "status": (found.status, 1),
        "flag": (found.flag, 1),
        "silent": (late_reports.days_silent(counts)[days], 1),
    }
    levels = alerts.of(dataset, counts.regions, visit.query)
    levels = levels.judging_only(dataset.regions.regions)
    layers = scales(visit, bool(levels.level[:, : len(dataset.regions.regions)].any()))
    weekly_series = {
        name: _packed(getattr(levels, name), 1)
        for name in ("cases", "threshold", "reason", "basis")
    }
    return {
        "alerts": alert_levels.packed(levels) | {"series": weekly_series}
        if "alert" in layers
        else None,
        "firstLayer": next(iter(layers)),
        "start": str(counts.start),
        "firstDay": int(days[0]),
        "every": every,
        "places": counts.regions,
        "names": [place_name(place) for place in counts.regions],
        "populations": [dataset.populations.get(place) for place in counts.regions],
        "levels": {level: _level(visit, level) for level in LEVEL.options},
        "whole": dataset.whole,
        "series": {key: _packed(values, unit) for key, (values, unit) in series.items()},
        "doubling": _packed(visit.method.doubling_days(np.arange(501) / 100), 1)["values"],
        "scales": {
            key: {**scale._asdict(), "textColours": scale.text_colours}
            for key, scale in layers.items()
        },
        "cautions": [[str(c.first), str(c.last), c.text] for c in indicators.cautions(dataset)],
        "statuses": [[status.name, _(STATUS_WORDS[status])] for status in Status],
        "flags": [_(FLAG_WORDS[flag]) for flag in Flag],
        "geo": maps.GEO,
        "ranked": {"layout": maps.ranked_layout(), "most": maps.MOST_RANKED},
        "noValue": maps.NO_VALUE,
        "mostPlaces": MOST_PLACES,
        "words": _words(visit),
    }


def _indicators(counts: Counts, days: Array) -> tuple[Array, Array, Array]:
    weekly = indicators.weekly_cases(counts)
    return weekly[days], indicators.positivity(counts)[days], indicators.weekly_change(weekly)[days]


def _level(visit: Visit, level: str) -> dict[str, Any]:
    drawn = maps.geography(visit, level)
    return {
        "places": visit.dataset.level(level),
        "noun": maps.noun(visit.dataset, level),
        "shortNames": drawn.short_names(),
        "shapes": drawn.shapes,
        "outlined": drawn.places,
        "borders": drawn.borders(),
        "frame": drawn.frame(visit.dataset),
    }


def _packed(values: Array, unit: int) -> dict[str, Any]:
    """Whole numbers, place by place, which compress best."""
    whole = np.round(np.nan_to_num(values.T.astype(float)) * unit).astype(int).astype(object)
    whole[np.isnan(values.T)] = None
    return {"unit": unit, "values": whole.tolist()}


def _words(visit: Visit) -> dict[str, str]:
    method = _(rt.METHOD.options[visit.method.name])
    if visit.method.per_test:
        method = _("{method}, corrected for tests", method=method)
    return {
        **{key: _(name) for key, name in LAYER.options.items()},
        **alert_levels.words(),
        "growing": _("On {date}, cases were growing in {n} of {all} {noun}, led by {worst}."),
        "onePlace": _("{place} on {date}: {status}."),
        "noneGrowing": _("On {date}, none of the {all} {noun} was clearly growing."),
        "noEstimates": _("On {date}, none of the {all} {noun} has enough data for an estimate."),
        "summary": _(
            "Likely growing: {likely}. Falling or likely falling: {falling}. Flat or unclear: {flat}. "
            "No estimate: {blank}. Not reporting: {silent}. Rt is how many people each case infects."
        ),
        "key": _(
            "▲ growing, △ likely growing, ▽ likely falling, ▼ falling, ✕ stopped reporting. "
            "Method: {method}.",
            method=method,
        ),
        "silent": _("no reports since {date}"),
        "named": _("The chosen places (bold) and the worst are named."),
        "allNamed": _("The chosen places are in bold."),
        "list": _("{first} and {last}"),
        "range": _("{low} to {high}"),
        "interval": _("Rt {rt} (90% range {range})"),
        "doubles": _("doubling in about {n} days"),
        "halves": _("halving in about {n} days"),
        "tableTitle": _("All {noun} on {date}"),
        "plan": _("Plan from here"),
        "place": _("Place"),
        "status": _("Status"),
        "lower": _("90% range"),
        "cases": _("Weekly cases"),
    }
