"""What a workbook holds that the library does not report: hidden rows, errors, its first day."""

import re
import struct
import zipfile
from dataclasses import dataclass, field
from html import unescape

from prokop.data.reader.formats import workbook_extent

_HIDDEN_ROW = re.compile(rb"""<(?:\w{1,20}:)?row\s([^<>]{0,400}?hidden=["'][1t][^<>]{0,400})>""")
_ERROR_CELL = re.compile(rb"""<(?:\w{1,20}:)?c(\s[^<>]{0,200}?\bt=["']e["'][^<>]{0,200})>""")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{0,3}\d{1,7})["']""")
_XLS_SHEET, _XLS_1904, _XLS_ROW, _XLS_ERROR, _XLS_FORMULA = 0x809, 0x22, 0x208, 0x205, 0x06


@dataclass
class Marks:
    from_1904: bool = False
    hidden_lines: set[int] = field(default_factory=set)
    errors: dict[str, None] = field(default_factory=dict)  # Addresses, such as C6, in order.


def of_archive(archive: zipfile.ZipFile) -> dict[str, Marks]:
    members = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
        return {}
    book, links = archive.read("xl/workbook.xml"), archive.read("xl/_rels/workbook.xml.rels")
    from_1904 = bool(re.search(rb"""date1904=["'][1t]""", book))
    targets = {link.get("Id"): link.get("Target", "") for link in _tags("Relationship", links)}
    found = {}
    for sheet in _tags("sheet", book):
        marks = found[sheet.get("name", "")] = Marks(from_1904)
        path = "xl/" + targets.pop(sheet.get("id"), "").removeprefix("/").removeprefix("xl/")
        if path not in members:
            continue
        with archive.open(path) as file:
            tail = b""
            while chunk := file.read(1 << 22):
                text, tail = tail + chunk, chunk[-900:]
                if b"hidden=" in text:
                    rows = _addresses(_HIDDEN_ROW, text)
                    marks.hidden_lines |= {int(row) for row in rows if row.isdigit()}
                if b't="e"' in text or b"t='e'" in text:
                    marks.errors |= dict.fromkeys(_addresses(_ERROR_CELL, text))
    return found


def of_xls(content: bytes) -> list[Marks]:
    """In the order of the sheets."""
    stream, at = workbook_extent.xls_stream(content), 0
    found: list[Marks] = []
    while at + 8 <= len(stream):
        kind, size, row, column = struct.unpack_from("<4H", stream, at)
        body, at = stream[at + 4 : at + 20], at + 4 + size
        if kind == _XLS_SHEET and column != 0x20:
            found.append(Marks(bool(found) and found[0].from_1904))
        elif not found or len(body) < 16:
            continue
        elif kind == _XLS_1904:
            found[0].from_1904 = row == 1
        elif kind == _XLS_ROW and body[12] & 0x20:
            found[-1].hidden_lines.add(row + 1)
        elif (kind == _XLS_ERROR and body[7]) or (
            kind == _XLS_FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff"
        ):
            found[-1].errors[workbook_extent.name((row, column))] = None
    return found[1:]  # The first part describes the whole book.


def _addresses(pattern: re.Pattern[bytes], text: bytes) -> list[str]:
    return [found[1].decode() for tag in pattern.findall(text) if (found := _ADDRESS.search(tag))]


def _tags(name: str, xml: bytes) -> list[dict[str, str]]:
    tags = re.findall(rf"<(?:\w{{1,20}}:)?{name}\s([^<>]{{0,1000}})>", xml.decode(errors="replace"))
    return [
        {key: unescape(value) for key, _quote, value in re.findall(r"""(\w+)=(["'])(.*?)\2""", tag)}
        for tag in tags
    ]
