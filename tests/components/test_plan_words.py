"""A plan's words claim no more than was checked, and agree wherever a number appears twice."""

import re
from dataclasses import replace

import numpy as np
import pytest

from prokop.analysis.plan import country
from prokop.analysis.plan.plans import DataPlan
from prokop.components import cost
from prokop.components.forecast import record
from prokop.components.plan import assumptions, country_table, measures, options, solver, wording
from prokop.components.visit import Visit
from prokop.data.sources import simulated


@pytest.fixture(scope="module")
def dataset():
    return simulated.outbreak().dataset


@pytest.fixture(scope="module")
def plan_with(dataset):
    date = str(dataset.regions.date(100))
    return lambda **more: DataPlan.read(dataset, ["Dhaka"], {"plan_date": date, **more})


def runs(plan, beds):
    """Each draw stays at its number of beds."""
    return {"likely": {"beds": np.tile(np.array(beds, dtype=float), (plan.days + 1, 1, 1))}}


def words(component):
    if isinstance(component, list | tuple):
        return " ".join(map(words, component))
    if hasattr(component, "children"):
        return words(component.children)
    return component if isinstance(component, str) else ""


def test_one_written_chance_has_one_verdict(plan_with):
    plan, said = plan_with(beds="1e6"), {}
    for over in range(201):
        (verdict,) = wording.verdicts(plan, runs(plan, [2e6] * over + [1] * (200 - over)))
        said.setdefault(wording.chance(over / 200), set()).add(verdict.partition(".")[0])
    assert {len(verdicts) for verdicts in said.values()} == {1}


def test_a_low_chance_says_how_often_such_chances_came_true(plan_with):
    plan = plan_with(beds="1e6")
    low, even = (wording.verdicts(plan, runs(plan, beds))[0] for beds in ([1, 1], [1, 2e6]))
    assert re.search(r"\d+% of such low chances came true", low)
    assert "came true" not in even


@pytest.mark.parametrize(("disease", "checked"), [("covid-19", True), ("dengue", False)])
def test_a_chance_says_when_its_disease_was_not_checked(plan_with, disease, checked):
    plan = plan_with(beds="1e6", disease=disease)
    (verdict,) = wording.verdicts(plan, runs(plan, [1, 2e6]))
    assert ("not been checked" not in verdict) == checked


def test_the_country_s_chances_are_as_coarse_as_one_place_s(plan_with):
    beds = np.ones((2, 3))
    needs = [country.Need("Dhaka", 50, beds, 40, share, 0) for share in (1, 0.87, 0.004)]
    found = country.Country(plan_with(), needs, [], [], False, {}, {}, beds[0])
    table = words(country_table.ranking(found))
    assert re.findall(r"\S+ \d+%", table) == ["over 90%", "about 90%", "under 10%"]
    # Those 50 patients are only an estimate.
    assert "perhaps already" in table and "may be short" in country_table.sentence(found)


def test_a_need_that_hardly_changes_gets_no_multiple(plan_with):
    plan = plan_with(in_hospital="1000")
    assert "close to today's 1,000" in wording.answer(plan, runs(plan, [970]))
    assert "0.8 times" in wording.answer(plan, runs(plan, [830]))
    assert [wording.multiple(times) for times in (0.034, 2.04, 123)] == ["0.03", "2.0", "120"]


def test_beds_without_patients_say_that_they_were_not_checked(plan_with, dataset):
    plan, real = plan_with(), replace(dataset, kind="bangladesh")
    assert "from cases alone" in wording.cautions(plan, dataset)[0]
    assert "only the districts' cases" in wording.cautions(plan, real)[0]
    nation = DataPlan.read(real, [real.whole], plan.settings)
    assert "from cases alone" in wording.unchecked_beds(nation, real)


def test_the_hint_names_the_slider_that_holds_the_others_still(plan_with):
    assert "Unprotected people" in measures.idle_hint(plan_with(disease="measles"))
    assert not measures.idle_hint(plan_with(lockdown_days="14"))


def test_one_day_is_singular(plan_with, dataset):
    listed = assumptions.values(plan_with(hospital_days="1"), dataset)
    assert "Stay in hospital: 1 day (as you entered it)" in map(str, listed)


def test_an_example_limit_is_owned_up_to_before_the_answer():
    assert words(solver.draw_solution(Visit({}))).startswith("The limit is only an example")
    refused = words(solver.draw_solution(Visit({"beds": "0"})))
    assert "cannot keep the peak to 0" in refused and "example" not in refused


@pytest.mark.parametrize("draw", [options.draw_options, cost.draw_for_plan])
def test_a_trifle_of_deaths_averted_reads_as_on_the_scenarios_tab(draw, monkeypatch):
    monkeypatch.setattr("prokop.components.charts.graph", lambda *_, **__: None)
    assert "almost none" in words(draw(Visit({"preset": "bangladesh-2020"})))


def test_the_forecast_s_record_says_what_it_was_tuned_on():
    assert "COVID-19 data in view" in words(record.draw_record(Visit({})))
    assert "COVID" not in words(record.draw_record(Visit({"disease": "dengue"})))
