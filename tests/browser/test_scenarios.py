import pytest

SLIDERS = ("beta1", "alpha", "gamma", "lambda", "lockdown_days", "isolation")
CHART = "#scenario-trajectories"
# Where each curve lies on the screen, so that a change too small to see does not count.
_HEIGHTS = """(chart) => [...document.querySelectorAll(`${chart} .scatterlayer .js-line`)].flatMap(
    (path) => [0.1, 0.2, 0.3, 0.5, 0.9].map((at) => path.getPointAtLength(at * path.getTotalLength()).y))"""
_UNCOVERED = """(element) => {
    const box = element.getBoundingClientRect();
    return [box.top + 2, box.bottom - 2].every(
        (y) => element.contains(document.elementFromPoint(box.x + box.width / 2, y)));
}"""


def test_each_slider_is_in_view_and_moves_chart_and_headline_both_ways(visitor):
    visitor.open("/")
    assert visitor.query == {"v": "1", "preset": "march-2021", "lockdown_days": "60"}
    assert "20,249" in visitor.text("h1")
    for part in (CHART, ".gauges", *(f'[data-control="{key}"]' for key in SLIDERS)):
        box = visitor.page.locator(part).bounding_box()
        assert box["y"] + box["height"] < 768, part
    visitor.type("isolation", "0.01")  # So that it can go down too.
    for key in SLIDERS:
        for pixels in (-12, 12):
            words, heights = visitor.text("h1"), visitor.page.evaluate(_HEIGHTS, CHART)
            visitor.drag(visitor.thumb(key), pixels, steps=2)
            assert visitor.settle().text("h1") != words, key
            now = visitor.page.evaluate(_HEIGHTS, CHART)
            assert now != pytest.approx(heights, abs=2), key
            visitor.page.mouse.up()
    assert set(SLIDERS) <= set(visitor.settle().query)


def test_a_stored_link_keeps_its_preset_and_millions_have_the_real_toll_beside_them(visitor):
    visitor.open("/?v=1")
    assert visitor.query == {"v": "1", "lockdown_days": "60"}
    assert "only delays" in visitor.text("h1")
    assert "1.44%" in visitor.text(".gauges")
    assert "29,445" in visitor.text("h1")
    assert visitor.text("#scenario-detail").count("29,445") == 2
    visitor.page.locator(".brand").click()
    assert visitor.settle().query["preset"] == "march-2021"


def test_the_real_counts_are_drawn_beside_the_opening(visitor, bangladesh):
    reported = visitor.open("/").traces("#scenario-lockdowns")[-1]
    assert (reported["name"], reported["x0"]) == ("Reported cases", "2021-01-30")
    assert reported["y"][56 - 3] == 23_100 / 7
    assert visitor.traces(CHART)[-1]["y"][365] == 20_249


@pytest.mark.parametrize(
    ("link", "chart"),
    [
        ("/?preset=march-2021&lockdown_days=60&open=more", CHART),
        ("/?preset=seiisr-world&lockdown_days=60&open=more,equilibria&lang=bn", CHART),
        ("/plan?course=likely&place=Dhaka&lockdown_days=28&open=compare", "#course-acting"),
    ],
)
def test_on_a_phone_the_chart_stays_in_view_and_tables_fit(visit, address, link, chart):
    visitor = visit(address, 390, 664).open(link)
    visitor.traces(chart)
    thumbs = visitor.page.get_by_role("slider").all()
    assert len(thumbs) >= 4
    for thumb in thumbs:
        thumb.evaluate("e => scrollBy(0, e.getBoundingClientRect().top - 520)")
        assert thumb.evaluate(_UNCOVERED)
        assert visitor.page.locator(chart).evaluate(_UNCOVERED)
    visitor.page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert visitor.page.locator(chart).bounding_box()["y"] < -100
    spare = visitor.page.locator("html, .table").evaluate_all(
        "all => all.map((e) => e.scrollWidth - e.clientWidth)"
    )
    assert len(spare) > 1
    assert not any(spare)


def test_reload_and_back_restore_the_scenario(visitor):
    opening = visitor.open("/").traces(CHART)
    changed = visitor.type("beta1", "0.08").traces(CHART)
    visitor.page.reload()
    assert visitor.settle().traces(CHART) == changed != opening
    visitor.page.go_back()
    assert visitor.settle().traces(CHART) == opening


def test_a_scenario_survives_a_visit_to_another_tab(visitor):
    changed = visitor.open("/").type("isolation", "0.2").traces(CHART)
    assert visitor.click("Districts").click("Scenarios").traces(CHART) == changed


def test_a_bad_value_is_named_and_the_charts_stay(visitor):
    good = visitor.open("/").traces(CHART)
    for text in ("", "7", "many"):
        message = visitor.type("beta1", text).text("#scenario-status")
        assert "Transmission rate β1" in message
        assert "from 0 to 1" in message
        assert visitor.traces(CHART) == good
    assert visitor.type("beta1", "0.05").text("#scenario-status") == ""


def test_a_bad_link_is_named_and_its_sound_parts_open(visitor):
    visitor.open("/?gamma=-3&isolation=0.1")
    assert "Recovery rate γ (gamma) must be a number from 0.001 to 1" in visitor.text()
    assert visitor.query == {"v": "1", "isolation": "0.1"}
    assert visitor.traces(CHART)


def test_the_papers_table_is_one_click_away_and_explained(visitor):
    visitor.open("/").click("Use the paper's table")
    assert "25%" in visitor.text(".gauges")
    assert "early recoveries went unreported" in visitor.text()
    assert "Isolation alone cannot bring R below 1" in visitor.text()


def test_log_scale_and_reported_counts(visitor):
    visitor.open("/?v=1").click("Log scale").click("Reported counts")
    assert any(trace["mode"] == "markers" for trace in visitor.traces(CHART))
    assert "10,000" in visitor.page.locator(CHART).text_content()


def test_the_page_recovers_from_a_failed_request(visitor):
    before = visitor.open("/").traces(CHART)
    visitor.page.route("**/_dash-update-component*", lambda route: route.abort())
    visitor.drag(visitor.thumb("beta1"), 30, steps=1)
    visitor.page.mouse.up()
    visitor.page.locator(".connection").wait_for()
    visitor.page.unroute("**/_dash-update-component*")
    assert visitor.settle().traces(CHART) != before
    assert not visitor.page.locator(".connection").is_visible()
    visitor.faults.clear()  # The browser rightly logs the failed request.
