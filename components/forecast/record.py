"""How past forecasts fared: in words beside the forecast, and in full below."""

from collections.abc import Mapping

import pandas as pd
from dash import html

from prokop.analysis.forecast import backtest, record, seasons
from prokop.analysis.forecast.forecasts import MODEL
from prokop.components.forecast.selection import LISTED_WEEKS, Selection
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, note, table, warning
from prokop.data.places.gazetteer import place_name
from prokop.models.forecast.scores import HORIZONS
from prokop.text import _, formats

_FEWEST_TO_JUDGE = 8
# Twelve-week forecasts made a week apart share most of their outcome, so more are needed.
_FEWEST_TO_JUDGE_FAR = 40


def layout() -> Children:
    waiting = _("Scoring past forecasts…")
    return html.Div(
        [
            html.H2(_("Its track record")),
            panel("record", ignores=["months"], waiting=waiting),
        ],
        className="record",
    )


@draws("record")
def draw_record(visit: Visit) -> Children:
    chosen = Selection.read(visit)
    scores, has_far_weeks = _own_scores(chosen, HORIZONS), False
    if scores["forecasts"].min() < _FEWEST_TO_JUDGE:
        return [_too_few(), *_elsewhere(chosen)]
    if chosen.seasonal:
        far = _own_scores(chosen, chosen.weeks_ahead).drop(scores.index)
        if has_far_weeks := far["forecasts"].min() >= _FEWEST_TO_JUDGE_FAR:
            scores = pd.concat([scores, far])
    first = scores.iloc[0]
    summary = _(
        "In {n} past forecasts for {place}, the first week was typically missed by {miss}, and the "
        "90% range held {held} of the time.",
        n=formats.number(first["forecasts"]),
        place=place_name(chosen.place),
        miss=formats.percent(first["median_miss"]),
        held=formats.percent(first["coverage_90"]),
    )
    rows = {
        str(horizon): {"miss": row.median_miss, "held": row.coverage_90, "width": row.median_width}
        for horizon, row in scores.iterrows()
    }
    weeks = scores.drop(backtest.TOTAL, errors="ignore")
    drawn = [
        html.P(f"{summary} {_tuning(visit) if chosen.model == 'default' else ''}"),
        None if chosen.model == "baseline" else _against_baseline(weeks),
        _table(rows, _("Its track record")),
        note(f"{_width_meaning()} {_period(chosen)}"),
    ]
    if chosen.seasonal and not has_far_weeks:
        too_short = _("This data is too short to check weeks 5 to 12, or their total.")
        drawn += [html.P(too_short), *_elsewhere(chosen)]
    return drawn


def _own_scores(chosen: Selection, weeks_ahead: int) -> pd.DataFrame:
    """By horizon, for the weeks that the forecast's table lists."""
    scores = backtest.record(
        chosen.group, chosen.origin, chosen.model, chosen.target, [chosen.place], weeks_ahead
    ).set_index("horizon")
    return scores[scores.index.isin([*LISTED_WEEKS, backtest.TOTAL])]


def _elsewhere(chosen: Selection) -> list[Children]:
    """The record on other countries' data. It was measured for the default model's cases alone."""
    years = seasons.whole_years(chosen.group.weeks, chosen.weekly, chosen.origin)
    rows = record.elsewhere(chosen.group.disease, len(years))
    if not rows or (chosen.model, chosen.target) != ("default", "cases"):
        return []
    title = _("For this disease in other countries, on data that the model did not learn from:")
    return [html.P(title), _table(rows, title)]


def _table(by_horizon: Mapping[str, Mapping[str, float]], label: str) -> Children:
    header = [_("Week"), _("Typical miss"), _("In the 90% range"), _("Range's width")]
    rows = [
        [
            _("All 12") if horizon == backtest.TOTAL else formats.digits(horizon),
            formats.percent(marks["miss"]),
            formats.percent(marks["held"]),
            f"×{formats.plain(marks['width'], 2)}",
        ]
        for horizon, marks in by_horizon.items()
    ]
    return table(header, rows, label=label, words=())


def _width_meaning() -> str:
    return _("A width of ×3 means that the range's top was typically 3 times its bottom.")


@draws("scores")
def draw_scores(visit: Visit) -> Children:
    chosen = Selection.read(visit)
    alone = chosen.place == visit.dataset.whole
    places = [p for p in chosen.group.counts.regions if alone or p not in visit.dataset.divisions]
    rows: list[list[str]] = []
    for model, name in MODEL.options.items():
        scores = backtest.with_mean(
            backtest.record(chosen.group, chosen.origin, model, chosen.target, places)
        )
        mean = scores.iloc[-1]
        if not mean["forecasts"] and not rows:
            return _too_few()
        rows.append(
            [
                _(name),
                *(formats.number(score, 2) for score in scores["relative_wis"]),
                formats.number(mean["relative_wis_log"], 2),
                formats.percent(mean["coverage_50"]),
                formats.percent(mean["coverage_90"]),
            ]
        )
    header = [_("Model"), *(_("Week {n}", n=formats.number(week)) for week in range(1, 5))]
    header += [_("Mean"), _("Mean, on logs"), _("In the 50% range"), _("In the 90% range")]
    meaning = _(
        "Weighted interval score for {places}, relative to the baseline: under 1 is better. On counts, "
        "large places and peaks weigh most; on logs, all weigh alike.",
        places=place_name(chosen.place)
        if alone
        else _("all {n} regions", n=formats.number(len(places))),
    )
    scored = table(header, rows, label=_("Model"), minor=(2, 3, 4, 7))
    return [note(f"{meaning} {_period(chosen)} {_tuning(visit)}"), scored]


def _against_baseline(scores: pd.DataFrame) -> Children:
    beats = (scores["relative_wis"] < 1) & (scores["relative_wis_log"] < 1)
    weeks = int(beats.cumprod().sum())
    if weeks == len(scores):
        return html.P(_("At each week below, it beat the simple guess that nothing changes."))
    if weeks == 0:
        return warning(
            _(
                "Here it did not beat the simple guess that nothing changes, even for the first week."
            )
        )
    return warning(
        _(
            "Beyond week {n}, it did not reliably beat the simple guess that nothing changes.",
            n=formats.number(scores.index[weeks - 1]),
        )
    )


def _tuning(visit: Visit) -> str:
    if not visit.is_covid:
        return ""
    return _(
        "The default model's settings were chosen with Bangladesh's COVID-19 data in view, so "
        "expect less on a new outbreak."
    )


def _too_few() -> Children:
    return warning(_("There are too few past forecasts to say how far this one can be trusted."))


def _period(chosen: Selection) -> str:
    origins = backtest.origins_known_by(chosen.group, chosen.origin)
    return _(
        "Forecasts from {first} to {last}, each made from the days up to it alone, and scored on "
        "what was known by {date}.",
        first=formats.date(chosen.group.weeks.date(origins[0])),
        last=formats.date(chosen.group.weeks.date(origins[-1])),
        date=formats.date(chosen.date),
    )
