"""Eid and collapses in testing, and what Rt makes of them."""

import datetime as dt

import numpy as np
import pytest

from prokop.analysis.trends import disruptions, rt
from prokop.components import charts
from prokop.data.counts import Counts
from prokop.data.places import holidays
from prokop.models.rt.estimate import Flag, Status

START = dt.date(2021, 3, 1)
EID = (dt.date(2021, 5, 14) - START).days
FALLS = (Status.FALLING, Status.LIKELY_FALLING)


def dip(day, growth=0.0, shares=(0.7, 0.3, 0.2, 0.35, 0.6)):
    """Expected counts of about 400 a day, of which only some are reported around one day."""
    level = 400 * np.exp(growth * (np.arange(120) - day))
    level[day - 1 : day - 1 + len(shares)] *= shares
    return level[:, None]


def counts(level, place="Dhaka", **more):
    return Counts(START, (place,), {"cases": np.random.default_rng(0).poisson(level) * 1.0, **more})


@pytest.mark.parametrize("eid", ["2020-05-25", "2020-08-01", "2021-05-14", "2022-07-10"])
def test_past_eids_are_known(eid):
    day = dt.date.fromisoformat(eid)
    (found,) = holidays.between(day, day)
    assert found.first < day < found.last


def test_future_years_have_their_eids():
    found = holidays.between(dt.date(2031, 1, 1), dt.date(2031, 12, 31))
    assert {holiday.name for holiday in found} == {"Eid al-Fitr", "Eid al-Adha"}


@pytest.mark.parametrize(
    ("places", "observed"),
    [
        (("Dhaka", "Sylhet"), True),
        (("All regions",), True),
        (("Savar", "Keraniganj"), True),
        (("Texas", "Ohio", "All regions"), False),
        (("Bangladesh", "India", "Nepal"), False),
    ],
)
def test_eid_applies_to_bangladesh_alone(places, observed):
    assert holidays.observed_in(places) == observed


def test_a_holiday_that_began_before_the_table_or_follows_it_is_marked():
    table = counts(dip(EID)).between(dt.date(2021, 5, 15), dt.date(2021, 5, 30))
    assert np.flatnonzero(disruptions.on_holiday(table, 67)).tolist() == [0, 1, 2, 65, 66]
    assert [mark["name"] for mark in charts.holiday_marks(table, START, table.end)] == [
        "Eid al-Fitr"
    ]


def test_eid_is_no_fall_and_its_end_no_rise():
    found, plain = (rt.estimate(counts(dip(EID), p), rt.Method()) for p in ("Dhaka", "Texas"))
    weeks = slice(EID - 2, EID + 10)
    assert np.isin(plain.status[weeks], FALLS).any()
    assert (found.status[weeks] == Status.UNCLEAR).all()
    assert (found.flag[weeks] == Flag.HOLIDAY).all()
    assert found.rt[EID - 2 :] == pytest.approx(1, abs=0.1)
    width = found.upper - found.lower
    assert width[weeks].min() > 2 * width[EID - 9 : EID - 2].mean()


def test_a_sum_of_foreign_places_keeps_no_eid():
    found = rt.estimate(counts(dip(EID), "All regions"), rt.Method(), ("Texas", "Ohio"))
    assert Flag.HOLIDAY not in found.flag


def test_growth_is_still_called_at_eid_and_a_fall_resumes_after_it():
    rising, falling = (rt.estimate(counts(dip(EID, g)), rt.Method()) for g in (0.07, -0.04))
    assert (rising.status[EID - 2 : EID + 4] >= Status.LIKELY_GROWING).all()
    assert not np.isin(falling.status[EID - 2 : EID + 10], FALLS).any()
    assert np.isin(falling.status[EID + 12 : EID + 20], FALLS).all()


def test_weekly_totals_do_not_fall_at_eid():
    totals = np.full((120, 1), np.nan)
    totals[6::7] = np.round(dip(EID)[:119].reshape(-1, 7).sum(axis=1))[:, None]
    table = Counts(START, ("Dhaka",), {"cases": totals}, {"cases": np.full(totals.shape, 7)})
    found = rt.estimate(table, rt.Method())
    assert found.flag[76] == Flag.HOLIDAY
    assert not np.isin(found.status, FALLS).any()


@pytest.mark.parametrize("shares", [(0.3, 0.2, 0.3), [0.4] * 70])
def test_a_collapse_in_tests_is_no_fall_on_any_date(shares):
    level = dip(40, shares=shares).repeat(40, axis=1)
    series = {"cases": np.random.default_rng(0).poisson(level) * 1.0, "tests": 10 * level}
    table = Counts(START, tuple(f"County {number}" for number in range(40)), series)
    assert (disruptions.disrupted(table).argmax(axis=0) == 39).all()
    found = rt.estimate(table, rt.Method())
    assert not np.isin(found.status[39:48], FALLS).any()
    assert (found.status[48:70] == Status.FALLING).mean() < 0.05
    assert np.median(found.rt[39:70], axis=1) == pytest.approx(1, abs=0.08)
    assert rt.table(table, found, rt.Method())["status"][40] == "unclear; testing collapsed"


def test_a_weekly_day_off_is_no_collapse():
    level = np.where(np.arange(70) % 7 == 4, 100, 400)[:, None]
    assert not disruptions.collapsed(counts(level, tests=10.0 * level)).any()
