import datetime as dt

import numpy as np
import pandas as pd
import pytest

from prokop.analysis.forecast import forecasts, history, latest_days, sample_paths, seasons
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.analysis.forecast.weeks import Weeks
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.learned import dengue_calendar
from prokop.models.forecast import calendar
from prokop.models.forecast.scores import LEVELS, at_level
from prokop.training import calendars


def daily(cases, start, place="Dhaka"):
    return Counts(start, (place,), {"cases": np.array(cases, float)[:, None]})


def autumn_waves(years, start=dt.date(2019, 1, 6)):
    days = pd.date_range(start, periods=round(365.25 * years))
    mean = 5 + 400 * np.exp(-(((days.day_of_year - 288) / 40) ** 2))
    return daily(np.random.default_rng(0).poisson(mean), start)


def twelve_weeks(counts, disease):
    weeks = PlaceGroup.of(Dataset("file", counts, disease=disease)).weeks
    logs = forecasts.default_logs(weeks, [len(weeks.ends) - 1], "cases")
    return np.expm1(at_level(logs, 0.5))[0, :, 0]


def test_the_calendar_recovers_a_known_wave():
    months = (np.arange(12) + 0.5) / 12
    monthly = np.outer([1, 3, 2, 9, 5], 1e5 * np.exp(2 * np.sin(2 * np.pi * months)))
    assert calendar.fit(monthly) == pytest.approx([2, 0, 0, 0, 0, 0], abs=1e-3)


@pytest.mark.parametrize("year", [2005, 2019, 2023, 2026, 2031])
def test_a_calendar_uses_only_earlier_years(year):
    assert dengue_calendar.known_in(year).years[-1] == min(year - 1, 2025)


def test_a_fitted_calendar_uses_only_earlier_years():
    ends = np.datetime64("2001-01-06") + 7 * np.arange(312)
    weekly = np.random.default_rng(0).poisson(100, 312).astype(float)
    changed = np.where(ends > np.datetime64("2005-01-04"), weekly**2, weekly)
    steps = [calendars.weekly_steps(w, ends, ends[210:255]) for w in (weekly, changed)]
    assert np.isfinite(steps[0]).all()
    np.testing.assert_array_equal(*steps)


def test_the_same_flat_file_rises_in_june_and_falls_in_november():
    june, november = (
        twelve_weeks(daily([40] * 84, last - dt.timedelta(83)), "dengue")
        for last in (dt.date(2026, 6, 6), dt.date(2026, 11, 28))
    )
    assert june[-1] > 2 * 280 > 280 / 2 > november[-1]


@pytest.mark.parametrize(("place", "disease"), [("Lima", "dengue"), ("Dhaka", "cholera")])
def test_the_calendar_is_for_no_other_country_or_disease(place, disease):
    june, november = (
        twelve_weeks(daily([40] * 84, last - dt.timedelta(83), place), disease)
        for last in (dt.date(2023, 10, 7), dt.date(2023, 12, 23))
    )
    assert june == pytest.approx(november)


def test_a_long_file_outgrows_the_calendar():
    used = history.calendar_in_use(Weeks(autumn_waves(4), disease="dengue", in_bangladesh=True))
    assert used[:150].all()
    assert not used[160:].any()


def test_earlier_years_carry_the_forecast_on_to_their_peak():
    counts = autumn_waves(4.6)  # To the middle of August.
    assert 7 <= twelve_weeks(counts, "dengue").argmax() + 1 <= 11


def test_the_commands_say_when_the_calendar_was_used(prokop, tmp_path):
    dates = pd.date_range("2026-03-01", periods=84)
    pd.DataFrame({"date": dates, "district": "Dhaka", "cases": 40}).to_csv(
        tmp_path / "a.csv", index=False
    )
    for command in ("forecast", "outlook"):
        for disease, said in (("dengue", True), ("cholera", False)):
            notes = prokop(command, tmp_path / "a.csv", "--disease", disease).err
            assert ("dengue seasons of 2021 to 2025" in notes) == said


def test_the_usual_peak_is_that_of_whole_earlier_years():
    weeks = Weeks(autumn_waves(3.9))
    peaks = seasons.peak_months(weeks, weeks.totals()[:, 0], len(weeks.ends) - 1)
    assert peaks == {2019: 10, 2020: 10, 2021: 10}
    assert seasons.usual_peak([12, 1, 11]) == seasons.Months(11, 3)
    assert seasons.usual_peak([1, 4, 7, 10]) is None


def test_earlier_years_show_nothing_after_the_origin():
    weeks = Weeks(autumn_waves(3))
    weekly, shown = weeks.totals()[:, 0], np.arange(52, 120)
    found = seasons.earlier_years(weeks, weekly, 60, shown)
    assert list(found) == [2019]
    np.testing.assert_array_equal(found[2019][:61], weekly[:61])
    assert np.isnan(found[2019][61:]).all()


def test_a_total_lies_between_independent_weeks_and_weeks_that_move_as_one():
    weeks = np.broadcast_to(1000 + 100 * np.sqrt(12) * (LEVELS - 0.5), (1, 12, 1, len(LEVELS)))
    total = sample_paths.total(weeks, ["Dhaka"])[0, 0]
    assert at_level(total, 0.5) == pytest.approx(12_000, rel=0.01)
    spread, one = (at_level(q, 0.95) - at_level(q, 0.05) for q in (total, weeks[0, 0, 0]))
    assert np.sqrt(12) * one < spread < 12 * one


def test_the_page_uses_the_days_after_saturday():
    counts = daily([10] * 70 + [30] * 4, dt.date(2024, 9, 1))  # To a Wednesday.
    usual = PlaceGroup.of(Dataset("file", counts))
    group, origin = latest_days.read_origin({}, usual, "Dhaka", "cases", counts)
    assert group.weeks.date(origin) == counts.end
    assert group.weeks.totals()[origin, 0] == 150


def test_the_divisions_all_get_an_outlook(bangladesh, prokop):
    table = prokop("outlook", "--example", "dengue-divisions-2023", "--on", "2023-07-15").table()
    assert table["location"].nunique() == 8
    assert table["value"].notna().all()
