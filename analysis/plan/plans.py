"""A plan is a set of measures on a course. This is what its two kinds have in common."""

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Mapping

import numpy as np

from prokop.analysis.plan import campaign, hospital_rates, levers
from prokop.analysis.plan.courses import Loads
from prokop.analysis.scenarios import timeline
from prokop.analysis.scenarios.observed import REPORTING
from prokop.analysis.scenarios.scenario import NAME, SPREAD
from prokop.arrays import Array
from prokop.models import hospital, seird
from prokop.models.forecast.network import WEEKS_AHEAD
from prokop.models.measures import Measure, transmission_left
from prokop.models.parameters import Choice, Parameter, Settings, Values
from prokop.text import N_

COURSE = Choice("course", N_("Course"), {"likely": N_("Likely"), "held": N_("If growth holds")})
WEEKS = Parameter("weeks", N_("Weeks ahead"), 1, WEEKS_AHEAD, WEEKS_AHEAD, whole=True)
CAPACITIES = {"beds": hospital.PARAMETERS["beds"], "icu": hospital.PARAMETERS["icu_beds"]}
POPULATION = seird.PARAMETERS["population"]
MEASURE_KEYS = (*levers.KEYS, *timeline.KEYS)
ASSUMPTION_KEYS = (
    *hospital_rates.PARAMETERS,
    *campaign.PARAMETERS,
    *(REPORTING.key, SPREAD.key, POPULATION.key),
)


class Plan(ABC):
    """What the hospitals, the solver and the briefing need to know, wherever the plan starts."""

    settings: Settings
    place: str
    date: dt.date
    days: int
    course: str  # The one that the solver answers for.
    loads: tuple[str, ...]  # What a limit can be put on.
    counts_to_the_end: bool  # Deaths and costs are counted beyond the last day.
    kinds: tuple[str, ...]  # The measures on offer. The first has the sliders.
    sliders: Mapping[str, Parameter]
    levers: Mapping[str, float]  # The sliders' values.
    further: tuple[Measure, ...]

    @abstractmethod
    def run(self, course: str, changes: Values | None = None) -> Loads:
        """Cases, deaths, beds and icu. A lever changed to an array makes a batch of alternatives."""

    @abstractmethod
    def with_measures(self, settings: Settings) -> "Plan":
        """The same start and assumptions under other measures; with no settings, under none."""

    @abstractmethod
    def area(self) -> tuple[list[str], float]:
        """The places where its measures act, and their people. NaN if nobody knows."""

    @abstractmethod
    def deaths(self) -> Array:
        """One total for each sample path."""

    def pinned(self, settings: Settings) -> "Plan | None":
        """The option that a pin holds, if it can be compared."""
        return self.with_measures(settings)

    def assumptions(self) -> tuple[object, ...]:
        """What two options must share to be compared fairly."""
        return ()

    def daily_doses(self) -> tuple[float, float]:
        """The first day of a vaccination that is not a measure, and its doses a day."""
        return 0, 0

    def much_longer(self) -> "Plan | None":
        """The same plan, run for long enough to show a later wave."""
        return None

    def transmission_left(self) -> Array:
        return transmission_left(self.measures, self.days + 1)[:, 0]

    @property
    def judged_days(self) -> int:
        """How far ahead a limit can be judged."""
        return self.days

    @property
    def acts(self) -> bool:
        return bool(self.measures or self.isolation)

    @property
    def name(self) -> str:
        return NAME.read(self.settings)

    @property
    def measures(self) -> list[Measure]:
        return [m for m in (self.main(), *self.further) if np.any(m.days) and np.any(m.strength)]

    @property
    def isolation(self) -> float:
        return self.levers.get("isolation", 0)

    def main(self, changes: Values | None = None) -> Measure:
        values: Values = {**self.levers, **(changes or {})}
        start, days, strength = (values[self.key(p)] for p in ("start", "days", "strength"))
        return Measure(self.kinds[0], start, days, strength)

    def key(self, part: str) -> str:
        """The key of the main measure's start, days or strength."""
        return f"{self.kinds[0]}_{part}"

    def capacity(self, load: str) -> float | None:
        """Nobody knows the spare beds until the user says."""
        declared = CAPACITIES[load]
        return declared.read(self.settings) if declared.key in self.settings else None

    def day(self, number: float) -> dt.date:
        return self.date + dt.timedelta(int(number))


def swap_measures(base: Settings, measures: Settings) -> Settings:
    own = (*MEASURE_KEYS, NAME.key)
    kept = {key: value for key, value in base.items() if key not in own}
    return kept | {key: value for key, value in measures.items() if key in own}
