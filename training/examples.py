"""Turns outbreaks into examples. Each is also seen shorter, smaller, alone and summed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from prokop.analysis.forecast import history
from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import Array, ahead, trailing_sum
from prokop.data.counts import Counts
from prokop.data.diseases import suggest
from prokop.models.forecast import features
from prokop.models.forecast.features import History
from prokop.models.forecast.network import WEEKS_AHEAD, Inputs
from prokop.training import calendars, simulation
from prokop.training.fitting import Examples

# Shorter and smaller copies of a data set. Daily counts cost far more to describe.
_DAILY_CUTS, _WEEKLY_CUTS = 12, 40
_MOST_PLACES = 40
_DEATHS_WEIGHT = 0.4
_FULL_SIZE = 5000  # A data set with fewer weekly counts than this counts for less.
_NAMED_SHARE = 0.8  # Users do not always name the disease, so nor does training.
_MOST_EXAMPLES, _MOST_SIMULATED = 40_000, 800  # Of one table, to bound the memory.
# Each kind of simulation, the disease that it imitates, and its weight beside a data set's 1.
_SIMULATIONS = (
    (simulation.any_disease, "", 2.2),
    (simulation.dengue, "dengue", 0.8),
    (simulation.measles, "measles", 0.6),
)

Weighted = tuple[Examples, float]


def of_each(outbreaks: Mapping[str, Counts]) -> dict[str, Examples]:
    """By file name, which also tells the disease. The weights add up to a data set's worth."""
    return {name: _of(counts, suggest(name) or "") for name, counts in outbreaks.items()}


def with_simulations(data_sets: Iterable[Examples]) -> Examples:
    return _joined([*((examples, examples.weights.sum()) for examples in data_sets), *_simulated()])


def _of(counts: Counts, disease: str) -> Examples:
    random, found = np.random.default_rng(0), []
    for variant, weight in _variants(counts, random):
        weeks, short = Weeks(variant), variant.start > counts.start
        for target in filter(variant.has, ("cases", "deaths") if len(weeks.ends) else ()):
            outcome = weeks.totals(target)
            needs_filter = counts.period == 1 or target != "cases"
            seen = history.of(weeks, target) if needs_filter else _of_totals(outcome)
            share = weight * (1 if target == "cases" else _DEATHS_WEIGHT)
            for alone, part in ((False, 1), (True, 0.5)):
                named = _sometimes_named(seen, disease, random)
                found.append((_from(named, outcome, alone, short), share * part))
        if disease == "dengue" and short:
            for place in random.permutation(variant.regions)[:3]:
                found.append((_with_calendar(counts.select([place]), variant), weight * 0.3))
    size = np.isfinite(Weeks(counts).totals()).sum()
    return _joined([(_joined(found), min(size / _FULL_SIZE, 1) ** 0.5)])


def _with_calendar(place: Counts, cut: Counts) -> Examples:
    """A short file, with a calendar from its place's earlier years, as Bangladesh's files get."""
    long, short = Weeks(place), Weeks(cut.select(place.regions))
    steps = calendars.weekly_steps(
        long.totals()[:, 0], place.dates[long.ends], cut.dates[short.ends]
    )
    seen = _of_totals(short.totals())._replace(disease="dengue", calendar=steps)
    return _from(seen, seen.weekly, alone=False, short=True)


@cache
def _simulated() -> list[Weighted]:
    random = np.random.default_rng(0)
    return [
        (_joined([view for table in make() for view in _views(table, disease, random)]), weight)
        for make, disease, weight in _SIMULATIONS
    ]


def _views(whole: Array, disease: str, random: np.random.Generator) -> Iterator[Weighted]:
    """A simulated table as it is, and two of its later years as a short file."""
    ends = np.datetime64("2001-01-06") + 7 * np.arange(len(whole))
    first = int(random.integers(len(whole) // 2, len(whole) - 70))
    for rows, short in ((slice(None), False), (slice(first, first + 100), True)):
        seen = _sometimes_named(_of_totals(whole[rows]), disease, random)
        if seen.disease == "dengue" and short and random.random() < 0.75:
            seen = seen._replace(
                calendar=calendars.weekly_steps(whole.sum(axis=1), ends, ends[rows])
            )
        examples = _from(seen, seen.weekly, random.random() < 0.4, short, _MOST_SIMULATED)
        # A calm outbreak counts for more, since its misses are small however poor the forecast.
        usual_change = np.average(np.abs(examples.changes[:, 0]), weights=examples.weights)
        yield examples, 1 / (usual_change + 0.2)


def _of_totals(weekly: Array) -> History:
    unknown = np.full(weekly.shape, np.nan)
    return History(weekly, unknown, unknown, unknown)


def _sometimes_named(seen: History, disease: str, random: np.random.Generator) -> History:
    return seen._replace(disease=disease if random.random() < _NAMED_SHARE else "")


def _joined(parts: Sequence[Weighted]) -> Examples:
    """Each part counts as much as its number says, however many examples it has."""
    parts = [(part, share) for part, share in parts if len(part.weights)]
    return Examples(
        Inputs(*map(np.concatenate, zip(*(part.inputs for part, _ in parts), strict=True))),
        np.concatenate([part.changes for part, _ in parts]),
        np.concatenate([part.weights * share / part.weights.sum() for part, share in parts]),
    )


def _variants(counts: Counts, random: np.random.Generator) -> Iterator[tuple[Counts, float]]:
    """The whole table counts as much as all its cuts."""
    yield from [(counts, 0.5)] * 2  # Twice, so that it is likelier to be seen named and unnamed.
    # Under no name, the sum would be taken for Bangladesh's, with its holidays.
    name = "Sum" if len(counts.regions) > 1 else counts.regions[0]
    yield counts.summed({name: counts.regions}), 0.04
    cuts = _DAILY_CUTS if counts.period == 1 else _WEEKLY_CUTS
    for _cut in range(cuts):
        first = int(random.integers(0, len(counts) * 4 // 5))
        last = min(first + int(random.integers(140, 900)), len(counts) - 1)
        places = random.permutation(counts.regions)[: random.integers(4, _MOST_PLACES)].tolist()
        cut = counts.select(places).between(counts.date(first), counts.date(last))
        yield _thinned(cut, min(10 ** random.uniform(-2, 1), 1), random), 1 / cuts


def _thinned(counts: Counts, share: float, random: np.random.Generator) -> Counts:
    """As if only this share had been reported."""
    series = {}
    for name, values in counts.series.items():
        kept = random.binomial(np.nan_to_num(values).clip(0).astype(int), share)
        series[name] = np.where(values > 0, kept, np.round(values * share))
    return Counts(counts.start, counts.regions, series, counts.spans)


def _from(
    seen: History, outcome: Array, alone: bool, short: bool, most: int = _MOST_EXAMPLES
) -> Examples:
    weeks = np.arange(2, len(outcome))
    later = ahead(np.log1p(outcome), WEEKS_AHEAD)[weeks].transpose(0, 2, 1)
    changes = later - np.log1p(seen.weekly[weeks])[..., None]
    # Weeks of nothing are easy, and large counts matter more.
    lately = trailing_sum(seen.weekly, 4)[weeks] / 4
    weights = 0.03 + np.log1p(lately).clip(0, 6) / 6
    if short:  # A cut is there to teach what a young file is like.
        weights = weights / (1 + (weeks[:, None] / 40) ** 2)
    usable = np.isfinite(changes[..., 0])
    usable &= np.random.default_rng(0).random(usable.shape) * usable.sum() < most
    described = features.describe(seen, weeks, alone)
    return Examples(described.at(usable), changes[usable].astype(np.float32), weights[usable])
