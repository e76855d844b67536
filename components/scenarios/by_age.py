"""The model by age: its place, and who falls ill and dies."""

from prokop.analysis.plan.plans import CAPACITIES
from prokop.analysis.scenarios import by_age
from prokop.analysis.scenarios.scenario import PLACE, Scenario
from prokop.components import charts, controls
from prokop.components.panels import draws, panel
from prokop.components.scenarios.callbacks import IGNORED, LOG_SCALE
from prokop.components.visit import Visit
from prokop.components.widgets import Children, columns, table
from prokop.data.places.gazetteer import DISTRICTS, DIVISIONS, NATION, place_name, search_terms
from prokop.text import N_, _, formats

# Numbers of people that suit one place would be absurd in the next.
_OF_ONE_PLACE = (
    *("population", "exposed", "infected", "recovered", "in_hospital", "vaccine_doses", "limit"),
    *(capacity.key for capacity in CAPACITIES.values()),
)
_COLUMNS = {
    "people": N_("People"),
    "doses": N_("Vaccinated"),
    "infected": N_("Infected"),
    "admitted": N_("Admissions"),
    "dead": N_("Dead"),
}
_SHARES = {
    "people": (N_("Share of people"), "#b5b3ab"),
    "infected": (N_("Share of infections"), charts.RED),
    "dead": (N_("Share of deaths"), charts.INK),
}


def place_picker(scenario: Scenario) -> Children:
    places = [NATION, *DIVISIONS, *sorted(DISTRICTS)]
    return controls.dropdown(
        PLACE.key,
        _(PLACE.name),
        {place: place_name(place) for place in places},
        scenario.place or NATION,
        searches={place: search_terms(place) for place in places},
        redraws=True,
        resets=_OF_ONE_PLACE,
    )


def layout() -> Children:
    return panel("by-age", ignores=(*IGNORED, LOG_SCALE.key))


@draws("by-age")
def draw_by_age(visit: Visit) -> Children:
    scenario = Scenario.read(visit.query)
    if not scenario.has_ages:
        return None
    found = by_age.table(scenario)
    bands = [formats.digits(band) for band in found["ages"]]
    counts = {key: found[key].to_numpy(float).clip(0) for key in _COLUMNS}
    bars = {"type": "bar", "x": bands, "hovertemplate": "%{y:.1%}"}
    shares = {key: counts[key] / max(counts[key].sum(), 1e-9) for key in _SHARES}
    traces = [
        bars | {"name": _(name), "y": charts.numbers(shares[key]), "marker": {"color": colour}}
        for key, (name, colour) in _SHARES.items()
    ]
    # Not drawn, but they put the table's numbers in the download.
    traces += [
        bars | {"name": _(name), "y": counts[key].round().tolist(), "visible": False}
        for key, name in _COLUMNS.items()
    ]
    axis = charts.count_axis(*shares.values(), shares=True, steps=4)
    figure = charts.figure(traces, axis, charts.titled(_("Age"), type="category"))
    title = _("By age, to {date} (a what-if)", date=formats.date(scenario.date(scenario.days)))
    shown = [key for key in _COLUMNS if key != "doses" or counts[key].any()]
    rows = [
        [band, *(formats.people(round(counts[key][n]), 2) for key in shown)]
        for n, band in enumerate(bands)
    ]
    rows.append([_("All ages"), *(formats.people(round(counts[key].sum()), 2) for key in shown)])
    header = [_("Age"), *(_(_COLUMNS[key]) for key in shown)]
    return columns(
        charts.card(title, charts.graph(figure, height=260)),
        table(header, rows, label=title, minor=(1,)),
    )
