"""Rows from delimited text, or from the HTML table that some systems save as .xls."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import islice, pairwise

from charset_normalizer import from_bytes

from prokop.data.reader import limits
from prokop.data.reader.guesses.findings import Log
from prokop.errors import InputError
from prokop.text import N_, _, formats

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN = ("cp1252", "mac-roman", "cp850", "cp1250", "cp1254")
_OTHERS = ("cp1251", "cp1253", "cp1256", "gb18030", "cp932", "cp949")
_ENCODINGS = ("utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", *_LATIN, "latin-1", *_OTHERS)
# In order of preference, since a comma also turns up within numbers and dates.
_SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}


def rows(content: bytes, log: Log) -> Iterator[list[str]]:
    text = _decode(content, log)
    if re.match(r"\s*<", text) and re.search(r"<t[dh]\b", text, re.IGNORECASE):
        table = _HtmlTable()
        table.feed(text)
        return iter(table.rows)
    if re.match(r"\s*<(!doctype html|html)", text, re.IGNORECASE):
        raise InputError(
            _("This is a web page with no table, and not the file itself. Download the file.")
        )
    # The line stays, empty, so that line numbers hold.
    hint = re.match(r'"?sep=(.)"?(?=[\r\n])', text)
    text = text[hint.end() :] if hint else text
    hinted = next((name for name, mark in _SEPARATORS.items() if hint and mark == hint[1]), None)
    separator = log.decide("separator", None, hinted or _likeliest_separator(text))
    if separator == "space":
        gap = r"\s{2,}" if re.search(r"\S  +\S", text[:5000]) else r"\s+"
        return (re.split(gap, line.strip()) for line in text.splitlines())
    return _parse(text, _SEPARATORS[separator])


def _decode(content: bytes, log: Log) -> str:
    encoding = log.decide("encoding", _ENCODINGS, _likeliest_encoding(content))
    text = content.decode(encoding, "replace").lstrip("\ufeff").rstrip("\0\x1a")
    if "\ufffd" in text:
        log.note(N_("Some characters are not valid {encoding}, and show as �."), encoding=encoding)
    elif not encoding.startswith("utf") and "encoding" not in log.answers:
        log.note(
            N_("The file is not in Unicode, and was read as {encoding}. Check the names."),
            encoding=encoding,
        )
        if others := _other_readings(content, encoding):
            log.note(N_("Other encodings fit as well: {readings}."), readings=others)
    if "\0" in text or text.startswith(("%PDF", "{", "[{")):
        raise InputError(_("This is not a table. Save it as CSV, TSV, xlsx or xls."))
    return text


def _likeliest_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    for encoding, padding in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if padding.count(0) > len(start) / 8 and start.count(0) < 1.2 * padding.count(0):
            return encoding
    # One stray byte does not make a file of Bangla into something else.
    text = content.decode("utf-8", "replace")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return _legacy_encoding(content) if text.count("\ufffd") > foreign / 4 else "utf-8"


def _legacy_encoding(content: bytes) -> str:
    words = _foreign_words(content)
    if re.search(rb"[\x80-\xff]{4}", words):  # Whole words, so hardly the Latin script.
        best = from_bytes(words[:20_000], cp_isolation=["cp1250", *_OTHERS]).best()
        return best.encoding if best and best.encoding in _ENCODINGS else "latin-1"
    return min(_LATIN, key=lambda encoding: _oddness(words, encoding))


def _other_readings(content: bytes, chosen: str) -> list[str]:
    """For each code page that is no less likely, a word that it would spell differently."""
    words = _foreign_words(content)
    readings: dict[str, str] = {}
    for encoding in _LATIN if chosen in _LATIN else ():
        if _oddness(words, encoding) <= _oddness(words, chosen):
            spelt = ((w.decode(chosen), w.decode(encoding, "replace")) for w in words.split())
            if pair := next((pair for pair in spelt if pair[0] != pair[1]), None):
                readings.setdefault(" → ".join(pair), encoding)
    return [f"{encoding} ({pair})" for pair, encoding in readings.items()]


def _foreign_words(content: bytes) -> bytes:
    found = re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]*", content[:1_000_000])
    return b" ".join(dict.fromkeys(found))


def _oddness(words: bytes, encoding: str) -> int:
    """Symbols against letters, and capitals within words, give a wrong code page away."""
    text = words.decode(encoding, "replace")

    def odd(before: str, char: str) -> bool:
        if before.isalpha() and char.isalpha():
            return before.islower() and char.isupper() and not char.isascii()
        symbol, letter = (char, before) if before.isalpha() else (before, char)
        return letter.isalpha() and not symbol.isascii() and symbol not in "‘’“”–\xa0"

    return 1000 * text.count("\ufffd") + sum(odd(*pair) for pair in pairwise(text))


def _likeliest_separator(text: str) -> str:
    def evenness(mark: str) -> float:
        reader = csv.reader(io.StringIO(text[:100_000], newline=None), delimiter=mark)
        widths = [len(row) for row in islice(reader, 200) if row]
        split = Counter(width for width in widths if width > 1)
        return (split.total() + max(split.values(), default=0)) / max(2 * len(widths), 1)

    scores = {name: evenness(mark) for name, mark in _SEPARATORS.items()}
    best = next(name for name, score in scores.items() if score >= max(scores.values()) - 0.1)
    return (
        best
        if scores[best] > 0.3
        else "space"
        if re.search(r"\d\s+\S+[ ]|\d +\d", text[:5000])
        else "comma"
    )


def _parse(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=separator != "\t"
    )
    line = 0
    try:
        for row in reader:
            # A cell that has swallowed whole rows began with a quote that was never closed.
            if reader.line_num > line + 1 and any(_holds_rows(cell, separator) for cell in row):
                raise csv.Error
            line = reader.line_num
            yield row
    except csv.Error as error:
        message = _(
            "Line {line} opens a quote that is never closed. Remove it.",
            line=formats.number(line + 1),
        )
        raise InputError(message) from error


def _holds_rows(cell: str, separator: str) -> bool:
    return bool(re.search(rf"\n[^\n]*\d[-/.]\d[^\n]*{re.escape(separator)}\d", cell))


class _HtmlTable(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.cell: int | None = None
        self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self.cell = None
        elif tag in ("td", "th") and self.rows:
            span = dict(attrs).get("colspan") or "1"
            width = int(span) if re.fullmatch(r"[1-9][0-9]{0,2}", span) else 1
            self.cell, self.cells = len(self.rows[-1]), self.cells + width
            limits.check_cells(self.cells)
            self.rows[-1] += [""] * width

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "table"):
            self.cell = None

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.rows[-1][self.cell] += data
