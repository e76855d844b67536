"""Every region's likely beds at once, and their total with and without a zoned measure."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from prokop.analysis.plan import capacities, demand, outlook
from prokop.analysis.plan.plans import POPULATION, WEEKS, DataPlan
from prokop.analysis.trends import rt
from prokop.arrays import Array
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
NEAR_DAYS = (14, 28)
TOTAL_DAYS = (14, 28, 56, 84)
_LEVELS = (0.05, 0.5, 0.95)
# One place's own numbers, which a link may still carry.
OF_ONE_PLACE = ("in_hospital", POPULATION.key, WEEKS.key)


@dataclass(frozen=True)
class Need:
    """One place under the plan. Shortage is judged over the last of NEAR_DAYS."""

    place: str
    today: float
    beds: Array  # (NEAR_DAYS, low | median | high)
    capacity: float | None
    chance_short: float  # NaN without a capacity.
    short_from: int | None  # The day by which half the draws have passed the capacity.

    def multiple(self, horizon: int = -1) -> float:
        return float(self.beds[horizon, 1] / self.today) if self.today >= 1 else np.nan


@dataclass(frozen=True)
class Country:
    plan: DataPlan
    needs: list[Need]  # Those who run short first, and then those who need most.
    left_out: list[str]
    zone: list[str]
    acts: bool
    # Beds in use, and deaths since the start, over all places: (TOTAL_DAYS, low | median | high).
    totals: Mapping[str, Array]
    totals_without: Mapping[str, Array]
    deaths_avoided: Array  # By the last of TOTAL_DAYS: low | median | high.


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
    shared = {key: value for key, value in settings.items() if key not in OF_ONE_PLACE}
    return DataPlan.read(dataset, places_of(dataset), shared)


def read(dataset: Dataset, settings: Settings) -> Country:
    places, available = places_of(dataset), capacities.read(settings)
    plan = plan_of(dataset, settings)
    planned = set(plan.start.places)
    zone = [place for place in zone_of(dataset, plan.settings, plan.date) if place in planned]
    plan = replace(plan, zone=zone)
    acts = bool(zone and (plan.measures or plan.isolation))
    needs, sums, sums_without = [], [], []
    for block in outlook.in_blocks(plan):
        loads = block.run("likely")
        needs += _needs(block, loads["beds"], available)
        sums.append(_summed(loads))
        sums_without.append(_summed(block.with_measures({}).run("likely")) if acts else sums[-1])
    left_out = [place for place in places if place not in planned]
    ranked = sorted(needs, key=_urgency)
    avoided = _totals([a - b for a, b in zip(sums_without, sums, strict=True)])["deaths"][-1]
    totals = _totals(sums), _totals(sums_without)
    return Country(plan, ranked, left_out, zone, acts, *totals, avoided)


def _needs(plan: DataPlan, beds: Array, available: Mapping[str, float]) -> list[Need]:
    ranges = demand.quantiles(beds[list(NEAR_DAYS)], _LEVELS)
    needs = []
    for at, place in enumerate(plan.start.places):
        chance, first = np.nan, None
        if place in available:
            over = beds[: NEAR_DAYS[-1] + 1, at] > available[place]
            by_day = np.logical_or.accumulate(over).mean(axis=1)
            chance = float(by_day[-1])
            first = int((by_day > 0.5).argmax()) if chance > 0.5 else None
        today = float(plan.start.care["in_hospital"].value[at])
        needs.append(Need(place, today, ranges[:, at], available.get(place), chance, first))
    return needs


def _urgency(need: Need) -> tuple[float, ...]:
    first = np.inf if need.short_from is None else need.short_from
    return first, -np.nan_to_num(need.chance_short, nan=-1), -need.beds[-1, 1]


def _summed(loads: Mapping[str, Array]) -> Array:
    """Draw by draw, since the places' own ranges cannot be added."""
    beds, deaths = (loads[name].sum(axis=1, dtype=float) for name in ("beds", "deaths"))
    return np.stack([beds, deaths.cumsum(axis=0) - deaths[0]])[:, list(TOTAL_DAYS)]


def _totals(blocks: list[Array]) -> dict[str, Array]:
    beds, deaths = demand.quantiles(np.sum(blocks, axis=0), _LEVELS)
    return {"beds": beds, "deaths": deaths}
