"""The answer for all places in a sentence, and their ranked table."""

import json
from collections.abc import Sequence

from dash import html

from prokop.analysis.plan.country import OF_ONE_PLACE, Need, places_of
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import MEASURE_KEYS
from prokop.analysis.trends import indicators, late_reports
from prokop.components.plan.from_data import answer
from prokop.components.widgets import Children, attributes, table
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.text import N_, _, formats


def sentence(plan: DataPlan, needs: Sequence[Need]) -> str:
    first, short = needs[0], [need for need in needs if need.short_from is not None]
    fields = {"place": place_name(first.place), "order": answer.order(plan, first.advice)}
    if short:
        names = formats.listing([place_name(need.place) for need in short], 3)
        return _("Too few beds in {places}. {place}: {order}", places=names, **fields)
    return _("{place} needs most. {order}", **fields)


def layout(plan: DataPlan, needs: Sequence[Need]) -> Children:
    judged = any(need.capacity is not None for need in needs)
    column = {place: at for at, place in enumerate(plan.start.places)}
    rows = [
        [
            _opener(need, need.place in (plan.zone or ())),
            answer.today(plan, column[need.place]),
            _dated(plan, need.advice.beds, need.advice.day),
            *([_shortage(plan, need)] if judged else []),
        ]
        for need in needs
    ]
    header = [_("Place"), _("Today"), _("Beds to prepare"), *([_("Beds to add")] if judged else [])]
    return table(header, rows, label=_("Beds to prepare"))


def opening(place: str, capacity: float | None, in_zone: bool) -> dict[str, str | None]:
    """The changes to the link that open one place, with the measures only if they reach it."""
    dropped = ("icu_beds", *OF_ONE_PLACE, *(() if in_zone else MEASURE_KEYS))
    beds = None if capacity is None else f"{capacity:.0f}"
    return {"place": place, "beds": beds, **dict.fromkeys(dropped)}


def cautions(plan: DataPlan, dataset: Dataset) -> list[str]:
    found = indicators.cautions_on(dataset, plan.date)
    last = late_reports.stopped(dataset.regions, plan.date)
    left_out = [
        place_name(place) + (f" ({formats.date(last[place], 'd MMM')})" if place in last else "")
        for place in places_of(dataset)
        if place not in plan.start.places
    ]
    if left_out:
        words = N_("These stopped reporting, so they have no plan and may need beds too: {names}.")
        repeated = [caution.text for caution in late_reports.of_silence(dataset)]
        others = [text for text in found if text not in repeated]
        return [_(words, names=formats.listing(left_out)), *others]
    return found


def _opener(need: Need, in_zone: bool) -> Children:
    changes = json.dumps(opening(need.place, need.capacity, in_zone))
    return html.Button(
        place_name(need.place),
        className="opener",
        **attributes(data_set=changes, data_to_top="1", data_place=need.place),
    )


def _shortage(plan: DataPlan, need: Need) -> Children:
    if need.short_from is None:
        return formats.number(need.to_add)
    return _dated(plan, need.to_add, need.short_from, N_("from {date}"))


def _dated(plan: DataPlan, beds: float, day: int, pattern: str = N_("by {date}")) -> Children:
    when = _(pattern, date=answer.day_of(plan, day, "d MMM")) if day else _("now")
    return [html.Strong(formats.number(beds)), html.Span(when, className="range")]
