import datetime as dt
import json
from urllib.parse import parse_qs, urlsplit

import pytest
from answering import answering
from dhis2_periods import last_day_of_period

from prokop import settings
from prokop.data.sources import fetching
from prokop.data.sources.dhis2 import PERIODS, Query, analytics, server

TOKEN = "d2pat_notARealToken"
UNITS = {"u1": "Dhaka District", "u2": "Chittagong District"}
YEAR = ("--from", "2020-03-01", "--to", "2021-02-28")


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    monkeypatch.setenv("PROKOP_DHIS2_TOKEN", TOKEN)
    monkeypatch.setattr(fetching, "sleep", (taken := []).append)
    return taken


@pytest.fixture
def ask(prokop):
    def run(answer, *flags):
        with answering(answer) as stand_in:
            usual = ("--cases", "c", "--level", 3, "--period", "weekly-sunday", *YEAR)
            result = prokop("dhis2", stand_in.url + "/api/", *usual, *flags)
        assert TOKEN not in result.out + result.err
        assert result.code == 0 or result.out == ""
        return result

    return run


def send(request, content, status=200, **headers):
    request.reply(json.dumps(content).encode(), status, **headers)


def stand_in(
    units=UNITS,
    value=lambda item, day, unit: day.day,
    most=50_000,
    code="E7128",
    built=None,
    own=None,
):
    """It drops zeros. `own` is the account's boundary, and `code` 504 is a gateway that gives up."""

    def answer(request):
        assert request.headers["Authorization"] == f"ApiToken {TOKEN}"
        if urlsplit(request.path).path == "/api/system/info.json":
            return send(request, {"lastAnalyticsTableSuccess": f"{built}T02:10:00.000"})
        assert urlsplit(request.path).path == "/api/analytics.json"
        asked = dict(d.split(":") for d in parse_qs(urlsplit(request.path).query)["dimension"])
        if own and asked["ou"].partition(";")[2] not in (own, "USER_ORGUNIT"):
            return send(request, {"errorCode": "E7120"}, 409)
        rows = [
            [str(n), unit, item, period]
            for item in asked["dx"].split(";")
            for period in reversed(asked["pe"].split(";"))
            for unit in units
            if (n := value(item, last_day_of_period(period), unit))
        ]
        about = {"items": {u: {"name": units[u]} for u in units}, "dimensions": {"ou": [*units]}}
        headers = [{"name": name} for name in ("value", "ou", "dx", "pe")]
        if len(rows) > most:
            return send(request, {"errorCode": code}, 504 if code == "504" else 409)
        return send(request, {"headers": headers, "rows": rows, "metaData": about})

    return answer


def recorded(name):
    folder = settings.sources_folder()
    if not folder or not (path := folder.parent / "dhis2" / name).exists():
        pytest.skip("needs DHIS2's recorded replies, in a folder dhis2 beside PROKOP_SOURCES")
    return json.loads(path.read_bytes())


def test_a_real_weekly_reply_is_read_whole(ask):
    reply = recorded("chap_dhis_response.json")
    dates = ("--from", "2023-04-17", "--to", "2024-04-14")
    table = ask(lambda r: send(r, reply), "--cases", "wryMP8p8k1C", "--period", "weekly", *dates)
    cases = table.table().set_index(["region", "date"])["cases"]
    assert ((cases > 0).sum(), cases.sum(), cases.index.levshape[0]) == (707, 15_656, 18)
    assert cases[reply["metaData"]["items"]["vBWtCmNNnCG"]["name"], "2024-02-25"] == 57


def test_columns_are_found_by_name_and_a_breakdown_is_refused():
    table = analytics.parse(recorded("analytics_aggregate.json"), "c")
    assert table.values == {("c", "2016", "O6uvpzGd5pu"): 2875}
    with pytest.raises(server.FetchError, match="not what was asked for"):
        analytics.parse(recorded("analytics_response.json"), "c")


@pytest.mark.parametrize("kind", PERIODS)
def test_every_period_is_named_once_and_the_unfinished_one_is_not(kind):
    today = dt.date(2033, 1, 5)
    query = Query("", "c", None, 1, kind, dt.date(2004, 1, 1), dt.date(2034, 1, 1))
    periods = query.periods(today)
    days = list(periods.values())
    assert list(map(last_day_of_period, periods)) == days
    assert (days[-1] - days[0]).days == query.span * (len(days) - 1)
    assert 1 <= (today - days[-1]).days <= query.span
    if kind == "weekly":
        assert all(name == "{}W{}".format(*day.isocalendar()) for name, day in periods.items())


@pytest.mark.parametrize("code", ["E7128", "E7131", "504"])
def test_a_split_query_gives_the_same_table(ask, code):
    whole = ask(stand_in(), "--deaths", "d")
    assert ask(stand_in(most=15, code=code), "--deaths", "d").out == whole.out
    table = whole.table()
    assert set(table["region"]) == {"Dhaka", "Chattogram"}
    assert len(table) == 104
    assert "2021-01-02" in set(table["date"])  # Week 53
    assert list(table["cases"]) == list(table["deaths"]) == [int(d[-2:]) for d in table["date"]]
    assert code in ask(stand_in(most=1, code=code)).err


def test_rising_counts_are_not_taken_for_a_running_total(ask):
    rising = stand_in(value=lambda item, day, unit: (day - dt.date(2020, 2, 29)).days)
    assert list(ask(rising, "--period", "daily").table()["cases"]) == [*range(1, 366)] * 2


def gappy(item, day, unit):
    return 5 * (day.year == 2020 and day.month != 6)


def test_absent_rows_are_zeros_but_never_after_the_last_row_of_tables_with_no_date(ask):
    zeros, missing = (
        ask(stand_in(value=gappy)),
        ask(stand_in(value=gappy), "--absent-days", "missing"),
    )
    assert ("read as zeros" in zeros.err, "read as missing" in missing.err) == (True, True)
    assert missing.table()["cases"].isna().sum() == (zeros.table()["cases"] == 0).sum() == 8
    assert zeros.table()["date"].max() == "2020-12-26"


def test_zeros_run_to_the_last_period_that_ended_before_the_tables_were_built(ask):
    result = ask(stand_in(value=gappy, built="2021-01-20"))
    assert result.table()["date"].max() == "2021-01-16"
    assert "last built on 20 Jan 2021" in result.err


def test_a_large_place_that_falls_silent_is_named(ask):
    def value(item, day, unit):
        return 200 * (unit == "u1" or day < dt.date(2021, 2, 1))

    assert "Chattogram (30 Jan)" in ask(stand_in(value=value, built="2021-03-05")).err


def test_a_divisions_account_reads_its_own_places(ask):
    whole, limited = ask(stand_in()).out, stand_in(own="div1")
    assert ask(limited).out == ask(limited, "--within", "div1").out == whole
    assert "only its own places" in ask(limited).err
    assert "--within" in ask(limited, "--within", "div2").err


def test_namesakes_stay_apart_and_an_upazila_is_not_its_namesake_district(ask):
    units = {
        "a": "Kaliganj",
        "b": "Kaliganj",
        "c": "Faridpur",
        "d": "Savar",
        "e": "Teknaf",
        "f": TOKEN,
    }
    regions = set(ask(stand_in(units)).table()["region"])
    assert {"Kaliganj (a)", "Kaliganj (b)", "Faridpur (upazila)"} < regions


def test_it_backs_off_and_tries_again(ask, pauses):
    faults = [
        lambda r: r.reply(status=429, Retry_After=7),
        lambda r: r.reply(status=503),
        lambda r: None,
        lambda r: r.reply(b"{", Content_Length=99),
    ]
    assert len(ask(lambda r: (faults.pop(0) if faults else stand_in())(r)).table()) == 104
    assert pauses == [7, 2, 4, 8]


def test_a_failure_halfway_prints_nothing(ask):
    def failing(request):
        request.reply(status=500) if "20210101" in request.path else stand_in()(request)

    result = ask(failing, "--period", "daily")
    assert (result.code, "HTTP 500" in result.err) == (2, True)


@pytest.mark.parametrize(
    ("status", "content", "words"),
    [
        (401, {}, "expired"),
        (401, {"message": "request ip address is not allowed"}, "token is limited"),
        (409, {"errorCode": "E7217"}, "event analytics"),
        (403, {}, "forbids"),
        (404, {}, "No DHIS2"),
        (409, {"errorCode": "E7120"}, "organisation units"),
        (409, {"errorCode": "E7121"}, "may not read"),
        (409, {"errorCode": "E7124"}, "no such id"),
        (409, {"message": 'relation "analytics" does not exist'}, "not built"),
        (409, {"errorCode": TOKEN}, "refused the query"),
        (200, {"headers": [], "rows": [], "height": 3}, "incomplete"),
        (200, {"headers": [], "rows": []}, "no cases"),
        (200, {"headers": [{"name": "pe"}], "rows": [[TOKEN]]}, "incomplete"),
    ],
)
def test_a_refusal_is_explained_without_the_echoed_token(ask, pauses, status, content, words):
    result = ask(lambda r: send(r, {"message": TOKEN} | content, status))
    assert (result.code, pauses) == (2, [])
    assert words in result.err


def test_a_login_page_is_named(ask):
    assert "login page" in ask(lambda r: r.reply(f"<html>{TOKEN}".encode())).err


def test_ids_and_levels_are_looked_up_through_every_page(ask):
    def answer(request):
        address = urlsplit(request.path)
        resource, page = address.path[5:-5], int(parse_qs(address.query)["page"][0])
        items = [{"id": f"{resource}{page}", "displayName": "Dengue", "level": 4 - page}]
        send(request, {resource: items, "pager": {"page": page, "pageCount": 3}})

    found = ask(answer, "--find", "dengue").table()
    assert list(found["id"][:4]) == [*(f"dataElements{n}" for n in (1, 2, 3)), "indicators1"]
    assert list(ask(answer, "--levels").table()["level"]) == [1, 2, 3]
