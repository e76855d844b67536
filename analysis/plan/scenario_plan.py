"""A plan on a SEIRD scenario. It holds its rates, so it has one course and no range."""

from dataclasses import replace

import numpy as np

from prokop.analysis.plan import levers
from prokop.analysis.plan.courses import Loads
from prokop.analysis.plan.plans import Plan, swap_measures
from prokop.analysis.scenarios import lockdowns
from prokop.analysis.scenarios.scenario import Scenario
from prokop.arrays import Array
from prokop.data.places.gazetteer import NATION
from prokop.models.ages import largest_eigenvalue
from prokop.models.compartments import DAYS
from prokop.models.measures import BY_SETTING
from prokop.models.parameters import Settings, Values, declare


class ScenarioPlan(Plan):
    course, loads, counts_to_the_end = "held", ("beds", "icu", "ill", "infected"), True

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.settings, self.place = scenario, scenario.settings, scenario.place
        self.date, self.days, self.further = scenario.start, scenario.days, scenario.measures
        self.kinds = scenario.kinds
        self.sliders = declare(*levers.of_kind("lockdown"), levers.ISOLATION)
        self.levers = {key: scenario.values[key] for key in self.sliders if key in scenario.values}

    def run(self, course: str = "held", changes: Values | None = None) -> Loads:
        return {k: v[..., None] for k, v in self.scenario.loads(self.scenario.run(changes)).items()}

    def with_measures(self, settings: Settings) -> "ScenarioPlan":
        return ScenarioPlan(Scenario.read(swap_measures(self.settings, settings)))

    def area(self) -> tuple[list[str], float]:
        return [self.place or NATION], self.scenario.values.get("population", np.nan)

    def deaths(self) -> Array:
        return lockdowns.outcomes(self.scenario, {}).final_deaths

    def pinned(self, settings: Settings) -> "ScenarioPlan | None":
        scenario = Scenario.read(settings)
        return None if scenario.in_shares else ScenarioPlan(scenario)

    def assumptions(self) -> tuple[object, ...]:
        scenario = self.scenario
        disease = {k: v for k, v in scenario.values.items() if k not in self.levers}
        care = {k: v for k, v in scenario.hospital.items() if not k.endswith("beds")}
        return disease, care, scenario.reporting, scenario.start, scenario.days, scenario.solver

    def daily_doses(self) -> tuple[float, float]:
        values = self.scenario.values
        return values.get("vaccine_start", 0), values.get("vaccine_doses", 0)

    def much_longer(self) -> "ScenarioPlan":
        return ScenarioPlan(replace(self.scenario, days=int(DAYS.high)))

    def transmission_left(self) -> Array:
        left = super().transmission_left()
        if not any(measure.kind in BY_SETTING for measure in self.measures):
            return left
        mixing = self.scenario.by_age.ages.mixing(self.measures, self.days + 1)
        return left * largest_eigenvalue(mixing)
