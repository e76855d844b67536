"""A scenario tied to what the data showed on one day.

It matches the growth rate and not R, because the same growth means a different R in each model.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from prokop.analysis.trends import indicators, rt
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.errors import InputError
from prokop.models import hospital, seird
from prokop.models.parameters import PER_DAY, Day, Parameter, Settings, declare
from prokop.text import N_, _, formats

REPORTING = Parameter(
    "reporting", N_("Infections reported"), 0.005, 1, 1, reads_as="percent",
    help=N_("The share of infections that become confirmed cases. Nobody knows it well."),
)  # fmt: skip
PLAN_DATE = Day("plan_date", N_("Date"))
PARAMETERS = declare(
    Parameter("daily_cases", N_("Reported cases a day"), 0, 1e8, 0),
    Parameter("growth", N_("Observed growth"), -0.15, 0.3, 0, PER_DAY),
    Parameter("growth_sd", N_("Uncertainty of that growth"), 0, 0.3, 0.02, PER_DAY),
    Parameter("cases_so_far", N_("Reported cases so far"), 0, 1e10, 0),
)


def as_settings(dataset: Dataset, place: str, settings: Settings) -> dict[str, str]:
    """The settings of a plan for a place from a date. They hold the figures, and need no data later."""
    counts = dataset.nation if place == dataset.whole else dataset.places.select([place])
    date = PLAN_DATE.read(settings, dataset.regions.end, counts.start, counts.end)
    # The other methods are too sure of noisy counts to plan on.
    method = replace(rt.Method.read(settings), name="renewal")
    day, found = counts.day(date), rt.estimate(counts, method, dataset.regions.regions)
    weekly = indicators.weekly_cases(counts.between(counts.start, date))[-1, 0]
    fields = {"place": place_name(place), "date": formats.date(date)}
    if np.isnan(found.rt[day, 0] + weekly):
        raise InputError(_("{place} has too few cases on {date} to tell their growth.", **fields))
    growth, low, high = method.growth(np.array([found.rt, found.lower, found.upper])[:, day, 0])
    growth = np.clip(growth, PARAMETERS["growth"].low, PARAMETERS["growth"].high)
    past = np.nan_to_num(counts.daily()[: day + 1]).clip(0)
    usual = {key: parameter.default for key, parameter in hospital.PARAMETERS.items()}
    figures = {
        # The week's mean lies three days back.
        "daily_cases": weekly / np.exp(-growth * (np.arange(7) + 0.5)).sum(),
        "growth": growth,
        "growth_sd": min((high - low) / 3.29, PARAMETERS["growth_sd"].high),
    }
    people = {
        "cases_so_far": max(np.nansum(counts.cases[: day + 1]), 0),
        "in_hospital": hospital.beds_needed(past, usual)["beds"][-1, 0],
        **({"population": dataset.populations[place]} if place in dataset.populations else {}),
    }
    return {
        "preset": "planning",
        "place": place,
        "start": str(date),
        **{
            key: f"{value:.4g}" if value < 1e3 else f"{value:.0f}" for key, value in figures.items()
        },
        **{key: f"{value:.0f}" for key, value in people.items()},
        **({"simulated": "1"} if dataset.kind == "simulated" else {}),
    }


def implied(
    observed: Mapping[str, float], reporting: float, values: Mapping[str, float]
) -> dict[str, float]:
    """Day 0's compartments and the β1 at which they grow as observed, with these periods."""
    leaving = values["gamma"] + values["lambda"]
    growth = max(observed["growth"], -0.8 * min(values["alpha"], leaving))
    onsets = observed["daily_cases"] / reporting
    exposed, infected = onsets / values["alpha"], onsets / (growth + leaving)
    recovered = max(observed["cases_so_far"] / reporting - infected, 0)
    susceptible = 1 - (exposed + infected + recovered) / values["population"]
    beta1 = float(seird.beta1_for_growth(values, growth)) / max(susceptible, 1e-9)
    if beta1 > seird.PARAMETERS["beta1"].high or susceptible <= 0:
        message = _(
            "With {share} of infections reported (reporting), too few people would be left to catch "
            "it. Raise that share, or the population.",
            share=formats.percent(reporting),
        )
        raise InputError(message, REPORTING.key)
    return {"beta1": beta1, "exposed": exposed, "infected": infected, "recovered": recovered}
