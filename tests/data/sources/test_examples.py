import numpy as np
import pytest
from serving import file_server

from prokop.analysis import datasets
from prokop.data.sources import downloads
from prokop.data.sources.examples import EXAMPLES

ROWS = "".join(f"2024-03-{day:02},{20 + 3 * day + day % 4 * 5}\n" for day in range(1, 31))


@pytest.fixture(scope="module")
def files(_own_home):
    if downloads.missing(None):
        pytest.skip("needs the real data: set PROKOP_SOURCES to a folder with the source files")
    return {path.name: path.read_bytes() for path in downloads.locate(None).values()}


@pytest.mark.parametrize(
    ("name", "disease", "totals"),
    [
        ("dengue-2026", "dengue", {"cases": 609_284}),
        ("dengue-divisions-2023", "dengue", {"cases": 321_179}),
        ("dengue-2023", "dengue", {"cases": 154_195, "deaths": 752, "recovered": 143_635}),
        (
            "measles-2026",
            "measles-vink",
            {"cases": 73_362, "admissions": 59_106, "recovered": 54_812},
        ),
    ],
)
def test_an_example_has_its_published_totals(files, monkeypatch, name, disease, totals):
    dataset = datasets.choose(name)
    assert {key: np.nansum(values) for key, values in dataset.nation.series.items()} == totals
    assert (dataset.whole, dataset.disease) == ("Bangladesh", disease)
    monkeypatch.setenv("PROKOP_DATA", name)
    assert datasets.choose(None) is dataset


def test_the_opening_total_of_measles_is_no_days_count(files):
    assert np.isnan(datasets.choose("measles-2026").nation.daily()[0, 0])


@pytest.mark.parametrize("name", EXAMPLES)
def test_nothing_stands_in_for_a_missing_example(no_sources, prokop, name):
    refused = prokop("rt", "--example", name)
    assert (refused.code, refused.out) == (2, "")
    assert "PROKOP_OFFLINE" in refused.err


def test_an_example_downloads_its_own_file_and_fetch_the_rest(
    files, no_sources, monkeypatch, prokop
):
    with file_server(lambda name: (files[name], len(files[name]))) as mirror:
        monkeypatch.setenv("PROKOP_MIRROR", mirror)
        monkeypatch.delenv("PROKOP_OFFLINE")
        assert prokop("read", "--example", "measles-2026").table()["cases"].sum() == 73_362
        assert list(downloads.locate(None)) == ["measles"]
        assert prokop("fetch").code == 0
    assert downloads.missing(None) == []


def test_an_example_brings_its_disease(files, prokop):
    run = ("rt", "--example", "dengue-2023", "--method", "cori")
    assert prokop(*run).out == prokop(*run, "--si-mean", 15, "--si-sd", 5).out
    assert prokop(*run).out != prokop(*run, "--disease", "covid-19").out


@pytest.mark.parametrize(
    ("name", "heading", "disease", "said"),
    [
        ("measles_2024.csv", "cases", "measles-vink", "Measles was assumed"),
        ("counts.csv", "dengue cases", "dengue", "Dengue was assumed"),
        ("counts.csv", "cases", "covid-19", "COVID-19 was assumed"),
    ],
)
def test_a_file_says_which_disease_was_assumed(prokop, tmp_path, name, heading, disease, said):
    (tmp_path / name).write_text(f"date,{heading}\n{ROWS}")
    run = ("rt", tmp_path / name, "--method", "cori")
    assumed, told = prokop(*run), prokop(*run, "--disease", disease)
    assert (assumed.code, assumed.out) == (0, told.out)
    assert said in assumed.err
    assert "assumed" not in told.err


@pytest.mark.parametrize("command", ["rt", "outlook"])
def test_refusals_name_the_flag(prokop, tmp_path, command):
    file = tmp_path / "counts.csv"
    file.write_text(f"date,cases\n{ROWS}")
    assert "not both" in prokop(command, file, "--example", "dengue-2023").err
    assert "--si-mean" in prokop(command, file, "--disease", "other").err
    care = ["--set=fatality=0.1", "--set=hospital_share=0.3", "--set=hospital_days=4"]
    values = ["--si-mean", 9, *(care if command == "outlook" else [])]
    assert prokop(command, file, "--disease", "other", *values).code == 0
