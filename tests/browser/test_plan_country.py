import datetime as dt

LINK = "/plan?course=likely&plan_date=2021-03-25"
ROWS = "#country-table tbody tr"


def paste(visitor, text):
    visitor.page.locator(".capacities textarea").fill(text)
    visitor.click("Use this table")


def test_there_is_no_verdict_until_capacities_are_given_and_a_click_keeps_them(visitor):
    visitor.open(f"{LINK}&open=capacities")
    assert "Dhaka needs most. Prepare" in visitor.text("h1")
    assert visitor.page.locator(ROWS).count() == 64
    assert "to add" not in visitor.text("#country-table")
    assert "estimated from recent cases" in visitor.text("#country-cautions")
    assert "cases stayed within" in visitor.text("h1 + #country-cautions")

    paste(visitor, "Dhaka,900000\nAtlantis,5")
    visitor.page.get_by_text("no place called “Atlantis”").wait_for()
    assert "Atlantis" in visitor.page.locator(".capacities textarea").input_value()
    assert "capacities" not in visitor.query

    visitor.give_file("Choose a CSV or Excel file", "b.csv", "district,beds\nDhaka,900000\nসিলেট,0")
    visitor.page.get_by_text("Too few beds in Sylhet").wait_for()
    assert visitor.settle().query["capacities"] == "Dhaka:900000|Sylhet:0"

    visitor.point_at("Sylhet", "#country-map")
    visitor.page.wait_for_timeout(200)
    visitor.page.mouse.down()
    visitor.page.mouse.up()
    visitor.until("() => location.search.includes('place=')")
    assert (visitor.settle().query["place"], visitor.query["beds"]) == ("Sylhet", "0")


def test_a_zoned_measure_shows_its_change_and_its_people_on_a_phone(visit, address):
    visitor = visit(address, 390, 844).open(f"{LINK}&open=zone&zone=chosen&zone_places=Dhaka")
    visitor.page.locator("#totals-body").scroll_into_view_if_needed()
    assert "With the measure" not in visitor.settle().text("#totals-body")
    totals = visitor.type("lockdown_days", "28").text("#totals-body")
    assert "1 of 64 districts: Dhaka" in totals and "million people are under" in totals
    assert "With the measure" in totals and "are assumptions" in totals
    assert visitor.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_an_upload_without_shapes_or_populations_uses_its_own_patients(visitor):
    rows = [
        f"{dt.date(2024, 3, 1) + dt.timedelta(day)},{name},{size * (20 + day % 5)},{2 * size},{77 * size}"
        for day in range(60)
        for size, name in enumerate(["North", "<b>South</b>"], 1)
    ]
    content = "\n".join(["date,region,cases,admissions,in_hospital", *rows])
    visitor.open("/data").give_file("Drop", "covid.csv", content).click("Use this data")
    assert "In hospital, latest" in visitor.text("table")
    visitor.open(f"/plan?course=likely&data={visitor.query['data']}&lockdown_days=14&open=zone")
    assert "<b>South</b> needs most" in visitor.text("h1")
    assert visitor.traces("#country-map")[0]["type"] == "bar"
    assert "154" in visitor.text(ROWS) and "≈" not in visitor.text(ROWS)
    assert "that was enough" in visitor.text("#country-cautions")
    visitor.page.locator("#totals-body").scroll_into_view_if_needed()
    assert "Add populations" in visitor.settle().text("#totals-body")
    visitor.page.get_by_role("button", name="North").click()
    assert visitor.settle().query["place"] == "North"
    assert "beds" not in visitor.query
