"""What follows a slider."""

from typing import Any

from dash import Output, html

from prokop.analysis.plan.scenario_file import PINS
from prokop.analysis.scenarios import history, lockdowns
from prokop.analysis.scenarios.presets import PRESETS
from prokop.analysis.scenarios.scenario import Scenario
from prokop.components.panels import draws
from prokop.components.scenarios import figures, gauges, wording
from prokop.components.visit import Visit
from prokop.components.widgets import note
from prokop.models.parameters import Switch
from prokop.text import N_, _

LOG_SCALE = Switch("log", N_("Log scale"))
REPORTED = Switch("reported", N_("Reported counts"))
IGNORED = ("name", "solve", "load", "limit", "outcome", "spread", *PINS)


def can_report(scenario: Scenario) -> bool:
    """Whether running totals of reported counts can stand beside the compartments."""
    dated = PRESETS[scenario.preset].moment
    return not (scenario.in_shares or scenario.has_ages or scenario.observed or dated)


@draws(
    "scenario",
    Output("scenario-headline", "children"),
    Output("scenario-gauges", "children"),
    Output("scenario-trajectories", "figure"),
    Output("scenario-lockdowns", "figure"),
    Output("scenario-detail", "children"),
)
def draw_scenario(visit: Visit) -> tuple[Any, ...]:
    scenario = Scenario.read(visit.query)
    by_length, by_start = lockdowns.by_length_and_start(scenario)
    log = LOG_SCALE.read(visit.query)
    reported = visit.dataset if REPORTED.read(visit.query) and can_report(scenario) else None
    dated = PRESETS[scenario.preset].moment
    past = history.of(scenario, visit.dataset) if dated else None
    toll = wording.real_toll(scenario, by_length)
    absent = _("Reported cases and deaths are drawn when Bangladesh's COVID-19 data is in use.")
    detail = [
        note(absent) if dated and visit.dataset.kind != "bangladesh" else None,
        html.P(wording.delay(scenario, by_length), className="delay"),
        html.H2(wording.length_title(scenario, by_length)),
        wording.length_table(scenario, by_length),
        note(toll) if toll and wording.in_millions(scenario, by_length) else None,
        html.H2(wording.start_title(by_start)),
        wording.start_table(scenario, by_start),
        note(toll) if toll and wording.in_millions(scenario, by_start) else None,
        note(_(wording.TIMING)),
        *wording.notes(scenario, by_length),
    ]
    return (
        [wording.answer(scenario, by_length), " ", html.Small(toll)],
        gauges.layout(scenario),
        figures.trajectories(scenario, by_length, log, reported, past),
        figures.lockdowns(scenario, by_length, log, past),
        detail,
    )
