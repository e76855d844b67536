"""Where things stand on the Forecast tab."""

from dash import ClientsideFunction, Input, clientside_callback, html

from prokop.analysis.forecast import origins
from prokop.analysis.forecast.forecasts import MODEL, ORIGIN, TARGET
from prokop.analysis.forecast.place_group import PlaceGroup
from prokop.components import controls
from prokop.components.forecast import fan, record, ukf_sird
from prokop.components.forecast.selection import Selection
from prokop.components.panels import panel
from prokop.components.visit import Visit
from prokop.components.widgets import Children, fold, headline, note, row, warning
from prokop.errors import InputError
from prokop.text import _

clientside_callback(
    ClientsideFunction("prokop", "placeClicked"), Input("forecast-map", "clickData")
)


def layout(visit: Visit) -> Children:
    try:
        origins.require_weeks(PlaceGroup.of(visit.dataset), origins.FEWEST_WEEKS, _("A forecast"))
    except InputError as error:
        return [headline(str(error)), note(_("Load a longer series on the Data tab."))]
    try:
        origins.nearest_reported(PlaceGroup.of(visit.dataset), "cases", 0)
    except InputError as error:
        return [headline(_("This data gives no forecast.")), warning(str(error))]
    chosen = Selection.read(visit)
    weeks = chosen.group.weeks
    first, last = weeks.date(origins.FEWEST_WEEKS - 1), weeks.date(len(weeks.ends) - 1)
    alone = visit.dataset.is_one_series
    has_deaths = chosen.group.counts.has("deaths")
    picker = controls.place_picker(visit.dataset, "place", _("Place"), chosen.place, redraws=True)
    scores = panel(
        "scores",
        ignores=["model", "months"],
        waiting=_("Scoring every model's past forecasts…"),
    )
    stage = [
        row(
            None if alone else picker,
            controls.choice(TARGET, chosen.target) if has_deaths else None,
            controls.choice(MODEL, chosen.model),
            controls.week_slider(ORIGIN, first, last, chosen.date),
        ),
        warning(_("The data has no deaths for this place, so these are cases."))
        if TARGET.read(visit.query) != chosen.target
        else None,
        html.Div(
            [fan.layout(visit, chosen), record.layout()],
            className="forecast one-series" if alone else "forecast",
        ),
    ]
    return [
        html.P("\N{NO-BREAK SPACE}", id="forecast-kicker", className="kicker"),
        headline(id="forecast-headline"),
        html.P(id="forecast-season", hidden=not chosen.seasonal),
        html.Div(stage, className="forecast-stage"),
        fold(visit.query, "scores", _("How all the models score"), scores),
        ukf_sird.layout(visit),
    ]
