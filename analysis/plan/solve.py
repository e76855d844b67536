"""The least that keeps a peak under a limit.

A rebound can make a longer or stronger lockdown worse, so every candidate is tried; none is bisected.
"""

from dataclasses import dataclass, replace

import numpy as np

from prokop.analysis.plan.demand import LOADS
from prokop.analysis.plan.plans import Plan
from prokop.arrays import Array
from prokop.errors import InputError
from prokop.models.measures import LOCKDOWN_DAYS, LOCKDOWN_START
from prokop.models.parameters import Choice, Parameter
from prokop.text import N_, _

GOAL = Choice(
    "solve",
    N_("Find"),
    {
        "lockdown_strength": N_("The weakest lockdown"),
        "lockdown_days": N_("The shortest lockdown"),
        "lockdown_start": N_("The latest lockdown"),
        "isolation": N_("The lowest isolation rate"),
    },
)
LOAD = Choice("load", N_("That limits"), LOADS)
LIMIT = Parameter("limit", N_("To at most"), 0, 1e10, 0)
SURE = Parameter("sure", N_("With a chance of"), 0.5, 0.95, 0.8, reads_as="percent")
_BATCH = {"held": 260, "likely": 34}


@dataclass(frozen=True)
class Solution:
    """`value` is None where nothing meets the limit; `peak` is then the lowest that was found.

    On the likely course, `peak` is the one that the stated share of sample paths stays under.
    """

    value: float | None
    peak: float
    needed: bool  # False if the limit is met with none of this lever.
    exceeded_later: bool  # A scenario meets the limit within the horizon, and breaks it after.


def solve(
    plan: Plan,
    key: str,
    load: str,
    limit: float,
    course: str = "held",
    sure: float = SURE.default,
    whole_weeks: bool = False,
) -> Solution:
    candidates, lowest = _candidates(plan, key, course, 7 if whole_weeks else 1), np.inf
    for first in range(0, len(candidates), _BATCH[course]):
        batch = candidates[first : first + _BATCH[course]]
        highest = _load(plan, course, key, batch, load)[: plan.judged_days + 1].max(axis=0)
        peaks = np.quantile(highest, sure, axis=-1, method="inverted_cdf")
        lowest = min(lowest, peaks.min())
        if lowest <= limit:
            best = int(np.argmax(peaks <= limit))
            later = _exceeded_later(plan, key, batch[best], load, limit)
            return Solution(float(batch[best]), float(peaks[best]), first + best > 0, later)
    return Solution(None, float(lowest), True, False)


def goals(plan: Plan) -> Choice:
    """The levers that can be solved for. The first needs nothing else set."""
    kind = plan.kinds[0]
    names = {
        "days": N_("The shortest time"),
        "strength": N_("The least strength"),
        "start": N_("The latest start"),
    }
    if kind == "vaccination":
        names = {"strength": N_("The least coverage"), "start": names["start"]}
    found = {plan.key(part): GOAL.options.get(plan.key(part), name) for part, name in names.items()}
    isolation = {"isolation": GOAL.options["isolation"]} if "isolation" in plan.levers else {}
    return replace(GOAL, options=found | isolation)


def obstacle(plan: Plan, key: str) -> str:
    """Why a lever can do nothing as the plan stands, if that is so."""
    for needed in (plan.key("days"), plan.key("strength")):
        if key not in (needed, "isolation") and not plan.levers[needed]:
            name = _(plan.sliders[needed].name)
            return _("Set “{name}” ({key}) first, or look for that instead.", name=name, key=needed)
    return ""


def _load(plan: Plan, course: str, key: str, values: Array, load: str) -> Array:
    loads = plan.run(course, {key: values})
    if load in loads:
        return loads[load]
    if load in plan.loads:
        raise InputError(_("SEIIsR has no hospitals. Limit the infected instead."), LOAD.key)
    raise InputError(_("A plan from data can limit beds or intensive care (load)."), LOAD.key)


def _exceeded_later(plan: Plan, key: str, value: Array, load: str, limit: float) -> bool:
    longer = plan.much_longer()
    return bool(longer and _load(longer, "held", key, value, load).max() > limit)


def _candidates(plan: Plan, key: str, course: str, step: int) -> Array:
    """The mildest first."""
    if key == plan.key("days"):
        longest = max(plan.judged_days - plan.levers[plan.key("start")], 0)
        return np.arange(0, min(longest + step, LOCKDOWN_DAYS.high + 1), step)
    if key == plan.key("start"):
        return np.arange(0, min(plan.judged_days, LOCKDOWN_START.high) + 1, step)[::-1]
    return np.arange(1001) / 1000 if course == "held" else np.arange(101) / 100
