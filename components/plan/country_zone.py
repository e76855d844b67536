"""A measure for some places, and what it does to the total."""

import numpy as np
from dash import html

from prokop.analysis.plan import cost, country, levers
from prokop.analysis.plan.plans import MEASURE_KEYS
from prokop.components import controls, cost_wording, maps
from prokop.components.cost import boxes
from prokop.components.plan import disease, measures
from prokop.components.visit import Visit
from prokop.components.widgets import Children, action, columns, note, ranged, row, table
from prokop.data.dataset import Dataset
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
    illness = disease.of(visit)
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
        columns(html.Div([where, *sliders]), html.Div(id="country-totals")),
        boxes(visit.query, country.places_of(dataset)) if cost.can_cost(illness.measures) else None,
        note(words),
    ]


def totals(dataset: Dataset, found: country.Country) -> Children:
    title = _("Beds needed in all {noun} together", noun=maps.noun(dataset))
    series = {_("Without a measure"): found.totals_without}
    if found.acts:
        series[_("With the measure")] = found.totals
    rows = [
        [formats.date(found.plan.day(day)), *(ranged(s["beds"][at]) for s in series.values())]
        for at, day in enumerate(country.TOTAL_DAYS)
    ]
    last = formats.date(found.plan.day(country.TOTAL_DAYS[-1]))
    if dataset.regions.has("deaths"):
        deaths = (ranged(s["deaths"][-1]) for s in series.values())
        rows.append([_("Further deaths by {date}", date=last), *deaths])
        if found.acts:
            rows.append([_("Deaths avoided"), formats.MISSING, ranged(found.deaths_avoided)])
    basis = None
    if found.acts:
        spent = cost.of(found.plan, found.plan.settings)
        rows.append([_("Cost by {date}", date=last), formats.MISSING, cost_wording.cell(spent)])
        basis = note(cost_wording.basis(found.plan, [spent], found.plan.settings))
    remove = action(_("Remove the measures"), dict.fromkeys(MEASURE_KEYS))
    return [
        html.P(reach(dataset, found)),
        html.H2(title),
        table([_("Date"), *series], rows, label=title),
        note(
            _(
                "The ranges hold 90% of the model's draws. These sums have not been checked against "
                "what happened, and may differ from the plan for the whole, which starts from its "
                "own counts."
            )
        ),
        basis,
        note(_("These totals include the further measures set in one place's plan."))
        if found.plan.further
        else None,
        remove if found.acts else None,
    ]


def reach(dataset: Dataset, found: country.Country) -> str:
    if not found.zone:
        return _("No place is in the zone on this date, so a measure changes nothing.")
    people = sum(dataset.populations.get(place, np.nan) for place in found.zone)
    covered = _(
        "The zone has {n} of {all} {noun}: {names}.",
        n=formats.number(len(found.zone)),
        all=formats.number(len(found.needs)),
        noun=maps.noun(dataset),
        names=formats.listing(
            [place_name(n.place) for n in found.needs if n.place in found.zone], 4
        ),
    )
    if not found.acts:
        return f"{covered} {measures.idle_hint(found.plan)}"
    if np.isnan(people):
        return f"{covered} {_('Add populations on the Data tab to count the people under it.')}"
    return f"{covered} {_('{n} people are under the measure.', n=formats.people(people))}"
