"""A scenario: a preset and the changes made to it, validated."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from prokop.analysis.scenarios import ages, observed, timeline
from prokop.analysis.scenarios.observed import REPORTING
from prokop.analysis.scenarios.presets import PRESET, PRESETS
from prokop.arrays import Array
from prokop.data.places.gazetteer import NATION, POPULATIONS
from prokop.errors import InputError
from prokop.models import hospital, seiisr, seird, seird_by_age, vaccination
from prokop.models.compartments import DAYS, SOLVER, Trajectories
from prokop.models.measures import BY_SETTING, Measure
from prokop.models.parameters import Day, Parameter, Settings, Switch, Text, Values
from prokop.models.seird_by_age import ByAge
from prokop.text import N_, _

MODELS: dict[str, ModuleType] = {"seird": seird, "seiisr": seiisr, "by-age": seird_by_age}
START = Day("start", N_("Date of day 0"))
NAME = Text("name", N_("Name of this scenario"), 60)
PLACE = Text("place", N_("Place"), 200)
SIMULATED = Switch("simulated", N_("From simulated data"))
SPREAD = Parameter(
    "spread", N_("Uncertainty of each rate"), 0, 0.5, 0.15, reads_as="percent",
    help=N_("How far each rate, share and strength may be off, as a standard deviation."),
)  # fmt: skip
# A quarter of Bangladesh's 0.8 beds per 1,000 people, and one intensive-care bed per 100,000.
_BEDS_PER_HEAD = {"beds": 0.2e-3, "icu_beds": 1e-5}
_GENERAL = (PRESET, DAYS, SOLVER, START, NAME, PLACE, SIMULATED, REPORTING, SPREAD)


@dataclass(frozen=True)
class Scenario:
    settings: Settings  # As given, without anything that is no part of a scenario.
    preset: str
    values: Mapping[str, float]
    days: int
    solver: str
    start: dt.date
    measures: tuple[Measure, ...]
    reporting: float
    spread: float
    hospital: Mapping[str, float]
    observed: Mapping[str, float] | None

    @classmethod
    def read(cls, settings: Settings) -> "Scenario":
        name = PRESET.read(settings)
        preset, model = PRESETS[name], MODELS[PRESETS[name].model]
        NAME.read(settings), PLACE.read(settings), SIMULATED.read(settings)
        reporting = REPORTING.read(settings, preset.values.get(REPORTING.key))
        seen = None
        if model is seird and "daily_cases" in settings:
            seen = {key: parameter.read(settings) for key, parameter in observed.PARAMETERS.items()}
        defaults = {key: preset.values.get(key, p.default) for key, p in model.PARAMETERS.items()}
        if model is seird:
            defaults["population"] = seird.PARAMETERS["population"].read(
                settings, defaults["population"]
            )
            defaults |= _implied(defaults, reporting, preset.values.get(REPORTING.key), seen)
        if model is seird_by_age:
            defaults |= _of_place(PLACE.read(settings) or NATION, defaults)
        values = {key: p.read(settings, defaults[key]) for key, p in model.PARAMETERS.items()}
        scenario = cls(
            {key: value for key, value in settings.items() if key in keys_of(model)},
            name,
            values,
            int(DAYS.read(settings, preset.values.get(DAYS.key))),
            SOLVER.read(settings),
            START.read(settings, preset.moment.date if preset.moment else preset.start),
            timeline.read(settings, _kinds(model)),
            reporting,
            SPREAD.read(settings),
            {} if model is seiisr else _hospital(settings, values, reporting, preset.values),
            seen,
        )
        scenario.run(days=1)  # The model has the last word on values that do not fit together.
        return scenario

    @property
    def name(self) -> str:
        return NAME.read(self.settings)

    @property
    def place(self) -> str:
        return PLACE.read(self.settings)

    @property
    def model(self) -> Any:
        """A module of `models`, or an object with the same functions."""
        return self.by_age if self.has_ages else MODELS[PRESETS[self.preset].model]

    @property
    def has_ages(self) -> bool:
        return PRESETS[self.preset].severity is not None

    @cached_property
    def by_age(self) -> ByAge:
        severity = PRESETS[self.preset].severity
        assert severity
        return ByAge(ages.of(self.place, severity), vaccination.FIRST.read(self.settings))

    @property
    def keys(self) -> list[str]:
        return keys_of(MODELS[PRESETS[self.preset].model])

    @property
    def kinds(self) -> tuple[str, ...]:
        """The measures that its timeline takes."""
        return _kinds(MODELS[PRESETS[self.preset].model])

    @property
    def plain_values(self) -> dict[str, float]:
        """Without those of vaccination, for the functions of plain SEIRD."""
        return {k: v for k, v in self.values.items() if k not in vaccination.PARAMETERS}

    @property
    def in_shares(self) -> bool:
        """SEIIsR gives shares of the population, and SEIRD people."""
        return self.model is seiisr

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        return self.model.PARAMETERS

    @property
    def susceptible_share(self) -> float:
        if self.in_shares:
            return 1
        return (
            1
            - sum(self.values[k] for k in ("exposed", "infected", "recovered"))
            / self.values["population"]
        )

    def capacity(self, kind: str) -> float:
        return self.hospital["beds" if kind == "beds" else "icu_beds"]

    def date(self, day: float) -> dt.date:
        return self.start + dt.timedelta(int(day))

    def run(self, changes: Values | None = None, days: int | None = None) -> Trajectories:
        """Simulate, with any values changed to a batch of alternatives."""
        values = {**self.values, **(changes or {})}
        return self.model.simulate(values, days or self.days, self.measures, self.solver)

    def bands(self, changes: Values | None = None, days: int | None = None) -> Trajectories:
        """The same run by age, as (days + 1, batch, bands) arrays."""
        values = {**self.values, **(changes or {})}
        return self.by_age.bands(values, days or self.days, self.measures, self.solver)

    def loads(self, paths: Trajectories) -> dict[str, Array]:
        """Who is ill, each day's reported cases and deaths, and the beds that they need."""
        ill = paths["infected"] + paths["isolated"]
        found = {"ill": ill, "infected": paths["infected"]}
        if self.in_shares:
            return found
        cases, deaths = self.cases(paths), _each_day(paths["dead"])
        found |= {"cases": cases, "deaths": deaths}
        severe = _each_day(paths["severe"]) * self.reporting if self.has_ages else cases
        return found | hospital.beds_needed(severe[1:], self.hospital)

    def cases(self, paths: Trajectories) -> Array:
        """Each day's reported cases."""
        fell_ill = paths["infected"] + paths["isolated"] + paths["recovered"] + paths["dead"]
        return _each_day(fell_ill).clip(0) * self.reporting


def keys_of(model: ModuleType) -> list[str]:
    planning = [*observed.PARAMETERS, *hospital.PARAMETERS] if model is seird else []
    if model is seird_by_age:
        planning = [vaccination.FIRST.key, *hospital.PARAMETERS]
    return [*model.PARAMETERS, *(setting.key for setting in _GENERAL), *planning, *timeline.KEYS]


ALL_KEYS = sorted({key for model in MODELS.values() for key in keys_of(model)})


def _kinds(model: ModuleType) -> tuple[str, ...]:
    return timeline.SCENARIO_KINDS + BY_SETTING * (model is seird_by_age)


def _of_place(place: str, national: Mapping[str, float]) -> dict[str, float]:
    """Its people, and its share of the nation's first cases."""
    if place not in POPULATIONS:
        message = _(
            "The model by age knows Bangladesh, its divisions and its districts, and not “{place}” "
            "(place).",
            place=place[:60],
        )
        raise InputError(message, PLACE.key)
    share = POPULATIONS[place] / POPULATIONS[NATION]
    first = {key: float(np.ceil(national[key] * share)) for key in ("exposed", "infected")}
    return {"population": POPULATIONS[place], **first}


def _each_day(total: Array) -> Array:
    """Day 0 has no day before it, so it repeats day 1."""
    new = np.diff(total, axis=0)
    return np.concatenate([new[:1], new])


def _implied(
    defaults: dict[str, float],
    reporting: float,
    usual: float | None,
    seen: Mapping[str, float] | None,
) -> dict[str, float]:
    """What follows from the reporting share and the data, unless it is set outright."""
    found = {}
    if usual:  # This preset's fatality is tied to confirmed cases, so it moves with the share.
        death_rate = defaults["lambda"] * reporting / usual
        found = {"lambda": death_rate, "gamma": defaults["gamma"] + defaults["lambda"] - death_rate}
    return found | (observed.implied(seen, reporting, defaults | found) if seen else {})


def _hospital(
    settings: Settings, values: Mapping[str, float], reporting: float, usual: Mapping[str, float]
) -> dict[str, float]:
    given = {key: p.read(settings, usual.get(key)) for key, p in hospital.PARAMETERS.items()}
    admissions = values["alpha"] * values["exposed"] * reporting * given["hospital_share"]
    # As if cases had been growing like this for some time. A fall cannot have gone on for long.
    rates = {key: values[key] for key in seird.PARAMETERS}
    growth = max(float(seird.growth_rate(rates)[0]), 0)
    assumed = {
        **{
            key: float(np.ceil(round(rate * values["population"], 6)))
            for key, rate in _BEDS_PER_HEAD.items()
        },
        "in_hospital": admissions / (growth + 1 / given["hospital_days"]),
    }
    return given | {key: value for key, value in assumed.items() if key not in settings}
