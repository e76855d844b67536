import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from lapsing import KINDS, false_falls, real_falls
from serving import ROOT

from prokop.analysis import nowcast
from prokop.analysis.forecast import forecasts
from prokop.analysis.forecast.weeks import Weeks
from prokop.analysis.trends import changes, late_reports, rt
from prokop.data import lapses
from prokop.data.counts import DOUBT, Counts
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import DIVISIONS

FAULTS = ROOT / "tests/fixtures/faults"
START = dt.date(2025, 8, 3)


def table(cases, names="ABCD"):
    cases = np.array(cases, float).reshape(len(cases), -1)
    return Counts(START, tuple(names[: cases.shape[1]]), {"cases": cases})


@pytest.mark.parametrize(
    ("name", "weekly", "words"),
    [
        ("sticky_total", 2100, "reports stop on 30 Sep"),
        ("stalled_total", 560, "reports stop on 9 Jul"),
        ("template_zeros", 290, "reports stop on 15 Jun"),
        ("onset_tail", 1570, "dated by onset"),
    ],
)
def test_reports_that_stop_are_no_fall(prokop, name, weekly, words):
    path = FAULTS / f"{name}.csv"
    assert not prokop("rt", path).table()["status"].str.startswith("falling").any()
    forecast = prokop("forecast", path)
    first = forecast.table().query("horizon == 1 and output_type_id == 0.5")["value"].item()
    assert first == pytest.approx(weekly, rel=0.15)
    assert words in forecast.err
    written = pd.read_csv(path).iloc[:, -1]
    total = written.iloc[-1] if "total" in name else written.sum()
    assert prokop("read", path).table()["cases"].sum() == total


@pytest.mark.parametrize(
    ("name", "flag"), [("stalled_total", "--zeros=real"), ("onset_tail", "--dated-by=report")]
)
def test_a_flag_overrides_the_guess(prokop, name, flag):
    last = prokop("rt", FAULTS / f"{name}.csv", flag).table().tail(2)
    assert last["date"].iloc[-1] == "2025-07-19"
    assert last["status"].str.startswith(("falling", "too few cases")).any()


@pytest.mark.parametrize("kind", KINDS)
def test_few_lapses_give_a_false_all_clear(kind):
    believed, judged = false_falls(kind, 400)
    assert judged < 0.02 < believed


def test_an_outbreak_that_fades_has_ended():
    assert max(real_falls(running_totals=False, weekly=False, places=100)) <= 0.02


def test_a_small_places_zeros_are_zeros():
    counts = table(np.random.default_rng(0).poisson([0.3, 1, 1.5], (300, 3)))
    assert lapses.as_missing(counts, True, dt.date.max) is counts


@pytest.mark.parametrize("seed", range(5))
def test_sharing_a_rise_over_its_gap_loses_no_case_and_no_day(seed):
    random = np.random.default_rng(seed)
    totals = np.cumsum(random.poisson(80, (90, 4)), axis=0) * (random.random((90, 4)) < 0.4)
    totals[[0, -1]] = [[80] * 4, [9000] * 4]
    counts = table(np.diff(np.maximum.accumulate(totals), axis=0, prepend=0))
    judged = lapses.as_missing(counts, True, dt.date.max)
    assert np.nansum(judged.cases, axis=0).tolist() == [9000] * 4
    assert (judged.span() * np.isfinite(judged.cases)).sum(axis=0).tolist() == [90] * 4


def test_zeros_in_the_future_were_never_filled_in():
    judged = lapses.as_missing(table([1, 0, 1, 0, 0]), False, START + dt.timedelta(2))
    assert np.isnan(judged.cases[:, 0]).tolist() == [False, False, False, True, True]


@pytest.mark.parametrize("silence", [0, np.nan])
def test_a_place_that_stops_is_named_and_pulls_no_sum_down(silence):
    districts = DIVISIONS["Sylhet division"]
    cases = np.full((120, len(districts)), 50.0)
    cases[60:, 0] = silence
    dataset = nowcast.completed(Dataset("file", table(cases, districts)))
    sums = dataset.places.select(["Sylhet division", dataset.whole]).cases
    assert sums == pytest.approx(50 * len(districts), rel=0.01)
    assert late_reports.stopped(dataset.regions, dataset.regions.end) == {
        districts[0]: START + dt.timedelta(59)
    }
    found = changes.in_week_to(START + dt.timedelta(68), dataset, rt.Method())
    assert (found.stopped_reporting, found.stopped_growing) == ([districts[0]], [])


def test_a_sum_is_not_made_mostly_of_guesses():
    cases = np.tile([900.0, 20], (60, 1))
    cases[40:, 0] = 0
    assert np.isnan(nowcast.completed(Dataset("file", table(cases))).nation.cases[40:]).all()


def test_an_estimates_doubt_widens_rt_and_the_forecast():
    sure = table(np.random.default_rng(0).poisson(100, 70))
    doubt = np.where(np.arange(70)[:, None] >= 63, 25.0, 0)
    widths = []
    for counts in (sure, replace(sure, series={**sure.series, DOUBT: doubt})):
        found, logs = (
            rt.estimate(counts, rt.Method()),
            forecasts.default_logs(Weeks(counts), [9], "cases"),
        )
        widths.append([(found.upper - found.lower)[-1, 0], np.ptp(logs[0, 0]), found.upper[50, 0]])
    assert (np.divide(*widths[::-1]) > [1.5, 1.5, 0.999]).all()
    assert widths[0][2] == widths[1][2]
