import threading

import pytest
from serving import file_server, running

from prokop.data.sources import downloads

COUNTS = "date,cases\n" + "".join(
    f"2024-03-{d:02},{20 + 3 * d + d % 4 * 5}\n" for d in range(1, 31)
)


@pytest.fixture
def examples():
    if downloads.missing(None):
        pytest.skip("needs the real data: set PROKOP_SOURCES to a folder with the source files")


def test_the_chooser_keeps_the_tab_and_drops_the_old_settings(visitor, examples):
    visitor.open("/districts?places=Dhaka&disease=influenza")
    assert "Disease: Influenza" in visitor.text(".data-strip")
    visitor.click("Change data").click("Measles, 2026")
    assert visitor.query == {"v": "1", "data": "measles-2026"}
    assert "Disease: Measles" in visitor.text(".data-strip")
    assert "no map of districts" in visitor.text()
    assert visitor.text("h1").startswith("Bangladesh, in the week to 30 May 2026: epidemic")
    assert visitor.traces("#places-body")
    assert "COVID" not in visitor.text()
    visitor.unfold("method").choose("disease", "Other")
    assert "serial interval" in visitor.text("h1")
    assert visitor.type("si_mean", "9").traces("#places-body")
    assert "Measles" in visitor.click("Forecast").text(".kicker")
    assert "COVID" not in visitor.text()
    assert not visitor.page.locator("#forecast-map").is_visible()
    assert "presets describe COVID-19" in visitor.click("Scenarios").text()
    assert "presets describe COVID-19" in visitor.click("Plan hospitals for this scenario").text()
    briefing = visitor.click("Briefing to print").text()
    assert "presets describe COVID-19" in briefing and "Suspected measles" not in briefing
    assert "revised down" in visitor.click("Data").text()


def test_a_missing_example_waits_for_its_own_file(visit, tmp_path, examples):
    body, mended = downloads.locate(downloads.MEASLES)["measles"].read_bytes(), threading.Event()

    def answer(name):
        return (body, len(body)) if mended.is_set() and "measles" in name else (404, {})

    with (
        file_server(answer) as mirror,
        running(
            PROKOP_HOME=tmp_path, PROKOP_SOURCES=None, PROKOP_OFFLINE=None, PROKOP_MIRROR=mirror
        ) as (address, _),
    ):
        visitor = visit(address).open("/districts?data=measles-2026")
        visitor.page.get_by_text("404").wait_for()
        assert "not been downloaded" in visitor.text("h1")
        mended.set()
        visitor.click("Try again").page.get_by_text("no map of districts").wait_for()
        assert visitor.settle().traces("#places-body")
        visitor.page.close()


def test_an_upload_asks_for_its_disease_and_its_owner_can_change_it(visitor):
    visitor.open("/data").give_file("Drop your own", "dengue.csv", COUNTS)
    assert "Suggested because" in visitor.text()
    assert "Disease: Dengue" in visitor.click("Use this data").text(".data-strip")

    visitor.give_file("Upload other data", "ours.csv", COUNTS).click("Use this data")
    assert "Choose the disease" in visitor.text("#upload-status")
    visitor.choose("disease", "Other").click("Use this data")
    assert "si_mean" in visitor.text("#upload-status")
    visitor.faults.clear()  # The browser rightly logs the refusals.
    visitor.type("si_mean", "9").type("fatality", "0.2").click("Use this data")
    visitor.click("Districts").unfold("method")
    assert visitor.page.locator('[data-control="si_mean"] input').input_value() == "9"
    visitor.click("Data").unfold("disease").choose("disease", "Cholera").click("Save the disease")
    assert "Disease: Cholera" in visitor.text(".data-strip")
    assert "Disease: Dengue" in visitor.click("Change data").click("dengue.csv").text(".data-strip")
