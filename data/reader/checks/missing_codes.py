"""Numbers such as -99 and 9999 that stand for "missing", found by how they repeat."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log, parts_of
from prokop.data.reader.guesses.options import NONE
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.shares import MOST
from prokop.text import N_, _

_CODE = re.compile(r"-1|-9+|-?([789])\1{2,}[789]?|99")
# A count can be this many times those before and after it, but not the same count again and again.
_FAR_ABOVE, _CODE_ABOVE = 10, 1.5
_SMALL = 20  # Below this, any count can follow any other.
_ABOVE_CORRECTIONS = 5  # Among counts below this, -1 is an ordinary correction.


def without_codes(found: Entries, log: Log) -> Entries:
    suspects = {
        f"{value:.0f}"
        for frame in found.counts.values()
        for value in _extremes(frame["value"])
        if _stands_apart(frame, value)
    }
    told = parts_of("missing_code", log.answers.get("missing_code", ""), [])
    if found.per_case or not (suspects or "missing_code" in log.answers):
        return found
    choices = [*sorted(suspects | {text for text in told if re.fullmatch(r"-?\d+", text)}), NONE]
    codes = [
        text
        for text in log.decide_several("missing_code", choices, sorted(suspects))
        if text != NONE
    ]
    if unusual := [text for text in codes if not _CODE.fullmatch(text)]:
        question = _(
            "The number {code} comes again and again, and is far from the counts around it. Does it "
            "mean “missing”?",
            code=unusual[0],
        )
        log.doubt("missing_code", [NONE], question)
    coded = {label: f["value"].isin(list(map(float, codes))) for label, f in found.counts.items()}
    if lines := sorted({line for t, f in found.counts.items() for line in f["line"][coded[t]]}):
        message = N_("{codes} stands for “missing”: {n} times (line {lines}). It was not counted.")
        log.note(message, codes=codes, n=sum(where.sum() for where in coded.values()), lines=lines)
    return replace(found, counts={t: frame[~coded[t]] for t, frame in found.counts.items()})


def _extremes(values: pd.Series) -> list[float]:
    """The lowest and highest values, if they repeat or are long enough to be sure of at once."""
    ends = {values.min(), values.max()} if len(values) else set()
    return [
        value
        for value in ends
        if (value < 0 or value > _SMALL) and value % 1 == 0
        if (values == value).sum() > 1 or re.fullmatch(r"-9{2,}|9{4,}", f"{value:.0f}")
    ]


def _stands_apart(frame: pd.DataFrame, value: float) -> bool:
    """Is it, most times, unlike the nearest other counts of its own place?"""
    rows = frame[frame["name"].isin(frame["name"][frame["value"] == value])]
    is_it = rows["value"] == value
    # Beside a correction or a negative code, any count would look too high.
    comparable = rows["value"].mask(is_it | ((rows["value"] < 0) & (value > 0)))
    around = _highest_around(rows.assign(value=comparable))[is_it]
    looks_like_code = bool(_CODE.fullmatch(f"{value:.0f}"))
    if value < 0:
        only_negative = not (rows["value"][~is_it] < 0).any()
        if value > -_ABOVE_CORRECTIONS:
            return bool(
                looks_like_code and only_negative and (around >= _ABOVE_CORRECTIONS).sum() > 2
            )
        return bool(looks_like_code and (only_negative or is_it.sum() > 2)) or (
            only_negative and is_it.sum() > 2
        )
    times = _CODE_ABOVE if looks_like_code and is_it.sum() > 2 else _FAR_ABOVE
    return bool((value > times * around.clip(min=_SMALL / _FAR_ABOVE)).mean() > MOST)


def _highest_around(rows: pd.DataFrame) -> Array:
    """For each row, its place's highest count on that date and the reported dates on either side.

    A date can have several rows. Taking their highest keeps their order from changing the result.
    """
    dates = rows.groupby(["name", "part", "day"], observed=True, dropna=False)
    highest = dates["value"].max()
    series = ["name", "part"]
    before = highest.groupby(series, observed=True).ffill().groupby(series, observed=True).shift(1)
    after = highest.groupby(series, observed=True).bfill().groupby(series, observed=True).shift(-1)
    return np.fmax.reduce([before, highest, after])[dates.ngroup()]
