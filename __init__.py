"""Prokop: where is an outbreak growing, what comes next, and what if we act?

`read`, `rt`, `forecast`, `outlook` and `alerts` each take a file's path or a DataFrame, and return a
DataFrame. Their notes are warnings of the class `ProkopWarning`. Bad input raises `InputError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from prokop.errors import InputError, ProkopWarning

__version__ = "1.0.0"
__all__ = ["InputError", "ProkopWarning", "alerts", "forecast", "outlook", "read", "rt"]

if TYPE_CHECKING:
    from prokop.api.functions import alerts, forecast, outlook, read, rt
else:

    def __getattr__(name: str) -> object:
        """The functions need pandas and scipy, so they are imported when first used."""
        if name not in __all__:
            raise AttributeError(f"module 'prokop' has no attribute {name!r}")
        return getattr(import_module("prokop.api.functions"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
