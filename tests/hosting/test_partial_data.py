"""Whichever source files arrive, they are used, and what is missing is said."""

from itertools import combinations

import numpy as np
import pytest
from serving import running
from visiting import Client

from prokop.analysis import datasets
from prokop.data.sources import downloads

FILES = ("districts", "cases", "deaths", "recovered", "tests")
THIN = [("districts",), ("cases",), ("districts", "deaths", "recovered", "tests")]


@pytest.fixture
def keep_only(bangladesh, monkeypatch, tmp_path):
    paths = downloads.locate()

    def keep(keys):
        folder = tmp_path / "-".join(["sources", *keys])
        folder.mkdir()
        for key in keys:
            (folder / paths[key].name).symlink_to(paths[key].resolve())
        monkeypatch.setenv("PROKOP_SOURCES", str(folder))

    return keep


def test_every_subset_gives_the_counts_that_it_holds(keep_only, bangladesh):
    assert bangladesh.lacking == ()
    for keys in (keys for size in range(5) for keys in combinations(FILES, size)):
        keep_only(keys)
        dataset = datasets.bundled()
        if not {"districts", "cases"} & set(keys):
            assert dataset.kind == "simulated"
            continue
        assert set(dataset.lacking) == set(FILES) - set(keys)
        if "districts" in keys:
            assert dataset.regions.fingerprint == bangladesh.regions.fingerprint
        nation = dataset.nation
        whole = bangladesh.nation.between(nation.start, nation.end)
        for name in set(keys) & (set(whole.series) if "cases" in keys else {"deaths"}):
            np.testing.assert_array_equal(nation.series[name], whole.series[name])
        assert nation.has("deaths") == ("deaths" in keys)
        assert ("sum of its districts" in datasets.what_is_missing(dataset)) == (
            "cases" not in keys
        )


@pytest.mark.parametrize("keys", THIN, ids="+".join)
def test_every_command_works_and_says_what_is_missing(keep_only, prokop, keys):
    keep_only(keys)
    for command in (
        "read",
        "rt --level nation",
        "forecast",
        "backtest --level nation --from 2020-10-03 --to 2020-10-10",
        "simulate --on 2020-10-03 --days 5",
        "reproduce",
    ):
        result = prokop(*command.split())
        assert (result.code, "Missing: " in result.err) == (0, True), result.err
        assert "SIMULATED" not in result.err
    verdicts = result.table().groupby("paper")["verdict"]
    assert verdicts.first()["SEICD"].startswith("not checked: needs national")
    assert verdicts.size()["Rt"] > 1
    assert prokop("fetch").code == 1


@pytest.mark.parametrize("keys", THIN, ids="+".join)
def test_every_tab_and_panel_works_and_says_what_is_missing(keep_only, keys):
    keep_only(keys)
    with running() as (address, _):
        client = Client(address)
        callbacks = client.callbacks()
        for path in ("", "districts", "forecast", "data", "methods", "briefing"):
            text = client.call(callbacks["route"], {"path": path, "query": {}})[1]
            assert "Missing: " in text
            assert "not what you asked for" not in text
        for name in (name for name in callbacks if name.endswith("-request")):
            status, text = client.call(callbacks[name], {"query": {"reported": "1"}})
            assert (status, "Something went wrong" in text) == (200, False), name
        assert client.request("/_prokop/map")[0] == 200
