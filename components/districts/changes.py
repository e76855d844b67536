"""What changed this week: the latest week, or on request the week to the map's date."""

import datetime as dt

from dash import html

from prokop.analysis.trends import changes
from prokop.components.districts import alert_levels
from prokop.components.districts.selection import DATE, MAP_ONLY_KEYS, chosen_level
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes, note
from prokop.data.places.gazetteer import place_name
from prokop.text import N_, _, formats

_LABELS = (
    N_("Began to grow"),
    N_("Stopped growing"),
    N_("Stopped reporting"),
    N_("Cannot tell (a holiday or uneven reports)"),
)
_MOST_NAMED = 12
_FOLD = "changes"


def layout(visit: Visit) -> Children:
    # A folded panel asks for nothing, so by default the slider never waits for the server.
    ignored = [*MAP_ONLY_KEYS, "places"]
    following = html.Details(
        [
            html.Summary(_("Follow the slider's date")),
            panel("changes-then", ignores=[key for key in ignored if key != DATE.key]),
        ],
        open=_FOLD in visit.query.get("open", "").split(","),
        **attributes(data_fold=_FOLD),
    )
    return html.Section(
        [html.H2(_("What changed this week")), panel("changes", ignores=ignored), following],
        className="changes",
    )


@draws("changes")
def draw_latest(visit: Visit) -> Children:
    return _explained(visit, visit.dataset.regions.end)


@draws("changes-then")
def draw_chosen(visit: Visit) -> Children:
    counts = visit.dataset.regions
    return _explained(visit, DATE.read(visit.query, counts.end, counts.start, counts.end))


def lines(found: changes.Changes | None, most: int) -> list[Children]:
    """One for each kind of change that there was, naming `most` places at most."""
    if found is None:
        return [_("There is no earlier week to compare with.")]
    told = _labelled(dict(zip(_LABELS, found, strict=True)), most)
    return told or [_("No place clearly began or stopped growing, and none stopped reporting.")]


def _labelled(by_label: dict[str, list[str]], most: int) -> list[Children]:
    return [
        [html.Strong(f"{_(label)}: "), formats.listing([*map(place_name, places)], most)]
        for label, places in by_label.items()
        if places
    ]


def _explained(visit: Visit, date: dt.date) -> Children:
    found = changes.in_week_to(date, visit.dataset, visit.method, chosen_level(visit))
    week = _("The week to {date}, against the week before:", date=formats.date(date))
    rule = _(
        "Began: growing now, and not clearly so then. Stopped: growing or likely growing then, "
        "and flat or falling now."
    )
    levels = alert_levels.of(visit, visit.dataset.level(chosen_level(visit)))
    levels = levels.judging_only(visit.dataset.regions.regions)
    moves = levels.moves(levels.week_of(date)) if levels.week_of(date) > 0 else {}
    items = [html.Li(line) for line in (*_labelled(moves, _MOST_NAMED), *lines(found, _MOST_NAMED))]
    return [html.P(week, className="changes-week"), html.Ul(items), note(rule)]
