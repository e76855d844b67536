"""Counts together with what is known about their places and their origin."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from prokop.arrays import Array
from prokop.data.counts import DOUBT, Counts
from prokop.data.places.gazetteer import ALL_REGIONS, DISTRICTS, DIVISIONS, NATION, POPULATIONS
from prokop.data.revisions import Revisions
from prokop.errors import InputError
from prokop.text import _

_STAND_IN_ERROR = 0.5  # An assumption, as a share of the cases that stand in.
_MOST_GUESSED = 0.6


class Phase(NamedTuple):
    name: str
    first: dt.date
    last: dt.date
    lockdown: bool


@dataclass(frozen=True, eq=False)
class Dataset:
    kind: Literal["bangladesh", "example", "simulated", "file"]
    regions: Counts
    name: str = ""
    # A series of its own for the whole, where there is one. It may run over other dates.
    reported_nation: Counts | None = None
    phases: tuple[Phase, ...] = ()
    given_populations: Mapping[str, float] = field(default_factory=dict)
    disease: str = "covid-19"
    # What the user entered for it, as settings such as si_mean.
    disease_values: Mapping[str, str] = field(default_factory=dict)
    shapes: Mapping[str, Any] | None = None  # GeoJSON, with region names as ids.
    lacking: tuple[str, ...] = ()  # The keys of its source files that are not here.
    revisions: Revisions | None = None
    # The answers and guesses that a file was read with, by the keys of the reader's options.
    read_as: Mapping[str, str] = field(default_factory=dict)
    # The counts as they came, where `regions` allows for what is not reported yet.
    before_nowcast: Counts | None = None
    # Cases that stand in for silent regions within sums, and NaN elsewhere.
    stand_ins: Array | None = None

    @property
    def as_reported(self) -> Counts:
        return self.regions if self.before_nowcast is None else self.before_nowcast

    def with_disease(self, settings: Mapping[str, str]) -> dict[str, str]:
        """The settings over this data's disease. Naming another disease drops this one's values."""
        same = settings.get("disease", self.disease) == self.disease
        return {"disease": self.disease, **(self.disease_values if same else {}), **settings}

    @cached_property
    def districts(self) -> tuple[str, ...]:
        return tuple(region for region in self.regions.regions if region in DISTRICTS)

    @cached_property
    def divisions(self) -> dict[str, list[str]]:
        """The divisions that have all their districts here, and no row of their own."""
        present = set(self.regions.regions)
        return {
            name: members
            for name, members in DIVISIONS.items()
            if present.issuperset(members) and name not in present
        }

    @cached_property
    def nation(self) -> Counts:
        """The whole: as reported, or else the sum of the regions."""
        if self.reported_nation is not None:
            return self.reported_nation
        regions = self.regions.regions
        if len(regions) == 1:
            return self.regions
        # Beside Bangladesh's own parts, a row for Bangladesh is the whole; among countries, not.
        if NATION in regions and set(regions) <= set(POPULATIONS):
            return self.regions.select([NATION])
        if ALL_REGIONS in regions:
            return self.regions.select([ALL_REGIONS])
        parts = [r for r in regions if not set(DIVISIONS.get(r, ())) & set(regions)]
        complete = set(parts) in (set(DISTRICTS), set(DIVISIONS))
        return self._summed({NATION if complete else ALL_REGIONS: parts})

    @property
    def whole(self) -> str:
        return self.nation.regions[0]

    @property
    def is_one_series(self) -> bool:
        return len(self.places.regions) == 1

    @property
    def is_country(self) -> bool:
        return self.whole == NATION

    @cached_property
    def places(self) -> Counts:
        """Regions, then divisions, then the whole, on the regions' dates."""
        places = self.regions
        if self.divisions:
            places = places.beside(self._summed(self.divisions))
        return places if self.whole in places.regions else places.beside(self.nation)

    @cached_property
    def populations(self) -> dict[str, float]:
        known = POPULATIONS | dict(self.given_populations)
        if self.whole == ALL_REGIONS and all(region in known for region in self.regions.regions):
            known.setdefault(ALL_REGIONS, sum(known[region] for region in self.regions.regions))
        return {place: known[place] for place in self.places.regions if place in known}

    def _summed(self, groups: Mapping[str, Sequence[str]]) -> Counts:
        """A silent region must not pull its group down, nor may a guess make up most of a group."""
        counts = self.regions
        if self.stand_ins is None:
            return counts.summed(groups)
        guessed, cases = np.isfinite(self.stand_ins), counts.cases
        unknown = np.where(np.isnan(counts.daily()), np.nan_to_num(self.stand_ins), 0)
        filled = replace(
            counts,
            series={
                **counts.series,
                "cases": np.where(guessed, self.stand_ins, cases),
                DOUBT: counts.series.get(DOUBT, 0) + _STAND_IN_ERROR * unknown,
            },
            spans={
                **counts.spans,
                "cases": np.where(guessed, counts.period, counts.span()).astype(np.int16),
            },
        ).summed(groups)
        members = np.column_stack(
            [np.isin(counts.regions, list(group)) for group in groups.values()]
        )
        mostly_guessed = unknown @ members > _MOST_GUESSED * filled.cases
        return replace(
            filled,
            series={**filled.series, "cases": np.where(mostly_guessed, np.nan, filled.cases)},
        )

    def level(self, name: str) -> tuple[str, ...]:
        """The places at one level: regions, divisions, nation or all."""
        levels = {
            "divisions": tuple(place for place in self.places.regions if place in DIVISIONS),
            "nation": (self.whole,),
            "all": self.places.regions,
        }
        return levels.get(name, self.regions.regions)

    def check_place(self, place: str, key: str = "place") -> str:
        if place not in self.places.regions:
            message = _(
                "The data has no place “{place}” ({key}). Choose one that it has, such as "
                "{example}.",
                place=place[:60],
                key=key,
                example=self.regions.regions[0],
            )
            raise InputError(message, key)
        return place
