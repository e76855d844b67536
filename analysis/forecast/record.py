"""The default forecast's record on other countries' data, for files too short to have their own.

benchmarks/forecast_accuracy.py measures it, on data that was left out of training.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

PATH = Path(__file__).with_suffix(".json")
_YEARS_OF_A_LONG_FILE = 2


def elsewhere(disease: str, earlier_years: int) -> dict[str, dict[str, float]]:
    """By weeks ahead, or "total": `held`, `width` and `miss`. Empty where none was measured."""
    length = "long" if earlier_years >= _YEARS_OF_A_LONG_FILE else "short"
    return _stored().get(disease, {}).get(length, {})


@cache
def _stored() -> dict[str, Any]:
    return json.loads(PATH.read_text("utf-8"))
