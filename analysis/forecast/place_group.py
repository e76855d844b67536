"""Places that are forecast together, with the whole that they may borrow from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.places import holidays
from prokop.models import sird

# So large that nobody's immunity matters.
UNKNOWN_POPULATION = 1e10


def assumed_rates(disease: str) -> sird.Rates:
    """Log γ and log μ. We assume that illness lasts the infectious days and a hospital stay."""
    known = DISEASES[disease]
    if known.is_covid:
        return sird.ASSUMED_RATES
    days, fatality = known.infectious_days + known.hospital_days.value, known.fatality.value
    return np.log((1 - fatality) / days), np.log(fatality / days)


@dataclass(frozen=True, eq=False)
class PlaceGroup:
    counts: Counts
    populations: Array
    whole: Counts
    whole_population: float
    disease: str = "covid-19"
    in_bangladesh: bool = False

    @classmethod
    def of(cls, dataset: Dataset, place: str | None = None, disease: str = "") -> "PlaceGroup":
        """The whole stands alone, over its own dates. Regions and divisions go together.

        `disease` replaces the data's own, as a link may ask.
        """
        parts = [name for name in dataset.places.regions if name != dataset.whole]
        alone = place == dataset.whole or not parts
        counts = dataset.nation if alone else dataset.places.select(parts)
        people = [dataset.populations.get(name, UNKNOWN_POPULATION) for name in counts.regions]
        whole = dataset.nation.between(counts.start, counts.end)
        return cls(
            counts,
            np.array(people),
            whole,
            dataset.populations.get(dataset.whole, UNKNOWN_POPULATION),
            disease or dataset.disease,
            holidays.surely_in_bangladesh(dataset.regions.regions),
        )

    @property
    def assumed(self) -> sird.Rates:
        return assumed_rates(self.disease)

    @property
    def fingerprint(self) -> tuple[object, ...]:
        people = (*self.populations.tolist(), self.whole_population)
        return self.weeks.fingerprint, self.whole.fingerprint, people

    @property
    def size(self) -> int:
        return self.counts.size

    @cached_property
    def weeks(self) -> Weeks:
        return Weeks(self.counts, disease=self.disease, in_bangladesh=self.in_bangladesh)

    def of_whole(self) -> "PlaceGroup":
        return replace(self, counts=self.whole, populations=np.array([self.whole_population]))

    def only(self, place: str) -> "PlaceGroup":
        people = self.populations[[self.counts.regions.index(place)]]
        return replace(self, counts=self.counts.select([place]), populations=people)
