import numpy as np
import pytest

from prokop.analysis.plan import capacities, country, outlook
from prokop.analysis.plan.plans import DataPlan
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


def by_place(found):
    return {need.place: need for need in found.needs}


def test_a_row_is_the_places_own_plan(dataset, settings):
    beds = DataPlan.read(dataset, ["Sylhet"], settings).run("likely")["beds"][:, 0]
    capacity = round(float(np.quantile(beds[:29].max(axis=0), 0.3)))
    link = {**settings, "capacities": f"Sylhet:{capacity}", "in_hospital": "99999"}
    first, second = country.read(dataset, link).needs[:2]
    assert first.place == "Sylhet" and second.capacity is None and np.isnan(second.chance_short)
    assert first.beds[:, 1] == pytest.approx(np.sort(beds[[14, 28]])[:, 100], rel=1e-3)
    assert first.chance_short == pytest.approx((beds[:29] > capacity).any(axis=0).mean())
    passed = [(beds[: day + 1] > capacity).any(axis=0).mean() > 0.5 for day in range(29)]
    assert first.short_from == passed.index(True)


def test_a_measure_acts_only_in_its_zone(dataset, settings):
    before = country.read(dataset, settings)
    zone = {"zone": "chosen", "zone_places": "Dhaka|Sylhet division"}
    after = country.read(dataset, {**settings, **LOCKDOWN, **zone})
    assert set(after.zone) == {"Dhaka", "Sylhet", "Habiganj", "Moulvibazar", "Sunamganj"}
    for place, need in by_place(after).items():
        old = by_place(before)[place].beds
        if place in after.zone:
            assert need.beds[-1, 2] < old[-1, 2]
        else:
            assert need.beds == pytest.approx(old, rel=1e-3, abs=1e-2)
    assert after.totals_without["beds"] == pytest.approx(before.totals["beds"])
    assert after.totals["beds"][1, 1] < before.totals["beds"][1, 1]


def test_totals_add_the_draws_whatever_the_blocks(dataset, settings, monkeypatch):
    monkeypatch.setattr(outlook, "_PLACES_AT_ONCE", 20)
    found = country.read(dataset, {**settings, **LOCKDOWN, "zone": "growing"})
    loads = found.plan.run("likely")
    assert 0 < len(found.zone) < 64
    beds, deaths = loads["beds"][28].sum(axis=0), loads["deaths"][1:].sum(axis=(0, 1))
    assert found.totals["beds"][1, 1] == pytest.approx(np.sort(beds)[100], rel=1e-3)
    assert found.totals["deaths"][-1, 1] == pytest.approx(np.sort(deaths)[100], rel=1e-3)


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
