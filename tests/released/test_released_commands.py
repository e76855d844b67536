"""Scripts written against a released command get the same columns, numbers and exit codes."""

import json
import re
import shlex
import shutil

import pytest
from released import dhis2_server, recorded
from released.command_files import write_files
from released.command_tables import assert_matches, near
from serving import PROKOP, running


def assert_printed(result, released):
    assert result.code == 0, result.err
    assert_matches(result.table(), released)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    write_files(folder)
    shutil.copy(recorded.PLAN_FILE, folder / "plan.json")
    return folder


@pytest.fixture
def run(prokop, no_sources, folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.delenv("PROKOP_FEEDS", raising=False)
    return lambda line: prokop(*shlex.split(line))


@pytest.fixture
def dhis2(monkeypatch):
    monkeypatch.setenv("PROKOP_DHIS2_TOKEN", dhis2_server.TOKEN)
    with dhis2_server.running() as address:
        yield address


@recorded.each("commands", "flags")
def test_a_command_keeps_its_flags(run, name, released):
    assert set(released) <= set(re.findall(r"--[a-z-]+", run(f"{name} --help").out))


@recorded.each("commands", "tables")
def test_a_table_keeps_its_columns_and_numbers(run, name, released):
    if "=vaccination" in name and re.search("--disease (cholera|influenza)", name):
        # Every vaccine was wrongly taken to protect 85%. Given that value, the numbers are the same.
        assert run(name).code == 0
        name += " --set campaign_protection=0.85"
    assert_printed(run(name), released)


@recorded.each("commands", "examples", [recorded.SECOND])
def test_an_example_keeps_its_name_places_and_dates(prokop, bangladesh, name, released):
    assert_printed(prokop(*shlex.split(name)), released)


@recorded.each("commands", "dhis2", [recorded.SECOND])
def test_dhis2_keeps_its_table(run, dhis2, name, released):
    if "--cases" in name and "--absent-days" not in name:
        # An absent row was wrongly read as missing. It is now a zero, which changes no sum.
        now, then = (
            run(f"dhis2 {dhis2} {name} {flag}").table() for flag in ("", "--absent-days missing")
        )
        assert now.fillna(0).to_numpy().tolist() == then.fillna(0).to_numpy().tolist()
        name += " --absent-days missing"
    assert_printed(run(f"dhis2 {dhis2} {name}"), released)


def test_dhis2_prints_no_table_when_the_token_is_refused(run, dhis2, monkeypatch):
    monkeypatch.setenv("PROKOP_DHIS2_TOKEN", "d2pat_wrong")
    result = run(f"dhis2 {dhis2} --levels")
    assert (result.code, result.out) == (2, "")


@recorded.each("commands", "plans")
def test_a_plan_keeps_its_answer(run, name, released):
    result = run(name)
    assert result.code == 0, result.err
    found = json.loads(result.out)
    for key, expected in released.items():
        assert found[key] == near(expected), key
        assert type(found[key]) is type(expected), key


@pytest.mark.parametrize("release", [recorded.FIRST, recorded.SECOND])
def test_every_key_is_listed_with_at_least_its_range(run, release):
    listed = {f"{row.group} {row.key}": row for row in run("keys").table().itertuples()}
    for key, (low, high) in recorded.load("commands", release)["ranges"].items():
        assert listed[key].low <= low and high <= listed[key].high, key


@recorded.each("commands", "failures")
def test_a_failure_keeps_its_exit_code_and_prints_no_table(run, name, released):
    result = run(name)
    assert (result.code, result.out) == (released, "")
    assert result.err.strip()


def test_the_likely_course_has_a_range_and_the_held_course_has_none(run):
    def by_level(course):
        table = run(f"outlook steady.csv --place Feni --weeks 1 --course {course}").table()
        return table.query("quantity == 'cases'").sort_values("level")["value"]

    assert by_level("likely").is_monotonic_increasing
    assert by_level("likely").nunique() > 1
    assert by_level("held").nunique() == 1


def test_a_file_with_two_readings_names_the_flag(run):
    assert "--date-order" in run("read two-ways.csv").err


def test_simulated_data_is_announced_beside_the_table(run):
    assert "simulated" in run("rt --level nation --method cori").err.lower()


def test_fetch_prints_nothing_and_succeeds_when_the_data_is_here(prokop, bangladesh):
    result = prokop("fetch")
    assert (result.code, result.out) == (0, "")


def test_serve_takes_a_host_and_a_port(no_sources):
    with running([*PROKOP, "serve", "--host", "127.0.0.1", "--port", "{port}"]) as (_at, process):
        assert process.poll() is None
