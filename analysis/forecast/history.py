"""Weekly totals as the default forecast sees them: without backlogs, and with holidays filled in."""

import numpy as np

from prokop.analysis.forecast.weeks import Weeks
from prokop.analysis.trends import disruptions, rt
from prokop.arrays import Array, lagged, ratio
from prokop.data.counts import Counts
from prokop.data.learned import dengue_calendar
from prokop.data.places.gazetteer import DIVISIONS
from prokop.models.forecast import calendar
from prokop.models.forecast.features import History
from prokop.models.rt.estimate import Flag

# Only the filter's growth rate is used, so the disease's own serial interval does not matter.
_FILTER = rt.Method()
_KEPT_GROWTH = 0.5  # Of the growth before a disrupted week, when filling it in.
_DEEPEST_DIP = 0.5  # On the log scale, for a week that is all holiday.
_CASES_PER_TEST = 0.7  # The illest are tested whatever happens, so cases fall less than tests.
_WEEKS_WITHOUT_CALENDAR = 3 * 52  # By then the file's own years are as good a guide.


def of(weeks: Weeks, target: str) -> History:
    counts = weeks.counts
    parts = [place for place in counts.regions if place not in DIVISIONS] or counts.regions
    growth, flag = _growth(counts, target, counts.regions)
    follows = target != "cases"
    led_by = counts if follows else counts.summed({"": parts})
    leader = _growth(led_by, "cases", counts.regions)[0]
    weekly = _without_backlogs(weeks, target, flag)
    upset = disrupted_share(weeks)
    hidden = _cases_hidden(weeks, upset)
    as_reported = (weekly == weeks.totals(target)) & (upset == 0)
    return History(
        weekly if follows else _filled(weekly, hidden),
        np.where(as_reported, _last_three_days(weeks, target), np.nan),
        growth[weeks.ends],
        leader[weeks.ends],
        _filled(weeks.totals(), hidden) if follows else None,
        np.isin(counts.regions, parts),
        weeks.disease,
        _calendar(weeks),
    )


def calendar_in_use(weeks: Weeks) -> Array:
    """For each week: is this dengue in Bangladesh, with too few earlier years of its own?"""
    if weeks.disease != "dengue" or not weeks.in_bangladesh:
        return np.zeros(len(weeks.ends), bool)
    weeks_reported = np.cumsum(np.isfinite(weeks.totals()).any(axis=1))
    covered = weeks.counts.dates[weeks.ends] >= np.datetime64(f"{dengue_calendar.first_year()}")
    return (weeks_reported < _WEEKS_WITHOUT_CALENDAR) & covered


def disrupted_share(weeks: Weeks) -> Array:
    """(weeks, places): the share of each week's days with a holiday or a collapse in tests."""
    days = disruptions.disrupted(weeks.counts)[weeks.ends[:, None] + np.arange(-6, 1)].sum(axis=1)
    # One slow day is usual, and the next makes up for it.
    return np.where(days > 1, days / 7, 0)


def doubt(weeks: Weeks) -> Array:
    """(weeks, places): 1 for a week that a disruption spoils, and more for a deep collapse."""
    upset = disrupted_share(weeks)
    found = np.maximum(np.minimum(2 * upset, 1), _cases_hidden(weeks, upset))
    # The week after, the trend is still measured from a disrupted one.
    return np.maximum(found, lagged(found, 1, fill=0) / 2)


def holiday_share_ahead(weeks: Weeks, horizons: int) -> Array:
    """(weeks, horizons): the share of each coming week's days that are holidays."""
    closed = disruptions.on_holiday(weeks.counts, len(weeks.counts) + 7 * horizons)
    days = weeks.ends[:, None] + np.arange(1, 7 * horizons + 1)
    return closed[days].reshape(len(days), horizons, 7).mean(axis=2)


def _calendar(weeks: Weeks) -> Array | None:
    used, ends = calendar_in_use(weeks), weeks.counts.dates[weeks.ends]
    if not used.any():
        return None
    terms = np.array([dengue_calendar.known_in(end.year).terms for end in ends[used].tolist()])
    steps = np.full((len(ends), 1 + calendar.WEEKS_DESCRIBED), np.nan)
    steps[used] = calendar.weekly_steps(terms, ends[used])
    return steps


def _without_backlogs(weeks: Weeks, name: str, flag: Array) -> Array:
    """A backlog belongs to other weeks, and would be carried forward as if it were this week's."""
    cleaned = weeks.totals(name, np.isin(flag, (Flag.BACKLOG, Flag.CORRECTION, Flag.EMPTY_DAY)))
    raw = weeks.totals(name)
    # But a total that only makes up for its own week's empty days does belong there.
    usual = np.log1p(lagged(raw, 1))
    raw_is_nearer = np.abs(np.log1p(raw) - usual) < np.abs(np.log1p(cleaned) - usual)
    return np.where(np.isnan(cleaned) | raw_is_nearer, raw, cleaned)


def _cases_hidden(weeks: Weeks, upset: Array) -> Array:
    """The most that a disruption can have taken off each week's log count."""
    most = _DEEPEST_DIP * upset
    if not weeks.counts.has("tests"):
        return most
    tests = np.log1p(weeks.totals("tests"))
    lost = np.fmax(lagged(tests, 1), lagged(tests, 2)) - tests
    return np.where(np.isnan(lost), most, _CASES_PER_TEST * lost.clip(0) * (upset > 0))


def _filled(weekly: Array, hidden: Array) -> Array:
    """A disrupted week is raised towards what the weeks before it led one to expect."""
    logs = np.log1p(weekly)
    for week in np.flatnonzero(hidden[2:].any(axis=1)) + 2:
        growth = np.nan_to_num(logs[week - 1] - logs[week - 2]).clip(-0.5, 0.5)
        short = np.nan_to_num(logs[week - 1] + _KEPT_GROWTH * growth - logs[week])
        logs[week] += short.clip(0, hidden[week])
    return np.where(hidden > 0, np.expm1(logs), weekly)


def _last_three_days(weeks: Weeks, name: str) -> Array:
    rows = weeks.ends[:, None] + np.arange(-6, 1)
    days = np.where(weeks.counts.span(name)[rows] == 1, weeks.counts.series[name][rows], np.nan)
    return ratio(days[:, 4:].sum(axis=1), np.isfinite(days).all(axis=1) * 1.0).clip(0)


def _growth(counts: Counts, name: str, among: tuple[str, ...]) -> tuple[Array, Array]:
    """Weekly log growth on each day, and the day's flag."""
    if name != "cases":
        spans = {"cases": counts.spans[name]} if name in counts.spans else {}
        counts = Counts(counts.start, counts.regions, {"cases": counts.series[name]}, spans)
    counts = counts.without("imported")  # They need beds too, so all cases are forecast.
    found = rt.estimate(counts, _FILTER, among)
    return 7 * _FILTER.growth(found.rt), found.flag
