"""Measures on a timeline, and what they do to the rates of each day."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from prokop.arrays import Array
from prokop.models.parameters import Choice, Parameter
from prokop.text import N_

KIND = Choice(
    "kind",
    N_("Measure"),
    {
        "lockdown": N_("Lockdown"),
        "distancing": N_("Distancing"),
        "masks": N_("Masks"),
        "isolation": N_("More isolation"),
        "schools": N_("Closing schools"),
        "workplaces": N_("Closing workplaces"),
        "shielding": N_("Shielding the old"),
        "mosquito_control": N_("Mosquito control"),
        "safe_water": N_("Safe water"),
        "infection_control": N_("Infection control"),
        "vaccination": N_("Vaccination campaign"),
    },
)
LOCKDOWN_DAYS = Parameter(
    "lockdown_days", N_("Lockdown length"), 0, 730, 0, N_("days"), whole=True, curve=2,
    help=N_("How long the lockdown lasts. 0 means none."),
)  # fmt: skip
LOCKDOWN_START = Parameter(
    "lockdown_start", N_("Lockdown start"), -365, 730, 0, N_("day"), whole=True, reads_as="date",
    help=N_("The first day of the lockdown, counted from day 0."),
)  # fmt: skip
LOCKDOWN_STRENGTH = Parameter(
    "lockdown_strength", N_("Lockdown strength"), 0, 1, 0.7, reads_as="percent",
    help=N_("The share of transmission that the lockdown removes."),
)  # fmt: skip
# These remove a share of some contacts, and so need a model that knows ages.
BY_SETTING = ("schools", "workplaces", "shielding")


@dataclass(frozen=True)
class Measure:
    """Acts on `days` days from day `start`. Each number may be an array over the batch.

    `strength` is the share of transmission removed; for the kind "isolation" it is the rate
    added to the isolation rate. For "vaccination" it is the share of the unprotected who are reached
    over those days, and their protection lasts.
    """

    kind: str
    start: ArrayLike
    days: ArrayLike
    strength: ArrayLike
    # For a vaccination: the share of those vaccinated who are protected, and the days until they are.
    protection: float = 0.85
    wait: float = 14

    def __post_init__(self) -> None:
        KIND.read({"kind": self.kind})
        LOCKDOWN_START.check(self.start)
        LOCKDOWN_DAYS.check(self.days)
        LOCKDOWN_STRENGTH.check(self.strength)

    def active(self, horizon: int) -> Array:
        day = np.arange(horizon, dtype=float)[:, None]
        return (day >= np.asarray(self.start)) & (day < np.add(self.start, self.days))

    def reach(self, horizon: int) -> Array:
        """How much of its strength is at work on each day."""
        if self.kind != "vaccination":
            return self.active(horizon)
        waited = np.arange(1.0, horizon + 1)[:, None] - np.asarray(self.start) - self.wait
        return (
            self.protection
            * (waited / np.maximum(self.days, 1)).clip(0, 1)
            * (np.asarray(self.days) > 0)
        )


def transmission_left(measures: Iterable[Measure], horizon: int) -> Array:
    """Overlapping measures multiply: 40% and 60% leave 24%."""
    left = np.ones((horizon, 1))
    for measure in measures:
        if measure.kind not in ("isolation", *BY_SETTING):
            left = left * (1 - measure.reach(horizon) * np.asarray(measure.strength))
    return left


def added_isolation(measures: Iterable[Measure], horizon: int) -> Array:
    """By day where any measure adds some, and otherwise one zero."""
    added = np.zeros(1)
    for measure in measures:
        if measure.kind == "isolation":
            added = added + measure.active(horizon) * np.asarray(measure.strength)
    return added


def most_added_isolation(measures: Iterable[Measure]) -> Array:
    return np.asarray(sum(np.asarray(m.strength) for m in measures if m.kind == "isolation"))


def lockdown_of(p: Mapping[str, ArrayLike]) -> Measure:
    return Measure("lockdown", p["lockdown_start"], p["lockdown_days"], p["lockdown_strength"])
