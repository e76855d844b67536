"""A COVID-19 preset must not pass for an answer about the disease in use."""

from dash import html

from prokop.analysis.scenarios.scenario import Scenario
from prokop.components import links
from prokop.components.scenarios import wording
from prokop.components.visit import Visit
from prokop.components.widgets import Children, warning
from prokop.text import _


def notice(visit: Visit, scenario: Scenario) -> list[Children]:
    """It belongs above the headline."""
    if scenario.observed or visit.is_covid or not wording.is_covid(scenario):
        return []
    words = _(
        "These presets describe COVID-19. They do not hold for the disease in use ({disease}).",
        disease=visit.disease_name,
    )
    link = html.A(_("Plan from this data"), href=visit.link(links.PLAN), className="screen-only")
    return [warning([words, " ", link])]
