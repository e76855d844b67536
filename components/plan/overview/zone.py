"""A measure for some places, and what it does to the total."""

import numpy as np
from dash import html

from prokop.analysis.plan import cost, country, levers
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import MEASURE_KEYS
from prokop.components import controls, maps, measures
from prokop.components.cost import comparison, cost_wording
from prokop.components.panels import draws, panel
from prokop.components.plan.from_data import answer
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, columns, note, row, table
from prokop.data.dataset import Dataset
from prokop.data.diseases import DISEASES
from prokop.data.places.gazetteer import place_name
from prokop.text import _, formats


def layout(visit: Visit, day_zero: str) -> Children:
    kind, dataset = country.ZONE.read(visit.query), visit.dataset
    chosen = country.chosen_places(dataset, visit.query)
    where = row(
        controls.choice(country.ZONE, kind, redraws=True),
        controls.place_picker(dataset, country.ZONE_PLACES, _("Places"), chosen)
        if kind == "chosen"
        else None,
    )
    illness = DISEASES[visit.disease]
    main, declared = illness.measures[0], levers.of(illness)
    values = {key: lever.read(visit.query) for key, lever in declared.items()}
    sliders = measures.sliders(main, declared, values, day_zero)
    words = _(
        "Travel between places is not modelled, so a measure changes nothing outside its zone. "
        "“Growing” is the status on the Districts tab on the plan's date, and the zone then stays fixed."
    )
    if main == "lockdown":
        words = (
            f"{_('The idea is the zoned lockdown of the UKF-SIRD paper (see Methods).')} {words}"
        )
    return [
        columns(html.Div([where, *sliders]), panel("totals")),
        comparison.boxes(visit.query, country.places_of(dataset))
        if cost.can_cost(illness.measures)
        else None,
        note(words),
    ]


@draws("totals")
def draw_totals(visit: Visit) -> Children:
    """As changes, since a sum over many places and weeks is too unsure to act on."""
    dataset, plan = visit.dataset, country.plan_of(visit.dataset, visit.query)
    if not (plan.zone and plan.acts):
        return html.P(_reach(dataset, plan))
    (beds, deaths), last = country.changes(plan), answer.day_of(plan, country.TOTAL_DAYS[-1])
    rows: list[list[Children]] = [
        [_("Beds on {date}", date=answer.day_of(plan, day)), formats.change(change)]
        for day, change in zip(country.TOTAL_DAYS, beds, strict=True)
    ]
    spent = cost.of(plan, plan.settings)
    rows += [
        [_("Deaths by {date}", date=last), formats.change(deaths[-1])],
        [_("Cost by {date}", date=last), cost_wording.cell(spent)],
    ]
    if (doses := plan.doses()) > 0:
        rows.append([_("Doses"), formats.people(doses, 2)])
    title = _("All {noun} together", noun=maps.noun(dataset))
    return [
        html.P(_reach(dataset, plan)),
        table([title, _("With the measure")], rows, label=title),
        note(measures.summary(plan)),
        note(_("The strengths are assumptions. Some of the deaths avoided may only be postponed.")),
        note(cost_wording.basis(plan, [spent], plan.settings)),
        action(_("Remove the measures"), dict.fromkeys(MEASURE_KEYS)),
    ]


def _reach(dataset: Dataset, plan: DataPlan) -> str:
    places, people = plan.area()
    if not places:
        return _("No place is in the zone on this date, so a measure changes nothing.")
    covered = _(
        "The zone has {n} of {all} {noun}: {names}.",
        n=formats.number(len(places)),
        all=formats.number(len(plan.start.places)),
        noun=maps.noun(dataset),
        names=formats.listing([*map(place_name, places)], 4),
    )
    if not plan.acts:
        return f"{covered} {measures.idle_hint(plan)}"
    if np.isnan(people):
        return f"{covered} {_('Add populations on the Data tab to count the people under it.')}"
    return f"{covered} {_('{n} people are under the measure.', n=formats.people(people))}"
