"""A plan that starts from a place's counts, and follows the forecast."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from prokop.analysis import diseases
from prokop.analysis.forecast.place_group import UNKNOWN_POPULATION, PlaceGroup
from prokop.analysis.plan import hospital_rates, levers, random_draws
from prokop.analysis.plan import start as starts
from prokop.analysis.plan.advice import Advice
from prokop.analysis.plan.campaign import Campaign
from prokop.analysis.plan.courses import Course, Loads
from prokop.analysis.plan.plans import COURSE, POPULATION, WEEKS, Plan, swap_measures
from prokop.analysis.plan.start import Start
from prokop.analysis.scenarios import timeline
from prokop.analysis.scenarios.observed import PLAN_DATE, REPORTING
from prokop.analysis.scenarios.scenario import SPREAD
from prokop.analysis.trends import rt
from prokop.arrays import Array
from prokop.data.dataset import Dataset
from prokop.data.diseases import Disease
from prokop.data.places.gazetteer import place_name
from prokop.errors import InputError
from prokop.models.forecast.network import Network
from prokop.models.measures import added_isolation, transmission_left
from prokop.models.parameters import Settings, Values
from prokop.models.rt import serial_interval
from prokop.models.rt.estimate import FEWEST_CASES
from prokop.text import _, formats

_TOO_FEW_DAYS = 28


class Patients(NamedTuple):
    """Those in hospital today, for each place."""

    number: Array
    counted: Array  # False where the number is estimated from cases.


@dataclass(frozen=True, eq=False)
class DataPlan(Plan):
    """For one place, or for several at once. Measures act on the places of the `zone`, if given."""

    settings: Settings
    start: Start
    zone: Sequence[str] | None = None
    loads, counts_to_the_end = ("beds", "icu"), False

    def __post_init__(self) -> None:
        levers.refuse_unfit(self.disease, self.settings)
        sliders = levers.of(self.disease)
        read = {
            "kinds": self.disease.measures,
            "sliders": sliders,
            "place": self.start.places[0],
            "date": self.start.date,
            "course": COURSE.read(self.settings),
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
        date = PLAN_DATE.read(settings, dataset.regions.last_report, counts.start, counts.end)
        given = {
            key: p.read(settings) for key, p in hospital_rates.PARAMETERS.items() if key in settings
        }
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

    @cached_property
    def campaign(self) -> Campaign:
        return Campaign.read(self.disease, self.settings)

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

    @cached_property
    def without_measures(self) -> Loads:
        return self._courses["likely"].loads()

    @cached_property
    def advice(self) -> list[Advice]:
        """For each place. It counts on no new measure, since their strengths are assumptions."""
        return Advice.for_each(self.without_measures["beds"])

    @property
    def judged_days(self) -> int:
        return self.advice[0].usable_days

    def patients(self) -> Patients:
        found = self.start.rates["in_hospital"]
        return Patients(found.value, found.source != "cases")

    def run(self, course: str = "likely", changes: Values | None = None, later: int = 0) -> Loads:
        """`later` puts every measure off by so many days."""
        kept = self._kept(course, changes or {})
        kept = np.concatenate([np.ones_like(kept[:later]), kept[: len(kept) - later]])
        return self._courses[course].loads(kept)

    def area(self) -> tuple[list[str], float]:
        places = list(self.start.places if self.zone is None else self.zone)
        return places, sum(self._people.get(place, 0) for place in places)

    def doses(self) -> float:
        """For its campaigns. NaN where a population is not known."""
        coverage = sum(float(np.sum(m.strength)) for m in self.measures if m.kind == "vaccination")
        places = self.area()[0] if coverage else []
        return sum(self.campaign.doses(p, self._people.get(p, 0), coverage) for p in places)

    def deaths(self) -> Array:
        return self.run()["deaths"][1:, 0].sum(axis=0)

    def transmission_left(self) -> Array:
        return transmission_left(map(self.campaign.protect, self.measures), self.days + 1)[:, 0]

    def with_measures(self, settings: Settings) -> "DataPlan":
        other = replace(self, settings=swap_measures(self.settings, settings))
        vars(other)["_courses"] = self._courses
        return other

    @cached_property
    def _people(self) -> dict[str, float]:
        people = self.start.populations
        known = np.where(people < UNKNOWN_POPULATION, people, np.nan)
        return dict(zip(self.start.places, known.tolist(), strict=True))

    @cached_property
    def _courses(self) -> dict[str, Course]:
        reported = self.reported or (1, 1)  # Only the whole population then bounds the outbreak.
        return {
            name: Course(self.start, name == "likely", self.days, self.lag_weights, reported)
            for name in COURSE.options
        }

    def _kept(self, course: str, changes: Values) -> Array:
        """The share of transmission that is left on each day, as (days, batch, draws)."""
        measures = [self.campaign.protect(m) for m in (self.main(changes), *self.further)]
        isolation = np.asarray(changes.get("isolation", self.isolation)) + added_isolation(
            measures, self.days
        )
        kept = transmission_left(measures, self.days) * self.disease.left_by_isolation(isolation)
        if self.zone is not None:
            kept = np.where(np.isin(self.start.places, list(self.zone)), kept, 1)
        kept = kept[..., None].astype(np.float32)
        if course == "held" or (kept == 1).all():
            return kept
        # All places share one draw of the measures' strength.
        return kept ** np.exp(
            SPREAD.read(self.settings) * random_draws.for_places(self.start.places[:1]).strength
        )


def _require_values(start: Start, disease: Disease) -> None:
    keys = [k for k in disease.unknown if k in start.rates and "disease" in start.rates[k].source]
    if keys:
        names = formats.listing(
            [f"{_(hospital_rates.PARAMETERS[key].name)} ({key})" for key in keys]
        )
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
