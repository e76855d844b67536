import datetime as dt

import numpy as np
import pytest

from prokop.analysis import reproduce
from prokop.analysis.reproduce import rt_paper, seird_papers, ukf_paper
from prokop.analysis.scenarios import fitting
from prokop.analysis.trends import rt_summaries
from prokop.data.sources.bangladesh import FIRST_CASE
from prokop.data.sources.simulated import outbreak
from prokop.errors import InputError


@pytest.fixture(scope="module")
def ours(bangladesh):
    return {(row.paper, row.quantity): row.ours for row in reproduce.rows(bangladesh)}


@pytest.mark.parametrize(
    ("paper", "quantity", "checked", "within"),
    [
        ("SEIRD", "Mean daily γ", 0.030, 5e-4),
        ("SEIRD", "Mean daily λ", 0.011, 5e-4),
        ("SEIRD", "Mean daily β1", 0.050, 1e-3),
        ("SEIRD", "Median daily β1", 0.031, 2e-3),
        ("SEIRD", "Active on 16 Jun 2020: forecast against reported", 56_955, 0),
        ("SEIRD", "Recovered by 16 Jun 2020: forecast against reported", 36_264, 0),
        ("SEIRD", "Dead by 16 Jun 2020: forecast against reported", 1_262, 0),
        ("SEICD", "Constant γ", 0.0034, 5e-5),
        ("SEICD", "Constant λ", 0.0039, 5e-5),
        ("SEICD", "Active on 31 May 2020: forecast against reported", 36_722, 0),
        ("SEICD", "Recovered by 31 May 2020: forecast against reported", 9_781, 0),
        ("SEICD", "Dead by 31 May 2020: forecast against reported", 650, 0),
        (
            "Rt",
            "Mean Rt: Lockdown 1",
            1.55,
            0.03,
        ),  # It holds weeks 2 to 4, which hang on the start.
        ("UKF-SIRD", "Reported active cases on day 100", 56_955, 0),
        ("Rt", "Mean Rt: Lockdown 2", 1.18, 0.005),
        ("Rt", "Mean Rt: After lockdown", 1.02, 0.005),
        ("Rt", "Days with Rt below 1, from May on", 20, 0),
        ("Rt", "Growth factor on 3 April 2020", 2.5, 0),
        ("Rt", "Mean growth factor: Before lockdown", 0.67, 0.005),
        ("Rt", "Mean growth factor: Lockdown 1", 1.16, 0.005),
        ("Rt", "Mean growth factor: Lockdown 2", 1.07, 0.005),
        ("Rt", "Mean growth factor: After lockdown", 1.02, 0.005),
    ],
)
def test_checked_values(ours, paper, quantity, checked, within):
    assert ours[paper, quantity] == pytest.approx(checked, abs=within)


def test_the_rt_papers_weekly_table(bangladesh):
    weeks = rt_summaries.by_week(rt_paper.national_days(bangladesh)).iloc[1:19]
    published = np.column_stack(
        [rt_paper.WEEKLY_MEANS, rt_paper.WEEKLY_LOWER, rt_paper.WEEKLY_UPPER]
    )
    gap = np.abs(weeks[["rt", "lower", "upper"]].to_numpy() - published)
    assert (gap[4:] <= [0.02, 0.06, 0.06]).all()
    assert (
        gap[3] <= [0.04, 0.08, 0.08]
    ).all()  # Week 4 still feels how the first cases are treated.


def test_seicds_three_printed_ranges_are_judged(bangladesh):
    rows = seird_papers.seicd_rows(bangladesh)
    verdicts = [row.verdict for row in rows if "forecast against reported" in row.quantity]
    for verdict, ends in zip(
        verdicts, [("48,000", "140,000"), ("2,000", "6,000"), ("2,800", "7,000")], strict=True
    ):
        assert "outside" in verdict
        assert all(end in verdict for end in ends)


def test_our_refit_of_seicd_is_near_what_was_reported(ours):
    assert 1 / 3 < ours["SEICD", "Active on 31 May 2020: our refit against reported"] / 36_722 < 3


def test_the_straight_line_skips_gaps_and_stops_at_zero():
    cases = np.array([[1, 9], [np.nan, 7], [5, 5], [7, 3]])
    np.testing.assert_allclose(ukf_paper.straight_line(cases, 2), [[9, 1], [11, 0]])


def test_both_bulk_reports_are_found(bangladesh):
    result = fitting.fit(bangladesh.nation, fitting.Request(FIRST_CASE, dt.date(2020, 7, 10)), {})
    assert result.bulk_dates == [dt.date(2020, 5, 3), dt.date(2020, 6, 16)]


def test_a_fit_past_the_last_recovery_says_so(bangladesh):
    with pytest.raises(InputError, match="missing from 5 Aug 2021"):
        fitting.fit(
            bangladesh.nation, fitting.Request(dt.date(2021, 7, 1), dt.date(2021, 9, 1)), {}
        )


def test_simulated_data_is_never_set_against_a_paper():
    rows = [row for row in reproduce.rows(outbreak().dataset) if row.paper in ("Rt", "SEICD")]
    assert [row.ours for row in rows] == [None, None]
