"""The beds to prepare: the words, and the chart that shows each figure in them."""

from collections.abc import Sequence

import numpy as np

from prokop.analysis.plan import census, record
from prokop.analysis.plan.advice import DAYS, Advice
from prokop.analysis.plan.data_plan import DataPlan
from prokop.arrays import Array
from prokop.components import charts
from prokop.components.plan import parts
from prokop.components.widgets import Children
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.models import hospital
from prokop.text import N_, _, formats

_PAST_DAYS = 28
# The shares that a record may be read as. It is never rounded up by more than a point.
_FRACTIONS = ((19, 20), (9, 10), (4, 5), (3, 4), (7, 10), (2, 3), (3, 5), (1, 2), (1, 4), (0, 5))


def day_of(plan: DataPlan, day: int, pattern: str = "d MMMM") -> str:
    return formats.date(plan.day(day), pattern)


def order(plan: DataPlan, advice: Advice) -> str:
    pattern = (
        N_("Prepare {n} beds by {date}.") if advice.day else N_("Keep {n} beds ready until {date}.")
    )
    return _(pattern, n=formats.number(advice.beds), date=day_of(plan, advice.day or DAYS))


def claim(plan: DataPlan) -> str:
    found = _record(plan)
    times, among = next(f for f in _FRACTIONS if f[0] / f[1] <= found.enough + 0.01)
    pattern = N_("In past outbreaks, cases stayed within this margin {times} times in {among}.")
    if found.on_beds:
        pattern = N_("In past outbreaks, that was enough {times} times in {among}.")
    return _(pattern, times=formats.number(times), among=formats.number(among))


def basis(plan: DataPlan) -> str:
    """What the claim was checked on."""
    found = _record(plan)
    pattern = N_("The margin was checked on {n} past plans for another disease, not this one.")
    if found.own_disease:
        pattern = N_("The margin was checked on {n} past plans for this disease, on cases only.")
    if found.on_beds:
        pattern = N_(
            "The margin was checked on {n} past plans for this disease, against patients in hospital."
        )
    return _(pattern, n=formats.number(found.plans))


def today(plan: DataPlan, at: int = 0) -> str:
    patients, counted = plan.patients()
    return formats.number(patients[at]) if counted[at] else f"≈{formats.people(patients[at], 2)}"


def summary(plan: DataPlan) -> str:
    pattern = N_(
        "This covers four weeks with no new measures. It includes today's {n} patients and a safety "
        "margin."
    )
    if not plan.patients().counted[0]:
        pattern = N_(
            "This covers four weeks with no new measures, and has a safety margin. Today's {n} "
            "patients are estimated from cases, not counted."
        )
    return _(pattern, n=today(plan))


def verdict(plan: DataPlan, advice: Advice, load: str = "beds") -> str:
    """Nothing, until a capacity has been entered."""
    capacity = plan.capacity(load)
    if capacity is None:
        return ""
    first = advice.short_from(capacity)
    pattern = N_("Your {capacity} beds cover this.")
    if first is not None:
        pattern = N_("Your {capacity} beds are too few: add {n}, starting by {date}.")
        pattern = (
            pattern if first else N_("Your {capacity} beds are too few: add {n}, starting now.")
        )
    return _(
        pattern,
        capacity=formats.number(capacity),
        n=formats.number(advice.beds - capacity),
        date=day_of(plan, first or 0),
    )


def main_verdict(plan: DataPlan) -> str:
    """Free beds must not hide a full intensive-care ward."""
    said, capacity = verdict(plan, plan.advice[0]), plan.capacity("icu")
    if capacity is not None and Advice.for_each(plan.without_measures["icu"])[0].beds > capacity:
        said += " " + _("Intensive care may run short.")
    return said.strip()


def figure(
    plan: DataPlan, advice: Advice, load: str, past: Sequence[charts.Trace] = ()
) -> charts.Figure:
    written = {"n": formats.number(advice.beds), "date": day_of(plan, advice.day or DAYS, "d MMM")}
    pattern = N_("{n} by {date}") if advice.day else N_("{n} until {date}")
    marks = [
        mark(plan, advice.day or DAYS, advice.beds, _(pattern, **written), charts.RED, "top left")
    ]
    capacity = plan.capacity(load)
    if capacity is not None and (first := advice.short_from(capacity)) is not None:
        more = _(
            "{n} more, from {date}",
            n=formats.number(advice.beds - capacity),
            date=day_of(plan, first, "d MMM"),
        )
        marks.append(mark(plan, first, capacity, more, charts.INK, "bottom right"))
    ready = charts.line(_("Beds to prepare"), plan.date, advice.ready, charts.RED, width=3)
    top = max(1.12 * advice.beds, advice.band.max(), *(y or 0 for t in past for y in t["y"]))
    dates = charts.date_axis(plan.day(-_PAST_DAYS * bool(past)), plan.day(advice.usable_days + 1))
    traces = [*ranged(plan, advice.band), *past, ready, *marks]
    start = charts.upright(plan.date) | {"layer": "below"}
    return parts.chart(plan, load, traces, top, x=dates, shapes=[start])


def card(plan: DataPlan, dataset: Dataset, height: int) -> Children:
    advice, (name, past) = plan.advice[0], _past(plan, dataset)
    line = charts.line(name, plan.day(1 - len(past)), past, charts.INK, connectgaps=True)
    now = mark(
        plan, 0, plan.patients().number[0], _("Today:\n{n}", n=today(plan)), charts.INK, "top left"
    )
    chart = charts.graph(figure(plan, advice, "beds", [line, now]), id="course-beds", height=height)
    caption = _("The weeks after the fourth are fainter, since they are less sure.") * (
        advice.usable_days > DAYS
    )
    if advice.usable_days < plan.days:
        caption += " " + _("The chart stops where the range gets too wide to act on.")
    return charts.card(_("Beds in use"), chart, f"{basis(plan)} {caption}".strip())


def ranged(plan: DataPlan, band: Array, first: int = 0, every: int = 1) -> list[charts.Trace]:
    """The middle figure in its range, fainter after four weeks."""
    near, traces = (DAYS - first) // every, []
    for start, days in ((0, band[: near + 1]), (near, band[near:])):
        date, (low, middle, high) = plan.day(first + start * every), days.T
        look = {"opacity": 0.45 if start else 1, "showlegend": not start}
        traces += [
            charts.band(_("80% range"), date, low, high, charts.BLUE, every=every) | look,
            charts.line(_("Most likely"), date, middle, charts.BLUE, every=every) | look,
        ]
    return traces


def mark(plan: DataPlan, day: int, value: float, text: str, colour: str, side: str) -> charts.Trace:
    """A figure of the text, written where it lies in the chart."""
    lines = charts.label(text).replace("\n", "<br>")
    return charts.dots("", plan.day(day), np.array([value]), colour, 8) | {
        "mode": "markers+text",
        "text": [f"<b>{lines}</b>"],
        "textposition": side,
        "textfont": {"color": colour, "size": 13, "shadow": "auto"},
        **{"cliponaxis": False, "showlegend": False, "hoverinfo": "skip", "hovertemplate": None},
        "meta": {"drawing": True},
    }


def own_counts(plan: DataPlan, dataset: Dataset) -> Counts:
    return dataset.nation if plan.place == dataset.whole else dataset.places.select([plan.place])


def _past(plan: DataPlan, dataset: Dataset) -> tuple[str, Array]:
    rates = plan.start.rates
    if rates["in_hospital"].source[0] == "place":
        counts = census.completed(own_counts(plan, dataset), True, plan.disease.hospital_days.value)
        name = charts.reported_word(dataset) if dataset.kind == "simulated" else _("In hospital")
        return name, counts.series["in_hospital"][: counts.day(plan.date) + 1, 0][-_PAST_DAYS - 1 :]
    cases, stay = plan.start.past[:, 0], rates["hospital_days"].value[0]
    shape = hospital.occupancy(cases, cases[0] * stay, stay)[-_PAST_DAYS - 1 :]
    return _("Estimated from cases"), shape * plan.patients().number[0] / max(shape[-1], 1e-9)


def _record(plan: DataPlan) -> record.Record:
    return record.of(plan.disease, bool(plan.patients().counted.all()))
