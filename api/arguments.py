"""Python values as the text and the files that the command would have been given."""

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prokop.analysis import datasets
from prokop.api.messages import option
from prokop.data.reader.guesses.options import PLUS
from prokop.errors import InputError

Data = str | os.PathLike[str] | pd.DataFrame | pd.Series
Date = str | dt.date | np.datetime64
Pairs = Mapping[str, object] | Iterable[str]


def as_settings(values: Mapping[str, object]) -> dict[str, str]:
    """None means that a value was not given."""
    return {key: _text(value) for key, value in values.items() if value is not None}


def several(values: object) -> list[str]:
    if isinstance(values, Iterable) and not isinstance(values, str):
        return [_text(value) for value in values]
    return [] if values is None else [_text(values)]


def pairs(given: Pairs | None, keyword: str) -> dict[str, str]:
    """From a dict, or from texts such as "beds=900"."""
    if isinstance(given, Mapping):
        return as_settings({str(key): value for key, value in given.items()})
    found = {}
    for text in several(given):
        key, sign, value = text.rpartition("=")
        if not sign:
            message = f"{option(keyword)} needs a name, “=” and a value, not “{text[:60]}”."
            raise InputError(message, keyword)
        found[key.strip()] = value
    return found


def content(data: Data, keyword: str) -> bytes:
    """A DataFrame becomes CSV, so that it passes through the same checks as a file."""
    if isinstance(data, pd.DataFrame | pd.Series):
        return _as_csv(data.to_frame(data.name or "cases") if isinstance(data, pd.Series) else data)
    if not isinstance(data, str | os.PathLike):
        kind = type(data).__name__
        raise InputError(f"{option(keyword)} takes a path or a DataFrame, not a {kind}.", keyword)
    try:
        return datasets.file_content(Path(data).expanduser())
    except OSError as error:
        message = f"The file {os.fspath(data)[:200]!r} cannot be opened: {error.strerror}."
        raise InputError(f"{message} Check the path ({keyword}).", keyword) from error


def _text(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, dt.date | np.datetime64):
        return str(pd.Timestamp(value))[:10]
    if isinstance(value, list | tuple):
        return PLUS.join(map(_text, value))
    return str(value)


def _as_csv(frame: pd.DataFrame) -> bytes:
    index = frame.index
    only_row_numbers = index.names == [None] and pd.api.types.is_integer_dtype(index)
    repeats_columns = set(index.names) <= set(frame.columns)
    if not only_row_numbers and not repeats_columns:
        if index.names == [None]:
            are_dates = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
            frame = frame.rename_axis("date" if are_dates else "")
        frame = frame.reset_index(allow_duplicates=True)
    frame = frame.copy(deep=False)
    for position, kind in enumerate(frame.dtypes):
        if isinstance(kind, pd.DatetimeTZDtype):  # The day is the one in the data's own time zone.
            frame.isetitem(position, frame.iloc[:, position].dt.tz_localize(None).to_numpy())
    return frame.to_csv(index=False).encode(errors="replace")
