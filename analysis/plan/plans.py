"""A plan: measures on a course. It starts from the data, or from a scenario's own numbers."""

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from prokop.analysis import diseases
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.plan import care, dice, levers
from prokop.analysis.plan import start as starts
from prokop.analysis.plan.courses import Course, Loads
from prokop.analysis.plan.start import Start
from prokop.analysis.scenarios import timeline
from prokop.analysis.scenarios.observed import PLAN_DATE, REPORTING
from prokop.analysis.scenarios.scenario import NAME, SPREAD, Scenario
from prokop.analysis.trends import rt
from prokop.arrays import Array
from prokop.data.dataset import Dataset
from prokop.data.diseases import Disease
from prokop.data.places.gazetteer import place_name
from prokop.errors import InputError
from prokop.models import hospital, seird
from prokop.models.forecast.network import WEEKS_AHEAD, Network
from prokop.models.measures import (
    Measure,
    added_isolation,
    transmission_left,
)
from prokop.models.parameters import Choice, Parameter, Settings, Values, declare
from prokop.models.rt import serial_interval
from prokop.models.rt.estimate import FEWEST_CASES
from prokop.text import N_, _, formats

COURSE = Choice("course", N_("Course"), {"likely": N_("Likely"), "held": N_("If growth holds")})
WEEKS = Parameter("weeks", N_("Weeks ahead"), 1, WEEKS_AHEAD, WEEKS_AHEAD, whole=True)
CAPACITIES = {"beds": hospital.PARAMETERS["beds"], "icu": hospital.PARAMETERS["icu_beds"]}
POPULATION = seird.PARAMETERS["population"]
MEASURE_KEYS = (*levers.KEYS, *timeline.KEYS)
ASSUMPTION_KEYS = (*care.PARAMETERS, REPORTING.key, SPREAD.key, POPULATION.key)
_TOO_FEW_DAYS = 28


class Plan(ABC):
    """What the hospitals, the solver and the briefing need to know, wherever the plan starts."""

    settings: Settings
    courses: tuple[str, ...]
    date: dt.date
    days: int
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
        return Measure(self.kinds[0], *(values[self.key(p)] for p in ("start", "days", "strength")))

    def key(self, part: str) -> str:
        """The key of the main measure's start, days or strength."""
        return f"{self.kinds[0]}_{part}"

    def capacity(self, load: str) -> float | None:
        """Nobody knows the spare beds until the user says."""
        declared = CAPACITIES[load]
        return declared.read(self.settings) if declared.key in self.settings else None

    def day(self, number: float) -> dt.date:
        return self.date + dt.timedelta(int(number))


class ScenarioPlan(Plan):
    """A SEIRD scenario. It holds its rates, so it has no likely course, and adds ill and infected."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.settings, self.courses = scenario, scenario.settings, ("held",)
        self.date, self.days, self.further = scenario.start, scenario.days, scenario.measures
        self.kinds = scenario.kinds
        self.sliders = declare(*levers.of_kind("lockdown"), levers.ISOLATION)
        self.levers = {key: scenario.values[key] for key in self.sliders if key in scenario.values}

    def run(self, course: str = "held", changes: Values | None = None) -> Loads:
        return {k: v[..., None] for k, v in self.scenario.loads(self.scenario.run(changes)).items()}

    def with_measures(self, settings: Settings) -> "ScenarioPlan":
        return ScenarioPlan(Scenario.read(_with_measures(self.settings, settings)))


@dataclass(frozen=True, eq=False)
class DataPlan(Plan):
    """For one place, or for several at once. Measures act on the places of the `zone`, if given."""

    settings: Settings
    start: Start
    zone: Sequence[str] | None = None
    courses = tuple(COURSE.options)

    def __post_init__(self) -> None:
        levers.refuse_unfit(self.disease, self.settings)
        sliders = levers.of(self.disease)
        read = {
            "kinds": self.disease.measures,
            "sliders": sliders,
            "date": self.start.date,
            "days": 7 * int(WEEKS.read(self.settings)),
            "levers": {key: lever.read(self.settings) for key, lever in sliders.items()},
            "further": timeline.read(self.settings, self.disease.measures),
        }
        vars(self).update(read)

    @classmethod
    def read(
        cls,
        dataset: Dataset,
        places: Sequence[str],
        settings: Settings,
        networks: Sequence[Network] = (),
    ) -> "DataPlan":
        """The whole alone, or any of its parts. Those with no count for the last week are left out."""
        settings = dataset.with_disease(settings)
        group = PlaceGroup.of(dataset, places[0], diseases.DISEASE.read(settings))
        counts = group.counts
        date = PLAN_DATE.read(settings, latest_date(dataset), counts.start, counts.end)
        given = {key: p.read(settings) for key, p in care.PARAMETERS.items() if key in settings}
        disease = diseases.read(settings)
        usual = {key: figure.value for key, figure in disease.care.items()}
        known = group, date, rt.Method.read(settings), usual, given
        start = starts.observe(*known, networks) if networks else starts.of(*known)
        reported = dict(zip(start.places, np.isfinite(start.last_week["cases"]), strict=True))
        start = start.select([place for place in places if reported[place]])
        _require_cases(start, formats.listing([place_name(place) for place in places], 3))
        _require_values(start, disease)
        if POPULATION.key in settings and len(places) == 1:
            start = replace(start, populations=np.array([POPULATION.read(settings)]))
        return cls(settings, start)

    @cached_property
    def disease(self) -> Disease:
        return diseases.read(self.settings)

    @property
    def reported(self) -> tuple[float, float] | None:
        """The range of the share of infections that are reported, if anybody knows it."""
        if REPORTING.key in self.settings:
            return (REPORTING.read(self.settings),) * 2
        return self.disease.reported

    @cached_property
    def lag_weights(self) -> Array:
        method = rt.Method.read(self.settings)
        weights = serial_interval.weights(method.si_mean, method.si_sd, 1e-3, 60)
        return weights / weights.sum()

    def run(self, course: str = "likely", changes: Values | None = None) -> Loads:
        return self._courses[course].loads(self._kept(course, changes or {}))

    def with_measures(self, settings: Settings) -> "DataPlan":
        other = replace(self, settings=_with_measures(self.settings, settings))
        vars(other)["_courses"] = self._courses
        return other

    @cached_property
    def _courses(self) -> dict[str, Course]:
        reported = self.reported or (1, 1)  # Only the whole population then bounds the outbreak.
        return {
            name: Course(self.start, name == "likely", self.days, self.lag_weights, reported)
            for name in self.courses
        }

    def _kept(self, course: str, changes: Values) -> Array:
        """The share of transmission that is left on each day, as (days, batch, draws)."""
        measures = [self.main(changes), *self.further]
        isolation = np.asarray(changes.get("isolation", self.isolation)) + added_isolation(
            measures, self.days
        )
        kept = transmission_left(measures, self.days) * self.disease.left_by_isolation(isolation)
        if self.zone is not None:
            kept = np.where(np.isin(self.start.places, list(self.zone)), kept, 1)
        kept = kept[..., None].astype(np.float32)
        if course == "held" or (kept == 1).all():
            return kept
        # Every place is as lucky as the next in how well measures work.
        return kept ** np.exp(SPREAD.read(self.settings) * dice.of(self.start.places[:1]).strength)


def latest_date(dataset: Dataset) -> dt.date:
    return dataset.regions.last_report


def _with_measures(base: Settings, measures: Settings) -> Settings:
    own = (*MEASURE_KEYS, NAME.key)
    kept = {key: value for key, value in base.items() if key not in own}
    return kept | {key: value for key, value in measures.items() if key in own}


def _require_values(start: Start, disease: Disease) -> None:
    keys = [k for k in disease.unknown if k in start.care and "disease" in start.care[k].source]
    if keys:
        names = formats.listing([f"{_(care.PARAMETERS[key].name)} ({key})" for key in keys])
        message = _("This data does not tell these, so enter them: {names}.", names=names)
        raise InputError(message, keys[0])


def _require_cases(start: Start, places: str) -> None:
    fields = {"place": places, "date": formats.date(start.date)}
    if not start.places:
        message = _(
            "{place}: too few days of the week to {date} were reported. Choose an earlier date.",
            **fields,
        )
        raise InputError(message)
    if start.past[-_TOO_FEW_DAYS:].sum(axis=0).max() < FEWEST_CASES - 0.01:
        message = _(
            "{place} has too few cases to plan from: that needs {n} in the four weeks to {date}. "
            "Choose a larger place or another date.",
            n=formats.number(FEWEST_CASES),
            **fields,
        )
        raise InputError(message)
