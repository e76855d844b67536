"""Whatever a request holds, the answer is a result or a plain message."""

import datetime as dt

import numpy as np
import pytest
from serving import running
from visiting import Client, large_file

from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import MODELS

PATHS = ("", "districts", "forecast", "plan", "data", "methods", "briefing", "nowhere")
UNFORESEEN = "Something went wrong"


@pytest.fixture(scope="module")
def client(_own_home):
    with running() as (address, _):
        yield Client(address)


def answers(client, query, only=None):
    """Every tab and every panel, with these settings."""
    for name, callback in client.callbacks().items():
        if name == "route":
            yield from (
                (f"/{path}", *client.call(callback, {"path": path, "query": query}))
                for path in PATHS
            )
        elif (
            name.removesuffix("-request") in (only or [name.removesuffix("-request")])
            and name != "reproduce-request"
        ):
            yield name, *client.call(callback, {"query": query})


def failures(client, query, only=None):
    return [
        name
        for name, status, text in answers(client, query, only)
        if status >= 400 or UNFORESEEN in text
    ]


def test_headers(client):
    headers = client.request("/")[1]
    script_policy = next(
        p for p in headers["Content-Security-Policy"].split("; ") if "script-src" in p
    )
    assert "unsafe" not in script_policy
    assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == (
        "nosniff",
        "no-referrer",
    )


@pytest.mark.parametrize(
    "query",
    [
        None,
        {"beta1": ["a"]},
        {"v": "9"},
        {"days": "1e99", "places": "Atlantis", "origin": "x", "data": "../../x", "upload": "?"},
        {"file": "[" * 9000, "plan_from": "", "name": "\ud800"},
        {str(key): "" for key in range(500)},
    ],
    ids=range(6),
)
def test_damaged_settings(client, query):
    assert failures(client, query) == []


def test_requests_that_no_page_makes(client):
    json = {"Content-Type": "application/json"}
    for status, body in ((400, b"{"), (400, b'{"output": "x.y"}'), (413, b" " * 300_000)):
        answer = client.request("/_dash-update-component", body, **json)
        assert (answer[0], "Traceback" in answer[2]) == (status, False)
    assert client.request("/_prokop/upload/receive", large_file(2, 9))[0] == 403


@pytest.mark.parametrize("seed", range(12))
def test_any_scenario_within_the_ranges(client, seed):
    random = np.random.default_rng(seed)
    preset = list(PRESETS)[seed % len(PRESETS)]
    query = {"preset": preset, "days": str(random.choice([1, 2, 40])), "log": str(seed % 2)}
    for key, parameter in MODELS[PRESETS[preset].model].PARAMETERS.items():
        if random.random() < 0.4 and key not in ("exposed", "infected", "recovered", "population"):
            query[key] = str(random.choice([parameter.low, parameter.high]))
    if seed % 3 == 0:
        query |= {"daily_cases": str(seed), "growth": "-0.15", "measure1": "isolation", "beds": "0"}
    panels = (
        "scenario",
        "course",
        "options",
        "hospitals",
        "totals",
        *(f"scenario-{name}" for name in ("beds", "options", "hospitals", "trade-off")),
        "timeline",
        "solve",
        "trade-off",
        "levers",
        "orders",
        "by-age",
        "equilibria",
        "briefing",
    )
    assert failures(client, query, panels) == []


def table(head, rows):
    days = [dt.date(2024, 1, 13) + dt.timedelta(day) for day in range(400)]
    return "\n".join(
        [head, *(",".join(map(str, [days[row[0]], *row[1:]])) for row in rows)]
    ).encode()


THIN_FILES = {
    "one day": table("date,cases", [(0, 4)]),
    "zeros": table(
        "date,region,cases,deaths,recovered,tests",
        [(d, r, 0, 0, 0, 0) for d in range(70) for r in "AB"],
    ),
    "weekly divisions": table(
        "date,division,cases",
        [(d, r, 50 + d % 3) for d in range(0, 90, 7) for r in ("Dhaka", "Sylhet")],
    ),
    "every series": table(
        "date,cases,deaths,recovered", [(d, 30 + d % 5, d % 2, 20 + d % 3) for d in range(80)]
    ),
    "gaps and corrections": table(
        "date,region,cases,deaths",
        [
            (d, r, -3 - d % 4 if d % 9 else 40, "" if d > 3 else 1)
            for d in [*range(20), 90]
            for r in ("Feni", "Bhola", "Natore", "Pabna", "Magura")
        ],
    ),
}


@pytest.mark.parametrize("name", THIN_FILES)
def test_every_tab_and_panel_on_thin_data(client, name):
    query = {"data": client.upload(THIN_FILES[name]), "reported": "1"}
    assert failures(client, query) == []
    assert client.request(f"/_prokop/map?data={query['data']}")[0] == 200
