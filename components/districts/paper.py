"""The Rt paper's tables, rankings and published bands."""

import datetime as dt

import pandas as pd
from dash import html

from prokop.analysis.reproduce import rt_paper
from prokop.analysis.trends import rt, rt_summaries
from prokop.components import charts, controls, maps
from prokop.components.districts.selection import MAP_ONLY_KEYS, first_place
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, columns, fold, note, row, table
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.places.gazetteer import place_name
from prokop.models.parameters import Day
from prokop.text import N_, _, formats

RANK_FROM = Day("rank_from", N_("From"))
RANK_TO = Day("rank_to", N_("To"))
_MOST_RANKED = 64


def folds(visit: Visit) -> list[Children]:
    first, last = _period(visit)
    dates = row(controls.date_box(RANK_FROM, first), controls.date_box(RANK_TO, last))
    no_place = [*MAP_ONLY_KEYS, "places"]
    found = [
        fold(
            visit.query,
            "history",
            _("By week and lockdown phase, with tests and the growth factor"),
            panel("history", ignores=MAP_ONLY_KEYS),
        ),
        fold(
            visit.query,
            "ranking",
            _("Ranked by latest and by mean Rt"),
            [dates, panel("ranking", ignores=no_place)],
        ),
    ]
    if visit.dataset.is_one_series:
        return found[:1]  # There is nothing to rank.
    if visit.dataset.kind == "bangladesh" and visit.dataset.districts:
        title = _("The Rt paper's map of 30 May 2020, beside ours")
        found.append(fold(visit.query, "bands", title, panel("bands", ignores=no_place)))
    return found


@draws("history")
def draw_history(visit: Visit) -> Children:
    dataset, method = visit.dataset, visit.method
    place = first_place(visit)
    days = rt_summaries.by_day(dataset.places, rt.estimate(dataset.places, method), place)
    as_paper = dict.fromkeys(rt.KEYS) | {rt.METHOD.key: rt_paper.METHOD.name, "disease": "covid-19"}
    intro = _(
        "{place}, by the method {method}. Choose another place on the map.",
        place=place_name(place),
        method=_(rt.METHOD.options[method.name]),
    )
    return [
        row(
            html.P(intro),
            None if method == rt_paper.METHOD else action(_("Use the paper's method"), as_paper),
        ),
        columns(
            _tests_chart(dataset, dataset.places.select([place])), _growth_chart(dataset, days)
        ),
        _phase_table(dataset, days) if dataset.phases else None,
        html.Div(_week_table(days), className="tall"),
    ]


@draws("ranking")
def draw_ranking(visit: Visit) -> Children:
    dataset, (first, last) = visit.dataset, _period(visit)
    found = rt.estimate(dataset.places, visit.method)
    regions = found.select(slice(None), slice(len(dataset.regions.regions)))
    dates = {"first": formats.date(first), "last": formats.date(last)}
    return columns(
        _ranked(
            _("Rt on {last}", **dates), rt_summaries.ranking(dataset.regions, regions, last, last)
        ),
        _ranked(
            _("Mean Rt, {first} to {last}", **dates),
            rt_summaries.ranking(dataset.regions, regions, first, last),
        ),
    )


@draws("bands")
def draw_bands(visit: Visit) -> Children:
    if visit.dataset.kind != "bangladesh" or not visit.dataset.districts:
        return None
    bands = rt_paper.district_bands(visit.dataset).reindex(list(visit.dataset.districts))
    hover = {
        str(place): _(
            "Published: {band}; ours: {rt}",
            band=formats.interval(band["low"], band["high"]),
            rt=formats.number(band["ours"], 2),
        )
        for place, band in bands.iterrows()
    }
    drawn = {_("Published"): (bands["low"] + bands["high"]) / 2, _("Ours"): bands["ours"]}
    agreement = _(
        "{inside} of the {n} districts with an estimate fall in their published band. The paper's "
        "district series is not public, and ours holds only 37% of May's cases.",
        inside=formats.number(bands["inside"].sum()),
        n=formats.number(bands["ours"].count()),
    )
    cards = [
        charts.card(
            name,
            charts.graph(
                maps.figure(
                    visit,
                    name,
                    dict(zip(hover, values, strict=True)),
                    hover,
                    maps.rt_scale(visit.disease),
                ),
                height=420,
            ),
        )
        for name, values in drawn.items()
    ]
    return [html.P(agreement), columns(*cards), maps.legend(maps.rt_scale(visit.disease))]


def _period(visit: Visit) -> tuple[dt.date, dt.date]:
    counts = visit.dataset.regions
    last = RANK_TO.read(visit.query, counts.end, counts.start, counts.end)
    usual = max(counts.start, last - dt.timedelta(27))
    return RANK_FROM.read(visit.query, usual, counts.start, last), last


def _tests_chart(dataset: Dataset, counts: Counts) -> Children:
    series = {
        _("Tests"): (counts.daily("tests"), charts.BLUE),
        _("Cases"): (counts.daily(), charts.RED),
    }
    traces = [
        charts.line(name, counts.start, values[:, 0], colour, width=1.3)
        for name, (values, colour) in series.items()
    ]
    axis = charts.count_axis(*(values for values, _colour in series.values()))
    figure = charts.figure(traces, axis, None, charts.lockdown_phases(dataset))
    missing = None if "tests" in counts.series else _("The data has no tests.")
    return charts.card(_("Tests and cases per day"), charts.graph(figure), missing)


def _growth_chart(dataset: Dataset, days: pd.DataFrame) -> Children:
    growth = days["growth"].to_numpy()
    dots = charts.dots(_("Growth factor"), dataset.places.start, growth, charts.BLUE, hover=".2f")
    shapes = [*charts.lockdown_phases(dataset), charts.level(1)]
    figure = charts.figure([dots], {"range": [0, 3]}, None, shapes)
    caption = _("Each day's new cases over the day before's. Values above 3 are off the chart.")
    return charts.card(_("Growth factor"), charts.graph(figure), caption)


def _phase_table(dataset: Dataset, days: pd.DataFrame) -> Children:
    header = [_("Phase"), _("From"), _("To"), _("Mean Rt"), _("Median"), _("Lowest"), _("Highest")]
    header += [_("Interquartile range"), _("Change"), _("Growth factor")]
    summary = rt_summaries.by_phase(days, dataset.phases)
    rows = [
        [
            _(phase.name),
            formats.date(phase.first),
            formats.date(phase.last),
            *(formats.number(found[key], 2) for key in ("mean", "50%", "min", "max")),
            formats.number(found["75%"] - found["25%"], 2),
            formats.change(found["change"]),
            formats.number(found["growth"], 2),
        ]
        for phase, (_name, found) in zip(dataset.phases, summary.iterrows(), strict=True)
    ]
    return table(header, rows, label=_("Phase"), minor=(2, 4, 5, 6, 7, 9))


def _week_table(days: pd.DataFrame) -> Children:
    weeks = rt_summaries.by_week(days).dropna(subset="rt")
    rows = [
        [
            formats.date(saturday.date()),
            formats.number(mean, 2),
            formats.interval(lower, upper),
            formats.change(change),
        ]
        for saturday, mean, lower, upper, change in weeks.itertuples()
    ]
    header = [_("Week from"), _("Mean Rt"), _("90% range"), _("Change")]
    return table(header, rows, label=_("Week from"))


def _ranked(title: str, ranking: pd.DataFrame) -> Children:
    if ranking.empty:
        return note(_("{title}: no place has an estimate.", title=title))
    surely = [place_name(place) for place in ranking.index[ranking["lower"] > 1]]
    shown = ranking.head(_MOST_RANKED).round(3)
    points = {
        "type": "scatter",
        "mode": "markers",
        "name": "Rt",
        "y": [charts.label(place_name(place)) for place in shown.index],
        "x": shown["rt"].tolist(),
        "error_x": {
            "array": (shown["upper"] - shown["rt"]).tolist(),
            "arrayminus": (shown["rt"] - shown["lower"]).tolist(),
            "color": "#a5a59f",
            "width": 0,
        },
        "marker": {"color": [charts.RED if low > 1 else charts.GREY for low in shown["lower"]]},
    }
    y = {"type": "category", "range": [len(shown) - 0.5, -0.5], "dtick": 1}
    figure = charts.figure([points], y, {"side": "top"}, [charts.upright(1)], hovermode="y")
    above = _(
        "Lower bound above 1, in red: {places}.", places=formats.listing(surely, 64) or _("none")
    )
    return charts.card(
        title, html.Div([note(above), charts.graph(figure, height=50 + 16 * len(shown))])
    )
