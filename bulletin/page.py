"""The bulletin's words and tables. Every text passes through `_tag`, which escapes it."""

import datetime as dt
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

import numpy as np

from prokop.analysis import alerts, datasets, map_geometry
from prokop.analysis.trends import indicators, late_reports
from prokop.analysis.weekly_report import WeeklyReport
from prokop.arrays import ratio
from prokop.bulletin import pictures
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import DIVISIONS, noun, place_name, seat_of
from prokop.models.alerts import Level, Reason
from prokop.models.forecast.scores import at_level
from prokop.models.parameters import Settings
from prokop.text import N_, _, formats, language

_STYLE = Path(__file__).with_name("style.css")
_FILLS = {level: alerts.LEVEL_COLOURS.get(level, pictures.UNKNOWN) for level in Level}
_SERIES = {"cases": N_("Cases"), "deaths": N_("Deaths"), "in_hospital": N_("In hospital")}
_PLACES_LISTED, _MOST_NAMED, _WEEKS_SHOWN = 10, 30, 26
_LONGEST_NAME = 40  # Letters, so that no name can push the bulletin on to a third page.


class _Markup(str):
    """HTML that this module or `pictures` has made."""


def render(dataset: Dataset, settings: Settings) -> str:
    report = WeeklyReport.read(dataset, settings)
    title = _(
        "{disease}: weekly bulletin, {dates}", disease=report.disease_name, dates=_dates(report)
    )
    simulated = dataset.kind == "simulated"
    cautions = indicators.cautions_on(dataset, report.cautions_date, dataset.whole)
    body = [
        _Markup(pictures.STRIPES),
        _tag("p", title, style="kicker"),
        _tag("p", datasets.describe(dataset), style="warning") if simulated else "",
        _tag("h1", _headline(report)),
        _totals(report),
        *(_tag("p", caution, style="warning") for caution in cautions),
        _tag("div", _map(report), _curve(report), style="pictures"),
        *([] if dataset.is_one_series else [_places(report), _silent(report)]),
        _footer(report),
    ]
    return (
        f'<!DOCTYPE html><html lang="{language()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,">{_tag("title", title)}<style>{_STYLE.read_text("utf-8")}</style>'
        f"</head>{_tag('body', *body)}</html>\n"
    )


def _headline(report: WeeklyReport) -> str:
    found, week = report.places, report.week
    levels, whole = found.level[week], place_name(report.dataset.whole)
    if report.dataset.is_one_series or not levels.any():
        cases = report.whole.cases[report.whole_week, 0]
        if np.isnan(cases):
            return _("{place} has no total for this week.", place=whole)
        said = _("{place}: {n} cases this week.", place=whole, n=formats.number(cases))
        level = Level(report.whole.level[report.whole_week, 0])
        return (
            f"{said} {_('Level: {level}.', level=_(alerts.LEVEL_WORDS[level]))}" if level else said
        )
    epidemic, watch = (found.at_level(week, level) for level in (Level.EPIDEMIC, Level.WATCH))
    judged = len(levels) if epidemic else np.count_nonzero(levels)
    fields = {"all": formats.number(int(judged)), "noun": noun(found.places)}
    said = (
        _(
            "An epidemic in {n} of {all} {noun}, worst in {worst}.",
            n=formats.number(len(epidemic)),
            worst=formats.listing([*map(_short, epidemic[:2])]),
            **fields,
        )
        if epidemic
        else _("No epidemic was found in {all} {noun}.", **fields)
    )
    more = {
        N_("On watch: {n}."): len(watch),
        N_("Unknown: {n}."): int((levels == Level.UNKNOWN).sum()),
    }
    return " ".join([said, *(_(text, n=formats.number(n)) for text, n in more.items() if n)])


def _totals(report: WeeklyReport) -> _Markup:
    rows = [
        [_(title), *map(formats.number, report.totals(name))] for name, title in _SERIES.items()
    ]
    header = [place_name(report.dataset.whole), _("This week"), _("Last week"), _("A year ago")]
    missing = any(formats.MISSING in row for row in rows)
    return _tag(
        "section",
        _table(header, rows),
        _tag("p", _("– means that the data has no figure."), style="note") if missing else "",
    )


def _map(report: WeeklyReport) -> str:
    found, week = report.places, report.week
    shapes = report.dataset.shapes or map_geometry.shapes_for(found.places)
    if report.dataset.is_one_series or not shapes or not found.level[week].any():
        return ""
    fills = {
        place: _FILLS[level] for place, level in zip(found.places, found.level[week], strict=True)
    }
    worst = [found.places[c] for c in found.worst_first(week) if found.level[week, c] > Level.USUAL]
    named = found.places if len(found.places) <= len(DIVISIONS) else worst[:_PLACES_LISTED]
    picture = pictures.level_map(
        shapes, fills, {place: _short(place) for place in named}, _("Alert levels")
    )
    legend = _tag("p", *map(_level, reversed(Level)), style="legend")
    return (
        _tag("section", _tag("h2", _("Alert levels")), legend, _Markup(picture)) if picture else ""
    )


def _curve(report: WeeklyReport) -> _Markup:
    whole, ahead = report.whole, report.forecast()
    shown = slice(max(report.whole_week + 1 - _WEEKS_SHOWN, 0), report.whole_week + 1)
    title = _("{place}: cases a week, and four weeks ahead", place=_short(report.dataset.whole))
    threshold = whole.weekly_threshold[shown, 0]
    picture = pictures.curve(whole.week_ends[shown], whole.cases[shown, 0], threshold, ahead, title)
    keys = [(pictures.BAR, _("simulated") if report.dataset.kind == "simulated" else _("reported"))]
    keys += [(pictures.INK, _("threshold"))] * bool(np.isfinite(threshold).any())
    sentence = _("There are too few reported weeks for a forecast.")
    if np.isfinite(ahead).all():
        keys.append((pictures.FORECAST, _("forecast")))
        sentence = " ".join(
            _(
                "Week to {date}: about {n} (90% range {low} to {high}).",
                date=formats.date(report.date + dt.timedelta(7 * (week + 1)), "d MMMM"),
                **{
                    key: formats.people(float(at_level(ahead[week], p)), 2)
                    for key, p in (("n", 0.5), ("low", 0.05), ("high", 0.95))
                },
            )
            for week in (0, len(ahead) - 1)
        )
    legend = _tag("p", *(_key(*key) for key in keys), style="legend")
    return _tag(
        "section",
        _tag("h2", title),
        legend,
        _Markup(picture),
        _tag("p", sentence),
        _tag("p", report.calendar_note, style="note"),
    )


def _places(report: WeeklyReport) -> _Markup:
    found, week = report.places, report.week
    listed = [c for c in found.worst_first(week) if np.isfinite(found.cases[week, c])]
    listed = listed[:_PLACES_LISTED]
    cases, before = found.cases[week, listed], found.cases[max(week - 1, 0), listed] * (week > 0)
    columns = {
        _("Cases"): [formats.number(n) for n in cases],
        _("Threshold"): [formats.number(n) for n in found.weekly_threshold[week, listed]],
        _("Per 100,000"): [formats.number(n, 1) for n in found.rate[week, listed]],
        _("On last week"): [formats.change(n) for n in ratio(cases, before) - 1],
    }
    columns = {title: cells for title, cells in columns.items() if set(cells) != {formats.MISSING}}
    rows = [
        [_short(found.places[c]), _level(Level(found.level[week, c])), *cells]
        for c, *cells in zip(listed, *columns.values(), strict=True)
    ]
    table = _table([_("Place"), _("Level"), *columns], rows)
    return _tag(
        "section", _tag("h2", _("The places that most need attention")), table, style="places"
    )


def _silent(report: WeeklyReport) -> _Markup:
    found, last = report.places, late_reports.stopped(report.dataset.regions, report.date)
    silent = [
        found.places[c] for c in np.flatnonzero(found.reason[report.week] == Reason.NO_REPORT)
    ]
    named = [
        _short(p) + (f" ({formats.date(last[p], 'd MMM')})" if p in last else "") for p in silent
    ]
    text = _("Every place in the data reported.")
    if silent:
        text = _(
            "{places}. A date is that of the last report.",
            places=formats.listing(named, _MOST_NAMED),
        )
    return _tag("section", _tag("h2", _("Did not report")), _tag("p", text))


def _footer(report: WeeklyReport) -> _Markup:
    found, this_week = report.places, slice(report.week, report.week + 1)
    levels = found.meaning() if found.level[this_week].any() else ""
    made = (
        _("Made with Prokop. Its Bangla is machine-translated.")
        if language() == "bn"
        else _("Made with Prokop.")
    )
    return _tag(
        "footer",
        _tag("p", " ".join([levels, *found.rules(this_week)])),
        _tag("p", _("Data: {data}", data=datasets.describe(report.dataset)[:200])),
        _tag("p", made),
        style="note",
    )


def _dates(report: WeeklyReport) -> str:
    first = formats.date(report.date - dt.timedelta(6), "d MMMM")
    return _("{low} to {high}", low=first, high=formats.date(report.date, "d MMMM y"))


def _short(place: str) -> str:
    name = place_name(seat_of(place) if place in DIVISIONS else place)
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _level(level: Level) -> _Markup:
    return _key(_FILLS[level], _(alerts.LEVEL_WORDS[level]))


def _key(fill: str, words: str) -> _Markup:
    return _tag("span", _Markup(pictures.swatch(fill)), words, style="key")


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> _Markup:
    head = _tag("tr", *(_tag("th", cell) for cell in header))
    return _tag("table", head, *(_tag("tr", *(_tag("td", cell) for cell in row)) for row in rows))


def _tag(name: str, *children: str, style: str = "") -> _Markup:
    content = "".join(child if isinstance(child, _Markup) else escape(child) for child in children)
    opening = f'{name} class="{style}"' if style else name
    return _Markup(f"<{opening}>{content}</{name}>")
