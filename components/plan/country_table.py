"""The country's answer in a sentence, its ranked table, and what those numbers rest on."""

import json

import numpy as np
from dash import html

from prokop.analysis.plan import care
from prokop.analysis.plan.country import NEAR_DAYS, OF_ONE_PLACE, Country, Need
from prokop.analysis.plan.plans import MEASURE_KEYS
from prokop.arrays import Array
from prokop.components.plan import wording
from prokop.components.widgets import Children, attributes, ranged, table
from prokop.data.diseases import ASSUMPTION
from prokop.data.places.gazetteer import place_name
from prokop.text import N_, _, formats


def sentence(found: Country) -> str:
    first, end = found.needs[0], formats.date(found.plan.day(NEAR_DAYS[-1]))
    name, chance = place_name(first.place), first.chance_short
    if first.capacity is None:
        low, median, high = (formats.people(value, 2) for value in first.beds[-1])
        need = {"date": end, "place": name, "n": median, "low": low, "high": high}
        if len(found.needs) == 1:
            return _(
                "On {date}, {place} will likely need about {n} beds, with a 90% range of {low} to "
                "{high}.",
                **need,
            )
        return _(
            "On {date}, {place} will likely need the most beds: about {n}, with a 90% range of "
            "{low} to {high}.",
            **need,
        )
    fields = {"place": name, "chance": wording.chance(chance), "end": end}
    if first.short_from is None:
        return _(
            "No place with a capacity is likely to run short of beds by {end}; the highest chance "
            "is {chance}, in {place}.",
            **fields,
        )
    if first.short_from == 0:
        names = [place_name(need.place) for need in found.needs if need.short_from == 0]
        pattern = N_("Beds are likely short already in {places}.")
        if not _counted(found).all():
            pattern = N_("Beds may be short already in {places}.")
        return _(pattern, places=formats.listing(names, 4))
    return _(
        "{place} is likely to run short of beds first, around {date}; the chance by {end} is "
        "{chance}.",
        date=formats.date(found.plan.day(first.short_from)),
        **fields,
    )


def ranking(found: Country) -> Children:
    judged = found.needs[0].capacity is not None
    counted = dict(zip(found.plan.start.places, _counted(found), strict=True))
    dates = [formats.date(found.plan.day(day), "d MMM") for day in NEAR_DAYS]
    verdict = [_("Chance short by {date}", date=dates[-1])] if judged else []
    rows = [
        [
            _opener(found, need),
            *([_shortage(found, need, counted[need.place])] if judged else []),
            _today(need, counted[need.place]),
            *(ranged(need.beds[at], _multiple(need, at)) for at in range(len(NEAR_DAYS))),
        ]
        for need in found.needs
    ]
    return table([_("Place"), *verdict, _("Today"), *dates], rows, label=_("Beds needed"))


def opening(place: str, capacity: float | None, in_zone: bool) -> dict[str, str | None]:
    """The changes to the link that open one place, with the measures only if they reach it."""
    dropped = ("icu_beds", *OF_ONE_PLACE, *(() if in_zone else MEASURE_KEYS))
    beds = None if capacity is None else f"{capacity:.0f}"
    return {"place": place, "beds": beds, **dict.fromkeys(dropped)}


def _multiple(need: Need, horizon: int) -> str:
    times = need.multiple(horizon)
    return f"\N{MULTIPLICATION SIGN}{wording.multiple(times)}" if np.isfinite(times) else ""


def basis(found: Country) -> list[str]:
    """Which of the starting numbers are counts, and which are not."""
    words = []
    if not _counted(found).all():
        words.append(_("Today's patients marked ≈ are estimated from recent cases, not counted."))
    share = found.plan.start.care["hospital_share"]
    for source in np.unique(share.source[share.source != "place"]):
        at = share.source == source
        assumed = source == "disease" and found.plan.disease.hospital_share.source == ASSUMPTION
        fields = {
            "share": formats.percent(float(np.median(share.value[at]))),
            "source": _("which is an assumption") if assumed else _(care.SOURCES[source]),
        }
        words.append(
            _("The share of cases admitted is taken as {share}, {source}.", **fields)
            if at.all()
            else _(
                "In {n} of the places, the share of cases admitted is taken as about {share}, "
                "{source}.",
                n=formats.number(at.sum()),
                **fields,
            )
        )
    if found.left_out:
        names = formats.listing([place_name(place) for place in found.left_out])
        words.append(_("Left out, with too few reports in the last week: {names}.", names=names))
    return words


def _counted(found: Country) -> Array:
    return found.plan.start.care["in_hospital"].source == "place"


def _opener(found: Country, need: Need) -> Children:
    in_zone = need.place in found.zone
    changes = json.dumps(opening(need.place, need.capacity, in_zone))
    button = html.Button(
        place_name(need.place),
        className="opener",
        **attributes(data_set=changes, data_to_top="1", data_place=need.place),
    )
    return [button, _below(_("under the measure")) if found.acts and in_zone else None]


def _today(need: Need, counted: bool) -> Children:
    patients = formats.number(need.today) if counted else f"≈{formats.people(need.today, 2)}"
    if need.capacity is None:
        return patients
    return [patients, _below(_("of {n} beds", n=formats.number(need.capacity)))]


def _shortage(found: Country, need: Need, counted: bool) -> Children:
    if need.capacity is None:
        return formats.MISSING
    when = ""
    if need.short_from is not None:
        date = formats.date(found.plan.day(need.short_from), "d MMM")
        already = _("already") if counted else _("perhaps already")
        when = _("around {date}", date=date) if need.short_from else already
    return [html.Strong(wording.chance(need.chance_short)), _below(when)]


def _below(text: str) -> html.Span:
    return html.Span(text, className="range")
