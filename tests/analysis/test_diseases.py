import datetime as dt

import numpy as np
import pandas as pd
import pytest

from prokop.analysis import datasets
from prokop.analysis.plan import backtest, census, hospital_rates, options, solve
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.trends import rt
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES, suggest
from prokop.errors import InputError
from prokop.models.measures import KIND, Measure, transmission_left
from prokop.models.rt.serial_interval import rt_of_growth

OWN = {"si_mean": "6", "fatality": "0.1", "hospital_share": "0.5", "hospital_days": "4"}
CASES = np.round(300 * np.exp(0.02 * np.arange(-89, 1)))[:, None]
RISING = Counts(dt.date(2024, 9, 1), ("A",), {"cases": CASES})


def plan_of(disease, **settings):
    return DataPlan.read(Dataset("file", RISING, disease=disease), ["A"], settings)


@pytest.mark.parametrize("key", DISEASES)
def test_every_disease_plans_with_the_maps_rt_and_its_own_measures(key):
    plan = plan_of(key, **(OWN if key == "other" else {}))
    assert set(plan.disease.care) == set(hospital_rates.PARAMETERS) - {"in_hospital"}
    assert set(plan.kinds) <= set(KIND.options)
    on_the_map = rt.estimate(RISING, rt.Method.read(plan.settings)).rt[-1, 0]
    assert rt_of_growth(plan.start.growth, plan.lag_weights)[0] == pytest.approx(
        on_the_map, rel=0.01
    )
    nothing, now, later, *_ = (o.plan.run("held")["cases"].sum() for o in options.compare(plan, {}))
    assert now < later < nothing
    goal, limit = (
        next(iter(solve.goals(plan).options)),
        plan.run("held")["beds"][: plan.judged_days + 1].max() * 0.9,
    )
    assert solve.solve(plan, goal, "beds", limit).value > 0


def test_released_choices_keep_their_serial_intervals_and_the_new_measles_comes_first():
    released = {"covid-19": 4, "covid-19-nishiura": 4.7, "dengue": 15, "measles": 14.9, "sars": 8.4}
    assert {key: DISEASES[key].si_mean for key in released} == released
    assert [d.si_mean for k, d in DISEASES.items() if "measles" in k] == [11.7, 14.9]


@pytest.mark.parametrize("settings", [{"lockdown_days": "30"}, {"measure1": "lockdown"}])
def test_dengue_has_no_lockdown(settings):
    with pytest.raises(InputError, match="mosquito_control"):
        plan_of("dengue", **settings)


def test_a_campaign_protects_after_its_wait_and_for_good():
    left = transmission_left([Measure("vaccination", 5, 10, 0.6)], 80)[:, 0]
    assert left[[18, 23, 28, 79]] == pytest.approx([1, 1 - 0.255, 1 - 0.51, 1 - 0.51])


def test_another_disease_asks_for_its_values():
    with pytest.raises(InputError, match="si_mean"):
        plan_of("other")
    with pytest.raises(InputError, match=r"fatality.*hospital_share.*hospital_days"):
        plan_of("other", si_mean="6")


def test_patients_are_admissions_less_discharges_and_deaths_only_where_that_is_possible():
    def patients(recovered):
        series = {"cases": 100, "admissions": 20, "deaths": 1, "recovered": recovered}
        arrays = {k: np.zeros((30, 1)) + np.reshape(v, (-1, 1)) for k, v in series.items()}
        return census.completed(Counts(RISING.start, ("A",), arrays), False, 4).series[
            "in_hospital"
        ]

    assert patients([0] * 4 + [19] * 26)[-1] == 76
    assert np.isnan(patients(95)).all()
    assert np.isnan(patients([0] * 4 + [np.nan] * 6 + [19] * 20)[-1])
    assert np.isnan(patients([10] + [19] * 29)[-1])


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["measles_national_summary.csv"], "measles-vink"),
        (["DengueCases2023.xlsx"], "dengue"),
        (["counts.csv", "date ডেঙ্গু রোগী"], "dengue"),
        (["sars-cov-2.csv"], "covid-19"),
        (["dengue and measles.csv"], None),
        (["Denver coronary mers_coronavirus.csv", "Haemophilus influenzae"], None),
        (["fluid_balance.csv", "date hamlet"], None),
    ],
)
def test_a_name_or_heading_suggests_the_disease(texts, expected):
    assert suggest(*texts) == expected


@pytest.mark.parametrize("example", ["dengue-2023", "measles-2026"])
def test_beds_one_week_ahead_miss_by_at_most_15_percent(bangladesh, example):
    dataset = datasets.choose(example)
    dates = pd.date_range(dataset.nation.date(27), dataset.nation.end, freq="W-SAT").date
    bands = backtest.marks(dataset, [dataset.whole], dates)[0].query(
        "quantity == 'beds' and weeks == 1"
    )
    found = bands[["miss", "miss_of_today"]].median()
    assert found["miss"] <= min(0.15, found["miss_of_today"])
