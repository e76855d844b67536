"""Tables as CSV that is safe to open in a spreadsheet."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.counts import Counts
from prokop.data.roles import ROLES

_FORMULA = re.compile(r"\s*[=+\-@]")
# The columns that hold other people's words.
_NAMES = ("region", "location")
_ROWS_AT_ONCE = 100_000


def as_text(name: str) -> str:
    return f"'{name}" if _FORMULA.match(name) else name


def plain_form(counts: Counts) -> pd.DataFrame:
    """One row for each region and day, or for each week where counts are weekly."""
    days = np.arange(len(counts))
    if counts.period > 1:
        days = np.union1d(
            days[counts.period - 1 :: counts.period], np.nonzero(~np.isnan(counts.cases))[0]
        )
    names = [name for name, role in ROLES.items() if role.always_printed or counts.has(name)]
    columns = {name: counts.series.get(name, counts.daily(name))[days].T.ravel() for name in names}
    return pd.DataFrame(
        {
            "region": pd.Categorical.from_codes(
                np.arange(len(counts.regions)).repeat(len(days)), pd.Index(counts.regions)
            ),
            "date": np.tile(counts.dates[days], len(counts.regions)),
            **{name: _whole_if_possible(values) for name, values in columns.items()},
        }
    )


def _whole_if_possible(values: Array) -> object:
    values = values.round(6)
    return pd.array(values, dtype="Int64") if (np.nan_to_num(values) % 1 == 0).all() else values


def csv_parts(table: pd.DataFrame) -> Iterator[str]:
    for first in range(0, max(len(table), 1), _ROWS_AT_ONCE):
        part = table.iloc[first : first + _ROWS_AT_ONCE]
        names = {
            column: part[column].map({name: as_text(name) for name in part[column].unique()})
            for column in _NAMES
            if column in part
        }
        yield part.assign(**names).to_csv(index=False, header=first == 0, lineterminator="\n")
