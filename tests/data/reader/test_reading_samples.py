"""Real files that belong to others. They are looked for beside the source files."""

import numpy as np
import pytest

from prokop import settings


@pytest.fixture
def sample():
    folder = settings.sources_folder()
    if not folder or not (folder.parent / "samples").is_dir():
        pytest.skip("needs a folder of samples beside PROKOP_SOURCES")
    return lambda pattern: next((folder.parent / "samples").glob(pattern))


@pytest.mark.parametrize(
    ("pattern", "regions", "cases", "words"),
    [
        ("regional*", 64, {"": 361_422, "Dhaka": 156_808, "Gazipur": 6_694}, "Opening stocks: 64"),
        ("Pipilika*", 64, {"": 45_798, "Dhaka": 23_528}, "69,002"),
        ("jhu*", 188, {"Bangladesh": 78_052}, "running totals"),
        ("Wikitable*", 1, {"": 1_564_485}, "Total cases"),
        ("dengue*", 1, {"": 6_865}, ""),
    ],
)
def test_totals(prokop, sample, pattern, regions, cases, words):
    result = prokop("read", sample(pattern))
    totals = result.table().groupby("region")["cases"].sum()
    assert len(totals) == regions
    assert {name: totals[name] if name else totals.sum() for name in cases} == cases
    assert words in result.err


def test_opening_stocks_make_no_spike(prokop, sample):
    table = prokop("rt", sample("regional*"), "--level", "all").table().set_index("region")
    assert np.nanmax(table.loc[["Dhaka", "Gazipur", "Dhaka division", "Bangladesh"], "rt"]) < 1.6


def test_a_missing_year_is_asked_for(prokop, sample):
    asked = prokop("read", sample("Number*"))
    assert (asked.code, "--year" in asked.err) == (2, True)
    table = prokop("read", sample("Number*"), "--year", 2020).table()
    assert table["date"].iloc[[0, -1]].tolist() == ["2020-04-06", "2022-04-05"]
    assert table[["cases", "tests"]].sum().tolist() == [1_951_743, 13_853_012]


def test_monthly_counts_are_refused(prokop, sample):
    assert "Monthly counts are too coarse" in prokop("read", sample("df_DENV*")).err
