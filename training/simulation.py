"""Simulated outbreaks. Few real files run for years, and these teach what seasons do.

Each function invents many diseases or countries at once. Arrays are (weeks, groups, places), where
a group is one invented disease or country, and its settings are drawn from wide ranges.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from prokop.arrays import Array, remembered
from prokop.models.forecast.calendar import WEEKS_A_YEAR


class _Draws:
    """Random settings and noise for one table of groups and places."""

    def __init__(self, seed: int, years: int, groups: int, places: int) -> None:
        self.random = np.random.default_rng(seed)
        self.weeks, self.groups = round(WEEKS_A_YEAR * years), groups
        self.shared, self.own = (self.weeks, groups, 1), (self.weeks, groups, places)

    def evenly(self, low: float, high: float) -> Array:
        return self.random.uniform(low, high, (self.groups, 1))

    def between(self, low: float, high: float) -> Array:
        """Evenly on the log scale."""
        return np.exp(self.evenly(np.log(low), np.log(high)))

    def by_place(self) -> Array:
        return self.random.standard_normal(self.own[1:])

    def rough(self, shape: tuple[int, ...], memory: Array) -> Array:
        """Standard normal noise that forgets its past over `memory` weeks."""
        kept, noise = np.exp(-1 / memory), self.random.standard_normal(shape)
        for week in range(1, len(noise)):
            noise[week] = kept * noise[week - 1] + np.sqrt(1 - kept**2) * noise[week]
        return noise

    def smooth(self, shape: tuple[int, ...], weeks: float) -> Array:
        """Standard normal noise whose swings last for about four times `weeks`."""
        noise = gaussian_filter1d(self.random.standard_normal(shape), weeks, axis=0, mode="wrap")
        return noise * np.sqrt(2 * np.sqrt(np.pi) * weeks)

    def scatter(self) -> Array:
        """The log of what reporting does to a week: to one place, and to all of them at once."""
        own = self.between(0.02, 0.3) * self.random.standard_t(5, self.own).clip(-8, 4)
        return own + self.between(0.02, 0.1) * self.random.standard_t(4, self.shared).clip(-8, 4)

    def counts(self, expected: Array) -> list[Array]:
        """One (weeks, places) table for each group."""
        return list(self.random.poisson(expected).transpose(1, 0, 2).astype(float))


def any_disease(groups: int = 400) -> list[Array]:
    """SIRS epidemics, seasonal or not. The first years only let them settle."""
    draw, settling = _Draws(0, 8, groups, 8), round(3 * WEEKS_A_YEAR)
    generation, immunity_days = draw.between(2.5, 18), draw.between(200, 1800)
    r0, pace = 1 + draw.between(0.15, 0.8) * generation**0.4, np.sqrt(generation / 4)
    forcing = (draw.evenly(0, 1) < 0.7) * draw.between(0.04, 0.3)
    sharpness, memory = draw.between(0.2, 2.5), draw.between(2, 20)
    phase = draw.evenly(0, 1) + draw.between(0.01, 0.08) * draw.by_place()
    years = np.arange(draw.weeks)[:, None, None] / WEEKS_A_YEAR
    season = np.exp(sharpness * (np.cos(2 * np.pi * (years - phase)) - 1))
    season = 2 * (season - 1) / (1 - np.exp(-2 * sharpness)) + 1
    noise = draw.between(0.025, 0.12) * draw.rough(draw.shared, memory)
    noise = noise + draw.between(0.01, 0.07) * draw.rough(draw.own, memory)
    imports, mixing = draw.between(1e-4, 1e-2), draw.between(0.003, 0.05)
    susceptible, incidence = np.ones(draw.own[1:]) / r0, np.full(draw.own[1:], 1e-4)
    true = np.zeros(draw.own)
    for week, r in enumerate(r0 * np.exp(pace * (forcing * season + noise))):
        for _day in range(7):
            incidence = incidence * (r * susceptible) ** (1 / generation)
            incidence += mixing * (incidence.mean(axis=1, keepdims=True) - incidence)
            incidence += imports / immunity_days / generation
            susceptible = susceptible * np.exp(-incidence / susceptible)
            susceptible += (1 - susceptible) / immunity_days
            true[week] += incidence
    true = true[settling:]
    # Reporting drifts, and other illnesses pass for this one.
    drift = draw.between(0.015, 0.1) * remembered(draw.random.standard_normal(true.shape), 0.85)
    # Some diseases are always about, and their waves are ripples on that.
    steady = np.where(draw.evenly(0, 1) < 0.15, draw.between(0.5, 8), draw.between(0.003, 0.15))
    expected = (true / true.mean(axis=0) + steady) / (1 + steady)
    reporting = np.exp((draw.scatter()[settling:] + drift) / (1 + steady) ** 0.3)
    return draw.counts(expected * reporting * draw.between(2, 1500) * np.exp(draw.by_place()))


def dengue(groups: int = 200) -> list[Array]:
    """A yearly wave, weak or strong, that comes early or late and is larger in some years."""
    draw = _Draws(1, 9, groups, 6)
    week = np.arange(draw.weeks)[:, None, None] + draw.evenly(0, WEEKS_A_YEAR)
    week = week + draw.between(1.5, 6) * draw.smooth(draw.shared, 22)
    week = week + draw.between(0.5, 2.5) * draw.smooth(draw.own, 25)
    angle = 2 * np.pi * week / WEEKS_A_YEAR
    wave = np.cos(angle) + draw.between(0.05, 0.3) * np.cos(2 * angle + draw.evenly(0, 2 * np.pi))
    strength = draw.evenly(0.3, 3)
    height = strength * np.exp(draw.between(0.1, 0.4) * draw.smooth(draw.shared, 18))
    true = np.exp(
        height * (wave + 0.6)
        + draw.between(0.3, 0.9) * np.sqrt(strength) * draw.smooth(draw.shared, 16)
        + draw.between(0.1, 0.35) * np.sqrt(strength) * draw.smooth(draw.shared, 3.5)
        + draw.between(0.1, 0.5) * draw.smooth(draw.own, 14)
        + draw.between(0.1, 0.3) * draw.rough(draw.own, draw.between(4, 20))
    )
    size = draw.between(5, 3000) * np.exp(draw.by_place())
    return draw.counts(true / true.mean(axis=0) * size * np.exp(draw.scatter()))


def measles(groups: int = 200) -> list[Array]:
    """Towns where births refill the susceptible children. The first years only let them settle."""
    draw, settling = _Draws(2, 16, groups, 6), round(10 * WEEKS_A_YEAR)
    people = draw.between(3e4, 3e6) * np.exp(0.8 * draw.by_place())
    r0, births = draw.between(8, 25), people * draw.between(0.006, 0.035) / WEEKS_A_YEAR
    years = np.arange(draw.weeks)[:, None, None] / WEEKS_A_YEAR + draw.evenly(0, 1)
    forcing = (
        draw.between(0.05, 0.25) * np.cos(2 * np.pi * years)
        + draw.between(0.03, 0.12) * draw.rough(draw.shared, draw.between(1, 8))
        + draw.between(0.05, 0.2) * draw.rough(draw.own, draw.between(1, 6))
    )
    imports, mixing = draw.between(0.02, 0.4) * np.sqrt(people / 1e5), draw.evenly(0.95, 0.995)
    susceptible, true = people / r0, np.zeros(draw.own) + births
    for week in range(2, draw.weeks):
        # A generation takes about twelve days.
        infectious = 0.3 * true[week - 1] + 0.7 * true[week - 2] + imports
        risk = r0 * np.exp(forcing[week]) * births * (infectious / births) ** mixing / people
        luck = draw.random.gamma(infectious + 1, 1 / (infectious + 1))
        true[week] = np.minimum(draw.random.poisson(susceptible * risk * luck), susceptible // 2)
        susceptible = susceptible - true[week] + births
    return draw.counts((true * draw.between(0.1, 0.8) * np.exp(draw.scatter()))[settling:])
