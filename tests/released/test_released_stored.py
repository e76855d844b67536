"""The uploads, feed, scenario file and links that f55a336 stored open whole."""

import datetime as dt
import json
import secrets
import zipfile
from functools import cache
from urllib.parse import parse_qsl

import pytest
from answering import answering
from released import dhis2_server, page_requests, recorded, stored_files
from released.command_tables import assert_matches
from released.page_requests import settings_of
from released.stored_files import (
    DISEASE_VALUES,
    FEED,
    FEED_PLACES,
    LINE_LIST,
    POPULATIONS,
    STORED_DAYS,
    UPLOAD,
    UPLOAD_PLACES,
    counts_file,
)

RELEASED = recorded.load("stored", recorded.SECOND)
LINKS, UPLOADS = RELEASED["links"], RELEASED["uploads"]


@pytest.fixture(scope="module")
def served_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("stored")
    stored_files.place_under(home)
    (home / "cholera.csv").write_bytes(counts_file(FEED_PLACES, STORED_DAYS))
    return home


@pytest.fixture(scope="module")
def site(served_home):
    with page_requests.serving(served_home) as site:
        yield site


@pytest.fixture(scope="module")
def opened(site):
    """The page of a recorded link, drawn once for all tests."""
    return cache(lambda name: site.open(LINKS[name]))


@pytest.fixture
def own_upload(served_home):
    """A copy of the stored upload, for a test that changes it."""
    name = secrets.token_hex(16)
    stored = recorded.FIXTURES / "upload-v2.zip"
    (served_home / "uploads" / f"{name}.zip").write_bytes(stored.read_bytes())
    return name


@pytest.fixture
def home(tmp_path, monkeypatch):
    """For commands. The feed's source file is not there until a test writes it."""
    stored_files.place_under(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PROKOP_HOME", str(tmp_path))
    monkeypatch.setenv("PROKOP_FEEDS", "feeds.toml")
    return tmp_path


def assert_opens_whole(page, link):
    assert page.problems == []
    given, kept = _with_pins_parsed(settings_of(link)), _with_pins_parsed(page.settings)
    assert {key: kept.get(key) for key in given} == given


def _with_pins_parsed(settings):
    return {
        key: dict(parse_qsl(value)) if key.startswith("pin") else value
        for key, value in settings.items()
    }


def test_health_answers_ok(site):
    status, _headers, text = site.request("/health")
    assert (status, text) == (200, "OK")


@pytest.mark.parametrize(
    "path", ["/", "/districts", "/forecast", "/plan", "/briefing", "/data", "/methods"]
)
def test_the_path_of_a_link_is_served(site, path):
    status, headers, _text = site.request(f"{path}?v=1")
    assert (status, headers.get_content_type()) == (200, "text/html")


@pytest.mark.parametrize("name", LINKS)
def test_a_link_opens_whole(opened, name):
    page = opened(name)
    assert_opens_whole(page, LINKS[name])
    assert page.series


@pytest.mark.parametrize("name", RELEASED["example links"])
def test_a_link_to_an_example_opens_whole(site, bangladesh, name):
    link = RELEASED["example links"][name]
    page = site.open(link)
    assert_opens_whole(page, link)
    assert page.series


def test_a_damaged_link_shows_a_problem(site):
    """Without this, the tests above could pass because they no longer find the page's notices."""
    assert site.open(LINKS["held course"], course="none").problems


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("plan with pins", "cost_low"),
        *(("all places", key) for key in ("plan_date", "zone", "capacities")),
        ("by age", "vaccine_first"),
    ],
)
def test_a_setting_of_a_link_still_acts_on_the_results(site, opened, name, key):
    without = site.open(LINKS[name], **{key: None})
    assert without.problems == []
    assert without.results != opened(name).results


def test_a_scenario_file_opens_as_the_link_that_it_was_saved_from(site, opened):
    link = LINKS["plan with pins"]
    page = site.open("/plan?v=1", file=stored_files.SCENARIO_FILE.read_text("utf-8"))
    assert_opens_whole(page, link)
    assert page.results == opened("plan with pins").results
    assert "Short lockdown" in page.text and "আলাদা & <b>" in page.text


def test_an_upload_keeps_its_counts_and_its_map(site):
    assert_matches(site.table("counts.csv", data=UPLOAD), UPLOADS["counts"])
    shapes = json.loads(site.download("shapes.json", data=UPLOAD))
    assert {feature["id"] for feature in shapes["features"]} == set(UPLOAD_PLACES)


def test_an_uploads_revisions_still_complete_its_last_days(site):
    assert_matches(site.table("forecast.csv", data=UPLOAD, model="baseline"), UPLOADS["baseline"])


def test_an_uploads_disease_values_and_populations_still_make_its_plan(site, opened):
    link = LINKS["plan of an upload"]
    given = site.open(link, **DISEASE_VALUES, population=str(POPULATIONS["North"]))
    assert given.series
    assert opened("plan of an upload").series == given.series


def test_the_owner_can_restore_the_other_version_and_undo_that(site, own_upload):
    for version in ("restored", "counts"):
        site.send("restore", data=own_upload)
        assert_matches(site.table("counts.csv", data=own_upload), UPLOADS[version])


def test_another_browser_cannot_restore_it(site, own_upload):
    page_requests.Site(site.address, "another-owner").send("restore", data=own_upload)
    assert_matches(site.table("counts.csv", data=own_upload), UPLOADS["counts"])


def test_a_newer_file_is_read_with_the_stored_answers(site, own_upload):
    newer = counts_file(UPLOAD_PLACES, STORED_DAYS + 1)
    site.send("update", newer, name="next.csv", data=own_upload)
    assert_matches(site.table("counts.csv", data=own_upload), UPLOADS["updated"])


def test_the_stored_file_can_be_read_again_with_the_stored_answers(site, own_upload):
    assert site.send("accept", upload=own_upload) == {"data": own_upload}
    assert_matches(site.table("counts.csv", data=own_upload), UPLOADS["counts"])


def test_a_line_list_without_its_file_keeps_its_counts_and_its_quality_report(site):
    with zipfile.ZipFile(recorded.FIXTURES / "upload-v2-line-list.zip") as archive:
        assert "original" not in archive.namelist()
        findings = json.loads(archive.read("manifest.json"))["findings"]["en"]
    assert_matches(site.table("counts.csv", data=LINE_LIST), UPLOADS["line list"])
    page = site.open(f"/data?v=1&data={LINE_LIST}")
    assert page.problems == []
    assert findings
    assert [finding for finding in findings if finding not in page.text] == []


def test_the_default_feed_is_the_data_of_a_link_that_names_none(site):
    assert_matches(site.table("counts.csv"), RELEASED["feed"]["counts"])


def assert_same_rt(table, released):
    """The ranges lacked the nowcast's own uncertainty, so they may be wider, but no narrower."""
    found = table.set_index(["region", "date"])
    for row in released["rows"]:
        then = dict(zip(released.get("pinned", released["columns"].split(",")), row, strict=True))
        now = found.loc[then["region"], then["date"]]
        assert now["rt"] == pytest.approx(then["rt"], rel=1e-5)
        assert now["lower"] - 1e-6 <= then["lower"] < then["upper"] <= now["upper"] + 1e-6


def test_a_feed_keeps_its_counts_disease_and_revisions(prokop, home):
    assert_matches(prokop("read", "--feed", FEED).table(), RELEASED["feed"]["counts"])
    assert_same_rt(prokop("rt", "--feed", FEED, "--method", "cori").table(), RELEASED["feed"]["rt"])


def test_a_refresh_adds_to_the_stored_revisions(prokop, home):
    (home / "cholera.csv").write_bytes(counts_file(FEED_PLACES, STORED_DAYS + 1))
    result = prokop("refresh")
    assert (result.code, result.out) == (0, "")
    rt = prokop("rt", "--feed", FEED, "--method", "cori").table()
    assert_same_rt(rt, RELEASED["feed"]["rt after a refresh"])


def test_a_refresh_that_loses_counts_keeps_the_stored_ones_unless_it_is_forced(prokop, home):
    (home / "cholera.csv").write_bytes(counts_file(FEED_PLACES, 5))
    assert prokop("refresh", FEED).code == 1
    assert_matches(prokop("read", "--feed", FEED).table(), RELEASED["feed"]["counts"])
    assert prokop("refresh", "--force", FEED).code == 0
    assert len(prokop("read", "--feed", FEED).table()) == 5 * len(FEED_PLACES)


def test_a_feed_list_may_name_a_web_address_and_a_dhis2_query(prokop, home, monkeypatch):
    monkeypatch.setenv("OWN_TOKEN", dhis2_server.TOKEN)
    first = dt.date.today() - dt.timedelta(10)
    content = b"date,cases\n2024-01-13,500\n2024-01-14,503\n2024-01-15,510"
    with answering(lambda request: request.reply(content)) as web, dhis2_server.running() as dhis2:
        (home / "feeds.toml").write_text(f"""
            [web]
            disease = "measles-vink"
            url = "{web.url}/counts.csv"
            every = "30m"
            read = {{ counts = "cumulative", opening = "count" }}

            [dengue]
            disease = "dengue"
            every = "6h"

            [dengue.dhis2]
            url = "{dhis2}"
            cases = "newCases001"
            deaths = "deaths00001"
            level = 2
            period = "daily"
            from = {first}
            token_variable = "OWN_TOKEN"
        """)
        result = prokop("refresh", "web", "dengue")
        monkeypatch.setenv("PROKOP_DHIS2_TOKEN", dhis2_server.TOKEN)
        query = f"--cases newCases001 --deaths deaths00001 --level 2 --period daily --from {first}"
        direct = prokop("dhis2", dhis2, *query.split(), "--to", dt.date.today())
    assert (result.code, direct.code) == (0, 0), result.err
    assert prokop("read", "--feed", "web").table()["cases"].tolist() == [500, 3, 7]
    assert prokop("read", "--feed", "dengue").out == direct.out
