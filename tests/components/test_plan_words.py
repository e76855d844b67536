"""A plan's words claim no more than was checked, and agree with its charts and with each other."""

import datetime as dt
import re

import numpy as np
import pandas as pd
import pytest

from prokop.analysis import datasets
from prokop.analysis.plan import country, options, record
from prokop.analysis.plan.advice import DAYS
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.plan.what_if import WhatIf
from prokop.analysis.scenarios.scenario import Scenario
from prokop.components import measures
from prokop.components.cost import comparison
from prokop.components.forecast import record as forecast_record
from prokop.components.plan import solver
from prokop.components.plan.from_data import acting, answer
from prokop.components.plan.from_scenario import details, wording
from prokop.components.plan.overview import ranking
from prokop.components.visit import Visit
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.sources import simulated

EXAMPLES = [
    ("dengue-2023", "Bangladesh", "2023-07-15"),
    ("dengue-2023", "Bangladesh", "2023-09-12"),
    ("dengue-2026", "Bangladesh", "2026-08-08"),
    ("dengue-divisions-2023", "Barishal division", "2023-11-18"),
    ("measles-2026", "Bangladesh", "2026-05-16"),
    ("", "Dhaka", "2021-03-20"),
]


@pytest.fixture(autouse=True)
def _figures_in_place_of_graphs(monkeypatch):
    monkeypatch.setattr("prokop.components.charts.graph", lambda figure=None, **_: figure)


@pytest.fixture(scope="module")
def plan_with():
    dataset = simulated.outbreak().dataset
    date = str(dataset.regions.date(100))
    return lambda **more: DataPlan.read(dataset, ["Dhaka"], {"plan_date": date, **more})


def words(component):
    if isinstance(component, list | tuple):
        return " ".join(map(words, component))
    if hasattr(component, "children"):
        return words(component.children)
    return component if isinstance(component, str) else ""


def figures_in(text):
    """Numbers, shares and dates, the last with a short month."""
    return set(re.findall(r"\d+ [A-Z][a-z]{2}|\d(?:[\d,.]*\d)?%?", text))


def written_on(figure):
    labels = [text for trace in figure["data"] for text in trace.get("text", ())]
    named = [*figure["data"], *figure["layout"]["shapes"]]
    return " ; ".join([*labels, *(each.get("name", "") for each in named)])


def simulated_places(seed, count=3):
    rng = np.random.default_rng(seed)
    rows, counted = [], rng.random() < 0.5
    for place in range(count):
        growth = rng.uniform(-0.03, 0.05) + rng.normal(0, 0.01, 70)
        cases = rng.poisson(rng.lognormal(4, 1) * np.exp(np.cumsum(growth)) + 2)
        patients = np.convolve(cases, 0.75 ** np.arange(20))[:70].round()
        for day in range(70):
            date = dt.datetime(2025, 6, 1) + dt.timedelta(day)
            rows.append((f"Place {place}", date, cases[day], patients[day]))
    table = pd.DataFrame(rows, columns=["region", "date", "cases", "in_hospital"])
    disease = str(rng.choice(["dengue", "measles-vink", "cholera", "covid-19"]))
    counts = Counts.from_frame(table if counted else table.drop(columns="in_hospital"))
    return Dataset("simulated", counts, disease=disease)


def assert_words_and_picture_agree(dataset, place, settings):
    settings = settings | options.usual_measure(DISEASES[dataset.disease].measures)
    beds = DataPlan.read(dataset, [place], settings).advice[0].beds
    for share in (0.3, 0.85, 1, 5):
        capacity = round(share * beds)
        plan = DataPlan.read(dataset, [place], settings | {"beds": str(capacity)})
        advice, figure = plan.advice[0], answer.card(plan, dataset, 300).children[1]
        verdict = answer.main_verdict(plan)
        said = " ".join([answer.order(plan, advice), answer.summary(plan), verdict])
        assert figures_in(said) <= figures_in(written_on(figure))
        line = next(t["y"] for t in figure["data"] if t["name"] == "Beds to prepare")
        assert max(line) == beds and ("too few" in verdict) == (max(line) > capacity)
        drawn = [y for trace in figure["data"] for y in trace["y"] if y is not None]
        assert max(drawn) <= figure["layout"]["yaxis"]["range"][1]
    paths = plan.without_measures["beds"][: DAYS + 1, 0]
    assert (paths.max(axis=0).round() <= beds).mean() >= 0.8
    assert (advice.band[: DAYS + 1, 1].round() <= advice.ready).all()
    patients, counted = plan.patients()
    if counted[0]:
        assert advice.band[0] == pytest.approx(patients[0], rel=1e-4)
    found = WhatIf.of(plan)
    result = acting.words(plan, found).rpartition("the need for beds")[2]
    if "little changes" not in result:
        assert figures_in(result) <= figures_in(written_on(acting.figure(plan, found)))
    if place != dataset.whole:
        (need,) = (n for n in country.needs(country.plan_of(dataset, settings)) if n.place == place)
        assert (need.advice.beds, need.advice.day) == (beds, advice.day)


@pytest.mark.parametrize(("name", "place", "date"), EXAMPLES)
def test_words_and_picture_agree_on_the_examples(bangladesh, name, place, date):
    assert_words_and_picture_agree(datasets.choose(name), place, {"plan_date": date})


@pytest.mark.parametrize("seed", range(12))
def test_words_and_picture_agree_on_simulated_places(seed):
    assert_words_and_picture_agree(simulated_places(seed), f"Place {seed % 3}", {})


@pytest.mark.parametrize("disease", ["covid-19", "dengue", "measles-vink", "nipah"])
@pytest.mark.parametrize("patients", [{}, {"in_hospital": "500"}])
def test_the_claim_is_no_better_than_its_record(plan_with, disease, patients):
    plan = plan_with(disease=disease, **patients)
    found = record.of(plan.disease, bool(patients))
    times, among = map(int, re.findall(r"\d+", answer.claim(plan)))
    assert -0.01 <= found.enough - times / among < 0.1
    assert ("not this one" in answer.basis(plan)) == (disease == "nipah")
    assert patients or "cases stayed within" in answer.claim(plan)


def test_a_short_lockdown_is_said_to_postpone(plan_with):
    plan = plan_with(lockdown_days="21")
    said = acting.words(plan, WhatIf.of(plan))
    assert said.startswith("If lockdown removes 40% of transmission for 21 days,")
    assert "only postponed" in said


def test_free_beds_do_not_hide_full_intensive_care(plan_with):
    assert "Intensive care may run short" in answer.main_verdict(
        plan_with(beds="1e6", icu_beds="0")
    )


def test_a_campaign_counts_doses_and_takes_the_diseases_protection(plan_with):
    measles = {"disease": "measles-vink", "vaccination_strength": "0.9", "population": "1e6"}
    everyone = {"campaign_age_from": "0", "campaign_age_under": "100", "campaign_wastage": "0.25"}
    assert plan_with(**measles, **everyone).doses() == pytest.approx(1.2e6)
    assert 60_000 < plan_with(**measles).doses() < 100_000  # About 8% are 6 to 59 months old.
    campaign = {"measure1": "vaccination", "measure1_strength": "1", "disease": "cholera"}
    assert plan_with(**campaign).transmission_left()[-1] == pytest.approx(0.6)
    own = plan_with(**campaign, campaign_protection="0.7", campaign_wait="30").transmission_left()
    assert (own[29], own[-1]) == (1, pytest.approx(0.3))


def test_no_doses_are_counted_without_a_population():
    campaign = {"disease": "measles-vink", "vaccination_strength": "0.9"}
    assert "enter the population" in acting.doses(
        DataPlan.read(simulated_places(0), ["Place 0"], campaign)
    )


def test_the_overview_names_a_place_that_stopped_reporting():
    dataset = simulated_places(0)
    dataset.regions.cases[-12:, 1] = np.nan
    said = " ".join(ranking.cautions(country.plan_of(dataset, {}), dataset))
    assert "may need beds too: Place 1 (28 Jul)" in said


def test_the_hint_names_the_slider_that_holds_the_others_still(plan_with):
    assert "Coverage" in measures.idle_hint(plan_with(disease="measles"))
    assert not measures.idle_hint(plan_with(lockdown_days="14"))


def test_the_solver_needs_a_limit_and_answers_in_weeks_for_two_strengths():
    assert words(solver.draw_solution(Visit({}))).startswith("Enter the beds")
    assert "not enough by itself" in words(solver.draw_solution(Visit({"beds": "0"})))
    query = {"preset": "march-2021", "solve": "lockdown_days", "lockdown_start": "0", "days": "120"}
    said = words(solver.draw_solution(Visit(query | {"beds": "18000"})))
    usual, weaker = map(int, re.findall(r"(\d+) week", said))
    assert "assumed strength of 40%" in said and usual < weaker and "immune" not in said
    said = words(solver.draw_solution(Visit(query | {"beds": "10000"})))
    usual, weaker = map(int, re.findall(r"(\d+) week", said))
    assert weaker < usual and "more people become immune" in said


def test_a_scenario_runs_out_of_beds_on_the_first_day_above_its_capacity():
    plan = ScenarioPlan(Scenario.read({"preset": "march-2021", "beds": "4"}))
    assert "run out on 28 Mar 2021: up to 7 " in wording.verdict(plan, beds_of([1, 5, 2, 6, 7]))
    assert "run out" not in wording.verdict(plan, beds_of([1, 4]))


def beds_of(days):
    return {"beds": np.array(days, float)[:, None, None]}


@pytest.mark.parametrize("draw", [details.draw_options, comparison.draw_for_plan])
def test_a_trifle_of_deaths_averted_reads_as_on_the_scenarios_tab(draw):
    assert "almost none" in words(draw(Visit({"preset": "bangladesh-2020"})))


def test_the_forecast_s_record_says_what_it_was_tuned_on():
    assert "COVID-19 data in view" in words(forecast_record.draw_record(Visit({})))
    assert "COVID" not in words(forecast_record.draw_record(Visit({"disease": "dengue"})))
