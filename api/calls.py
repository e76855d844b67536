"""What differs when Python calls a function: notes are warnings, and no cache file is written."""

import datetime as dt
import warnings
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

import pandas as pd

from prokop.analysis import cache
from prokop.api import messages
from prokop.errors import ProkopWarning

P = ParamSpec("P")


def public(function: Callable[P, pd.DataFrame]) -> Callable[P, pd.DataFrame]:
    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> pd.DataFrame:
        given = [key for key, value in kwargs.items() if value is not None]
        if messages.is_command():
            with messages.naming_the_option(given):
                return function(*args, **kwargs)
        notes: list[str] = []
        with (
            messages.heard_by(lambda _kind, text: notes.append(text), is_command=False),
            messages.naming_the_option(given),
            cache.in_memory(),
        ):
            table = function(*args, **kwargs)
        for text in notes:
            warnings.warn(text, ProkopWarning, stacklevel=2)
        return _with_plain_types(table)

    return call


def _with_plain_types(table: pd.DataFrame) -> pd.DataFrame:
    """Real dates, text and floats, which every plotting library takes."""
    table = table.reset_index(drop=True)
    for name, column in table.items():
        if column.dtype.kind == "M" or (len(column) and isinstance(column.iloc[0], dt.date)):
            table[name] = pd.to_datetime(column).astype("datetime64[ns]")
        elif isinstance(column.dtype, pd.CategoricalDtype):
            table[name] = column.astype(column.dtype.categories.dtype)
        elif isinstance(column.dtype, pd.Int64Dtype):
            table[name] = column.astype(float)
    return table
