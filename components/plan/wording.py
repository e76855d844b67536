"""A plan in words: where it starts, what it asks of hospitals, and what casts doubt on it."""

from collections.abc import Mapping

import numpy as np

from prokop.analysis.plan import demand, record
from prokop.analysis.plan.courses import Loads
from prokop.analysis.plan.demand import Strain
from prokop.analysis.plan.plans import CAPACITIES, COURSE, DataPlan, Plan, ScenarioPlan
from prokop.analysis.trends import indicators
from prokop.arrays import Array
from prokop.components.scenarios import wording as scenario_wording
from prokop.components.widgets import Children, ranged
from prokop.data.dataset import Dataset
from prokop.data.diseases import ASSUMPTION, DISEASES, Disease
from prokop.data.places.gazetteer import place_name
from prokop.text import N_, _, formats

Runs = Mapping[str, Loads]  # By course.
TWO_WEEKS, FOUR_WEEKS = 14, 28
_RANGE = (0.05, 0.5, 0.95)
_NEARLY_FULL = 0.8
_PATIENTS = {"beds": "in_hospital", "icu": "in_icu"}


def place_of(plan: Plan) -> str:
    if isinstance(plan, ScenarioPlan):
        return plan.scenario.place
    return plan.start.places[0] if isinstance(plan, DataPlan) else ""


def disease_name(disease: Disease) -> str:
    return _("Another disease") if disease.unknown else _(disease.name)


def kicker(plan: Plan, dataset: Dataset) -> str:
    if isinstance(plan, ScenarioPlan):
        kind = [_(COURSE.options["held"]), scenario_wording.kicker(plan.scenario)]
    elif dataset.kind == "simulated":
        kind = [_("The likely course, from simulated data")]
    else:
        kind = [_("The likely course")]
    name = disease_name(plan.disease) if isinstance(plan, DataPlan) else ""
    where = [name, place_name(place_of(plan)), formats.date(plan.date)]
    return " · ".join(filter(None, [*where, *kind]))


def answer(plan: Plan, runs: Runs) -> str:
    if isinstance(plan, ScenarioPlan):
        return _held_answer(plan, runs["held"]["beds"][:, 0, 0])
    beds = runs["likely"]["beds"][:, 0]
    now, place = today(plan, "beds"), place_name(place_of(plan))
    if plan.measures or plan.isolation:
        place = _("{place}, with these measures", place=place)
    count = formats.people(now, 2)
    fields = {
        "place": place,
        "two": _with_range(beds[TWO_WEEKS]),
        "four": _with_range(beds[FOUR_WEEKS]),
    }
    if now < 1:
        return _(
            "{place}: beds needed will likely be {two} in two weeks and {four} in four.", **fields
        )
    times = multiple(float(np.median(beds[FOUR_WEEKS])) / now)
    pattern = N_(
        "{place}: beds needed will likely be {two} in two weeks and {four} in four, which is "
        "{times} times today's {today}."
    )
    if times == multiple(1):
        pattern = N_(
            "{place}: beds needed will likely be {two} in two weeks and {four} in four, close to "
            "today's {today}."
        )
    patients = _("estimated {n}", n=count) if _is_estimated(plan, "beds") else count
    return _(pattern, times=times, today=patients, **fields)


def today(plan: Plan, load: str) -> float:
    if isinstance(plan, DataPlan):
        return float(plan.start.care[_PATIENTS[load]].value[0])
    return float(plan.run("held")[load][0, 0, 0])


def range_cell(draws: Array) -> Children:
    return ranged(demand.quantiles(draws, _RANGE))


def _with_range(draws: Array) -> str:
    low, middle, high = (formats.people(float(n), 2) for n in demand.quantiles(draws, _RANGE))
    return _("{n} ({low} to {high})", n=middle, low=low, high=high)


def multiple(times: float) -> str:
    """To a tenth, since the ranges are far wider than that."""
    return formats.number(times, 1) if 0.1 <= times < 10 else formats.plain(times, 1 + (times > 1))


def chance(share: float) -> str:
    """No finer than the track record can bear."""
    if share < 0.1:
        return _("under {share}", share=formats.percent(0.1))
    if share > 0.9:
        return _("over {share}", share=formats.percent(0.9))
    return _("about {share}", share=formats.percent(_to_a_tenth(share)))


def _to_a_tenth(share: float) -> float:
    return round(float(share), 1)  # numpy rounds 0.65 the other way.


def icu_is_assumed(plan: Plan) -> bool:
    return (
        isinstance(plan, DataPlan)
        and plan.start.care["icu_share"].source[0] == "disease"
        and plan.disease.icu_share.source == ASSUMPTION
    )


def icu_caution(plan: Plan) -> str:
    if not icu_is_assumed(plan):
        return ""
    return _(
        "The figures for intensive care rest on assumptions alone. Enter your own share and stay."
    )


def verdicts(plan: Plan, runs: Runs, *, leading: bool = True) -> list[str]:
    """Free beds must not hide a full intensive-care ward, but a mere assumption must not lead."""
    beds, icu = (_verdict(plan, runs, load) for load in CAPACITIES)
    if leading and icu_is_assumed(plan):
        icu = ""
    if icu:
        icu = _("In intensive care: {verdict}", verdict=icu)
    if icu and "likely" in runs:
        icu += " " + _("The track record is that of all beds, not of intensive care.")
    return [line for line in (beds, icu) if line]


def unchecked_chances(disease: Disease) -> str:
    if disease.words == DISEASES["covid-19"].words:
        return ""
    return _("Such chances have not been checked for this disease.")


def unchecked_beds(plan: DataPlan, dataset: Dataset) -> str:
    """The track record on beds does not reach a plan that has no patients to start from."""
    if dataset.kind == "bangladesh" and list(plan.start.places) != [dataset.whole]:
        return _("These beds were never checked against patients; only the districts' cases were.")
    if (plan.start.care["in_hospital"].source == "cases").any():
        return _("Beds that are worked out from cases alone were never checked against patients.")
    return ""


def _verdict(plan: Plan, runs: Runs, load: str) -> str:
    """Nothing, until a capacity has been entered."""
    capacity = plan.capacity(load)
    if capacity is None:
        return ""
    fields = {"capacity": formats.number(capacity)}
    if (now := today(plan, load)) > capacity and not _is_estimated(plan, load):
        return _(
            "Beds are already short: {n} are needed, and {capacity} are available.",
            n=beds_needed(now, capacity),
            **fields,
        )
    if "likely" not in runs:
        return _held_verdict(plan, runs["held"][load][:, 0, 0], capacity)
    draws = runs["likely"][load]
    soon, ever = (demand.chance_over(d, capacity)[0] for d in (draws[: FOUR_WEEKS + 1], draws))
    pattern = N_("The {capacity} beds may run out.")
    # By the chance as it is written, so that "about 70%" always comes with the same words.
    if _to_a_tenth(ever) >= 0.7:
        pattern = N_("The {capacity} beds will probably run out.")
    elif _to_a_tenth(ever) <= 0.2:
        pattern = N_("The {capacity} beds will probably suffice, unless a new wave comes.")
    chances = _(
        "The chance of running out is {soon} within four weeks, and {ever} by {date}.",
        soon=chance(soon),
        ever=chance(ever),
        date=formats.date(plan.day(plan.days)),
    )
    doubt = unchecked_chances(plan.disease) if isinstance(plan, DataPlan) else ""
    if ever < 0.1 and not doubt:
        doubt = _(
            "Yet in Bangladesh, {share} of such low chances came true.",
            share=formats.percent(record.low_chances_passed()),
        )
    return f"{_(pattern, **fields)} {chances} {doubt}".strip()


def if_growth_holds(plan: DataPlan, runs: Runs) -> str:
    held = runs["held"]["beds"][:, 0, 0]
    highest = demand.quantiles(runs["likely"]["beds"][:, 0].max(axis=0), _RANGE)[-1]
    if plan.start.growth[0] <= 0:
        pattern = N_(
            "The trend is flat or down ({change} a week), so holding it is no worst case. The top "
            "of the likely range is the more cautious guide."
        )
    elif plan.reported is None:
        # With nothing to slow it, a later figure would say only how long the plan is.
        held = held[: FOUR_WEEKS + 1]
        pattern = N_(
            "If growth holds ({change} a week), the need reaches {peak} by {date}. That has no "
            "chance attached."
        )
    elif held.max() < highest:
        pattern = N_(
            "If growth holds ({change} a week), the need reaches {peak} by {date}. The likely "
            "range goes higher, so this is no worst case."
        )
    else:
        pattern = N_(
            "If growth holds ({change} a week), the need reaches {peak} by {date}. That is the "
            "reasonable worst case, and has no chance attached."
        )
    text = _(
        pattern,
        change=formats.change(np.expm1(7 * plan.start.growth[0])),
        peak=formats.people(held.max(), 2),
        date=formats.date(plan.day(int(held.argmax()))),
    )
    parts = [text]
    if plan.start.own_growth[0]:
        parts.insert(0, _("Rt is {rt}.", rt=formats.number(plan.start.rt[0], 2)))
    else:
        parts.append(_("With so few cases here, that trend is borrowed from the whole."))
    if plan.reported is None:
        parts.append(
            _(
                "Nobody knows how many can still catch it, so immunity does not slow the held "
                "course, and no final size is given."
            )
        )
    return " ".join(parts)


def meaning(plan: Plan) -> str:
    if isinstance(plan, DataPlan):
        return _(
            "Ranges are 90% ranges. The likely course includes the usual reactions of people and "
            "governments. Measures come on top of those, and their strengths are assumptions."
        )
    return _(
        "A scenario holds its rates, and nobody reacts. Growth usually fades, so it has no range "
        "and no chance attached."
    )


def beds_needed(peak: float, capacity: float | None) -> str:
    """Rounding must not carry a need across the capacity."""
    near = capacity is not None and abs(peak - capacity) <= peak / 10
    return formats.number(peak) if near else formats.people(peak, 2)


def starting_point(plan: Plan) -> str:
    if not isinstance(plan, ScenarioPlan) or not (seen := plan.scenario.observed):
        return ""
    return _(
        "{place} on {date}: about {n} reported cases a day, changing by {change} a week. The "
        "scenario holds that trend, with the measures then in force.",
        place=place_name(plan.scenario.place) or _("This place"),
        date=formats.date(plan.date),
        n=formats.people(seen["daily_cases"], 2),
        change=formats.change(np.expm1(7 * seen["growth"])),
    )


def cautions(plan: Plan, dataset: Dataset) -> list[str]:
    if isinstance(plan, ScenarioPlan) and not plan.scenario.observed:
        return scenario_wording.even_mixing(plan.scenario)
    found = indicators.cautions_on(dataset, plan.date, place_of(plan))
    if isinstance(plan, DataPlan) and (unchecked := unchecked_beds(plan, dataset)):
        found.insert(0, unchecked)
    if isinstance(plan, ScenarioPlan) and not dataset.disease.startswith("covid"):
        found.append(
            _(
                "The periods, fatality and hospital shares are those of COVID-19. Set them for "
                "your disease."
            )
        )
    return found


def _is_estimated(plan: Plan, load: str) -> bool:
    """Today's patients were not counted, so a shortage today is only a chance."""
    return isinstance(plan, DataPlan) and plan.start.care[_PATIENTS[load]].source[0] == "cases"


def _held_answer(plan: ScenarioPlan, beds: Array) -> str:
    if plan.scenario.observed and "population" not in plan.settings:
        return _("Enter this place's population first. Without it, every figure here is wrong.")
    fields = {
        "peak": beds_needed(beds.max(), plan.capacity("beds")),
        "date": formats.date(plan.day(int(beds.argmax()))),
    }
    if beds.argmax() == plan.days:
        return _("If growth holds, {peak} beds are needed on {date}, and more later.", **fields)
    return _("If growth holds, the need peaks at {peak} beds on {date}.", **fields)


def _held_verdict(plan: Plan, beds: Array, capacity: float) -> str:
    strain = Strain.of(beds, capacity)
    if strain.first_day is not None:
        pattern = N_(
            "On this course, beds run out on {date}: up to {peak} are needed, against {capacity}."
        )
    elif beds[-1] > beds[-2]:
        pattern = N_("Beds suffice up to {end}, but the need is still rising then.")
    elif strain.peak > _NEARLY_FULL * capacity:
        pattern = N_(
            "On this course, beds may only just suffice: about {peak} of {capacity} are needed."
        )
    else:
        pattern = N_(
            "On this course, beds suffice: about {peak} of {capacity} are needed by {end}."
        )
    return _(
        pattern,
        peak=beds_needed(strain.peak, capacity),
        capacity=formats.number(capacity),
        date=formats.date(plan.day(strain.first_day or 0)),
        end=formats.date(plan.day(plan.days)),
    )
