import datetime as dt
from functools import partial

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from prokop.analysis.forecast import forecasts
from prokop.analysis.forecast.weeks import Weeks
from prokop.data.counts import Counts
from prokop.data.learned import forecast_networks
from prokop.data.sources import downloads
from prokop.models.forecast import baselines, network
from prokop.models.forecast.scores import at_level, covers, weighted_interval_score
from prokop.training import examples, fitting, simulation
from prokop.training.__main__ import main as train

SUNDAY = dt.date(2024, 9, 1)


def daily(cases, start=SUNDAY, place="A", **more):
    series = {"cases": cases, **more}
    return Counts(start, (place,), {k: np.array(v, float)[:, None] for k, v in series.items()})


def weekly(totals):
    cases = np.full((7 * len(totals), totals.shape[1]), np.nan)
    cases[6::7] = totals
    names = tuple(f"P{number}" for number in range(totals.shape[1]))
    return Counts(SUNDAY, names, {"cases": cases}, {"cases": np.full(cases.shape, 7)})


def latest(counts):
    return np.expm1(forecasts.default_logs(Weeks(counts), [len(Weeks(counts).ends) - 1], "cases"))[
        0
    ]


def test_the_gradient_is_that_of_the_pinball_loss():
    random = np.random.default_rng(0)
    layers = [random.normal(0, 0.4, shape) for shape in ((6, 7), (8, 12 * (network.TERMS + 3)))]
    given = network.Inputs(*(random.normal(size=(40, *size)) for size in ((5,), (2,), (12, 1))))
    changes = random.normal(size=(40, 12))

    def scale(change):
        """The log, plus the count in units of the usual one, carried on straight past the limit."""
        above, most = change + given.gaps[:, 0, None, None], fitting._MOST_ABOVE_USUAL
        count = np.exp(np.minimum(above, most)) * (1 + np.maximum(above - most, 0))
        return (change + fitting._WEIGHT_OF_COUNTS * count) / network.UNIT

    def loss():
        terms = network.terms_of(network.activations(layers, given.features)[-1], given.guides())
        said = terms @ network.basis(fitting._LEVELS) * network.UNIT
        miss = scale(changes[..., None]) - scale(said)
        pinball = np.maximum(fitting._LEVELS * miss, (fitting._LEVELS - 1) * miss)
        return (pinball * fitting._IMPORTANCE).sum() / len(changes)

    for layer, slope in zip(layers, fitting.gradient(layers, given, changes), strict=True):
        for index in [(0, 0), (3, 4), (-1, 2)]:
            before = loss()
            layer[index] += 1e-7
            assert (loss() - before) / 1e-7 == pytest.approx(slope[index], rel=1e-3, abs=1e-5)


@pytest.mark.parametrize("places", [1, 300])
def test_three_weeks_are_enough_for_any_number_of_places(places):
    found = latest(weekly(np.outer([100, 150, 225], np.ones(places))))
    assert (np.diff(found, axis=-1) >= 0).all()
    assert (at_level(found, 0.5)[0] > 225).all()
    assert covers(found[0], 337, 0.9).all()


def test_past_seasons_announce_a_rise_that_has_not_begun():
    weeks = np.arange(round(52.18 * 5))
    seasonal = 50 + 900 * np.exp(-(((weeks % 52.18 - 6) / 3) ** 2))
    totals = np.random.default_rng(0).poisson(np.outer(seasonal, np.ones(10)))
    with_past, without = (
        at_level(latest(weekly(t)), 0.5)[3].mean() for t in (totals, totals[-30:])
    )
    assert with_past > 1.3 * without


def test_unseen_simulated_outbreaks_are_covered():
    inside = []
    for totals in simulation.any_disease(groups=6):
        origins = np.arange(10, len(totals) - 4, 5)
        logs = forecasts.default_logs(Weeks(weekly(totals)), origins, "cases")[:, :4]
        inside.append(covers(logs, np.log1p(totals[origins[:, None] + np.arange(1, 5)]), 0.9))
    assert 0.85 <= np.mean(inside) <= 0.97


@pytest.mark.parametrize("kind", ["sporadic", "endemic"])
def test_it_beats_no_change_where_there_is_no_wave_to_follow(kind):
    random = np.random.default_rng(1)
    if kind == "sporadic":
        mean = random.gamma(0.1, 2, (150, 20))
    else:
        mean = 800 * np.exp(0.1 * random.normal(size=(150, 20)))
    totals, origins = random.poisson(mean).astype(float), np.arange(60, 146, 3)
    later = np.log1p(totals[origins[:, None] + np.arange(1, 5)])
    ours = forecasts.default_counts(Weeks(weekly(totals)), origins, "cases")
    theirs = np.stack([baselines.flat(totals[: origin + 1]) for origin in origins])
    scores = [weighted_interval_score(np.log1p(q), later).mean() for q in (ours, theirs)]
    assert scores[0] < scores[1]
    assert (ours % 1 == 0).all()


@pytest.mark.parametrize("eid", [dt.date(2021, 5, 14), dt.date(2027, 3, 10)])
def test_a_dip_at_eid_is_not_carried_forward(eid):
    end = eid + dt.timedelta((5 - eid.weekday()) % 7)
    cases = np.full(70, 100.0)
    cases[-(end - eid).days - 3 :] = 65
    start = end - dt.timedelta(69)
    here, abroad = (latest(daily(cases, start, place))[:, 0] for place in ("Dhaka", "Lima"))
    assert covers(here, 700, 0.5)[1:4].all()
    assert (weighted_interval_score(here, 700) < weighted_interval_score(abroad, 700))[1:4].all()


def test_a_collapse_in_tests_gets_the_same_care_on_any_date():
    tests = np.array([1000.0] * 63 + [100] * 7)
    assert covers(latest(daily(tests / 10, tests=tests)), 700, 0.9)[:4].all()


def test_the_file_that_ships_was_not_trained_on_bangladesh():
    text = forecast_networks.PATH.read_text()
    assert len(text) < 300_000
    assert "bangladesh" not in text.casefold()


def test_one_command_learns_from_a_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "_NETWORKS", 1)
    monkeypatch.setattr(fitting, "_STEPS", 300)
    few = [(partial(make, 4), *rest) for make, *rest in examples._SIMULATIONS]
    monkeypatch.setattr(examples, "_SIMULATIONS", few)
    monkeypatch.setattr(downloads, "locate", dict)
    cases = np.round(5 * np.exp(np.arange(200) / 25))
    frame = pd.DataFrame({"date": pd.date_range("2024-01-07", periods=200), "cases": cases})
    frame.assign(region="Lima").to_csv(tmp_path / "rising.csv", index=False)
    (tmp_path / "notes.csv").write_text("a,b\nc,d\n")
    result = CliRunner().invoke(train, [str(tmp_path), "--output", str(tmp_path / "out.json")])
    assert result.exit_code == 0, result.output
    assert "Left out notes.csv" in result.output
    learned = forecast_networks.load(tmp_path / "out.json")
    logs = forecasts.default_logs(Weeks(daily(cases[:140])), [19], "cases", learned)
    assert at_level(logs, 0.5)[0, 3, 0] == pytest.approx(np.log(cases[161:168].sum()), abs=0.4)
