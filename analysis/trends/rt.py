"""Rt for a table of counts, by any method, cached."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from prokop.analysis.cache import cached, with_progress
from prokop.analysis.diseases import DISEASE, serial_interval_of
from prokop.analysis.trends import disruptions
from prokop.arrays import Array, ratio
from prokop.data.counts import Counts
from prokop.data.places import holidays as calendar
from prokop.errors import InputError
from prokop.models.parameters import Choice, Settings, Switch
from prokop.models.rt import bettencourt_ribeiro, cori, renewal, serial_interval
from prokop.models.rt.bettencourt_ribeiro import SIGMA
from prokop.models.rt.estimate import FLAG_WORDS, STATUS_WORDS, Estimate, Flag, Status, widened
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD
from prokop.text import N_, _

METHOD = Choice(
    "method",
    N_("Method"),
    {
        "renewal": N_("Renewal filter"),
        "cori": N_("Cori (EpiEstim)"),
        "bettencourt-ribeiro": N_("Bettencourt-Ribeiro"),
    },
)
FIT_SIGMA = Switch("fit_sigma", N_("Choose σ by likelihood"))
PER_TEST = Switch("per_test", N_("Correct for the number of tests"))
KEYS = tuple(s.key for s in (METHOD, DISEASE, SI_MEAN, SI_SD, SIGMA, FIT_SIGMA, PER_TEST))
TRENDING = (Status.FALLING, Status.LIKELY_FALLING, Status.LIKELY_GROWING, Status.GROWING)
# Anything slower says no more than "about flat" does.
_LONGEST_DOUBLING = 100
# Bettencourt-Ribeiro holds 1,201 numbers for each region and day. This many take about a minute.
_MOST_GRID_DAYS = 2_000_000
# The estimators hold dozens of arrays the size of their input, and treat each place by itself.
_PLACES_AT_ONCE = 128
_PLACE_DAYS_AT_ONCE = 710_000  # 64 districts for 30 years.


@dataclass(frozen=True)
class Method:
    name: str = "renewal"
    si_mean: float = SI_MEAN.default
    si_sd: float = SI_SD.default
    sigma: float | None = SIGMA.default  # None: chosen by likelihood
    per_test: bool = False

    @classmethod
    def read(cls, settings: Settings) -> "Method":
        name, (mean, sd) = METHOD.read(settings), serial_interval_of(settings)
        given_sigma = SIGMA.read(settings)
        if PER_TEST.read(settings) and name != "renewal":
            message = _("Only the renewal filter can correct for tests (per_test). Turn that off.")
            raise InputError(message, PER_TEST.key)
        return cls(
            name,
            SI_MEAN.read(settings, mean),
            SI_SD.read(settings, sd),
            None if FIT_SIGMA.read(settings) else given_sigma,
            PER_TEST.read(settings),
        )

    def growth(self, rt: Array) -> Array:
        """The daily growth rate that goes with an Rt."""
        if self.name == "bettencourt-ribeiro":
            return (rt - 1) / self.si_mean
        return serial_interval.growth_of_rt(rt, self.si_mean, self.si_sd)

    def doubling_days(self, rt: Array) -> Array:
        """Negative for halving, and NaN where the change is too slow to be worth a number."""
        growth = self.growth(rt)
        days = ratio(np.log(2), np.abs(growth))
        return np.where(
            days <= _LONGEST_DOUBLING, np.sign(growth) * np.maximum(days.round(), 1), np.nan
        )


def blocks(counts: Counts) -> list[tuple[str, ...]]:
    """The places a few at a time, in their order."""
    size = max(min(_PLACES_AT_ONCE, _PLACE_DAYS_AT_ONCE // len(counts)), 1)
    return [counts.regions[first : first + size] for first in range(0, len(counts.regions), size)]


@cached
def estimate(counts: Counts, method: Method, among: tuple[str, ...] = ()) -> Estimate:
    """`among` names the places that these were taken from or summed over, to tell if Eid applies."""
    if method.name == "bettencourt-ribeiro":  # All places share one σ.
        method = replace(method, sigma=sigma(counts, method))
    keeps_eid = calendar.observed_in(among or counts.regions)
    closed = (
        calendar.closed(counts.start, len(counts)) if keeps_eid else np.zeros(len(counts), bool)
    )
    parts = [
        vars(_estimate(counts.select(some), method, closed))
        for some in with_progress(blocks(counts))
    ]
    return Estimate(**{name: np.hstack([part[name] for part in parts]) for name in parts[0]})


def _estimate(counts: Counts, method: Method, closed: Array) -> Estimate:
    # An error in a week's cases is an error in growth, which acts for a whole serial interval.
    doubt = counts.weekly_doubt() * max(method.si_mean / 7, 1)
    return widened(_by_method(counts, method, closed), doubt, counts.cases, counts.span())


def _by_method(counts: Counts, method: Method, closed: Array) -> Estimate:
    imported = counts.daily("imported") if counts.has("imported") else None
    if method.name == "cori":
        return cori.estimate(counts.daily(), method.si_mean, method.si_sd, imported)
    if method.name == "bettencourt-ribeiro":
        assert method.sigma
        return bettencourt_ribeiro.estimate(
            counts.daily(), method.si_mean, method.sigma, imported=imported
        )
    if method.per_test and "tests" not in counts.series:
        message = _("The data has no tests, so Rt cannot be corrected for them (per_test).")
        raise InputError(message, PER_TEST.key)
    tests = counts.series["tests"] if method.per_test else None
    disruption = np.where(
        closed[:, None], Flag.HOLIDAY, Flag.FEW_TESTS * disruptions.collapsed(counts)
    )
    return renewal.estimate(
        counts.cases,
        method.si_mean,
        method.si_sd,
        counts.span(),
        tests,
        disruption,
        counts.series.get("imported"),
    )


@cached
def sigma(counts: Counts, method: Method) -> float:
    if counts.cases.size * (1 if method.sigma else 10) > _MOST_GRID_DAYS:
        message = _(
            "This data is too large for Bettencourt-Ribeiro (method). Use the renewal filter."
        )
        raise InputError(message, METHOD.key)
    return method.sigma or bettencourt_ribeiro.likeliest_sigma(counts.daily(), method.si_mean)


def table(counts: Counts, found: Estimate, method: Method) -> pd.DataFrame:
    words = [
        ["; ".join(filter(None, (STATUS_WORDS[status], FLAG_WORDS[flag]))) for flag in Flag]
        for status in Status
    ]
    numbers = {name: getattr(found, name) for name in ("rt", "lower", "upper", "p_growing")}
    doubling = np.where(np.isin(found.status, TRENDING), method.doubling_days(found.rt), np.nan)
    return pd.DataFrame(
        {
            "region": np.repeat(np.array(counts.regions, dtype=object), len(counts)),
            "date": np.tile(counts.dates, len(counts.regions)),
            **{name: values.T.ravel().round(8) for name, values in numbers.items()},
            "status": np.array(words, dtype=object)[found.status, found.flag].T.ravel(),
            "doubling_days": pd.array(doubling.T.ravel(), dtype="Int64"),
        }
    )
