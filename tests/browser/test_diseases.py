import datetime as dt
import re

import pytest
from visiting import Client

from prokop.analysis import datasets

COVID_WORDS = re.compile(
    "covid|corona|lockdown|masks|variant|distancing|UKF|Ferguson|US states"
    "|কোভিড|করোনা|লকডাউন|মাস্ক|নতুন ধরন",
    re.IGNORECASE,
)
EXAMPLES = {
    "dengue-2023": ("2023-07-15", "mosquito_control_days=60", {"en": "Dengue", "bn": "ডেঙ্গু"}),
    "measles-2026": ("2026-05-16", "vaccination_strength=0.5", {"en": "Measles", "bn": "হাম"}),
}
TWO_TOWNS = "date,region,cases\n" + "\n".join(
    f"{dt.date(2025, 1, 1) + dt.timedelta(day)},{town},{round(20 * 1.02**day)}"
    for day in range(70)
    for town in ("North", "South")
)


def example(name):
    try:
        datasets.example(name)
    except datasets.NotHere:
        pytest.skip("needs the real data: set PROKOP_SOURCES to a folder with the source files")
    return f"course=likely&data={name}&plan_date={EXAMPLES[name][0]}"


def every_word(visitor):
    """Tooltips included."""
    titles = visitor.page.locator("main [title]").evaluate_all("all => all.map(e => e.title)")
    return " ".join([visitor.page.locator("main").text_content(), *titles])


@pytest.mark.parametrize("language", ["en", "bn"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_nothing_of_covid_is_in_the_plan_or_its_briefing(visit, address, name, language):
    _date, measure, called = EXAMPLES[name]
    folds = "measures,solve,compare,hospitals,assumptions"
    query = f"{example(name)}&{measure}&lang={language}&beds=9000&open={folds}"
    visitor = visit(address, height=5000)  # Panels are drawn only when in view.
    for path in ("plan", "briefing"):
        visitor.open(f"/{path}?{query}")
        assert called[language] in visitor.page.locator(".kicker").text_content()
        assert not visitor.text(".problem:visible")
        assert visitor.traces("#course-beds")
        assert "()" not in visitor.text()  # A source is missing.
        assert COVID_WORDS.findall(every_word(visitor)) == []


def test_a_campaign_is_solved_for_pinned_saved_and_left_behind_with_its_disease(visit, address):
    visitor = visit(address, height=5000).open(
        f"/plan?{example('measles-2026')}&open=solve,compare"
    )
    assert "protects 85% of them" in visitor.text("#course-words")
    doses = visitor.text("#course-doses")
    assert "million doses" in doses and "aged 6 months to under 5 years" in doses
    assert visitor.type("campaign_age_under", "15").text("#course-doses") != doses
    visitor.type("campaign_wait", "0").type("limit", "7000")
    assert "a coverage of" in visitor.text("#solve-body")
    visitor.click("Apply this").click("Pin this scenario")
    assert "vaccination_strength" in visitor.query["pin1"]
    compared = visitor.text("#options-body table")
    saved = visitor.download('[data-hand-over="save"]')
    visitor.open("/plan").open("/?open=hand-over").give_file("Open a file", "in.json", saved)
    assert visitor.unfold("compare").text("#options-body table") == compared
    visitor.unfold("assumptions").choose("disease", "Cholera")
    assert not {"pin1", "vaccination_strength", "campaign_wait"} & set(visitor.query)
    assert "Safe water" in visitor.text(".plan-levers")


def test_another_disease_asks_for_its_values(visitor, address):
    data = Client(address).upload(TWO_TOWNS.encode())
    visitor.open(f"/plan?data={data}&disease=other")
    visitor.type("si_mean", "6").click("Make the plan")
    assert "fatality" in visitor.text(".warning")
    visitor.type("fatality", "0.02").type("hospital_share", "0.3").type("hospital_days", "4")
    visitor.click("Make the plan")
    assert "needs most. Prepare" in visitor.text("h1")
    assert "Another disease" in visitor.text(".kicker")
