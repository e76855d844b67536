import datetime as dt
import json
import sys

import numpy as np
from serving import running

ODD = "=<b onmouseover=alert(1)>x</b>"


def counts(names, days=84, date="%Y-%m-%d"):
    random = np.random.default_rng(0)
    rows = [
        f"{dt.date(2024, 3, 1) + dt.timedelta(day):{date}},{name},{cases}"
        for place, name in enumerate(names)
        for day, cases in enumerate(random.poisson(30 * np.exp(0.015 * place * np.arange(days))))
    ]
    return "\n".join(["date,region,cases", *rows])


def upload(visitor, content, name="covid.csv"):
    return visitor.open("/data").give_file("Drop your own spreadsheet", name, content)


def test_other_places_work_on_every_tab_and_stay_text(visitor):
    upload(visitor, counts(["North", "South", ODD]), f"{ODD}.csv")
    assert "cases in 3 regions" in visitor.text()
    visitor.choose("disease", "Influenza").click("Use this data")
    assert f"{ODD}.csv" in visitor.text(".data-strip")
    assert f"'{ODD}" in visitor.download("#loaded-body a")

    visitor.click("Districts")
    assert f"led by {ODD}" in visitor.text("h1")
    assert visitor.traces("#map")[0]["type"] == "bar"
    assert ODD in visitor.page.locator("#map").text_content()
    assert f"'{ODD}" in visitor.download("figure:has(#map-table) [data-csv]")
    assert (
        visitor.unfold("method").page.locator('[data-control="si_mean"] input').input_value()
        == "2.6"
    )
    assert not visitor.page.locator('[data-fold="history"]').count()
    visitor.choose("disease", "COVID-19").unfold("history").unfold("ranking")
    assert " beds " in visitor.click("Plan from here").text("h1")
    assert "All regions" in visitor.text(".kicker")
    assert visitor.choose("place", ODD).text("h1").startswith("Prepare ")
    assert ODD in visitor.text(".kicker")
    assert "immunity does not slow" in visitor.unfold("assumptions").text(".assumptions")
    assert "immunity does not slow" not in visitor.type("population", "2000000").text()
    answer = visitor.text("h1")
    assert visitor.click("Briefing to print").text("h1") == answer
    assert ODD in visitor.text(".kicker")
    visitor.click("Forecast").unfold("ukf").unfold("scores")
    assert visitor.text("h1").startswith("24 to 30 May: about")
    assert visitor.text(".problem:visible") == ""

    square = {
        "type": "Polygon",
        "coordinates": [[[90, 23], [91, 23], [91, 24], [90, 24], [90, 23]]],
    }
    shapes = json.dumps({"features": [{"properties": {"n": "north"}, "geometry": square}]})
    visitor.click("Data").give_file("Add a GeoJSON map", "map.json", shapes)
    visitor.give_file("Add populations", "people.csv", "name,population\nNorth,90000")
    assert "known for 1 of 3" in visitor.text()
    assert visitor.click("Districts").traces("#map")[1]["locations"] == ["North"]


def test_questions_and_doubtful_names_are_answered_in_the_preview(visitor):
    upload(visitor, counts(["Rongpur", "Feni"], 10, "%d/%m/%Y"))
    assert "Which comes first?" in visitor.text(".problem:visible")
    assert "1 Mar 2024 to 10 Mar 2024" in visitor.text(".answers")
    visitor.click("day first").click("Rangpur").click("Use this data")
    assert "from 1 Mar 2024 to 10 Mar 2024" in visitor.text("h1")
    assert "Rangpur" in visitor.text("table")
    assert "needs 3 whole weeks" in visitor.click("Forecast").text("h1")
    assert len(visitor.click("Districts").traces("#map")[0]["locations"]) == 64


def test_a_column_gets_another_role_above_the_files_own_rows(visitor):
    rows = [f"2024-03-{day},{day % 4 + 5},{day % 3},ward {day}" for day in range(10, 31)]
    upload(visitor, "\n".join(["Date,Cases,Visitors,Remark", *rows]))
    assert "ward 10" in visitor.text(".file-rows")
    assert "137 cases" in visitor.text(".answer")
    visitor.page.locator('[data-column="Visitors"] summary').click()
    assert "158 cases" in visitor.click("add to cases").text(".answer")
    assert "Which place are these counts for?" in visitor.text()
    visitor.choose("series_place", "Bangladesh").click("Use this data")
    assert "known for 1 of 1" in visitor.text()


def test_a_refused_file_says_why(visitor):
    assert "too coarse" in upload(visitor, "month,cases\nJan 2024,5\nFeb 2024,3").text(
        "#upload-status"
    )
    visitor.faults.clear()  # The browser rightly logs the refusal.


def test_a_link_survives_a_restart_and_only_the_uploader_can_delete(visit, tmp_path):
    with running(PROKOP_HOME=tmp_path) as (address, _):
        owner = upload(visit(address), counts(["Feni"]), "ours-covid.csv").click("Use this data")
        link = f"/data?data={owner.query['data']}"
    with running(PROKOP_HOME=tmp_path, PROKOP_UPLOADS=0) as (owner.address, _):
        other = visit(owner.address)
        assert "ours-covid.csv" not in other.open("/data").text()
        assert "turned uploads off" in other.text()
        assert "Delete" not in other.open(link).text()
        assert "ours-covid.csv" in other.text(".data-strip")
        owner.page.on("dialog", lambda dialog: dialog.accept())
        owner.open(link).click("Delete")
        assert "may have been deleted" in other.open(link).text("#link-problems")


def test_a_line_list_says_that_its_file_will_go_and_can_be_kept(visitor):
    rows = [f"2024-03-{1 + n % 20:02},P{n},Feni,{n % 70}" for n in range(200)]
    content = "\n".join(["date,patient,district,age", *rows])
    assert "the file is deleted" in upload(visitor, content).text()
    assert "Correct the reading" not in visitor.click("Use this data").text()
    upload(visitor, content).click("Keep the file too, so that I can correct the reading later")
    assert "200 cases" in visitor.click("Use this data").click("Correct the reading").text()


def test_long_work_shows_its_progress_and_then_its_result(visit, tmp_path):
    script = (
        "import sys, time; from prokop.models.rt import renewal; quick = renewal.estimate\n"
        "renewal.estimate = lambda *a, **k: time.sleep(4) or quick(*a, **k)\n"
        "from prokop.cli import main; main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", script, "serve", "--port", "{port}"]
    with running(command, PROKOP_HOME=tmp_path) as (address, _):
        visitor = visit(address)
        visitor.page.goto(f"{address}/districts")
        visitor.page.get_by_text("Still working").first.wait_for()
        assert "districts" in visitor.settle().text("h1")
        assert "Still working" not in visitor.text()
