def test_a_place_an_earlier_origin_and_the_track_record(visitor):
    visitor.open("/forecast")
    assert visitor.text("h1").startswith("11 to 17 April: about")
    visitor.page.mouse.click(*visitor.point_at("Tangail", "#forecast-map"))
    assert "past forecasts for Tangail" in visitor.settle().text(".record")
    assert "What happened" not in visitor.text()
    visitor.drag(visitor.thumb("origin"), -200)
    visitor.page.mouse.up()
    assert "what happened" in [trace["name"] for trace in visitor.settle().traces("#forecast-fan")]
    lines = visitor.download("#forecast-weeks a").splitlines()
    assert len(lines) == 1 + 73 * 4 * 23
    assert lines[1].startswith(visitor.query["origin"])


def test_a_district_says_what_it_borrows(visitor):
    text = visitor.open("/forecast?place=Feni&open=ukf,scores").text()
    assert "borrowed from the nation" in text
    assert "modelled, not reported" in text
    assert "Baseline, log-normal" in text


def test_the_record_knows_nothing_after_the_chosen_date(visitor):
    visitor.open("/forecast?model=baseline&origin=2020-11-07")
    assert "to 10 Oct 2020, each made" in visitor.text(".record")
    assert "a week before the CDC's" in visitor.text("#forecast-weeks")
    visitor.drag(visitor.thumb("origin"), -600)
    visitor.page.mouse.up()
    assert "too few past forecasts" in visitor.settle().text(".record")


def test_a_holiday_is_marked_and_explained(visitor):
    visitor.open("/forecast?origin=2020-07-18")
    assert "A holiday is coming (Eid al-Adha" in visitor.text("#forecast-weeks")
    assert "Eid al-Adha" in visitor.text("#forecast-weeks table")
    assert "Eid" in visitor.page.locator("#forecast-fan").text_content()
    visitor.open("/forecast?origin=2020-08-01&model=baseline")
    assert "starts from a holiday week" in visitor.text("#forecast-weeks")
    assert "makes no allowance" in visitor.text("#forecast-weeks")


def test_dengue_is_drawn_over_its_earlier_years(bangladesh, visitor):
    visitor.open("/forecast?data=dengue-2026")
    names = [trace["name"] for trace in visitor.traces("#forecast-fan")]
    assert names[:4] == ["2022", "2023", "2024", "2025"]
    assert "between September and November in 4 of 4" in visitor.text("#forecast-season")
    assert "All 12 weeks" in visitor.text("#forecast-weeks table")
    assert "dengue seasons of" not in visitor.text()
    assert "All 12" in visitor.text(".record table")


def test_a_short_dengue_file_says_that_it_uses_the_calendar(bangladesh, visitor):
    visitor.open("/forecast?data=dengue-divisions-2023&origin=2023-07-12")
    assert visitor.text("h1").startswith("13 to 19 July")
    assert "dengue seasons of 2018 to 2022" in visitor.text("#forecast-weeks")
    assert "in other countries" in visitor.text(".record")
