"""What a link means: which plan it holds, and on which tab it belongs."""

from prokop.analysis.diseases import DISEASE
from prokop.analysis.plan import capacities, cost, options, plans, scenario_file
from prokop.analysis.plan.data_plan import DataPlan
from prokop.analysis.plan.plans import COURSE, Plan
from prokop.analysis.plan.scenario_plan import ScenarioPlan
from prokop.analysis.scenarios.observed import PLAN_DATE
from prokop.analysis.scenarios.presets import PRESET, PRESETS
from prokop.analysis.scenarios.scenario import ALL_KEYS, NAME, PLACE, Scenario
from prokop.components.visit import SHARED_KEYS, Visit
from prokop.data.diseases import DISEASES
from prokop.errors import InputError
from prokop.models.parameters import Settings
from prokop.text import _

PLAN, BRIEFING, SCENARIOS = "/plan", "/briefing", "/"
LIKELY = {COURSE.key: "likely"}
# Keeps a scenario on the Scenarios tab although it is a plan, so that its rates can be changed.
RATES_VIEW = {"view": "rates"}
CAPACITY_KEYS = tuple(declared.key for declared in plans.CAPACITIES.values())
# The settings of the solver's question, and all that leave a plan's own course as it is.
QUESTION_KEYS = ("solve", "load", "limit", "sure", "outcome")
BESIDE_THE_PLAN = (NAME.key, *QUESTION_KEYS, *scenario_file.PINS)
_PLANNING_FOLDS = {"hospitals", "solve", "compare", "trade-off"}
_ONLY_WITH_DATA = {PLACE.key, PLAN_DATE.key, DISEASE.key, "zone", "capacities", "ahead"}


def read(visit: Visit) -> Plan:
    query = visit.query
    return data_plan(visit) if COURSE.key in query else ScenarioPlan(Scenario.read(query))


def with_hospitals(visit: Visit) -> Plan:
    return data_plan(visit) if COURSE.key in visit.query else scenario_plan(visit)


def data_plan(visit: Visit) -> DataPlan:
    settings = {key: value for key, value in visit.query.items() if key != plans.WEEKS.key}
    return DataPlan.read(visit.dataset, [place(visit)], settings)


def scenario_plan(visit: Visit) -> ScenarioPlan:
    scenario = Scenario.read(visit.query)
    if scenario.in_shares:
        raise InputError(_("This needs a SEIRD preset, since SEIIsR has no hospitals."))
    return ScenarioPlan(scenario)


def place(visit: Visit) -> str:
    return visit.dataset.check_place(visit.query.get(PLACE.key, visit.dataset.whole))


def is_bare(query: Settings) -> bool:
    return set(query) <= {"v", *SHARED_KEYS}


def carry_out(visit: Visit) -> dict[str, str]:
    """Settings that ask for something to be done once turn into ordinary ones."""
    query = dict(visit.query)
    if "file" in query:
        return _opened(query, scenario_file.loads(query["file"], data_plans=True))
    if "plan_from" in query:
        chosen = visit.dataset.check_place(query["plan_from"], "plan_from")
        kept = ("v", *SHARED_KEYS, PLAN_DATE.key, DISEASE.key, *scenario_file.SERIAL_INTERVAL)
        return {k: v for k, v in query.items() if k in kept} | LIKELY | {PLACE.key: chosen}
    if query.pop("pin", None):
        query |= scenario_file.pin(query)
        query.pop(NAME.key, None)
    return query


def resolve(visit: Visit) -> Settings:
    """The settings in force on the Plan tab. An emptied box goes back to its usual value."""
    optional = (*CAPACITY_KEYS, *plans.ASSUMPTION_KEYS, *scenario_file.SERIAL_INTERVAL)
    query = {
        key: value
        for key, value in carry_out(visit).items()
        if value.strip() or key not in optional
    }
    if not {COURSE.key, PRESET.key, "daily_cases"} & set(query):
        from_data = is_bare(query) or _ONLY_WITH_DATA & set(query)
        query |= LIKELY if from_data else named(query)
    if COURSE.key in query and (PLACE.key in query or len(visit.dataset.regions.regions) == 1):
        # A link must give the same plan after the data has grown.
        query.setdefault(PLAN_DATE.key, str(Visit(query).dataset.regions.last_report))
        if (beds := capacities.read(query).get(query.get(PLACE.key, ""))) is not None:
            query.setdefault("beds", f"{beds:.0f}")
        if not set(plans.MEASURE_KEYS) & set(query):  # So that there is something to compare.
            query |= options.usual_measure(DISEASES[Visit(query).disease].measures)
    return query


def named(query: Settings) -> Settings:
    """A scenario with its preset spelt out, so that it cannot be taken for a plan from data."""
    return query if COURSE.key in query else {**query, PRESET.key: PRESET.read(query)}


def needs_plan_tab(query: Settings) -> bool:
    """Plans were once made on the Scenarios tab, and their links still lead there."""
    if COURSE.key in query:
        return True
    if needs_scenarios_tab(query):
        return False
    folds = set(query.get("open", "").split(","))
    return bool({"daily_cases", *scenario_file.PINS} & set(query) or folds & _PLANNING_FOLDS)


def needs_scenarios_tab(query: Settings) -> bool:
    if COURSE.key in query:
        return False
    return RATES_VIEW.items() <= query.items() or PRESETS[PRESET.read(query)].model == "seiisr"


def _opened(query: Settings, saved: dict[str, str]) -> dict[str, str]:
    if COURSE.key in saved:
        return {key: query[key] for key in ("v", "lang") if key in query} | saved
    if COURSE.key in query:
        query = {key: query[key] for key in ("v", *SHARED_KEYS) if key in query}
    replaced = ("file", *RATES_VIEW, *ALL_KEYS, *scenario_file.PINS, *cost.PARAMETERS)
    kept = {key: value for key, value in query.items() if key not in replaced}
    return {**kept, **named(saved)}
