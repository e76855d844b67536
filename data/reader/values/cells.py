"""What one cell holds: a number in any usual spelling, a way of saying "missing", or words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from prokop.arrays import Array
from prokop.data.reader import limits
from prokop.data.reader.guesses.findings import Log
from prokop.text import N_, _

Cell = str | float

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\xad"))
_DIGITS = str.maketrans("০১২৩৪৫৬৭৮৯−–—", "0123456789---")
_FOOTNOTE = re.compile(r"\[[^\]]{0,30}\]|[*†‡§¹²³⁰⁴-⁹]+|(?<=[\d*])\s*\([^\d)][^)]{0,40}\)")
_MISSING = re.compile(
    r"[-.?_ ]*|n\.?/?[ad]\.?|#n/a|nan|null|none|missing|unknown|no (data|report)|nr|\\n|<na>"
    r"|not (given|reported|available|found)|তথ্য নেই|নেই|নাই"
)
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?")
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{0}]\d{{2,3}})*[{0}]\d{{3}}"
_SPACED = re.compile(_GROUPED.format(" '’") + r"([.,]\d+)?")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_MARKS = {"point": (".", ","), "comma": (",", ".")}  # Decimal, then thousands.
_WELL_FORMED = {
    name: re.compile(rf"({_GROUPED.format(group)}|[-+]?\d*)([{mark}]\d*)?(e[-+]?\d+)?")
    for name, (mark, group) in _MARKS.items()
}


def tidy(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    # No date, name or count is so long, and some patterns take the square of the length.
    text = " ".join(cell.translate(_INVISIBLE).split())[: limits.LONGEST_CELL]
    # Spreadsheets and our own downloads mark text in these ways.
    text = re.sub(r"""^="(.*)"$|^'(?=[=+\-@\d])""", lambda match: match[1] or "", text)
    text = unicodedata.normalize("NFC", text)
    return (
        "".join(c for c in text if unicodedata.category(c) != "Cc")
        if not text.isprintable()
        else text
    )


@lru_cache(maxsize=8192)
def bare(text: str) -> str:
    """Lower case, in Latin digits, and without footnote marks."""
    return _FOOTNOTE.sub("", text.translate(_DIGITS)).strip().lower()


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(bare(cell)))


def is_withheld(cell: Cell) -> bool:
    """A small count that is given only as "<5", for privacy."""
    return isinstance(cell, str) and bool(re.fullmatch(r"(<=?|≤) ?\d\d?", bare(cell)))


def numeral(cell: Cell) -> str | None:
    """A cell's digits and marks, if it holds a number."""
    if not isinstance(cell, str):
        return "0"
    text = re.sub(r"^\((.+)\)$|^(\d.*)-$", lambda match: f"-{match[1] or match[2]}", bare(cell))
    text = "0" if text in ("nil", "শূন্য") else text.removesuffix(" জন")
    if _SPACED.fullmatch(text):
        text = re.sub("[ '’]", "", text)
    well_formed = _NUMBER.fullmatch(text) and any(
        form.fullmatch(text) for form in _WELL_FORMED.values()
    )
    return text if well_formed else None


def numbers(cells: Sequence[Cell], log: Log) -> Array:
    """NaN where a cell holds no number. All cells together decide the decimal mark."""
    numerals = [numeral(cell) if isinstance(cell, str) else None for cell in cells]
    marked = [text for text in numerals if text and ("." in text or "," in text)]
    decimal = "point"
    if marked:
        plain = [float(text) for text in numerals if text and text != "0" and text.isdigit()]
        plain += [cell for cell in cells if not isinstance(cell, str)]
        question = _(
            "Is {example} a whole number with a thousands mark, or a fraction?", example=marked[0]
        )
        decimal = log.decide("decimal", None, _decimal_mark(marked, plain), question)
    mark, group = _MARKS[decimal]
    if withheld := [
        cell
        for cell in cells
        if isinstance(cell, str) and cell.startswith(("<", "≤")) and is_withheld(cell)
    ]:
        log.note(
            N_("Small counts are withheld, as in “{example}”, so the totals are too low."),
            example=withheld[0],
        )

    def value(cell: Cell, text: str | None) -> float:
        if not isinstance(cell, str):
            return cell
        if text is None or not _WELL_FORMED[decimal].fullmatch(text):
            return np.nan
        return float(text.replace(group, "").replace(mark, "."))

    return np.array([value(*pair) for pair in zip(cells, numerals, strict=True)], dtype=float)


def _decimal_mark(marked: list[str], plain: list[float]) -> str | None:
    telling = [text for text in marked if not _TWO_WAYS.fullmatch(text)]
    fitting = [name for name, form in _WELL_FORMED.items() if all(map(form.fullmatch, telling))]
    if telling:
        return fitting[0] if len(fitting) == 1 else None
    marks = {text[-4] for text in marked}
    if len(marks) > 1:
        return None
    as_decimal, as_thousands = ("point", "comma") if marks == {"."} else ("comma", "point")
    # Counts are whole, so 1.234 beside 987 has a thousands mark, and 12.000 beside 7.000 has not.
    if plain:
        # Beside 5678, which has no mark, 1.234 may be a fraction.
        least = min(abs(float(text.replace(text[-4], ""))) for text in marked)
        fits = len(f"{max(plain):.0f}") < len(f"{least:.0f}")
        return as_thousands if fits or marks == {","} else None
    if all(text.endswith("000") for text in marked):
        return as_decimal if marks == {"."} else None
    return as_thousands if marks == {","} else None
