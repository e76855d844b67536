"""The UKF-SIRD paper's results for the chosen place."""

import numpy as np

from prokop.analysis.forecast import ukf
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.arrays import Array
from prokop.components import charts, controls
from prokop.components.forecast.selection import Selection
from prokop.components.panels import draws, panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, columns, fold, note, row, warning
from prokop.models.parameters import Parameter
from prokop.text import N_, _

MONTHS = Parameter("months", N_("Months ahead"), 1, 4, 2, whole=True)


def layout(visit: Visit) -> Children:
    body = [
        row(controls.slider(MONTHS, MONTHS.read(visit.query))),
        panel("ukf", ignores=["model", "target"], waiting=_("Running the filter…")),
    ]
    return fold(
        visit.query, "ukf", _("UKF-SIRD: the paper's filter, projected 1 to 4 months"), body
    )


@draws("ukf")
def draw_filter(visit: Visit) -> Children:
    chosen, days = Selection.read(visit), 30 * int(MONTHS.read(visit.query))
    group = chosen.group.only(chosen.place)
    if not (visit.is_covid or ukf.has_outcomes(group.counts) or ukf.has_outcomes(group.whole)):
        return note(
            _(
                "For this disease the filter needs recoveries and deaths as well as cases, and "
                "this data lacks them. The paper's rates are for another disease."
            )
        )
    origin = group.counts.day(chosen.date)
    series = ukf.course(group, origin, days, visit.method.si_mean)
    word, start = charts.reported_word(visit.dataset), group.counts.start

    def card(key: str, title: str, reported: Array | None = None, *more: charts.Trace) -> Children:
        middle, low, high = series[key]
        counted = key in ("active", "confirmed", "daily")
        traces = [
            charts.band(_("90% range"), start, low, high, charts.RED),
            charts.line(
                _("modelled"), start, middle, charts.RED, hover=",.0f" if counted else ".2f"
            ),
            *more,
        ]
        shapes = [charts.upright(chosen.date), *([] if counted else [charts.level(1)])]
        seen = np.zeros(1) if reported is None else reported[: origin + days + 1]
        if reported is not None:
            traces.append(charts.dots(word, start, seen, charts.GREY, 3))
        top = np.nanmax(np.r_[1, middle])
        axis = (
            charts.count_axis(seen, np.minimum(high, 2 * top))
            if counted
            else {"range": [0, min(1.5 * top, 8)]}
        )
        return charts.card(
            title, charts.graph(charts.figure(traces, axis, None, shapes), height=240)
        )

    reported_active = ukf.reports(group).active[:, 0] if ukf.has_outcomes(group.counts) else None
    if reported_active is not None and (reported_active[: origin + 1] > 0).sum() > 14:
        constant = ukf.constant_active(group, chosen.date, days)
        rival = charts.line(_("constant SIRD"), start, constant, charts.BLUE, dash="dash")
        active = card("active", _("Active cases"), reported_active, rival)
    else:
        active = card("active", _("Active cases (modelled, not reported)"))
    caution = _(
        "Right of the dotted line is a projection from the days before it. Months ahead it is a "
        "what-if: the Methods tab shows how far such projections missed."
    )
    if not visit.is_covid:
        caution = _(
            "Right of the dotted line is a projection from the days before it. Months ahead it is "
            "a what-if, and has not been checked for this disease."
        )
    return [
        warning(caution),
        note(_borrowing(group)),
        note(
            _("Where recoveries are reported late, γ reads too low, and so R0 reads far too high.")
        ),
        columns(
            active,
            card("confirmed", _("Confirmed so far"), np.nancumsum(group.counts.cases[:, 0])),
            card("daily", _("Daily growth: new cases"), group.counts.daily()[:, 0]),
            card("r0", _("R0 = β / (γ + μ)")),
            card("effective", _("Effective R = R0 × S / N")),
            card("rt", _("Rt, from the growth rate")),
        ),
    ]


def _borrowing(group: PlaceGroup) -> str:
    if ukf.has_outcomes(group.counts):
        return _("The filter sees this place's cases, recoveries and deaths.")
    if ukf.has_outcomes(group.whole):
        return _(
            "The filter sees only this place's cases. Its recovery and death rates, γ and μ, are "
            "borrowed from the nation, so its active cases and R0 rest on them."
        )
    return _(
        "The filter sees only cases. It assumes that people are ill for two weeks and that 1.4% die, "
        "and its active cases and R0 rest on that."
    )
