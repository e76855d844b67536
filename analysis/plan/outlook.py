"""A plan's weeks as quantiles, in the form that `prokop outlook` prints."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from prokop.analysis.plan import demand
from prokop.analysis.plan.data_plan import DataPlan
from prokop.arrays import Array
from prokop.data.dataset import Dataset
from prokop.models.forecast.scores import LEVELS
from prokop.models.parameters import Settings

QUANTITIES = ("cases", "deaths", "beds", "icu")
_PLACES_AT_ONCE = 64


def plans(dataset: Dataset, places: Sequence[str], settings: Settings) -> list[DataPlan]:
    """The whole is planned alone, and its parts together."""
    groups = ([p for p in places if (p == dataset.whole) == alone] for alone in (False, True))
    return [DataPlan.read(dataset, group, settings) for group in groups if group]


def in_blocks(plan: DataPlan) -> Iterator[DataPlan]:
    """A few places at a time, since each has 200 sample paths of every day."""
    places = plan.start.places
    for first in range(0, len(places), _PLACES_AT_ONCE):
        start = plan.start.select(places[first : first + _PLACES_AT_ONCE])
        yield DataPlan(plan.settings, start, plan.zone)


def table(plan: DataPlan, course: str) -> pd.DataFrame:
    found = []
    for block in in_blocks(plan):
        loads = block.run(course)
        found.append([demand.quantiles(demand.by_week(q, loads[q]), LEVELS) for q in QUANTITIES])
    values: Array = np.concatenate(found, axis=2).transpose(2, 1, 0, 3)
    weeks = [plan.day(day) for day in range(7, plan.days + 1, 7)]
    index = pd.MultiIndex.from_product(
        [plan.start.places, weeks, QUANTITIES, LEVELS],
        names=["location", "week_end", "quantity", "level"],
    )
    people = values.ravel().astype(float).round(0 if course == "likely" else 2)
    return pd.DataFrame({"value": people}, index).reset_index()
