"""The Plan tab opens one of three pages: all places, one place from its counts, or a scenario."""

from prokop.analysis.plan.plans import COURSE
from prokop.analysis.scenarios.observed import PLAN_DATE
from prokop.analysis.scenarios.scenario import PLACE
from prokop.components.plan import other_disease
from prokop.components.plan.from_data import page as data_page
from prokop.components.plan.from_scenario import page as scenario_page
from prokop.components.plan.overview import layout as overview
from prokop.components.visit import Visit
from prokop.components.widgets import Children, headline, warning
from prokop.data.diseases import DISEASES
from prokop.errors import InputError
from prokop.text import _


def layout(visit: Visit) -> Children:
    if COURSE.key not in visit.query:
        return scenario_page.layout(visit)
    try:
        all_places = PLACE.key not in visit.query and len(visit.dataset.regions.regions) > 1
        return overview.layout(visit) if all_places else data_page.layout(visit)
    except InputError as error:
        if error.key in other_disease.ASKED and DISEASES[visit.disease].unknown:
            return other_disease.form(visit, error)
        if error.key not in (None, "", PLAN_DATE.key):
            raise
        return [
            headline(_("There is no plan for this place and date.")),
            warning(str(error)),
            data_page.where_and_when(visit),
        ]
