import datetime as dt
import json

import numpy as np
import pytest
from serving import ROOT

from prokop.analysis.plan import scenario_file, solve
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios import observed
from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import Scenario
from prokop.components.plan.from_scenario import wording
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.errors import InputError


def growing(rate, **changes):
    cases = np.round(100 * np.exp(rate * np.arange(-59, 1)))[:, None]
    dataset = Dataset("file", Counts(dt.date(2024, 1, 1), ("Cumilla",), {"cases": cases}))
    settings = observed.as_settings(dataset, "Cumilla", {})
    return Scenario.read(settings | {key: str(value) for key, value in changes.items()})


def reported(scenario):
    paths = scenario.run()
    return (
        np.diff(sum(paths[k] for k in ("infected", "isolated", "recovered", "dead"))[:, 0])
        * scenario.reporting
    )


@pytest.mark.parametrize("reporting", [0.1, 0.5])
@pytest.mark.parametrize("rate", [-0.04, 0, 0.03, 0.08])
def test_the_first_two_weeks_continue_the_observed_trend(rate, reporting):
    scenario = growing(rate, reporting=reporting)
    assert scenario.values["population"] == 6_212_216
    np.testing.assert_allclose(
        reported(scenario)[:14], 100 * np.exp(rate * np.arange(1, 15)), rtol=0.06
    )


def test_day_0_includes_those_already_in_hospital():
    scenario = growing(0)
    beds = scenario.loads(scenario.run())
    assert beds["beds"][[0, 10], 0] == pytest.approx(100 * 0.07 * 10.4, rel=0.03)
    assert beds["icu"][[0, 10], 0] == pytest.approx(100 * 0.07 * 0.3 * 10, rel=0.03)


def test_deaths_per_reported_case_do_not_depend_on_the_reporting_share():
    for reporting in (0.05, 0.5):
        scenario = growing(0, reporting=reporting)
        assert np.diff(scenario.run()["dead"][:2, 0]) == pytest.approx(1.44, rel=0.03)


LATE = {
    "preset": "seird-paper",
    "lockdown_start": "120",
    "lockdown_days": "90",
    "lockdown_strength": "0.45",
}


@pytest.mark.parametrize(
    ("key", "milder"),
    [
        ("lockdown_strength", -0.001),
        ("lockdown_days", -1),
        ("lockdown_start", 1),
        ("isolation", -0.001),
    ],
)
def test_the_answer_meets_the_limit_and_the_next_milder_value_does_not(key, milder):
    scenario, limit = Scenario.read(LATE), 2e7 if key == "isolation" else 3.4e7
    value = solve.solve(ScenarioPlan(scenario), key, "infected", limit).value
    peaks = scenario.run({key: [value, value + milder]})["infected"].max(axis=0)
    assert peaks[0] <= limit < peaks[1]


def test_a_narrow_answer_is_found_where_the_strongest_lockdown_fails():
    scenario = Scenario.read(LATE)
    assert scenario.run({"lockdown_strength": 1})["infected"].max() > 3e7
    assert (
        0.3 < solve.solve(ScenarioPlan(scenario), "lockdown_strength", "infected", 3e7).value < 0.5
    )
    assert solve.solve(ScenarioPlan(scenario), "lockdown_strength", "infected", 1e6).value is None


def test_a_wave_pushed_past_the_horizon_is_pointed_out():
    assert solve.solve(
        ScenarioPlan(Scenario.read({})), "lockdown_days", "infected", 1e6
    ).exceeded_later


def test_a_file_of_version_1_opens_whole_and_means_the_same():
    text = (ROOT / "tests/fixtures/scenario-v1.json").read_text("utf-8")
    settings = scenario_file.loads(text)
    assert json.loads(scenario_file.dumps(settings)) == json.loads(text)
    scenario, pinned = Scenario.read(settings), Scenario.read(scenario_file.pins(settings)["pin1"])
    assert (scenario.name, pinned.name) == ("মাস্ক & <b>", "=1+1")
    assert scenario.loads(scenario.run())["beds"].max() == pytest.approx(368.60, rel=1e-4)


def test_presets_keep_their_values_since_links_rely_on_them():
    released = json.loads((ROOT / "tests/fixtures/presets-v1.json").read_text())
    assert set(released) <= set(PRESETS)
    for name, values in released.items():
        scenario = Scenario.read({"preset": name})
        now = {
            **scenario.values,
            **scenario.hospital,
            "days": scenario.days,
            "reporting": scenario.reporting,
        }
        assert {key: now[key] for key in values} == pytest.approx(values)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ({"version": 9}, "version"),
        ({"format": "other"}, "format"),
        ({"settings": []}, "settings"),
        ({"settings": {"beta1": None}}, "beta1"),
        ({"settings": {"betta": 1}}, "betta"),
        ({"settings": {"name": "a\nb"}}, "name"),
        ({"settings": {"measure2_days": 4}}, "measure2"),
        ({"pinned": [{"gamma": 7}]}, r"Pinned scenario 1.*gamma"),
        ({"pinned": [{}] * 5}, "pinned"),
    ],
)
def test_a_damaged_file_names_the_field(damage, words):
    with pytest.raises(InputError, match=words):
        scenario_file.loads(json.dumps(json.loads(scenario_file.dumps({})) | damage))


def test_the_headline_does_not_let_free_beds_hide_full_intensive_care():
    scenario = growing(0, beds=5000, icu_beds=5)
    plan = ScenarioPlan(scenario)
    assert "In intensive care" in wording.verdict(plan, plan.run())


def test_a_plan_from_a_holiday_or_from_june_2020_carries_the_warning(bangladesh):
    for place, date, words in (
        ("Bangladesh", "2020-08-03", "holiday"),
        ("Dhaka", "2020-06-20", "62%"),
    ):
        scenario = Scenario.read(observed.as_settings(bangladesh, place, {"plan_date": date}))
        assert words in " ".join(wording.cautions(ScenarioPlan(scenario), bangladesh))
