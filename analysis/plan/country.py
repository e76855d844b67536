"""Every region's beds to prepare, and their total with and without a zoned measure."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from prokop.analysis.plan import capacities, outlook
from prokop.analysis.plan.advice import Advice
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import POPULATION, WEEKS
from prokop.analysis.trends import rt
from prokop.arrays import Array, ratio
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import DIVISIONS
from prokop.models.parameters import Choice, Settings
from prokop.models.rt.estimate import Status
from prokop.text import N_

ZONE = Choice(
    "zone",
    N_("Where it applies"),
    {
        "all": N_("Everywhere"),
        "growing": N_("Where cases are growing"),
        "chosen": N_("In the places I choose"),
    },
)
ZONE_PLACES = "zone_places"
TOTAL_DAYS = (14, 28, 56, 84)
# One place's own numbers, which a link may still carry.
OF_ONE_PLACE = ("in_hospital", POPULATION.key, WEEKS.key)


@dataclass(frozen=True)
class Need:
    """One place, with the same advice as on its own page."""

    place: str
    advice: Advice
    capacity: float | None

    @property
    def short_from(self) -> int | None:
        return None if self.capacity is None else self.advice.short_from(self.capacity)

    @property
    def to_add(self) -> float:
        return np.nan if self.capacity is None else max(self.advice.beds - self.capacity, 0)


def places_of(dataset: Dataset) -> list[str]:
    """The regions, less any that is the sum of others."""
    regions = dataset.regions.regions
    parts = [
        r for r in regions if r != dataset.whole and not set(DIVISIONS.get(r, ())) & set(regions)
    ]
    return parts or [dataset.whole]


def chosen_places(dataset: Dataset, settings: Settings) -> list[str]:
    names = filter(None, settings.get(ZONE_PLACES, "").split("|"))
    return [dataset.check_place(name, ZONE_PLACES) for name in names]


def zone_of(dataset: Dataset, settings: Settings, date: dt.date) -> list[str]:
    places, kind = places_of(dataset), ZONE.read(settings)
    if kind == "growing":
        counts = dataset.places
        status = rt.estimate(counts, rt.Method.read(settings)).status[counts.day(date)]
        growing = {p for p, s in zip(counts.regions, status, strict=True) if s == Status.GROWING}
        return [place for place in places if place in growing]
    if kind == "chosen" and dataset.whole not in (chosen := chosen_places(dataset, settings)):
        members = {member for name in chosen for member in DIVISIONS.get(name, ())}
        return [place for place in places if place in chosen or place in members]
    return places


def plan_of(dataset: Dataset, settings: Settings) -> DataPlan:
    """For every place that reported in the last week."""
    shared = {key: value for key, value in settings.items() if key not in OF_ONE_PLACE}
    plan = DataPlan.read(dataset, places_of(dataset), shared)
    zone = set(zone_of(dataset, plan.settings, plan.date))
    return replace(plan, zone=[place for place in plan.start.places if place in zone])


def needs(plan: DataPlan) -> list[Need]:
    """Those who run short first, and then those who need most."""
    available = capacities.read(plan.settings)
    found = [
        Need(place, advice, available.get(place))
        for block in outlook.in_blocks(plan)
        for place, advice in zip(block.start.places, block.advice, strict=True)
    ]
    return sorted(
        found, key=lambda n: (np.inf if n.short_from is None else n.short_from, -n.advice.beds)
    )


def changes(plan: DataPlan) -> Array:
    """What the measures do to the sum of all places, as a share: (beds | deaths so far, TOTAL_DAYS)."""
    sums = [(_summed(b.without_measures), _summed(b.run())) for b in outlook.in_blocks(plan)]
    without, planned = np.median(np.sum(sums, axis=0), axis=-1)
    return ratio(planned, without, otherwise=1) - 1


def _summed(loads: Mapping[str, Array]) -> Array:
    """Path by path, since the places' own ranges cannot be added."""
    beds, deaths = (loads[name].sum(axis=1, dtype=float) for name in ("beds", "deaths"))
    return np.stack([beds, deaths.cumsum(axis=0) - deaths[0]])[:, list(TOTAL_DAYS)]
