"""Each place's alert level in each week, and the threshold that it was judged by."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
import pandas as pd

from prokop.analysis import diseases
from prokop.analysis.forecast.weeks import Weeks
from prokop.arrays import Array, ratio
from prokop.data.dataset import Dataset
from prokop.data.diseases import Disease
from prokop.data.learned import dengue_calendar
from prokop.data.places.gazetteer import POPULATIONS
from prokop.errors import InputError
from prokop.models import alerts
from prokop.models.alerts import LEVEL_OF_REASON, Level, Reason
from prokop.models.parameters import Parameter, Settings
from prokop.text import N_, _, formats

THRESHOLD = Parameter("threshold", N_("Cases a week"), 0, 1e9, 0)
PER_100K = Parameter("threshold_per_100k", N_("Cases a week per 100,000"), 0, 1e5, 0)
KEYS = (THRESHOLD.key, PER_100K.key)
LEVEL_WORDS = dict(
    zip(Level, (N_("unknown"), N_("usual"), N_("watch"), N_("epidemic")), strict=True)
)
LEVEL_COLOURS = {Level.USUAL: "#bcd9ea", Level.WATCH: "#f0a04b", Level.EPIDEMIC: "#a63603"}
REASON_WORDS = {
    Reason.NO_REPORT: N_("no report"),
    Reason.NO_THRESHOLD: N_("no threshold"),
    Reason.UNDER: N_("under the threshold"),
    Reason.TOO_FEW: N_("over the threshold but very few cases"),
    Reason.GROWING: N_("growing towards the threshold"),
    Reason.OVER_ONCE: N_("over the threshold for one week"),
    Reason.NEAR_CLUSTER: N_("half of a cluster"),
    Reason.OVER_TWICE: N_("over the threshold for two weeks or more"),
    Reason.CLUSTER: N_("a cluster of cases"),
}


class Basis(IntEnum):
    NONE = 0
    USER = 1
    CLUSTER = 2
    SEASONS = 3
    NATION = 4


@dataclass(frozen=True)
class Alerts:
    """The arrays are (weeks, places)."""

    places: tuple[str, ...]
    populations: Array  # NaN where unknown.
    week_ends: Array
    cases: Array
    threshold: Array
    reason: Array
    basis: Array
    disease: Disease
    settings: Settings

    @property
    def level(self) -> Array:
        return LEVEL_OF_REASON[self.reason]

    @property
    def rate(self) -> Array:
        return ratio(1e5 * self.cases, self.populations)

    @property
    def weekly_threshold(self) -> Array:
        """NaN where the rule counts over several weeks, and so cannot stand beside one week's cases."""
        several = self.disease.cluster is not None and self.disease.cluster.weeks > 1
        return np.where((self.basis == Basis.CLUSTER) & several, np.nan, self.threshold)

    def judging_only(self, regions: Sequence[str]) -> "Alerts":
        """A threshold in cases is for one region. A sum of many would always be over it."""
        sums = ~np.isin(self.places, regions) & (THRESHOLD.key in self.settings)
        reason = np.where(sums, np.minimum(self.reason, Reason.NO_THRESHOLD), self.reason)
        threshold = np.where(sums, np.nan, self.threshold)
        return replace(self, threshold=threshold, reason=reason, basis=self.basis * ~sums)

    def meaning(self) -> str:
        if (self.basis == Basis.CLUSTER).any():
            return _("Epidemic: a cluster of cases. Watch: half of one.")
        return _(
            "Epidemic: over the threshold for two weeks running. Watch: over it for one week, or "
            "growing towards it."
        )

    def week_of(self, date: dt.date) -> int:
        """The last week that had ended by a date. -1 if none had."""
        return int(np.searchsorted(self.week_ends, np.datetime64(date), "right")) - 1

    def worst_first(self, week: int) -> list[int]:
        """By level, and then by rate. An unknown level may hide an epidemic, so it precedes usual."""
        urgency = np.array([1, 0, 2, 3])[self.level[week]] * np.isfinite(self.cases[week])
        sizes = (np.nan_to_num(values[week], nan=-1) for values in (self.cases, self.rate))
        return np.lexsort((*sizes, urgency))[::-1].tolist()

    def at_level(self, week: int, level: Level) -> list[str]:
        return [self.places[c] for c in self.worst_first(week) if self.level[week, c] == level]

    def moves(self, week: int) -> dict[str, list[str]]:
        """The places whose level is not last week's, under a message for each kind of move."""
        before, now = self.level[max(week - 1, 0)], self.level[week]
        kinds = {
            N_("Entered an epidemic"): (now == Level.EPIDEMIC) & (before != now),
            N_("Newly on watch"): (now == Level.WATCH) & (before < now),
            N_("Left an epidemic"): (before == Level.EPIDEMIC)
            & (now < before)
            & (now > Level.UNKNOWN),
            N_("No longer on watch"): (before == Level.WATCH) & (now == Level.USUAL),
        }
        order = self.worst_first(week)
        return {
            k: [self.places[c] for c in order if moved[c]]
            for k, moved in kinds.items()
            if moved.any()
        }

    def rules(self, weeks: slice = slice(-1, None)) -> list[str]:
        """A sentence for each kind of threshold that applied in these weeks."""
        return [self.rule(Basis(basis)) for basis in np.unique(self.basis[weeks])[::-1]]

    def rule(self, basis: Basis) -> str:
        if basis == Basis.USER:
            given = THRESHOLD if THRESHOLD.key in self.settings else PER_100K
            amount = formats.plain(given.read(self.settings), 6)
            return _("The threshold is your own. {unit}: {n}.", unit=_(given.name), n=amount)
        if basis == Basis.CLUSTER and (cluster := self.disease.cluster):
            return _(
                "An outbreak is {n} or more cases in one place within {days} ({source}).",
                n=formats.number(cluster.cases),
                days=formats.days(7 * cluster.weeks),
                source=_(cluster.source),
            )
        if basis == Basis.SEASONS:
            return _("The threshold comes from the same weeks of the place's own earlier years.")
        if basis == Basis.NATION:
            return _("The threshold comes from Bangladesh's five earlier years (DGHS), per head.")
        if PER_100K.key in self.settings:
            return _("A place with no known population has no threshold.")
        return _("A place with under three earlier years has no threshold, unless you give one.")


def of(dataset: Dataset, places: Sequence[str], settings: Settings) -> Alerts:
    settings = with_one_threshold(dataset, settings)
    disease = diseases.read(settings)
    counts = dataset.nation if tuple(places) == (dataset.whole,) else dataset.places.select(places)
    weeks = Weeks(counts)
    weekly, ends = weeks.totals().round(1), counts.dates[weeks.ends]
    people = np.array([dataset.populations.get(place, np.nan) for place in places])
    fewest, basis = alerts.FEWEST_CASES, np.full(weekly.shape, Basis.USER, np.int8)
    if THRESHOLD.key in settings:  # The user has said how many cases matter.
        threshold, fewest = np.full(weekly.shape, THRESHOLD.read(settings)), 0
    elif PER_100K.key in settings:
        threshold = np.broadcast_to(PER_100K.read(settings) * people / 1e5, weekly.shape)
    elif disease.cluster:
        threshold, basis[:] = np.full(weekly.shape, float(disease.cluster.cases)), Basis.CLUSTER
    else:
        threshold, basis[:] = alerts.seasonal_threshold(weekly), Basis.SEASONS
        if settings["disease"] == "dengue":
            known = [*POPULATIONS]
            known += [dataset.whole] * (set(dataset.regions.regions) <= set(POPULATIONS))
            here = np.where(np.isin(places, known), people, np.nan)
            by_nation = np.outer(dengue_calendar.thresholds_per_head(ends), here)
            basis[np.isnan(threshold)] = Basis.NATION
            threshold = np.where(np.isnan(threshold), by_nation, threshold)
    threshold, basis[np.isnan(threshold)] = threshold.round(1), Basis.NONE
    if disease.cluster and (basis == Basis.CLUSTER).any():
        reason = alerts.against_cluster(weekly, disease.cluster.cases, disease.cluster.weeks)
    else:
        reason = alerts.against_threshold(weekly, threshold, fewest)
    return Alerts(tuple(places), people, ends, weekly, threshold, reason, basis, disease, settings)


def table(found: Alerts) -> pd.DataFrame:
    def words(by_code: Sequence[str], codes: Array) -> object:
        return pd.Categorical.from_codes(codes.T.ravel(), pd.Index(by_code))

    return pd.DataFrame(
        {
            "location": words(found.places, np.indices(found.cases.shape)[1]),
            "week_end": np.tile(found.week_ends, len(found.places)),
            "cases": found.cases.T.ravel(),
            "threshold": found.threshold.T.ravel(),
            "level": words(list(LEVEL_WORDS.values()), found.level),
            "reason": words(list(REASON_WORDS.values()), found.reason),
            "threshold_from": words([basis.name.lower() for basis in Basis], found.basis),
        }
    )


def with_one_threshold(dataset: Dataset, settings: Settings) -> Settings:
    """The user's threshold replaces a feed's, and an emptied box gives none."""
    given = {key: settings[key] for key in KEYS if settings.get(key, "").strip()}
    merged = dataset.with_disease({k: v for k, v in settings.items() if k not in KEYS})
    given = given or {key: merged[key] for key in KEYS if key in merged}
    if len(given) > 1:
        message = _("Give the threshold in cases or per 100,000, and not both.")
        raise InputError(message, PER_100K.key)
    for parameter in (THRESHOLD, PER_100K):
        parameter.read(given)
    return {key: value for key, value in merged.items() if key not in KEYS} | given
