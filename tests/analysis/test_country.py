import numpy as np
import pytest

from prokop.analysis.plan import capacities, country, outlook
from prokop.analysis.plan.data_plan import DataPlan
from prokop.data.side_files import capacities as capacity_table
from prokop.data.sources import simulated
from prokop.errors import InputError

NAMES = ["Dhaka", "Cox's Bazar", "Cumilla"]
LOCKDOWN = {"lockdown_days": "28", "lockdown_start": "0"}


@pytest.fixture(scope="module")
def dataset():
    return simulated.outbreak().dataset


@pytest.fixture(scope="module")
def settings(dataset):
    weekly = np.convolve(np.nansum(dataset.regions.cases, axis=1), np.ones(7))
    return {"plan_date": str(dataset.regions.date(max(weekly.argmax() - 25, 70)))}


def test_a_row_is_the_places_own_plan(dataset, settings):
    beds = DataPlan.read(dataset, ["Sylhet"], settings).run("likely")["beds"][:29, 0]
    capacity = round(float(np.quantile(beds.max(axis=0), 0.7)))
    link = {**settings, "capacities": f"Sylhet:{capacity}", "in_hospital": "99999"}
    first, second = country.needs(country.plan_of(dataset, link))[:2]
    assert first.place == "Sylhet" and second.capacity is None and np.isnan(second.to_add)
    assert first.advice.beds == pytest.approx(np.quantile(beds.max(axis=0), 0.8), rel=0.06)
    passed = [(beds[: day + 1] > capacity).any(axis=0).mean() >= 0.2 for day in range(29)]
    assert first.short_from == pytest.approx(passed.index(True), abs=1)


def test_a_measure_acts_only_in_its_zone(dataset, settings):
    zone = {"zone": "chosen", "zone_places": "Dhaka|Sylhet division"}
    plan = country.plan_of(dataset, {**settings, **LOCKDOWN, **zone})
    assert set(plan.zone) == {"Dhaka", "Sylhet", "Habiganj", "Moulvibazar", "Sunamganj"}
    before, after = (
        np.sort(run["beds"][28])[:, 190] for run in (plan.without_measures, plan.run())
    )
    inside = np.isin(plan.start.places, plan.zone)
    assert (after[inside] < before[inside]).all()
    assert after[~inside] == pytest.approx(before[~inside], rel=1e-3, abs=1e-2)


def test_totals_add_the_sample_paths_whatever_the_blocks(dataset, settings, monkeypatch):
    monkeypatch.setattr(outlook, "_PLACES_AT_ONCE", 20)
    plan = country.plan_of(dataset, {**settings, **LOCKDOWN, "zone": "growing"})
    assert 0 < len(plan.zone) < 64
    before, after = (
        np.median([run["beds"][28].sum(axis=0), run["deaths"][1:].sum(axis=(0, 1))], axis=1)
        for run in (plan.without_measures, plan.run())
    )
    assert country.changes(plan)[[0, 1], [1, -1]] == pytest.approx(after / before - 1, abs=1e-3)


def test_capacities_survive_the_link_whatever_the_names():
    given = {"A|B": 0, "C: 100%7C": 12, "ঢাকা": 4000}
    assert capacities.read({"capacities": capacities.written(given)}) == given
    for damaged in ("Dhaka", "Dhaka:-1", "Dhaka:nan", ":4"):
        with pytest.raises(InputError, match="damaged"):
            capacities.read({"capacities": damaged})


@pytest.mark.parametrize(
    "text",
    [
        "Dhaka,4000\nComilla,30",
        "Dhaka 4000\nComilla 30",
        "Dhaka, 4000\nComilla, 30\n",
        "জেলা\tশয্যা\nঢাকা\t৪০০০\nকুমিল্লা\t৩০\nমোট\t৪০৩০",
        "SL,District,Beds,ICU beds\n1,Dhaka,3000,9\n2,Dhaka,1000,9\n3,Cumilla,30,1\n4,Coxs Bazar,,",
    ],
)
def test_tables_of_capacities(text):
    assert capacity_table.read(text.encode(), NAMES) == {"Dhaka": 4000, "Cumilla": 30}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dhaka,40\nAtlantis,3", "no place called “Atlantis”"),
        ("Lemuria,40\nAtlantis,3", "no place called “Lemuria” and “Atlantis”"),
        ("Dhaka,40\nCumilla,many", "not a whole number"),
        ("Dhaka,-4\nCumilla,3", "not a whole number"),
        ("district,beds\nDhaka,4,000\nCumilla,30", "without commas"),
        ("district,ICU beds\nDhaka,40", "headed “beds”"),
        ("", "headed “beds”"),
    ],
)
def test_bad_tables_say_what_is_needed(text, message):
    with pytest.raises(InputError, match=message):
        capacity_table.read(text.encode(), NAMES)
