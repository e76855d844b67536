"""A small table of places and their populations."""

from collections.abc import Sequence

import numpy as np

from prokop.data.reader import limits, separate_process
from prokop.data.reader.formats import grid
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.values import cells
from prokop.data.reader.values.headings import heading
from prokop.data.reader.values.place_names import regions_named
from prokop.errors import InputError
from prokop.text import _


def read(content: bytes, regions: Sequence[str]) -> dict[str, float]:
    limits.check_bytes(len(content))
    if separate_process.is_light(content):
        return _read(content, regions)
    return separate_process.run(_read, content, list(regions))


def _read(content: bytes, regions: Sequence[str]) -> dict[str, float]:
    sheet = grid.sheets(content, Log())[0]
    columns = [sheet.texts(column) for column in sheet.codes[:10_000, :30].T]
    named = [regions_named(texts, regions) for texts in columns]
    names = max(named, key=lambda found: len(set(found) - {None}))
    headed = [
        i
        for i, texts in enumerate(columns)
        if any(heading(t).says("population") and not heading(t).says("derived") for t in texts[:10])
    ]
    codes = sheet.codes[:10_000, (headed or [len(columns) - 1])[0]]
    people = cells.numbers([sheet.values[code] for code in codes], Log())
    found = {
        name: float(n) for name, n in zip(names, people, strict=True) if name and np.isfinite(n)
    }
    if not found or not all(100 <= n <= 1e10 for n in found.values()):
        message = _(
            "The file needs a column of names such as “{name}”, and one headed “population” with "
            "at least 100 people in each.",
            name=regions[0],
        )
        raise InputError(message)
    return found
