"""The two courses from a start, with cases, deaths and beds under any measures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prokop.analysis.plan import random_draws
from prokop.analysis.plan.start import Start
from prokop.arrays import Array
from prokop.models import course, hospital

Loads = dict[str, Array]  # Each (days + 1, batch, draws). Cases and deaths are each day's new ones.
# The admitted share and fatality wander, by this much in the log over a week.
_DRIFT = 0.1
# In a surge, milder cases are found and fewer are admitted.
_ADMISSIONS_FOLLOW = 0.85
_LITTLE_IMMUNITY = 2.5
_MOST_SPENT = 0.8  # Of the people; a share reported that would infect more is ruled out.


@dataclass(frozen=True, eq=False)
class Course:
    """`reported` is the range of the share of infections that are reported."""

    start: Start
    likely: bool
    days: int
    lag_weights: Array
    reported: tuple[float, float]

    def loads(self, kept: Array | None = None) -> Loads:
        """`kept` is the share of transmission that measures leave, as (days, batch, draws)."""
        start, cases, deaths = self.start, self._cases, self._deaths
        if kept is not None and (kept < 1).any():
            effect = course.under_measures(
                start.past,
                cases,
                kept.astype(cases.dtype),
                self.lag_weights,
                self._reach,
                self.likely,
            )
            unchanged = np.ones((1, 1))
            cases = cases * course.delayed(unchanged, effect, self._delay("report_delay"))
            if self.likely:
                cases = course.only_put_off(cases, self._cases)
            deaths = deaths * _share(self._after("death_delay", cases), self._dying)
        arriving = self._after("admission_delay", cases)
        admitted = arriving * self._admitted_factor(arriving)
        rates = {key: self._value(key) for key in start.rates}
        if self.likely:  # Patients who were not counted are as doubtful as the admitted share.
            doubt = np.exp(self._doubt("hospital_share") * self._random.admitted[0])
            for key in ("in_hospital", "in_icu"):
                rates[key] = rates[key] * np.where(
                    start.rates[key].source[:, None] == "cases", doubt, 1
                )
        beds = hospital.beds_needed(admitted, rates)
        if self.likely:
            settled = np.sqrt(
                -np.expm1(-np.arange(self.days + 1)[:, None, None] / rates["hospital_days"])
            )
            luck = (settled * self._random.counting[1]).astype(cases.dtype)
            beds = {key: _counted(values, luck) for key, values in beds.items()}
            beds["icu"] = np.minimum(beds["icu"], beds["beds"])
        today = np.broadcast_to(start.past[-1:, :, None].astype(cases.dtype), cases[:1].shape)
        daily = {"cases": [today, cases], "deaths": [deaths[:1], deaths]}
        return {key: np.concatenate(parts) for key, parts in daily.items()} | beds

    @cached_property
    def _random(self) -> random_draws.RandomDraws:
        return random_draws.for_places(self.start.places)

    @cached_property
    def _cases(self) -> Array:
        start = self.start
        if self.likely:
            return self._drawn("cases", self._random.case_ranks, start.past[-7:].sum(axis=0))
        # The week's mean lies three days back.
        level = start.past[-7:].sum(axis=0) / np.exp(-np.outer(np.arange(7), start.growth)).sum(0)
        return course.held(level, start.growth, self.days, self.lag_weights, self._reach[:, 0])

    @cached_property
    def _reach(self) -> Array:
        """The reported cases at which nobody would be left to catch it."""
        start, (low, high) = self.start, self.reported
        so_far = start.cases_so_far[:, None]
        share = low * (high / low) ** self._random.reported if self.likely else self._worst_share
        spent = so_far + (self._cases.sum(axis=0) if self.likely else 0)
        reach = np.maximum(share * start.populations[:, None], (spent + 1) / _MOST_SPENT) - so_far
        return reach.astype(np.float32 if self.likely else float)

    @property
    def _worst_share(self) -> float:
        """A worst case must not count on unseen immunity, unless the user has set the share."""
        low, high = self.reported
        return high if low == high else min(_LITTLE_IMMUNITY * high, 1)

    @cached_property
    def _dying(self) -> Array:
        return self._after("death_delay", self._cases)

    @cached_property
    def _deaths(self) -> Array:
        """The forecast's own, where the place reports deaths. Otherwise they follow the cases."""
        start, deaths = self.start, self._dying * self._value("fatality")
        if not self.likely:
            return deaths
        deaths *= self._wandering("fatality", self._random.dying)
        weekly = deaths.reshape(-1, 7, *deaths.shape[1:]).sum(axis=1)
        deaths *= np.repeat(_share(_counted(weekly, self._random.counting[0]), weekly), 7, axis=0)
        if "deaths" not in start.likely:
            return deaths
        own = np.isfinite(start.last_week["deaths"]) & (start.rates["fatality"].source != "user")
        drawn = self._drawn("deaths", self._random.death_ranks, start.last_week["deaths"])
        return np.where(own[:, None], drawn, deaths)

    def _drawn(self, name: str, ranks: Array, last_week: Array) -> Array:
        weeks = self.days // 7
        weekly = course.weekly_draws(np.nan_to_num(self.start.likely[name][:weeks]), ranks[:weeks])
        weekly = np.minimum(weekly, self.start.populations[:, None], dtype=np.float32)
        return course.by_day(weekly, np.nan_to_num(last_week)[:, None].astype(np.float32))

    def _admitted_factor(self, arriving: Array) -> Array | float:
        if not self.likely:
            return 1.0
        lately = self.start.past[-14:].mean(axis=0)[:, None].astype(np.float32)
        surge = np.log((arriving + 1) / (lately + 1)) * (_ADMISSIONS_FOLLOW - 1)
        # Where nearly every case is an admission, there are no milder ones to find.
        surge *= (1 - self._value("hospital_share")).clip(0)
        return np.exp(surge) * self._wandering("hospital_share", self._random.admitted)

    def _wandering(self, key: str, steps: Array) -> Array:
        walk = self._doubt(key) * steps[0] + _DRIFT * np.cumsum(
            steps[1 : self.days // 7 + 1], axis=0
        )
        return np.repeat(np.exp(walk), 7, axis=0)

    def _after(self, delay: str, cases: Array) -> Array:
        return course.delayed(self.start.past, cases, self._delay(delay))

    def _delay(self, key: str) -> Array:
        return course.delay_weights(float(self.start.rates[key].value[0]))

    def _value(self, key: str) -> Array:
        return self.start.rates[key].value[:, None].astype(np.float32)

    def _doubt(self, key: str) -> Array:
        return self.start.rates[key].doubt[:, None].astype(np.float32)


def _share(part: Array, whole: Array) -> Array:
    return part / np.maximum(whole, 1e-12)


def _counted(expected: Array, luck: Array) -> Array:
    """With the scatter of a Poisson count, which is even on the scale of roots."""
    root = np.sqrt(expected)
    root += np.sqrt(np.minimum(root, 1)) * (luck / 2)
    return np.square(np.maximum(root, 0, out=root), out=root)
