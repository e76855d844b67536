"""What measures cost in school days and in output. A what-if, with no price on a life.

output      = a day's loss in 2020 × people / the nation's × Σ work stopped / the strength in 2020
school days = 5/7 Σ schooling stopped

A lockdown stops its strength's share of work, and all schooling. Overlaps multiply, as they do for
transmission, so nothing is stopped twice.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from prokop.analysis.plan.plans import Plan
from prokop.analysis.scenarios import ages
from prokop.data.places.gazetteer import NATION, POPULATIONS
from prokop.models.ages import FIRST_AGES
from prokop.models.measures import LOCKDOWN_STRENGTH, Measure
from prokop.models.parameters import Parameter, Settings, declare
from prokop.text import N_

# The finance ministry's Tk 840 billion over the 66 days of the 2020 lockdown.
LOW = Parameter(
    "cost_low", N_("Lower loss a day (Tk billion)"), 0.01, 1000, 13,
    help=N_("The output that all Bangladesh lost on each day of the 2020 lockdown."),
)  # fmt: skip
# Dhaka University's Institute of Health Economics, April 2020.
HIGH = replace(LOW, key="cost_high", name=N_("Higher loss a day (Tk billion)"), default=33)
STRENGTH = Parameter(
    "cost_strength", N_("Strength of the 2020 lockdown"), 0.05, 1, LOCKDOWN_STRENGTH.default,
    reads_as="percent", help=N_("The strength is an assumption."),
)  # fmt: skip
PARAMETERS = declare(LOW, HIGH, STRENGTH)
COSTED = ("lockdown", "schools", "workplaces")
_SCHOOL_WEEK = 5 / 7
_BILLION = 1e9

Act = tuple[str, float, float, float]  # A kind, its first day, its length and its strength.


@dataclass(frozen=True)
class Cost:
    people: float  # NaN if nobody knows.
    work_days: float  # Days of all work stopped.
    school_days: float  # For each pupil.
    output: tuple[float, float] | None  # In taka of 2020. None where the figures do not apply.
    uncosted: frozenset[Act]

    @property
    def all_school_days(self) -> float:
        """For everyone aged 5 to 19, at the nation's share of them."""
        share = ages.of(NATION, ages.COVID).shares[FIRST_AGES.index(5)]
        return float(self.school_days * self.people * share)


def given(settings: Settings) -> dict[str, str]:
    """The cost settings, checked. An emptied box goes back to its usual value."""
    own = {key: settings[key] for key in PARAMETERS if settings.get(key, "").strip()}
    for key in own:
        PARAMETERS[key].read(own)
    return own


def figures(settings: Settings) -> tuple[float, float, float]:
    """The lower and the higher taka a day, and the strength that they belong to."""
    own = given(settings)
    low, high = sorted(_BILLION * figure.read(own) for figure in (LOW, HIGH))
    return low, high, STRENGTH.read(own)


def can_cost(kinds: Sequence[str]) -> bool:
    return any(kind in COSTED for kind in kinds)


def in_bangladesh(names: Sequence[str]) -> bool:
    return all(name in POPULATIONS for name in names)


def of(plan: Plan, settings: Settings) -> Cost:
    """From day 0, for as long as deaths are counted: to the end, or with data to the horizon."""
    low, high, strength = figures(settings)
    days = plan.days
    if plan.counts_to_the_end:
        days = max([days, *(int(np.add(m.start, m.days)) for m in plan.measures)])
    acting = [m for m in plan.measures if m.reach(days).any() or m.active(days).any()]
    work = _stopped([m for m in acting if m.kind in ("lockdown", "workplaces")], days)
    closing = [replace(m, strength=1) for m in acting if m.kind == "lockdown"]
    school = _stopped(closing + [m for m in acting if m.kind == "schools"], days)
    (places, people), output = plan.area(), None
    own_figures = {LOW.key, HIGH.key} <= set(given(settings))
    if np.isfinite(people) and (own_figures or in_bangladesh(places)):
        scale = work / strength * people / POPULATIONS[NATION]
        output = low * scale, high * scale
    return Cost(people, work, school * _SCHOOL_WEEK, output, _uncosted(plan, acting))


def compared(plans: Sequence[Plan], settings: Settings) -> list[Cost]:
    """What all the options share is no cost of choosing one."""
    costs = [of(plan, settings) for plan in plans]
    shared = frozenset.intersection(*(cost.uncosted for cost in costs))
    return [replace(cost, uncosted=cost.uncosted - shared) for cost in costs]


def beaten_by(costs: Sequence[Cost], tolls: Sequence[float]) -> list[int | None]:
    """For each option, the one with fewest deaths of those no worse on any count and better on one.

    An option beats none that lacks its uncosted measures, since they might cost more than it saves.
    """
    scores = np.array(
        [
            (round(toll), round(cost.work_days, 6), round(cost.school_days, 6))
            for cost, toll in zip(costs, tolls, strict=True)
        ]
    )

    def beats(one: int, other: int) -> bool:
        better = (scores[one] <= scores[other]).all() and (scores[one] < scores[other]).any()
        return bool(better) and costs[one].uncosted <= costs[other].uncosted

    ranked = sorted(range(len(costs)), key=lambda at: tuple(scores[at]))
    return [next((one for one in ranked if beats(one, at)), None) for at in range(len(costs))]


def _stopped(measures: Sequence[Measure], days: int) -> float:
    left = np.ones((days, 1))
    for measure in measures:
        left *= 1 - measure.active(days) * np.asarray(measure.strength)
    return float((1 - left).sum())


def _uncosted(plan: Plan, acting: Sequence[Measure]) -> frozenset[Act]:
    acts: list[Act] = []
    for measure in (m for m in acting if m.kind not in COSTED):
        start, days, strength = np.array([measure.start, measure.days, measure.strength], float)
        acts.append((measure.kind, start, days, strength))
    if plan.isolation:
        acts.append(("isolation", 0, np.inf, plan.isolation))
    first_day, doses = plan.daily_doses()
    if doses:
        acts.append(("vaccination", first_day, np.inf, doses))
    return frozenset(acts)
