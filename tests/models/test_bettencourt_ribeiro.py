import numpy as np
import pytest
from plain_rt import dense_filter

from prokop.data.sources.simulated import outbreak
from prokop.models.rt import bettencourt_ribeiro
from prokop.models.rt.estimate import Status


@pytest.mark.parametrize("sigma", [0.05, 0.15, 0.5])
def test_agrees_with_a_plain_dense_filter(sigma):
    cases = outbreak().dataset.places.select(["Dhaka", "Feni", "Bangladesh"]).cases[20:170]
    found = bettencourt_ribeiro.estimate(cases, sigma=sigma, fewest_cases=0)
    for column in range(3):
        mode, lower, upper, _ = dense_filter(cases[:, column], sigma).T
        np.testing.assert_allclose(found.rt[:, column], mode, atol=1e-9)
        np.testing.assert_allclose(found.lower[:, column], lower, atol=0.021)
        np.testing.assert_allclose(found.upper[:, column], upper, atol=0.021)


def test_steady_growth_gives_its_closed_form():
    found = bettencourt_ribeiro.estimate(200 * np.exp(0.05 * np.arange(50)))
    np.testing.assert_allclose(found.rt[10:-4], 1 + 4 * 0.05, atol=0.011)


@pytest.mark.parametrize("upset", [[0] * 12, [-400], [np.nan] * 12, [500_000]])
def test_estimates_come_back_after_an_upset(upset):
    found = bettencourt_ribeiro.estimate(np.r_[[50] * 20, upset, [50] * 40])
    np.testing.assert_allclose(found.rt[-10:], 1, atol=0.05)


def test_too_few_cases_give_no_number():
    found = bettencourt_ribeiro.estimate(np.ones(30))
    assert np.isnan(found.rt).all()
    assert (found.status == Status.TOO_FEW).all()


def test_the_evidence_matches_the_dense_filter_and_prefers_a_small_drift_for_a_steady_rt():
    cases = np.round(80 * np.exp(0.02 * np.arange(60)))
    evidence = bettencourt_ribeiro.log_evidence(cases, 4, 0.15)
    assert evidence == pytest.approx(np.nansum(dense_filter(cases)[:, 3]), rel=1e-6)
    swinging = np.round(300 * np.exp(2 * np.sin(np.arange(60) / 4)))
    assert (
        bettencourt_ribeiro.likeliest_sigma(cases)
        < 0.1
        < bettencourt_ribeiro.likeliest_sigma(swinging)
    )


def test_the_centred_window_understates_growth_on_the_latest_day():
    found = bettencourt_ribeiro.estimate(300 * np.exp(0.35 / 4 * np.arange(40)))
    assert found.rt[[-10, -1], 0] == pytest.approx([1.35, 1.18], abs=0.02)
