import numpy as np
import pandas as pd
import pytest

from prokop.models import alerts
from prokop.models.alerts import LEVEL_OF_REASON, Level


@pytest.fixture
def levels(prokop, tmp_path):
    def run(by_place, *flags, start="2026-01-03"):
        table = pd.DataFrame(by_place).rename_axis(columns="region")
        table.index = pd.date_range(start, periods=len(table), freq="7D", name="date")
        table.stack().dropna().rename("cases").to_csv(tmp_path / "weeks.csv")
        found = prokop("alerts", tmp_path / "weeks.csv", *flags)
        assert found.code == 0, found.err
        return found.table().set_index("location")

    return run


def seasons(rng, places=4, years=7):
    week = np.arange(round(52.18 * years))
    sizes = rng.lognormal(3, 0.7, (years + 1, places))[week // 52]
    return rng.poisson(sizes * np.exp(np.sin(2 * np.pi * week / 52.18))[:, None]).astype(float)


@pytest.mark.parametrize("seed", range(4))
def test_the_seasonal_threshold_matches_a_plain_loop(seed):
    weekly = seasons(np.random.default_rng(seed))
    found = alerts.seasonal_threshold(weekly)
    for week, place in ((300, 0), (333, 1), (360, 3)):
        same = [week - round(alerts.WEEKS_A_YEAR * year) for year in range(1, 6)]
        means = [weekly[at - 26 : at + 27, place].mean() for at in same]
        ceiling = 2 * np.median(means)
        pooled = [
            weekly[at - 2 : at + 3, place] for at, m in zip(same, means, strict=True) if m < ceiling
        ]
        expected = max(np.mean(pooled) + 2 * np.std(pooled, ddof=1), ceiling)
        assert found[week, place] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(4))
def test_a_level_rests_on_the_place_s_own_past_alone(seed):
    rng = np.random.default_rng(seed)
    weekly = seasons(rng)
    weekly[rng.random(weekly.shape) < 0.05] = np.nan

    def reasons(cases):
        return alerts.against_threshold(cases, alerts.seasonal_threshold(cases))

    whole, end = reasons(weekly), rng.integers(200, 360)
    assert (whole[:end, :1] == reasons(weekly[:end, :1])).all()
    assert (LEVEL_OF_REASON[whole][np.isnan(weekly)] == Level.UNKNOWN).all()
    assert (LEVEL_OF_REASON[whole][:120] == Level.UNKNOWN).all()


def test_two_weeks_over_a_given_threshold_are_an_epidemic(levels):
    cases = {"A": [10, 10, 10, 10, 120, 130, np.nan, 140, 20], "B": [9] * 9}
    found = levels(cases, "--disease", "dengue", "--threshold", 100)
    assert list(found.columns[:5]) == ["week_end", "cases", "threshold", "level", "reason"]
    assert list(found.loc["A", "level"][3:]) == [
        *("usual", "watch", "epidemic", "unknown", "epidemic", "usual")
    ]
    assert set(found.loc["B", "level"]) == {"usual"}


def test_clear_growth_is_watched_only_from_a_level_that_matters(levels):
    cases = {"Near": [10, 12, 15, 25, 45, 80], "Far": [1, 1, 2, 4, 9, 20]}
    found = levels(cases, "--disease", "dengue", "--threshold", 100)
    assert found.groupby("location")["level"].last().to_dict() == {"Far": "usual", "Near": "watch"}


def test_a_short_file_borrows_a_threshold_only_for_dengue_in_bangladesh(levels):
    weeks = [4000] * 6
    dengue = levels({"Barguna": weeks, "Dhaka": weeks}, "--disease", "dengue")
    per_place = dengue.groupby("location").last()
    assert set(per_place["level"]) == {"epidemic"} and set(dengue["threshold_from"]) == {"nation"}
    assert 13 < per_place.loc["Dhaka", "threshold"] / per_place.loc["Barguna", "threshold"] < 16
    abroad = levels({"Colombo": weeks, "Galle": weeks}, "--disease", "dengue")
    influenza = levels({"Barguna": weeks, "Dhaka": weeks}, "--disease", "influenza")
    assert set(abroad["level"]) == set(influenza["level"]) == {"unknown"}


def test_a_cluster_is_an_outbreak_at_once(levels):
    cases = {"A": [0, 0, 1, 2, 2, 0, 0, 0], "B": [0] * 8}
    assert list(levels(cases, "--disease", "measles-vink").loc["A", "level"][2:]) == [
        *("usual", "watch", "epidemic", "epidemic", "watch", "usual")
    ]
    assert levels(cases, "--disease", "nipah").loc["A", "level"].iloc[2] == "epidemic"


def test_a_threshold_in_cases_does_not_judge_a_sum_of_places(levels):
    cases = {"Dhaka": [60] * 4, "Gazipur": [60] * 4}
    found = levels(cases, "--disease", "dengue", "--threshold", 100, "--level", "all")
    assert set(found["level"]) == {"usual", "unknown"}


@pytest.mark.parametrize(
    "flags", [["--threshold", "many"], ["--threshold", 5, "--threshold-per-100k", 5]]
)
def test_a_bad_threshold_names_its_flag(prokop, flags):
    found = prokop("alerts", *flags)
    assert found.code == 2 and "--threshold" in found.err
