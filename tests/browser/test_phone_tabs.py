"""Districts, Forecast, Plan, Data and Methods on a phone."""

import pytest

_WIDTH, _HEIGHT = 390, 700
_TOO_WIDE = """() => [document.documentElement,
    ...document.querySelectorAll('.table, .dash-dropdown-value')]
    .filter((box) => box.scrollWidth > box.clientWidth + 1)
    .map((box) => [box.ariaLabel ?? box.id, box.scrollWidth])"""


@pytest.fixture
def phone(visit, address):
    return visit(address, _WIDTH, _HEIGHT)


@pytest.mark.parametrize("language", ["en", "bn"])
@pytest.mark.parametrize(
    "path",
    [
        "/districts?open=history",
        "/forecast?origin=2020-07-18&open=scores",
        "/plan?place=Dhaka&beds=500&open=compare",
        "/data?v=1",
        "/methods?open=diseases,reproduce",
    ],
)
def test_no_table_scrolls_sideways_and_no_choice_is_cut(phone, path, language):
    phone.open(f"{path}&lang={language}")
    if path.startswith("/plan"):
        phone.page.locator("#options-body").scroll_into_view_if_needed()
        phone.traces("#options-body")
    assert phone.page.locator(".table:visible").count()
    assert phone.page.evaluate(_TOO_WIDE) == []


def test_hidden_columns_stay_in_the_download(phone):
    phone.open("/districts")
    assert phone.page.locator("#map-table th:visible").count() == 4
    assert "p_growing" in phone.download("figure:has(#map-table) [data-csv]")


@pytest.mark.parametrize(
    ("path", "slider", "chart"),
    [
        ("/districts", "#map-date", "#map"),
        ("/forecast?model=baseline", '[data-control="origin"]', "#forecast-fan"),
    ],
)
def test_the_picture_is_in_view_while_its_date_moves(phone, path, slider, chart):
    before = phone.open(path).traces(chart)
    thumb = phone.page.locator(f"{slider} [role=slider]")
    phone.drag(thumb, -120)
    assert phone.settle().traces(chart) != before
    picture, held = phone.page.locator(chart).bounding_box(), thumb.bounding_box()
    assert held["y"] + held["height"] <= _HEIGHT
    in_view = min(picture["y"] + picture["height"], held["y"]) - max(picture["y"], 0)
    assert in_view >= 0.7 * picture["height"]
