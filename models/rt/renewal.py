"""Rt from the renewal equation, for counts that are small, noisy and uneven over the week.

expected count = Rt × infectiousness × weekday factor, with negative binomial noise. Each estimate
uses only its own day and the days before, and only its own region.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from prokop.arrays import Array, lagged, ratio
from prokop.models.rt import runs, serial_interval, shortfall, surprises, weekday
from prokop.models.rt.estimate import LEVEL, Estimate, Flag, as_table, conclude, local_spread
from prokop.models.rt.filter_bank import REAL, REPORTING, FilterBank, Prediction, count_terms
from prokop.models.rt.serial_interval import SI_MEAN, SI_SD

_LEVEL_DOUBT = 0.2**2  # What a disrupted day adds to the variance of the log level of reports.
_RT_DOUBT = 0.08**2  # What an unsettled week adds to the variance of log Rt.
_MOST_EMPTY_DAYS = 3  # After more doubtful zeros than this, the old estimate is withdrawn.
_REGIONS_AT_ONCE = 128  # So that the filters stay in the processor's cache.
# Regions are padded to whole vectors, so that each is rounded alike whatever its neighbours.
_VECTOR = 16
_DAYS_AT_ONCE = 24


def estimate(
    cases: Array,
    si_mean: float = SI_MEAN.default,
    si_sd: float = SI_SD.default,
    span: Array | None = None,
    tests: Array | None = None,
    disruption: Array | None = None,
    imported: Array | None = None,
) -> Estimate:
    """The posterior's median and central 90% interval. NaN is a missing count.

    `span` gives the days that each count covers: 7 for a weekly total on the week's last day.
    With `tests`, counts are taken as proportional to them, so Rt follows test positivity.
    `disruption` holds a Flag on the days when reporting is known to have fallen short.
    The `imported` part of the cases infects others, but was not infected here.
    """
    cases = as_table(cases)
    span = np.ones(cases.shape, int) if span is None else as_table(span).astype(int)
    exposure = np.ones(cases.shape)
    if tests is not None:
        exposure = ratio(as_table(tests), span, otherwise=0)
        cases = np.where(exposure > 0, cases, np.nan)
        exposure = np.where(exposure > 0, exposure, 1)
    cases = np.where(span > 0, cases, np.nan)
    counted = cases
    cases, span, afresh = runs.weekly_batches(cases, span)
    lags = serial_interval.weights(si_mean, si_sd, tail=1e-4, longest=120)
    disruption = np.zeros(cases.shape) if disruption is None else as_table(disruption)
    short, cause = shortfall.reach(disruption.astype(np.int8), cases, span)
    log_rt, variance, flag = np.empty((3, *cases.shape))
    for first in range(0, cases.shape[1], _REGIONS_AT_ONCE):
        some = np.s_[:, first : first + _REGIONS_AT_ONCE]
        width = cases[some].shape[1]
        padded = first + np.arange(-(-width // _VECTOR) * _VECTOR) % width
        parts = (part.take(padded, axis=1) for part in (cases, span, exposure, afresh, short))
        found = _Run(lags / lags.sum(), *parts).all_days()
        log_rt[some], variance[some], flag[some] = (part[:, :width] for part in found)
    # Two huge counts in a row may be a dump or a surge, so the old estimate is no longer sure.
    waiting = (flag == Flag.BACKLOG) & (lagged(flag, 1) == Flag.BACKLOG)
    unsettled = (cause != Flag.NONE) | waiting
    variance += _RT_DOUBT * unsettled
    flag = np.where(unsettled & (flag != Flag.BACKLOG) & (flag != Flag.EMPTY_DAY), cause, flag)
    reach = ndtri((1 + LEVEL) / 2) * np.sqrt(variance)
    ends = np.exp([log_rt, log_rt - reach, log_rt + reach])
    summary = np.concatenate([ends, [ndtr(log_rt / np.sqrt(variance))]])
    summary = local_spread(summary, counted, imported)
    return conclude(summary, cases, flag=flag.astype(np.int8), span=span, unsettled=unsettled)


class _Run:
    """The filters for some regions, and the cases that they have booked so far."""

    def __init__(
        self, lags: Array, cases: Array, span: Array, exposure: Array, afresh: Array, short: Array
    ) -> None:
        regions = cases.shape[1]
        self.lags, self.exposure, self.short = lags, exposure, short
        self.count, self.span = np.nan_to_num(cases).clip(0), np.maximum(span, 1)
        self.runs = runs.find(cases, span, exposure, afresh, short)
        self.idle = self.runs.age < 0
        self.reported = (cases >= 0) & ~self.idle & ~self.runs.stray
        self.single = (span == 1) & (cases >= 0) & ~self.idle & ~short
        self.scale = exposure
        if self.single.any():
            self.scale = exposure * weekday.cycle(np.where(self.single, cases / exposure, np.nan))
        self.turnover = 1 / float(lags @ np.arange(1, len(lags) + 1))
        self.bank, self.surprises = FilterBank(regions, self.turnover), surprises.Surprises(regions)
        # Newest day first, by source: smoothed cases for REPORTING, and counted ones for REAL.
        self.booked = np.ones((max(len(lags), 28), 2, regions))
        # By region, as things stood before its last jump was believed.
        self.saved: dict[int, tuple[list[Array], Array]] = {}
        self.total = np.zeros(cases.shape)
        self.held, self.catching_up = np.zeros((2, *cases.shape), bool)
        self.reference = self.count + 0.5
        self.log_scale = np.log(self.scale / self.reference)
        self.any_total: Array = np.max((self.span > 1) & self.reported, axis=1)
        self.terms_from, self.terms = 0, np.empty(0)
        self.any_short: Array = np.max(short, axis=1)

    def all_days(self) -> tuple[Array, Array, Array]:
        """Each day's mean and variance of log Rt, and its flag."""
        days, regions = self.count.shape
        sums, empty_days = np.empty((days, 3, 2, regions), np.float32), np.empty((days, regions))
        begins = np.max(self.runs.begin, axis=1)
        # Between totals there is nothing to look at. Daily tables are not skipped through, since
        # the rounding in one region would then depend on the gaps in another.
        heard = (self.reported | self.runs.stray).any(axis=1) | self.single.any()
        # Idle filters must not drift off to infinity.
        rests = self.idle.any(axis=1) & (np.arange(days) % 14 == 0)
        for day in range(days):
            if rests[day]:
                self.bank.restart(self.idle[day], np.zeros(1))
                self.booked[..., self.idle[day]] = 1
            if begins[day]:
                self._begin_runs(day)
            sums[day] = self._step(day, heard[day])
            empty_days[day] = self.surprises.empty_days
        weight, log_rt, squares = sums.sum(axis=2, dtype=float).swapaxes(0, 1)
        log_rt = log_rt / weight
        variance = squares / weight - log_rt**2
        silent = (self.runs.age < 7) | (empty_days > _MOST_EMPTY_DAYS)
        aside = self.held | self.runs.stray
        dumped = (aside & (self.count > 2 * self.total)) | self.catching_up
        flag = np.select(
            [dumped, aside & (self.count == 0), aside],
            [Flag.BACKLOG, Flag.EMPTY_DAY, Flag.UNUSUAL],
            Flag.NONE,
        )
        return np.where(silent, np.nan, log_rt), np.where(silent, 1, variance), flag

    def _step(self, day: int, heard: bool) -> Array:
        """Take in the day's reports, and book its cases. Returns the bank's sums of log Rt."""
        bank, count, scale = self.bank, self.count[day], self.scale[day]
        if heard:
            for region in self.surprises.over(day, count, scale, self.single[day]):
                self._undo_jump(day, region)
        past = self.booked[: len(self.lags)].reshape(len(self.lags), -1)
        infectious = self.lags.dot(past).reshape(2, -1)
        used, span = np.zeros(len(count), bool), None
        if heard:
            used, span = self._observe(day, np.log(infectious))
        counted = used if span is None else used & (span == 1)
        sums, log_rt, offset = bank.summary()
        today = np.minimum(
            np.maximum(infectious * np.exp(log_rt + offset, dtype=float), 1e-9), 1e12
        )
        chance = None
        if np.count_nonzero(counted) < len(counted):
            chance = np.minimum(1 / (today[REAL] * scale) + bank.noise, 1)
        if heard:
            np.copyto(today[REAL], count / scale + 1e-3 * today[REPORTING], where=counted)
        # What the filters agree on moves from their offsets to the past.
        correction, settled = np.exp(offset, dtype=float), None
        if span is not None:
            # With a long serial interval, a total says little about the weeks before its own.
            rebook = (used ^ counted) & (span * self.turnover < 1)
            correction[:, rebook] = 1
        self.booked[1:] = self.booked[:-1] * correction
        self.booked[0] = today
        if span is not None and rebook.any():
            self._rebook(rebook, count + 0.5, span, self.exposure[day])
            settled = np.where(rebook, 1 / (count + 0.5) + bank.noise / span, np.nan)
        bank.pass_day(log_rt, offset, chance, counted, settled)
        if self.any_short[day]:
            bank.doubt_level(_LEVEL_DOUBT * (self.short[day] & self.reported[day] & ~used))
        return sums

    def _observe(self, day: int, log_infectious: Array) -> tuple[Array, Array | None]:
        """Returns which reports were used, and the days that they cover if any covers several."""
        bank, count, span, seen = self.bank, self.count[day], self.span[day], self.surprises
        bank.unpack()
        base = log_infectious + self.log_scale[day]
        prediction = bank.predict(base)
        miss, variance = bank.together(prediction)
        total, totals = np.exp(miss, dtype=float) * self.reference[day], self.any_total[day]
        if seen.any_empty:
            # After days that had no business being empty, a large count makes up for them.
            late = (seen.empty_days > 0) & (count > (1 + seen.empty_days / 2) * total)
            span = np.where(late & (span == 1), seen.empty_days + 1, span)
            self.catching_up[day], totals = late, totals or late.any()
        if totals:
            prediction, total = self._over_span(base, total, span, day)
        side = surprises.side(
            count, total, variance + (bank.noise / span if totals else bank.noise)
        )
        reported = self.reported[day]
        if self.any_short[day]:  # A disrupted count is only a floor, so it is news only if high.
            reported = reported & ~(self.short[day] & (side <= 0))
        held, jumped = seen.judge(count, total, side, reported, span)
        for region in jumped:
            seen.believe(region, day, count[region], total[region], self.scale[day, region])
            self.saved[region] = bank.save(region), self.booked[..., region].copy()
        self.total[day], self.held[day], used = total, held, reported ^ held
        terms = count_terms(count[None], span)[0] if totals else self._terms(day)
        bank.update(prediction, terms, used)
        bank.pack()
        return used, span if totals else None

    def _terms(self, day: int) -> Array:
        """Worked out for many days at once, which costs little more than for one."""
        if not 0 <= day - self.terms_from < len(self.terms):
            self.terms_from, self.terms = day, count_terms(self.count[day : day + _DAYS_AT_ONCE])
        return self.terms[day - self.terms_from]

    def _undo_jump(self, day: int, region: int) -> None:
        """Go on from before the jump, as if the old trend had held through it."""
        filters, booked = self.saved.pop(region)
        log_rt = self.bank.restore(region, filters)
        days = day - self.surprises.jumps.pop(region).day
        self.booked[..., region] = booked * np.exp(self.turnover * log_rt * days)

    def _begin_runs(self, day: int) -> None:
        """A series rarely starts with its epidemic, so its first week's trend stands for the past."""
        begin = self.runs.begin[day]
        growth = self.runs.growth[day, begin]
        past = np.exp(-np.arange(1, len(self.booked) + 1)[:, None] * growth)
        self.booked[..., begin] = (self.runs.level[day, begin] * past)[:, None]
        self.bank.restart(begin, np.log(serial_interval.rt_of_growth(growth, self.lags)))
        self.surprises.forget(begin)

    def _over_span(
        self, base: Array, one_day: Array, span: Array, day: int
    ) -> tuple[Prediction, Array]:
        """What the filters expect of totals over several days, and what they expect together."""
        covered = self.booked[: int(span.max()) - 1, REPORTING]
        earlier = (covered * (np.arange(1, len(covered) + 1)[:, None] < span)).sum(axis=0)
        days_worth = self.exposure[day] * (1 / self.scale[day] + earlier / one_day)
        stretch = np.where(span > 1, days_worth, 1)
        slope = 1 - self.turnover * (np.minimum(span, len(self.booked)) - 1) / 2
        base = base + np.log(stretch) + (1 - slope) * self.bank.log_rt()
        return self.bank.predict(base, slope), one_day * stretch

    def _rebook(self, regions: Array, count: Array, span: Array, exposure: Array) -> None:
        """Scale the days that a total covers so that they add up to it."""
        recent = self.booked[: int(span.max())]
        covered = (np.arange(len(recent))[:, None, None] < span) & regions
        factor = ratio(count / exposure, (recent * covered).sum(axis=0))
        np.multiply(recent, factor, out=recent, where=covered)
