"""How far a workbook's filled cells reach, found without opening it.

The library allots memory for the whole rectangle of a sheet, however empty it is.
"""

import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np

from prokop.data.reader import limits
from prokop.errors import InputError
from prokop.text import _, formats

Address = tuple[int, int]  # Row and column, from 0.

# A cell that closes at once has a style and no value.
_FILLED_CELL = re.compile(
    rb"""<(?:\w{1,20}:)?c\s[^<>]{0,200}?(?<=\s)r\s*=\s*["']([A-Za-z]{1,3})(\d{1,10})["']"""
    rb"""[^<>/]{0,200}>(?=\s{0,50}<[^/])"""
)
# Formula, RK, MulRK, Number, LabelSst, Label, RString and BoolErr.
_XLS_CELLS = {0x06, 0x27E, 0xBD, 0x203, 0xFD, 0x204, 0xD6, 0x205}
_XLS_SHEET, _XLS_RUN, _XLS_PASSWORD = 0x809, 0xBD, 0x2F
_XLSB_ROW, _XLSB_CELLS = 0, range(2, 12)


def check(sheets: Iterable[Iterable[Address]]) -> None:
    """Refuse sheets that together span too many cells, naming the cells that stretch them."""
    spans = []
    for cells in sheets:
        lowest = rightmost = (-1, -1)
        for cell in cells:
            if cell > lowest:
                lowest = cell
            if cell[1] >= rightmost[1]:
                rightmost = cell
        spans.append(((lowest[0] + 1) * (rightmost[1] + 1), lowest, rightmost))
    if sum(span[0] for span in spans) > limits.MOST_CELLS:
        _size, *farthest = max(spans)
        message = _(
            "The sheets span over {limit} cells, and reach as far as {cells}. Delete any stray "
            "cell far from the rest: Ctrl+End goes to the end of each sheet.",
            limit=formats.people(limits.MOST_CELLS),
            cells=", ".join(dict.fromkeys(map(name, farthest))),
        )
        raise InputError(message)


def of_archive(archive: zipfile.ZipFile) -> Iterator[Iterator[Address]]:
    for member in archive.infolist():
        binary = (
            re.search(r"sheets/[^/]+\.bin$", member.filename) and "Index" not in member.filename
        )
        with archive.open(member) as file:
            yield _xlsb_cells(file.read()) if binary else _xlsx_cells(file)


def of_xls(content: bytes) -> list[list[Address]]:
    stream, at = xls_stream(content), 0
    sheets: list[list[Address]] = [[]]
    while at + 8 <= len(stream):
        kind, size, row, column = struct.unpack_from("<4H", stream, at)
        at += 4 + size
        if kind == _XLS_PASSWORD:
            return []
        if kind == _XLS_SHEET and column != 0x20:  # A chart lies within its sheet.
            sheets.append([])
        elif kind in _XLS_CELLS:
            sheets[-1].append((row, column + (size - 12) // 6 if kind == _XLS_RUN else column))
    return sheets


def name(cell: Address) -> str:
    letters, column = "", cell[1] + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{cell[0] + 1}"


def _xlsx_cells(file: IO[bytes]) -> Iterator[Address]:
    """The last cell of each column, in each piece of the file."""
    tail = b""
    while chunk := file.read(1 << 22):
        for letters, row in dict(_FILLED_CELL.findall(tail + chunk)).items():
            places = enumerate(reversed(letters.upper()))
            yield int(row) - 1, sum((letter - 64) * 26**place for place, letter in places) - 1
        tail = chunk[-600:]


def _xlsb_cells(records: bytes) -> Iterator[Address]:
    at = row = 0

    def number() -> int:
        nonlocal at
        value = 0
        for shift in range(0, 28, 7):
            value, at = value | (records[at] & 127) << shift, at + 1
            if records[at - 1] < 128:
                break
        return value

    while at < len(records):
        kind, size = number(), number()
        first, at = int.from_bytes(records[at : at + 4], "little"), at + size
        if kind == _XLSB_ROW:
            row = first
        elif kind in _XLSB_CELLS:
            yield row, first


def xls_stream(content: bytes) -> bytes:
    """The records of an xls, which lie in chains of sectors as files do on a disk."""
    size = 1 << min(content[30], 12)
    directory, _unused, cutoff, small_table, _count, more = struct.unpack_from("<6I", content, 48)

    def sector(index: int) -> bytes:
        return content[(index + 1) * size : (index + 2) * size]

    def numbers(raw: bytes) -> list[int]:
        return np.frombuffer(raw, "<u4", len(raw) // 4).tolist()

    def chain(index: int, table: list[int]) -> list[int]:
        found: dict[int, None] = {}
        while index < len(table) and index not in found:
            found[index], index = None, table[index]
        return list(found)

    def whole(first: int) -> bytes:
        return b"".join(map(sector, chain(first, table)))

    listed, sectors = numbers(content[76:512]), len(content) // size
    while len(listed) < sectors and (further := numbers(sector(more)))[1:]:
        listed, more = listed + further[:-1], further[-1]
    table = numbers(b"".join(map(sector, listed)))[:sectors]
    entries = whole(directory)
    for at in range(0, len(entries) - 127, 128):
        title = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        if title.lower() in ("workbook", "book"):
            first, length = struct.unpack_from("<2I", entries, at + 116)
            if length >= cutoff:
                return whole(first)[:length]
            small = whole(struct.unpack_from("<I", entries, 116)[0])
            pieces = chain(first, numbers(whole(small_table)))
            return b"".join(small[64 * piece : 64 * piece + 64] for piece in pieces)[:length]
    return b""
