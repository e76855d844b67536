"""Tables with the years one way, and the weeks or days of a year the other."""

import re
from collections.abc import Sequence

import numpy as np

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.values import dates
from prokop.data.reader.values.cells import bare

ANY_YEAR = 2000  # It has a 29 February.
_YEAR = re.compile(r"(?<![\d/-])(19|20)\d\d(?![\d/-])")


def in_titles(titles: Sequence[str]) -> dict[int, tuple[int, str]]:
    """For each title that names a year: the year, and its other words. Empty for under two years."""
    found = {
        position: (int(year[0]), _YEAR.sub("", bare(title)).strip(" _(),"))
        for position, title in enumerate(titles)
        if (year := _YEAR.search(bare(title)))
    }
    return found if len({year for year, _words in found.values()}) > 1 else {}


def is_year(text: str) -> bool:
    return bool(_YEAR.fullmatch(bare(text).removesuffix(".0")))


def days(
    written: Sequence[dates.Written | None],
    codes: Array,
    years: Array,
    filled: Array,
    log: Log,
) -> Array:
    """The date of each filled cell. A blank week 53 says nothing about how weeks are numbered."""
    cells = np.where(filled, codes.astype(np.int64) * 10_000 + years, -1)
    distinct, index = np.unique(cells, return_inverse=True)
    dated = [
        None if cell < 0 else in_year(written[cell // 10_000], cell % 10_000)
        for cell in distinct.tolist()
    ]
    index = index.ravel()
    return dates.resolve(dated, index, index * 0, log).reshape(filled.shape)


def in_year(written: dates.Written | None, year: int) -> dates.Written | None:
    if written is None:
        return None
    if written.week:
        return dates.of_week(year, written.week.number)
    readings = {order: (year, month, day) for order, (_y, month, day) in written.readings.items()}
    return written._replace(readings=readings)
