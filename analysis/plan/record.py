"""How often the advice was enough in past outbreaks. benchmarks/plan_accuracy.py measures it."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from prokop.data.diseases import DISEASES, Disease

PATH = Path(__file__).with_suffix(".json")


class Record(NamedTuple):
    enough: float  # A share of the plans.
    plans: int
    on_beds: bool  # Otherwise the same rule was tried on weekly cases.
    own_disease: bool


def of(disease: Disease, patients_counted: bool) -> Record:
    """A check on beds holds only for a plan that starts from counted patients."""
    own = next((v for key, v in _stored().items() if DISEASES[key].words == disease.words), {})
    for quantity in ("beds", "cases") if patients_counted else ("cases",):
        if quantity in own:
            enough, plans = own[quantity]
            return Record(enough, plans, quantity == "beds", True)
    enough, plans = min(each["cases"] for each in _stored().values())
    return Record(enough, plans, False, False)


@cache
def _stored() -> dict[str, dict[str, tuple[float, int]]]:
    return json.loads(PATH.read_text("utf-8"))
