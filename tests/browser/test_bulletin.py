"""Alert levels on the Districts tab, and the bulletin on a phone and on paper."""

import re

import pandas as pd
import pytest
from visiting import Client

WEEKS = pd.date_range("2026-07-04", periods=12, freq="7D")
MARKUP = "<img src=x onerror=alert(1)>"


def weekly_file(by_place):
    rows = (
        f"{end:%Y-%m-%d},{place},{n}"
        for place, cases in by_place.items()
        for end, n in zip(WEEKS, cases, strict=False)
    )
    return "\n".join(["date,region,cases", *rows])


OUTBREAK = weekly_file(
    {
        "Dhaka": range(2000, 3200, 100),
        "Barguna": [3, 4, 5, 3, 4, 6, 4, 5, 3, 4, 700, 900],
        "Sylhet": [2, 3, 1] * 4,
        "Khulna": [5, 6, 7] * 3,
    }
)


@pytest.fixture(scope="module")
def data(address):
    client = Client(address)
    draft = client.send("receive", OUTBREAK.encode(), name="simulated.csv")
    return client.send("accept", **draft, disease="dengue")["data"]


def test_districts_lead_with_the_level_and_then_the_rate(visitor, data):
    visitor.open(f"/districts?data={data}&places=Barguna")
    assert "2 of 4 districts had an epidemic, worst in Barguna and Dhaka" in visitor.text("h1")
    assert "Unknown: 1." in visitor.text("#map-summary")
    assert "five earlier years" in visitor.text("#map-summary")
    assert visitor.text("#map-table tbody td:first-child").split() == [
        *("Barguna", "Dhaka", "Sylhet", "Khulna")
    ]
    assert re.search("Entered an epidemic.{0,5}Barguna", visitor.text(), re.DOTALL)
    assert visitor.traces("#epidemic-curve")[0]["type"] == "bar"
    visitor.unfold("threshold").type("threshold", "1000")
    assert "1 of 4 districts had an epidemic, worst in Dhaka" in visitor.text("h1")
    with visitor.page.expect_popup() as opened:
        visitor.page.get_by_text("Weekly bulletin").click()
    assert "An epidemic in 1 of 4 districts" in opened.value.locator("h1").inner_text()
    assert "epidemic" not in visitor.open(f"/districts?data={data}&layer=rt").text("h1")


def test_the_bulletin_gives_the_week_and_names_the_silent(visitor, data):
    visitor.page.goto(f"{visitor.address}/bulletin?data={data}")
    assert re.search(r"Did not report\s+Khulna", visitor.text("body"))
    assert visitor.text(".places td:first-child").split() == ["Barguna", "Dhaka", "Sylhet"]
    visitor.page.goto(f"{visitor.address}/bulletin?data={data}&on=2026-08-29")
    assert re.search(r"Cases\s+2,811\s+2,714", visitor.text("table"))
    assert Client(visitor.address).request(f"/bulletin?data={'0' * 32}")[0] == 400


@pytest.mark.parametrize("language", ["en", "bn"])
def test_64_districts_fit_a_phone_two_pages_and_one_small_file(visit, address, language):
    visitor = visit(address, 390, 844)
    content = visitor.page.goto(f"{address}/bulletin?threshold_per_100k=5&lang={language}").body()
    assert len(content) < 200_000 and b"<script" not in content and len(visitor.requests) == 1
    assert visitor.page.locator(".places tr").count() == 11
    assert visitor.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert 1 <= len(re.findall(rb"/Type /Page\b", visitor.page.pdf(format="A4"))) <= 2


def test_names_stay_text_and_later_weeks_change_nothing(prokop, tmp_path):
    file, cases = tmp_path / "counts.csv", [30, 41, 38, 52, 60, 57, 71, 80, 95, 400, 9, 700]

    def bulletin(weeks):
        file.write_text(weekly_file({MARKUP: cases[:weeks], "B": [20, 22, 19] * (weeks // 3)}))
        page = prokop("bulletin", file, "--threshold", 50, "--on", "2026-08-29").out
        return page.partition("<footer")[0]

    page = bulletin(12)
    assert "<img" not in page and "&lt;img" in page
    assert page == bulletin(9)
