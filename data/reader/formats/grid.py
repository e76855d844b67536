"""A file's bytes as grids of cells. The content tells the format, never the name."""

import gzip
import io
import zlib
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from prokop.arrays import Array
from prokop.data.reader import limits
from prokop.data.reader.formats import text_file, workbook
from prokop.data.reader.formats.workbook_marks import Marks
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.values import weeks
from prokop.data.reader.values.cells import Cell, tidy
from prokop.errors import InputError
from prokop.text import N_, _, formats


@dataclass(frozen=True)
class Grid:
    """Each distinct cell is held once, so it is parsed once. Code 0 is a blank."""

    name: str
    codes: Array
    values: list[Cell]
    from_1904: bool = False  # Where the workbook's day numbers start.

    def text(self, code: int) -> str:
        value = self.values[code]
        return value if isinstance(value, str) else f"{value:.15g}"

    def texts(self, codes: Array) -> list[str]:
        return [self.text(code) for code in codes]


def sheets(content: bytes, log: Log) -> list[Grid]:
    if content.startswith(b"\x1f\x8b"):
        content = _unpacked(content)
    if content.startswith((b"PK", b"\xd0\xcf\x11\xe0")) and b"\0" in content[:200]:
        book = workbook.sheets(content)
        found = [
            _marked(_grid(name, rows), marks, name if len(book) > 1 else "", log)
            for name, rows, marks in book
        ]
        if any(grid.from_1904 for grid in found):
            log.note(N_("The workbook counts days from 1904, and its dates were read so."))
    else:
        found = [_grid("", text_file.rows(content, log))]
    found = [grid for grid in found if grid.codes.any()]
    if not found:
        raise InputError(_("The file is empty. It needs dates and counts; see the template."))
    tops = (text for grid in found for text in grid.texts(grid.codes[:10, :30].ravel()))
    weeks.heed_headings(tops, log)
    return found


def _unpacked(content: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(content)) as file:
            unpacked = file.read(limits.MOST_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(_("The gzip file is damaged or cut short. Fetch it again.")) from error
    if len(unpacked) > limits.MOST_UNPACKED_BYTES:
        message = _(
            "The file unpacks to over {limit} MB. Remove the columns or dates that you do not need.",
            limit=formats.number(limits.MOST_UNPACKED_BYTES / 1024**2),
        )
        raise InputError(message)
    return unpacked


def _marked(grid: Grid, marks: Marks, sheet: str, log: Log) -> Grid:
    """Says what the sheet hides or could not work out. `sheet` is empty for the only one."""
    prefix = f"{sheet}!" if sheet else ""
    if marks.errors:
        log.note(
            N_("Cells with an error such as #N/A or #REF!: {n} ({cells}). They count as missing."),
            n=len(marks.errors),
            cells=[prefix + address for address in list(marks.errors)[:50]],
        )
    filled = np.flatnonzero(grid.codes.any(axis=1)) + 1
    hidden = filled[np.isin(filled, list(marks.hidden_lines))]
    if len(hidden) and log.decide("hidden_rows", None, "count") == "skip":
        grid.codes[hidden - 1] = 0
        log.leave_out(N_("hidden in the workbook"), hidden, sheet)
    elif len(hidden):
        log.note(
            N_("Rows hidden in the workbook: {n} (line {lines}). They were read like the others."),
            n=len(hidden),
            lines=[f"{prefix}{line}" if sheet else line for line in hidden[:50].tolist()],
        )
    return replace(grid, from_1904=marks.from_1904)


def _grid(name: str, rows: Iterable[Sequence[Cell]]) -> Grid:
    known: dict[Cell, int] = {"": 0}
    flat, lengths, width = array("i"), array("i"), 1
    for row in rows:
        codes = [known.setdefault(cell, len(known)) for cell in row]
        while codes and not codes[-1]:
            codes.pop()
        flat.extend(codes)
        lengths.append(len(codes))
        width = max(width, len(codes))
        limits.check_cells(len(lengths) * width)
    # Cells that differ only in stray spaces become one.
    tidied: dict[Cell, int] = {"": 0}
    recode = np.array(
        [tidied.setdefault(tidy(cell), len(tidied)) for cell in known], dtype=np.int32
    )
    grid = np.zeros((len(lengths), width), np.int32)
    grid[np.arange(width) < np.asarray(lengths)[:, None]] = recode[np.asarray(flat)]
    return Grid(name, grid, list(tidied))
