import datetime as dt
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from prokop.analysis.forecast import hubverse
from prokop.analysis.plan import backtest, demand, outlook, solve
from prokop.analysis.plan.data_plan import DataPlan
from prokop.cli import main
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.sources.simulated import outbreak
from prokop.errors import InputError
from prokop.models import course
from prokop.models.rt import serial_interval

START = dt.date(2024, 9, 1)


def dataset_of(names=("A",), **series):
    arrays = {k: np.array(v, float).reshape(len(v), -1) for k, v in series.items()}
    return Dataset("file", Counts(START, names, arrays))


def plan_of(dataset, **settings):
    return DataPlan.read(dataset, dataset.regions.regions, {k: str(v) for k, v in settings.items()})


def growing(rate, **settings):
    return plan_of(dataset_of(cases=np.round(500 * np.exp(rate * np.arange(-69, 1)))), **settings)


@pytest.mark.parametrize("seed", range(3))
def test_a_measure_on_a_course_equals_the_renewal_equation_run_afresh(seed):
    random, weights = np.random.default_rng(seed), serial_interval.weights(5, 2, 1e-4)
    r, kept = random.uniform(0.9, 1.5, 60), random.uniform(0.5, 1, 60)

    def afresh(share):
        cases = [100.0] * 40
        for day in range(60):
            force = sum(w * c for w, c in zip(weights, cases[::-1], strict=False))
            cases.append(r[day] * share[day] * force * (1 - sum(cases[40:]) / 5e4))
        return np.array(cases[40:])[:, None, None]

    bare, past = afresh(np.ones(60)), np.full((40, 1), 100.0)
    effect = course.under_measures(past, bare, kept[:, None, None], weights, np.array(5e4), False)
    np.testing.assert_allclose(bare * effect, afresh(kept), rtol=1e-6)


@pytest.mark.parametrize("rate", [-0.03, 0, 0.05])
def test_the_held_course_continues_the_trend(rate):
    cases = growing(rate).run("held")["cases"][1:22, 0, 0]
    np.testing.assert_allclose(cases, 500 * np.exp(rate * np.arange(1, 22)), rtol=0.06)


def test_the_likely_course_fades_below_the_held_one():
    plan = growing(0.05)
    assert (
        demand.quantiles(plan.run("likely")["beds"], [0.75])[-1, 0, 0]
        < plan.run("held")["beds"][-1, 0, 0]
    )


@pytest.mark.parametrize("name", ["likely", "held"])
def test_a_measure_shows_only_after_its_delays_and_on_the_same_draws(name):
    bare = growing(0.04)
    locked = bare.with_measures({"lockdown_start": "10", "lockdown_days": "40"})
    left = {
        k: np.median(locked.run(name)[k] / (v + 1e-9), axis=-1)[:, 0]
        for k, v in bare.run(name).items()
    }
    np.testing.assert_allclose(
        locked.run(name)["beds"][:11], bare.run(name)["beds"][:11], rtol=1e-3
    )
    assert left["cases"][12] > 0.95
    assert left["cases"][24] < left["beds"][24] < 0.9
    assert left["cases"][24] < left["deaths"][24]
    assert left["deaths"][45] < 0.3


@pytest.mark.parametrize("days", [7, 14, 30])
def test_a_measure_may_put_a_wave_off_but_never_makes_it_larger(days):
    bare = growing(0.04, population=6e6)  # So that immunity is what turns it.
    without, locked = bare.run(), bare.with_measures({"lockdown_days": str(days)}).run()
    assert (locked["cases"].sum(axis=0) <= 1.001 * without["cases"].sum(axis=0)).all()
    assert np.median(locked["beds"].max(axis=0)) <= np.median(without["beds"].max(axis=0))


@pytest.mark.parametrize(("target", "place"), [("cases", "Dhaka"), ("deaths", "Bangladesh")])
def test_four_weeks_agree_with_the_forecast(target, place):
    dataset, day = outbreak().dataset, "2020-07-04"
    ours = outlook.table(
        DataPlan.read(dataset, [place], {"plan_date": day, "weeks": "4"}), "likely"
    )
    theirs = hubverse.table(dataset, {"origin": day, "target": target})
    np.testing.assert_allclose(
        ours[ours["quantity"] == target]["value"],
        theirs[theirs["location"] == place]["value"],
        rtol=0.02,
        atol=0.1,
    )


def test_later_data_and_other_places_asked_for_change_nothing():
    dataset, day = outbreak().dataset, dt.date(2020, 7, 1)
    cut = replace(dataset, regions=dataset.regions.between(dataset.regions.start, day))
    settings = {"plan_date": str(day), "lockdown_days": "20"}
    alone = DataPlan.read(cut, ["Dhaka"], settings).run()
    together = DataPlan.read(dataset, ["Feni", "Dhaka"], settings).run()
    for name, values in alone.items():
        np.testing.assert_allclose(together[name][:, 1], values[:, 0], rtol=1e-3, atol=1e-3)


def test_values_come_from_the_place_then_the_whole_then_the_disease():
    def steady(large, small):
        return np.tile([large, small], (70, 1))

    data = dataset_of(
        ("Large", "Small"),
        cases=steady(1000, 1),
        deaths=steady(50, 0),
        admissions=steady(400, np.nan),
        in_hospital=steady(1600, np.nan),
    )
    plan = plan_of(data)
    care = plan.start.rates
    for key, value in {"fatality": 0.05, "hospital_share": 0.4, "hospital_days": 4}.items():
        assert care[key].value == pytest.approx([value, value], rel=0.15)
        assert care[key].source.tolist() == ["place", "whole"]
    assert care["in_hospital"].source.tolist() == ["place", "cases"]
    assert care["icu_share"].source.tolist() == ["disease", "disease"]
    assert plan.run("held")["beds"][[0, 30], 0, 0] == pytest.approx(1600, rel=0.03)


def test_todays_patients_follow_the_admitted_share():
    patients = [growing(0, hospital_share=s).run("held")["beds"][0, 0, 0] for s in (0.1, 0.2)]
    assert patients == pytest.approx([520, 1040], rel=0.02)


def test_the_solver_meets_its_limit_on_the_stated_share_of_sample_paths():
    plan = growing(0.05, lockdown_days=84)
    limit = 2.5 * plan.run("held")["beds"][0, 0, 0]
    value = solve.solve(plan, "lockdown_strength", "beds", limit, "likely", 0.8).value
    beds = plan.run("likely", {"lockdown_strength": np.array([value, value - 0.01])})["beds"]
    meets, milder = (beds[: plan.judged_days + 1].max(axis=0) > limit).mean(axis=-1)
    assert meets <= 0.2 < milder


def test_too_little_data_says_what_is_needed():
    with pytest.raises(InputError, match="needs 12 in the four weeks"):
        plan_of(dataset_of(cases=[0] * 68 + [1, 1]))
    with pytest.raises(InputError, match="needs 3 whole weeks"):
        plan_of(dataset_of(cases=[50] * 20))


def test_the_nations_bands_hold(bangladesh):
    dates = pd.date_range("2020-05-01", "2022-12-31", freq="6W-SAT").date
    bands, _advised = backtest.marks(bangladesh, ["Bangladesh"], dates)
    assert 0.82 <= bands["held"].mean() <= 0.96
    assert bands["score"].mean() < 0.85 * bands["no_change"].mean()


def test_the_command_needs_no_population(tmp_path, capsys):
    days = pd.date_range(START, periods=40)
    pd.DataFrame({"date": days, "region": "Atlantis", "cases": 70}).to_csv(
        tmp_path / "a.csv", index=False
    )
    with pytest.raises(SystemExit) as ended:
        main(["outlook", str(tmp_path / "a.csv"), "--weeks", "2", "--set", "fatality=0.1"])
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert ended.value.code == 0
    assert list(table) == ["location", "week_end", "quantity", "level", "value"]
    middle = table[table["level"] == 0.5].set_index(["week_end", "quantity"])["value"]
    assert middle["2024-10-17"][["cases", "deaths"]].tolist() == pytest.approx([490, 49], rel=0.1)
    assert len(table) == 2 * 4 * 23
