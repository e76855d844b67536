"""Rows from an Excel workbook, after making sure that it is safe to open."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from functools import cache

from python_calamine import CalamineSheet, CalamineWorkbook

from prokop.data.reader import limits
from prokop.data.reader.formats import workbook_extent, workbook_marks
from prokop.data.reader.formats.workbook_marks import Marks
from prokop.data.reader.values.cells import Cell, numeral
from prokop.data.reader.values.headings import heading
from prokop.errors import InputError
from prokop.text import _, formats


def sheets(content: bytes) -> list[tuple[str, Iterator[list[Cell]], Marks]]:
    try:
        if content.startswith(b"PK"):
            _check_archive(content)
        else:
            workbook_extent.check(workbook_extent.of_xls(content))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        found = [book.get_sheet_by_name(name) for name in book.sheet_names]
        marked = _marks(content, book.sheet_names)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A damaged file can make the Rust library panic.
        if asked := re.search(r"(\d+) cells requested", str(error)):
            limits.check_cells(int(asked[1]))
        message = _(
            "The workbook is damaged or has a password. Open it, and save it again as xlsx or CSV."
        )
        raise InputError(message) from error
    workbook_extent.check([sheet.end] for sheet in found if sheet.end)
    return [(sheet.name, _rows(sheet), marked.get(sheet.name, Marks())) for sheet in found]


def _marks(content: bytes, names: list[str]) -> dict[str, Marks]:
    if not content.startswith(b"PK"):
        return dict(zip(names, workbook_marks.of_xls(content), strict=False))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return workbook_marks.of_archive(archive)


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > limits.MOST_UNPACKED_BYTES:
            message = _(
                "The workbook unpacks to over {limit} MB. Save the sheet that you need as CSV.",
                limit=formats.number(limits.MOST_UNPACKED_BYTES / 1024**2),
            )
            raise InputError(message)
        if not {"xl/workbook.xml", "xl/workbook.bin"} & set(archive.namelist()):
            raise InputError(_("This is not a table. Save it as CSV, TSV, xlsx or xls."))
        # Reading also proves the stated sizes: a member that lied fails its checksum.
        workbook_extent.check(workbook_extent.of_archive(archive))


def _rows(sheet: CalamineSheet) -> Iterator[list[Cell]]:
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]

    @cache
    def holds_time(column: int) -> bool:
        said = [heading(cell) for row in rows[:20] if isinstance(cell := row[column], str)]
        return any(h.says("year", "month", "week", "date") and not h.series for h in said)

    # A name, date or week merged down several rows holds for each of them. A count does not.
    merged = (sheet.merged_cell_ranges or [])[:100_000]
    limits.check_cells(sum(max(min(end[0], len(rows)) - start[0], 0) for start, end in merged))
    for (top, left), (bottom, _right) in merged:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        if not numeral(rows[top][left]) or holds_time(left):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return iter(rows)


def _cell(value: object) -> Cell:
    if isinstance(value, dt.date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)
