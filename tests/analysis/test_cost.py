import json

import numpy as np
import pytest

from prokop.analysis.plan import cost, options, scenario_file
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios import lockdowns
from prokop.analysis.scenarios.scenario import Scenario
from prokop.data.places.gazetteer import NATION, POPULATIONS
from prokop.errors import InputError
from prokop.text import formats, speaking


def plan(**settings):
    given = {"preset": "covid-by-age", **{key: str(value) for key, value in settings.items()}}
    return ScenarioPlan(Scenario.read(given))


def test_the_lockdown_of_2020_costs_the_published_figures():
    found = cost.of(plan(lockdown_days=66, lockdown_start=0, lockdown_strength=0.7), {})
    assert found.output == pytest.approx((66 * 13e9, 66 * 33e9))
    assert found.school_days == pytest.approx(66 * 5 / 7)
    assert 0.2 < found.all_school_days / found.school_days / POPULATIONS[NATION] < 0.3


@pytest.mark.parametrize("seed", range(8))
def test_any_timeline_agrees_with_a_count_day_by_day(seed):
    random = np.random.default_rng(seed)
    kinds = random.choice(["lockdown", "schools", "workplaces", "masks"], 5)
    acts = [(k, random.integers(-40, 60), random.integers(90), random.random()) for k in kinds]
    settings = {
        f"measure{slot}{part}": value
        for slot, act in enumerate(acts, 1)
        for part, value in zip(("", "_start", "_days", "_strength"), act, strict=True)
    }
    work = school = 0
    for day in range(200):
        today = [(kind, share) for kind, start, days, share in acts if start <= day < start + days]
        work += 1 - np.prod([1 - s for kind, s in today if kind in ("lockdown", "workplaces")])
        locked = "lockdown" in dict(today)
        school += 1 if locked else 1 - np.prod([1 - s for kind, s in today if kind == "schools"])
    figures = {"cost_low": "10", "cost_high": "20", "cost_strength": "0.5"}
    found = cost.of(plan(place="Khulna", days=30, **settings), figures)
    low = 10e9 * work / 0.5 * POPULATIONS["Khulna"] / POPULATIONS[NATION]
    assert found.output == pytest.approx((low, 2 * low))
    assert found.school_days == pytest.approx(school * 5 / 7)


def test_a_place_abroad_needs_its_own_figures():
    abroad = plan(preset="planning", place="Ohio", lockdown_days=10)
    assert cost.of(abroad, {}).output is None
    assert cost.of(abroad, {"cost_low": "1", "cost_high": ""}).output is None
    assert cost.of(abroad, {"cost_low": "1", "cost_high": "2"}).output[0] > 0


def test_what_is_not_costed_beats_nothing_that_lacks_it():
    plans = [plan(), plan(measure1="masks"), plan(lockdown_days=30), plan(lockdown_days=60)]
    costs = cost.compared(plans, {})
    assert cost.beaten_by(costs, [100, 1, 50, 50]) == [None, None, None, 2]
    assert cost.beaten_by(costs, [100, 101, 50, 49]) == [None, 0, None, None]


def test_a_scenario_s_options_have_the_deaths_of_its_table_of_lengths():
    own = plan(preset="march-2021", lockdown_days=60, isolation=0.01)
    tolls = [option.plan.deaths()[0] for option in options.of_scenario(own)]
    assert sorted(tolls) == pytest.approx(
        sorted(lockdowns.compare(own.scenario).outcomes.final_deaths)
    )


@pytest.mark.parametrize("base", [{}, {"course": "likely"}])
def test_a_file_keeps_the_figures_and_names_a_bad_one(base):
    saved = scenario_file.dumps({**base, "cost_low": "20"})
    assert scenario_file.loads(saved, data_plans=True)["cost_low"] == "20"
    damaged = json.dumps(json.loads(saved) | {"cost": {"cost_strength": 0}})
    with pytest.raises(InputError, match="cost_strength"):
        scenario_file.loads(damaged, data_plans=True)


def test_taka_read_as_a_newspaper_prints_them():
    assert formats.taka(7.8e11, 1.23e12) == "Tk 780 billion to 1.2 trillion"
    assert formats.taka(19e9, 47e9) == "Tk 19 to 47 billion"
    with speaking("bn"):
        assert formats.taka(7.8e11, 1.23e12) == "৭৮,০০০ কোটি থেকে ১.২ লাখ কোটি টাকা"
