"""A small table of places and their beds."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from prokop.arrays import Array
from prokop.data.reader import separate_process
from prokop.data.reader.formats import grid
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.values import cells
from prokop.data.reader.values.headings import heading, is_total
from prokop.data.reader.values.place_names import regions_named
from prokop.errors import InputError
from prokop.text import _, formats

_BEDS = re.compile(r"(?i)bed|capacit|শয্যা|বেড")
_OTHER_BEDS = re.compile(r"(?i)icu|intensive|occupi|আইসিইউ|নিবি")
_MOST_BEDS = 1e9


def read(content: bytes, regions: Sequence[str]) -> dict[str, float]:
    """Rows of one place, such as its hospitals, are added up. A blank is unknown, not zero."""
    if separate_process.is_light(content):
        return _read(content, regions)
    return separate_process.run(_read, content, list(regions))


def _read(content: bytes, regions: Sequence[str]) -> dict[str, float]:
    if not content.strip():
        raise _wrong_form(regions)
    sheet = grid.sheets(content, Log())[0]
    codes = sheet.codes[:, :30].T
    columns = [sheet.texts(column) for column in codes]
    numbers = [cells.numbers([sheet.values[c] for c in column], Log()) for column in codes]
    names = max(columns, key=lambda texts: len(set(regions_named(texts, regions)) - {None}))
    at = _column_of_beds(columns, numbers, names)
    if at is None:
        raise _wrong_form(regions)
    found: Counter[str] = Counter()
    unknown = []
    rows = zip(names, regions_named(names, regions), columns[at], numbers[at], strict=True)
    for name, region, text, beds in rows:
        if region and not cells.is_missing(text):
            if not 0 <= beds <= _MOST_BEDS or beds % 1:
                message = _(
                    "“{value}” is not a whole number of beds for {place}. Correct it.",
                    value=text[:30],
                    place=name[:60],
                )
                raise InputError(message)
            found[region] += int(beds)
        elif not region and name and np.isfinite(beds) and not is_total(name):
            unknown.append(f"“{name[:40]}”")
    if unknown:
        message = _(
            "The data has no place called {names}. Use its own names, such as “{name}”, or remove "
            "those rows.",
            names=formats.listing(list(dict.fromkeys(unknown))),
            name=regions[0],
        )
        raise InputError(message)
    if not found or max(found.values()) > _MOST_BEDS:
        raise _wrong_form(regions)
    return dict(found)


def _column_of_beds(columns: list[list[str]], numbers: list[Array], names: list[str]) -> int | None:
    """The one column of numbers, or the one among several that is headed as beds."""
    titles = {
        at: " ".join(texts[: np.isfinite(values).argmax()]).strip()
        for at, (texts, values) in enumerate(zip(columns, numbers, strict=True))
        if np.isfinite(values).any() and texts is not names
    }
    # An unheaded column beside others may be the rest of an unquoted "4,000".
    if len(titles) > 1 and not all(titles.values()):
        return None
    likely = [
        at
        for at, title in titles.items()
        if not _OTHER_BEDS.search(title)
        and not heading(title).says("population", "serial")
        and (len(titles) == 1 or _BEDS.search(title))
    ]
    return likely[0] if len(likely) == 1 else None


def _wrong_form(regions: Sequence[str]) -> InputError:
    message = _(
        "The table needs a column of names and one column headed “beds”, with rows such as "
        "“{name},400”. Write the numbers without commas.",
        name=regions[0],
    )
    return InputError(message)
