"""Where things stand on the Scenarios tab."""

from dash import html

from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios import observed, timeline
from prokop.analysis.scenarios.presets import PRESET, PRESETS
from prokop.analysis.scenarios.scenario import ALL_KEYS, NAME, START, Scenario
from prokop.components import charts, controls, hand_over, links, measures
from prokop.components.cost import comparison
from prokop.components.panels import panel
from prokop.components.scenarios import (
    by_age,
    figures,
    fit,
    levers,
    other_disease,
    vaccination,
    wording,
)
from prokop.components.scenarios.callbacks import IGNORED, LOG_SCALE, REPORTED, can_report
from prokop.components.visit import Visit
from prokop.components.widgets import Children, columns, fold, headline, row, warning
from prokop.data.places.gazetteer import place_name
from prokop.models.compartments import DAYS, SOLVER
from prokop.models.measures import BY_SETTING
from prokop.models.parameters import Settings
from prokop.models.vaccination import PARAMETERS as VACCINE
from prokop.text import _

_FIRST_LOCKDOWN = {"lockdown_days": "60"}
OPENING = {PRESET.key: "march-2021", **_FIRST_LOCKDOWN}
# By model: the sliders on the first screen. The others are folded away.
_MAIN_SLIDERS = {
    "seird": ("lockdown_days", "isolation", "beta1", "alpha", "gamma", "lambda"),
    "seiisr": ("exposure", "onset", "recovery", "virus_death", "lockdown_days", "isolation"),
}
_MAIN_SLIDERS["by-age"] = _MAIN_SLIDERS["seird"]
_FIRST_IN_FOLD = ("lockdown_start", "lockdown_strength")
# A change of preset keeps the visitor's choice of measures, and nothing else.
_PRESET_RESETS = [
    k for k in ALL_KEYS if k not in ("lockdown_days", NAME.key) and "measure" not in k
]


def resolve(visit: Visit) -> Settings:
    if not links.is_bare(visit.query):
        return links.carry_out(visit)
    # A link with a version was stored by somebody, and means the default preset.
    return {**visit.query, **(_FIRST_LOCKDOWN if "v" in visit.query else OPENING)}


def layout(visit: Visit) -> Children:
    scenario = Scenario.read(visit.query)
    kicker = " · ".join(filter(None, [place_name(scenario.place), wording.kicker(scenario)]))
    lead = [
        *other_disease.notice(visit, scenario),
        html.P(kicker, className="kicker"),
        headline(id="scenario-headline"),
        *_starting_point(visit, scenario),
        *map(warning, wording.even_mixing(scenario)),
    ]
    results = [
        _results(visit, scenario),
        html.Div(_folds(visit, scenario)),
    ]
    return html.Div(
        [
            html.Div(lead, className="lead"),
            _controls(visit, scenario),
            html.Div(results, className="results"),
        ],
        className="scenarios",
    )


def _controls(visit: Visit, scenario: Scenario) -> html.Div:
    sliders = {
        key: controls.slider(parameter, scenario.values[key], str(scenario.start))
        for key, parameter in scenario.parameters.items()
        # With a plan, other values follow from the population, so it is set where they can.
        if not (scenario.observed and key == "population") and key not in VACCINE
    }
    main = [sliders.pop(key) for key in _MAIN_SLIDERS[PRESETS[scenario.preset].model]]
    first = [sliders.pop(key) for key in _FIRST_IN_FOLD if key in sliders]
    presets = {k: _(p.name) for k, p in PRESETS.items() if p.listed or k == scenario.preset}
    more = [
        *first,
        controls.slider(DAYS, scenario.days),
        *sliders.values(),
        controls.date_box(START, scenario.start, redraws=True),
        controls.choice(SOLVER, scenario.solver),
    ]
    preset = controls.dropdown(
        PRESET.key,
        _("Model and preset"),
        presets,
        scenario.preset,
        redraws=True,
        resets=[*_PRESET_RESETS, *_by_setting(scenario)],
    )
    title = _("Lockdown start, strength and more")
    return html.Div(
        [
            preset,
            by_age.place_picker(scenario) if scenario.has_ages else None,
            *main,
            *_plan_boxes(scenario),
            fold(visit.query, "more", title, more),
        ],
        className="sliders",
    )


def _by_setting(scenario: Scenario) -> list[str]:
    """The keys of the measures that a model without ages would refuse."""
    slots = zip(timeline.used_slots(scenario.settings), scenario.measures, strict=True)
    owners = [timeline.kind(slot).key for slot, measure in slots if measure.kind in BY_SETTING]
    return [key for key in timeline.KEYS if key.partition("_")[0] in owners]


def _plan_boxes(scenario: Scenario) -> list[Children]:
    if scenario.preset != "planning" and not scenario.observed:
        return []
    reporting = controls.number_box(observed.REPORTING, scenario.reporting, redraws=True)
    if not scenario.observed:
        return [reporting]
    return [
        reporting,
        controls.number_box(
            scenario.parameters["population"], scenario.values["population"], redraws=True
        ),
    ]


def _starting_point(visit: Visit, scenario: Scenario) -> list[Children]:
    if scenario.observed or visit.dataset.kind != "file" or other_disease.notice(visit, scenario):
        return []
    link = html.A(_("Plan from your data"), href=visit.link(links.PLAN))
    return [warning([_("This preset does not use your data."), " ", link])]


def _folds(visit: Visit, scenario: Scenario) -> list[Children]:
    query, plan = visit.query, ScenarioPlan(scenario)
    more_measures = measures.layout(visit, plan)
    sensitivity = fold(query, "levers", _("Which lever matters most?"), levers.layout())
    handing = fold(query, "hand-over", _("Hand over: link or file"), hand_over.layout())
    if scenario.in_shares:
        title = _("Equilibria, and sweeps over isolation and recovery")
        equilibria = fold(query, "equilibria", title, panel("equilibria"))
        return [more_measures, sensitivity, equilibria, handing]
    onward = row(hand_over.carry(_("Plan hospitals for this scenario"), links.PLAN))
    costs = fold(query, "cost", _("What would it cost?"), comparison.for_scenario(visit, plan))
    if scenario.has_ages:
        doses = vaccination.layout(visit, scenario)
        return [by_age.layout(), onward, doses, more_measures, costs, sensitivity, handing]
    fitted = fold(query, "fit", _("Fit to reported data"), fit.layout(visit))
    return [onward, more_measures, costs, sensitivity, fitted, handing]


def _results(visit: Visit, scenario: Scenario) -> Children:
    switches = row(
        controls.switch(LOG_SCALE, LOG_SCALE.read(visit.query)),
        controls.switch(REPORTED, REPORTED.read(visit.query)) if can_report(scenario) else None,
    )
    course = charts.graph(id="scenario-trajectories", height=400)
    compared = charts.graph(id="scenario-lockdowns", height=400)
    cards = [
        html.Div(charts.card(_("The course of the epidemic"), course), className="main-chart"),
        charts.card(figures.lockdowns_title(scenario), compared),
    ]
    body = [
        html.Div(id="scenario-gauges", className="gauges"),
        columns(*cards),
        switches,
        html.Div(id="scenario-detail"),
    ]
    return panel("scenario", body, ignores=IGNORED, live=True)
