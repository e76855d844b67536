"""The briefing: a plan on one printed page, with the answer first."""

from dash import html

from prokop.analysis.plan import scenario_file
from prokop.analysis.plan.plans import COURSE
from prokop.components import links
from prokop.components.panels import draws, panel
from prokop.components.plan.from_data import page as data_page
from prokop.components.plan.from_scenario import page as scenario_page
from prokop.components.visit import Visit
from prokop.components.widgets import Children, attributes, row
from prokop.text import _


def layout(visit: Visit) -> Children:
    links.with_hospitals(visit)
    scenario_file.pins(visit.query)
    tools = row(
        html.Button(
            _("Print, or save as PDF"),
            className="button primary",
            **attributes(data_hand_over="print"),
        ),
        html.A(_("Back to the plan"), href=visit.link(links.PLAN, visit.query), className="button"),
    )
    body = panel("briefing", waiting=_("Writing the briefing…"))
    return html.Div([html.Div(tools, className="screen-only"), body], className="briefing")


@draws("briefing")
def draw_briefing(visit: Visit) -> Children:
    return (data_page if COURSE.key in visit.query else scenario_page).briefing(visit)
