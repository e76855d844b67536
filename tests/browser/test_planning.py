import json
import re
from urllib.parse import parse_qsl

import pytest

NAME = "=<img src=x onerror=alert(1)>"


PLAN = "/plan?course=likely&place=Dhaka&plan_date=2021-03-20"


_WORDS = """() => {
    const charts = [...document.querySelectorAll("main .js-plotly-plot, main .screen-only")];
    charts.forEach((chart) => (chart.style.display = "none"));
    const words = document.querySelector("main").innerText.split(/\\s+/).filter(Boolean);
    charts.forEach((chart) => (chart.style.display = ""));
    return words.length;
}"""


def pages(visitor):
    return len(re.findall(rb"/Type\s*/Page\b", visitor.page.pdf(prefer_css_page_size=True)))


def test_from_the_map_to_a_decision_and_a_briefing(visit, address):
    visitor = visit(address, height=5000)  # Panels are drawn only when in view.
    visitor.open("/districts?places=Dhaka&date=2021-03-20").click("Plan from here")
    assert "Dhaka · 20 Mar 2021" in visitor.text(".kicker")
    answer = visitor.text("h1")
    assert re.match(r"Prepare [\d,]+ beds by \d+ April\.\s+In past outbreaks", answer)
    assert "estimated from cases" in visitor.text(".plan-summary")
    assert "If lockdown removes 40% of transmission for 28 days" in visitor.text("#course-words")
    assert "Enter the beds" in visitor.unfold("solve").text("#solve-body")
    assert "cover this" in visitor.type("beds", "1e7").text(".verdict")
    assert visitor.type("beds", "").text(".verdict") == ""

    visitor.type("limit", "4,000").type("sure", "0.7")
    assert "a chance of 70% to stay within 4,000" in visitor.text("#solve-body")
    assert "a third less well" in visitor.text("#solve-body")
    assert visitor.traces("#trade-off-body")[0]["type"] == "heatmap"
    assert int(visitor.click("Apply this").query["lockdown_days"]) % 7 == 0
    assert visitor.text("h1") == answer
    visitor.unfold("compare").type("name", NAME).click("Pin this scenario")
    assert "Raise “Lockdown length”" in visitor.type("lockdown_days", "0").text("#course-words")
    assert set(dict(parse_qsl(visitor.query["pin1"]))) == {"lockdown_days", "name"}
    visitor.unfold("measures").click("+ Masks").type("measure1_strength", "0.4")
    assert "leave 45% of transmission" in visitor.click("+ Distancing").text("#timeline-body")
    compared = visitor.text("#options-body table")
    assert NAME in compared
    assert f"'{NAME}" in visitor.download("#options-body [data-csv]").splitlines()[0]
    assert visitor.unfold("hospitals").traces("#course-held")

    saved = visitor.download('[data-hand-over="save"]')
    assert json.loads(saved)["version"] == 2
    visitor.open("/?open=hand-over").give_file("Open a file", "in.json", saved)
    assert visitor.unfold("compare").text("#options-body table") == compared
    visitor.click("Briefing to print")
    assert NAME in visitor.text() and visitor.text("h1") == answer
    assert pages(visitor) == 1 and visitor.page.evaluate(_WORDS) <= 300


@pytest.mark.parametrize(
    "query",
    [
        "course=likely&place=Dhaka&beds=2000",
        "course=likely&data=dengue-2023&plan_date=2023-09-12",
        "course=likely&data=measles-2026&beds=3000",
        "preset=covid-by-age&vaccine_doses=500000&lockdown_days=30&beds=9000",
    ],
)
def test_a_plan_and_its_briefing_are_short(visit, address, bangladesh, query):
    visitor = visit(address, height=3000).open(f"/plan?{query}")
    answer = visitor.text("h1")
    assert visitor.page.evaluate(_WORDS) <= 300
    assert not re.search(r"draws|held course", visitor.page.locator("main").text_content())
    assert visitor.click("Briefing to print").text("h1") == answer
    assert pages(visitor) == 1 and visitor.page.evaluate(_WORDS) <= 300


def test_a_scenario_goes_to_the_plan_and_back_with_no_bands_or_chances(visit, address):
    visitor = visit(address, height=3000).open("/?beds=9000").type("isolation", "0.02")
    assert (
        visitor.click("Plan hospitals for this scenario").text("h1").startswith("If growth holds")
    )
    assert "beds run out on" in visitor.text(".verdict")
    visitor.type("beds", "1e8").unfold("hospitals").type("icu_beds", "5")
    assert "In intensive care: On this course, beds run out" in visitor.text("#course-verdict")
    assert [trace["name"] for trace in visitor.traces("#course-beds")] == ["If growth holds"]
    assert "admits 7% of reported cases" in visitor.text()
    visitor.unfold("compare").click("Pin this scenario").click("Change the disease's rates")
    visitor.type("beta1", "0.06").click("Plan hospitals for this scenario")
    assert "/plan?" in visitor.page.url
    assert "differ in their assumptions" in visitor.text("#scenario-options-body")


def test_an_entered_value_says_so_and_one_place_s_beds_stay_behind(visitor):
    visitor.open(f"{PLAN}&beds=500&open=assumptions").type("hospital_days", "4")
    assert visitor.text(".assumptions").count("as you entered it") == 1
    visitor.choose("place", "Khulna")
    assert (visitor.query["hospital_days"], visitor.query.get("beds")) == ("4", None)
    assert "place" not in visitor.click("← All places").query


def test_a_date_is_shown_and_read_day_first(visitor):
    box = visitor.open(PLAN).page.locator('.date-box [type="text"]')
    assert box.input_value() == "20/03/2021"
    assert visitor.type("plan_date", "3/4/2021").query["plan_date"] == "2021-04-03"
    visitor.page.locator('.date-box [type="date"]').fill("2021-02-01")
    assert (visitor.settle().query["plan_date"], box.input_value()) == ("2021-02-01", "01/02/2021")


def test_a_file_round_trip_and_a_damaged_file_or_link_loses_nothing(visitor, tmp_path, prokop):
    def load(text):
        (tmp_path / "in.json").write_text(text, "utf-8")
        return visitor.give_file("Open a file", "in.json", text)

    saved = visitor.open("/?beta1=0.06&days=30&open=hand-over").download('[data-hand-over="save"]')
    visitor.type("beta1", "0.07")
    assert "(beta1)" in load(saved.replace("0.06", "six")).text("#link-problems")
    assert visitor.query["beta1"] == "0.07"
    assert load(saved).query["beta1"] == "0.06"
    assert (
        prokop("simulate", tmp_path / "in.json").out
        == prokop("simulate", "--set", "beta1=0.06", "--days", 30).out
    )

    assert "(pin1)" in visitor.open("/?isolation=0.5&pin1=gamma%3D9").text("#link-problems")
    assert visitor.query["beta1"] == "0.06"


@pytest.mark.parametrize(
    "path",
    [
        "/?plan_from=Dhaka",
        f"{PLAN}&beds=500&icu_beds=90&open=solve,compare,hospitals",
        "/briefing?course=likely&place=Dhaka",
        "/?open=more,hand-over,levers,fit",
        "/?measure1=masks&open=measures,trade-off",
        "/districts?places=Feni&open=method,density,history",
        "/forecast?open=scores,ukf",
        "/data?v=1",
        "/briefing?lockdown_days=30",
    ],
)
def test_in_bangla_no_english_word_or_latin_number_is_left(visitor, path):
    visitor.open(f"{path}&lang=bn")
    text = visitor.page.evaluate(
        """[...document.querySelectorAll("main *:not(style)")].flatMap((e) => [...e.childNodes])
            .filter((node) => node.nodeType === 3).map((node) => node.nodeValue).join(" ")"""
    )
    cited = {"hubverse"}  # The name of a file format.
    assert set(re.findall(r"\b[a-z]{4,}\b", text)) <= cited
    assert re.findall(r"(?<![\wα-ω])[0-9][0-9,.]+", text) == []


def test_the_language_switch_keeps_the_scenario(visitor):
    visitor.open("/?isolation=0.2").click("বাংলা")
    assert (visitor.query["isolation"], visitor.page.evaluate("document.documentElement.lang")) == (
        "0.2",
        "bn",
    )
    visitor.type("beta1", "০.০৬")
    assert visitor.click("English").query["beta1"] == "0.06"


def test_a_refused_plan_says_what_is_needed_and_shows_no_other(visitor):
    visitor.open("/?plan_from=Dhaka").open("/?plan_from=Bandarban&plan_date=2020-03-10")
    assert "no plan for this place" in visitor.text("h1")
    assert "whole weeks of data" in visitor.text(".warning")
