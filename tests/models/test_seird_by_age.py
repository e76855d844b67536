from dataclasses import replace

import epydemix_peer
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from prokop.analysis.scenarios import ages, by_age, lockdowns
from prokop.analysis.scenarios.scenario import Scenario
from prokop.data.sources import ages as downloads
from prokop.errors import InputError
from prokop.models import seird
from prokop.models.compartments import COMPARTMENTS
from prokop.models.seird_by_age import ByAge


def scenario(preset="covid-by-age", **settings):
    return Scenario.read({"preset": preset, **{key: str(value) for key, value in settings.items()}})


def at_random(seed):
    random = np.random.default_rng(seed)
    return scenario(
        random.choice(["covid-by-age", "influenza-by-age"]),
        place=random.choice(["Bangladesh", "Feni"]),
        days=200,
        isolation=random.uniform(0, 0.05),
        lockdown_days=random.integers(0, 60),
        vaccine_doses=round(10 ** random.uniform(3.5, 6)),
        vaccine_start=random.integers(0, 60),
        vaccine_first=random.choice(["oldest", "youngest", "all"]),
        vaccine_acceptance=random.uniform(0.3, 1),
        vaccine_against_infection=random.uniform(0, 0.95),
        measure1=random.choice(["schools", "workplaces", "shielding"]),
        measure1_start=random.integers(0, 60),
    )


def by_scipy(given):
    """The vaccinated get compartments of their own, and doses are handed out one day at a time."""
    p, bands = given.values, given.by_age.ages
    people, leaving = p["population"] * bands.shares, p["gamma"] + p["lambda"]
    fatality = (
        p["lambda"] / leaving * bands.fatality * np.array([[1], [1 - p["vaccine_against_death"]]])
    )
    mixing, stops = bands.mixing(given.measures, given.days), p["vaccine_against_infection"]
    state, dosed = np.zeros((5, 2, 6)), np.zeros(6)
    state[:3, 0] = np.outer([p["population"], p["exposed"], p["infected"]], bands.shares)
    state[0, 0] -= state[1, 0] + state[2, 0]

    def doses():
        room = p["vaccine_acceptance"] * people - dosed
        if given.by_age.first == "all":
            return np.minimum(p["vaccine_doses"] * bands.shares, room)
        order = slice(None, None, -1 if given.by_age.first == "oldest" else 1)
        return np.diff(np.minimum(np.cumsum(room[order]), p["vaccine_doses"]), prepend=0)[order]

    def slope(time, flat, contacts, before, after):
        # As the model has it, the unprotected dwindle at a steady rate within a day.
        rate = np.log((1 - stops * before) / (1 - stops * after))
        unprotected = (1 - stops * before) * np.exp(-rate * time)
        pace = rate * unprotected / (stops - 1 + unprotected)
        s, e, i, q, _dead = flat.reshape(5, 2, 6)
        infections = s * (contacts @ ((i + p["beta_ratio"] * e).sum(axis=0) / people))
        moved = np.outer([-1, 1 - stops], pace * s[0])
        onsets, isolated = p["alpha"] * e, p["isolation"] * i
        changes = moved - infections, infections - onsets, onsets - isolated - leaving * i
        return np.ravel([*changes, isolated - leaving * q, leaving * (i + q) * fatality])

    path = [state]
    for day in range(given.days):
        today = doses() * (day >= p["vaccine_start"] + p["vaccine_wait"])
        shares, dosed = (dosed / people, (dosed + today) / people), dosed + today
        locked = 0 <= day - p["lockdown_start"] < p["lockdown_days"]
        contacts = p["beta1"] * (1 - locked * p["lockdown_strength"]) * mixing[day]
        end = solve_ivp(
            slope, (0, 1), path[-1].ravel(), args=(contacts, *shares), rtol=1e-9, atol=1e-6
        )
        path.append(end.y[:, -1].reshape(5, 2, 6))
    names = ("susceptible", "exposed", "infected", "isolated", "dead")
    return dict(zip(names, np.sum(path, axis=2).swapaxes(0, 1), strict=True))


@pytest.mark.parametrize("seed", range(6))
def test_it_agrees_with_scipy_within_a_thousandth_of_the_peak(seed):
    given = at_random(seed)
    ours = given.bands()
    for name, exact in by_scipy(given).items():
        assert np.abs(ours[name][:, 0] - exact).max() <= 1e-3 * exact.sum(axis=1).max(), name


@pytest.mark.parametrize("seed", range(6))
def test_people_are_conserved_and_doses_never_exceed_the_willing(seed):
    given = at_random(seed)
    paths, p = given.bands(), given.values
    people = p["population"] * given.by_age.ages.shares
    everyone = sum(paths[name] for name in (*COMPARTMENTS, "protected"))
    np.testing.assert_allclose(everyone, np.broadcast_to(people, everyone.shape), rtol=1e-9)
    assert min(path.min() for path in paths.values()) > -1e-6
    assert (paths["doses"] <= p["vaccine_acceptance"] * people * (1 + 1e-12)).all()
    assert np.diff(paths["doses"].sum(axis=-1), axis=0).max() <= p["vaccine_doses"] * (1 + 1e-9)


def test_with_all_bands_alike_it_is_plain_seird():
    given = scenario(lockdown_days=40, isolation=0.03)
    even = np.tile(given.by_age.ages.shares, (6, 1))
    alike = replace(
        given.by_age.ages,
        contacts=dict.fromkeys(given.by_age.ages.contacts, even),
        fatality=np.ones(6),
    )
    ours, plain = ByAge(alike).simulate(given.values), seird.simulate(given.plain_values)
    for name in COMPARTMENTS:
        np.testing.assert_allclose(ours[name], plain[name], rtol=1e-8, atol=1e-6)


def test_it_agrees_with_epydemix_within_three_percent():
    given = scenario(days=250)
    ours, theirs = given.bands(), epydemix_peer.run(given, runs=1, days=250)
    assert theirs["I"][0].max(axis=0) == pytest.approx(ours["infected"][:, 0].max(axis=0), rel=0.03)
    assert theirs["R"][0, -1] == pytest.approx((ours["recovered"] + ours["dead"])[-1, 0], rel=0.03)


def test_r0_is_the_threshold_under_a_measure_by_setting(bangladesh):
    closed = {"measure1": "schools", "measure1_days": 700, "exposed": 10, "infected": 10}
    given = scenario(**closed)
    r0 = given.by_age.reproduction_number(given.values, given.measures)[0]
    assert r0 < given.model.reproduction_number(given.values)[0] == pytest.approx(2.5, abs=0.01)
    ill = given.run({"beta1": given.values["beta1"] / r0 * np.array([0.98, 1.02])})["infected"]
    assert (ill[300] > ill[200]).tolist() == [False, True]


def test_deaths_in_the_end_are_those_of_a_long_run():
    settings = {"vaccine_doses": 3_000_000, "vaccine_start": 10, "lockdown_days": 30}
    final = lockdowns.outcomes(scenario(days=90, **settings), {}).final_deaths
    assert final == pytest.approx(scenario(days=1800, **settings).run()["dead"][-1], rel=2e-3)


def test_contacts_are_reciprocal_and_children_meet_at_school(bangladesh):
    found = ages.of("Sylhet", ages.COVID)
    for matrix in found.contacts.values():
        meetings = found.shares[:, None] * matrix
        np.testing.assert_allclose(meetings, meetings.T)
    assert found.contacts["school"].sum(axis=1).argmax() == 1


def test_with_no_download_everyone_mixes_evenly(monkeypatch):
    monkeypatch.setattr(downloads, "load", lambda: None)
    assert ages.mixes_evenly()
    table = by_age.table(scenario(place="Feni"))
    assert np.ptp(table["infected"] / table["people"]) < 1e-9


def test_a_vaccine_that_only_prevents_death_should_go_to_the_old():
    found = by_age.compare_orders(
        scenario(vaccine_doses=300_000, vaccine_against_infection=0, days=200)
    )
    assert (found.best, found.best_holds) == ("oldest", 1)
    assert (found.saved > 0).all()


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("vaccine_acceptance", 1.2),
        ("vaccine_doses", -1),
        ("vaccine_first", "rich"),
        ("place", "Oz"),
    ],
)
def test_a_value_out_of_range_is_named(key, value):
    with pytest.raises(InputError, match=key):
        scenario(**{key: value})
