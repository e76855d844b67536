"""Dates in any usual spelling. The whole column decides between day first and month first."""

import datetime as dt
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log, Question
from prokop.data.reader.guesses.options import ANSWERS
from prokop.data.reader.shares import MOST
from prokop.data.reader.values import weeks
from prokop.data.reader.values.cells import Cell, bare
from prokop.errors import InputError
from prokop.text import N_, _

_MONTH_NAMES = (
    "january jan enero ene janeiro janvier janv জানুয়ারি জানুয়ারী জানু",
    "february feb febrero fevereiro fev février fevrier févr fevr fév ফেব্রুয়ারি ফেব্রুয়ারী ফেব্রু ফেব",
    "march mar marzo março marco mars মার্চ",
    "april apr abril abr avril avr এপ্রিল এপ্রি",
    "may mayo maio mai মে",
    "june jun junio junho juin জুন",
    "july jul julio julho juillet juil জুলাই জুল",
    "august aug agosto ago août aout আগস্ট আগষ্ট অগাস্ট আগ",
    "september sept sep septiembre setiembre setembro set septembre সেপ্টেম্বর সেপ্ট সেপ",
    "october oct octubre outubro out octobre অক্টোবর অক্টো",
    "november nov noviembre novembro novembre নভেম্বর নভে",
    "december dec diciembre dic dezembro dez décembre decembre déc ডিসেম্বর ডিসে",
)
MONTHS = {
    unicodedata.normalize("NFC", name): number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
}
_FILLER = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of|x|ই|লা|রা|ঠা|শে|ইং|খ্রি\S*|\S+বার"
    r"|week|ending|ended|w|e|as|on|at|de|del|le|er|º|°"
)
_SO_FAR = r"up ?to|till?|until|through|thru|hasta(?: el)?|até|jusqu.au|পর্যন্ত|total|cumulative"
_OF_CASES = r"confirmed|positive|cases?"
_AROUND = re.compile(rf"(?<![^\W\d_])(?:({_SO_FAR})|{_OF_CASES})(?![^\W\d_])")
# A timestamp keeps the day that it shows, whatever its zone.
_TIME = re.compile(
    r"([t ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?|(?<=\d)t\d{6})\s*([ap]\.?m\b\.?)?"
    r"\s*(z|utc|(?!oct|sept|set|out|sat)[a-z]{1,3}t\b)?(\s*[+-]\d\d?(:?\d\d)?(?![-/.\d]))?"
)
_WHOLE_DATE = r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}"
# Each gives, in its groups, the last day of a range.
_RANGES = [
    re.compile(pattern)
    for pattern in (
        rf"{_WHOLE_DATE} ?(?:--?|[/_~]) ?({_WHOLE_DATE})",
        r"(?:del? |du |from )?\d\d? ?(?:-|to|al?|au) ?(\d\d? [^\d].*)",
        r"([^\W\d]+\.? )\d\d? ?(?:-|to) ?(\d\d?(?:,? \d{4})?)",
        r".*\d.*?(?: - | to | al? | au | থেকে )(.+)",
        r"(?:\d\d? [^\W\d]+|[^\W\d]+ \d\d?)(?:,? \d{4})?-(\w+ \w.*)",
    )
]
_EXCEL_DAY_0 = {False: dt.date(1899, 12, 30), True: dt.date(1904, 1, 1)}
_ORDERS = ("dmy", "mdy", "ymd")
_LEAP_YEAR = 2000
_NO_DATE = np.datetime64("NaT", "D")
_LONGEST_USUAL_GAP = 45  # Days. A reading with longer gaps between its dates is not in doubt.


class Written(NamedTuple):
    """The (year, month, day) that a cell means under each order. 0 is a part that it lacks."""

    readings: dict[str, tuple[int, int, int]]
    order: str = ""  # Where the spelling allows only one.
    week: weeks.Week | None = None  # Its day depends on how the whole column numbers weeks.
    worded: bool = False  # As in "Confirmed 5 March".
    so_far: bool = False  # As in "up to 5 March".


def parse(cell: Cell) -> Written | None:
    """For cells that cannot be mistaken for counts."""
    if not isinstance(cell, str) or not 3 <= len(cell) <= 70:
        return None
    text = _TIME.sub("", bare(cell))
    if not any(map(str.isdigit, text)):
        return None
    if week := weeks.parse(text):
        return _of_week(week)
    if found := _parse_day_or_range(text):
        return found
    if label := weeks.LABEL.match(text):
        found = _parse_day_or_range(text[label.end() :].strip(" :,-()"))
        return found if found and all(day for *_rest, day in found.readings.values()) else None
    around = _AROUND.findall(text)
    found = _parse_day(_AROUND.sub(" ", text).strip(" :")) if around else None
    if not found or not all(day for *_rest, day in found.readings.values()):
        return None
    # With no year and no month's name, "cases 5-9" is an age group.
    if not found.order and not any(year for year, *_rest in found.readings.values()):
        return None
    return found._replace(worded=True, so_far=any(around))


def say_running_totals(written: Sequence[Written | None]) -> bool:
    return sum(w.so_far for w in written if w) > len(written) / 2


def parse_number(cell: Cell, from_1904: bool = False) -> Written | None:
    """20210305, Excel's day number or Unix time: dates only where the heading or the run says so."""
    text = bare(cell) if isinstance(cell, str) else f"{cell:.15g}"
    if not re.fullmatch(r"\d{5,13}([.,]\d+)?", text):
        return None
    digits = re.split("[.,]", text)[0]
    number = int(digits)
    if 25_000 <= number <= 120_000:
        return of_date(_EXCEL_DAY_0[from_1904] + dt.timedelta(number))
    if len(digits) in (10, 13):
        return of_date(dt.datetime.fromtimestamp(int(digits[:10]), dt.UTC).date())
    if len(digits) == 8:
        year_first = _parse_day(f"{digits[:4]}-{digits[4:6]}-{digits[6:]}")
        return year_first or _parse_day(f"{digits[:2]}-{digits[2:4]}-{digits[4:]}")
    return None


def parse_year_week(cell: Cell) -> Written | None:
    """2021-05, 202105 or 05/2021: a week only where the heading says so."""
    week = re.fullmatch(
        r"(\d{4})[-/_]?(\d\d)|(\d\d?)[-/_](\d{4})",
        bare(cell) if isinstance(cell, str) else f"{cell:.15g}",
    )
    return of_week(int(week[1] or week[4]), int(week[2] or week[3])) if week else None


def week_number(text: str) -> int | None:
    """W5 or Epi week 5, with no year."""
    week = weeks.LABEL.fullmatch(bare(text))
    return int(week[1]) if week else None


def of_date(date: dt.date) -> Written:
    return Written(dict.fromkeys(_ORDERS, (date.year, date.month, date.day)))


def of_week(year: int, week: int) -> Written | None:
    found = weeks.of(year, week)
    return _of_week(found) if found else None


def _of_week(week: weeks.Week) -> Written:
    return of_date(week.last_day())._replace(week=week)


def plausible_years() -> list[str]:
    return [str(year) for year in range(dt.date.today().year + 1, 1949, -1)]


def year_question() -> str:
    return _("The dates have no year. In which year is the earliest?")


def too_coarse() -> InputError:
    return InputError(_("Monthly counts are too coarse for Rt. Daily or weekly counts are needed."))


def resolve(written: Sequence[Written | None], codes: Array, groups: Array, log: Log) -> Array:
    """The date of each code, NaT where it has none. `groups` tells which rows run in sequence."""
    if sum(w.worded for w in written if w) < sum(w is not None for w in written) / 2:
        # Among plain dates, "Total up to 5 March" is a sum of them.
        written = [None if w and w.worded else w for w in written]
    written, codes = _weeks_over_new_years(written, codes, groups, log)
    numbered_years = [w.week.year for w in written if w and w.week]
    written = _place_weeks(written, log)
    parts = _choose_order(written, log)[codes]
    year, month, day = parts.T.copy()
    known = month > 0
    if known.any() and (day[known] == 0).mean() > MOST:
        raise too_coarse()
    known &= day > 0
    yearless = known & (year == 0)
    if yearless.sum() > known.sum() / 2:
        year[yearless] = _years(month[yearless], day[yearless], groups[yearless], log)
    elif yearless.any():
        # A year left off here and there is that of the dates around it.
        time = pd.Series(np.where(known & ~yearless, year + month / 12, np.nan)).ffill().bfill()
        year[yearless] = np.round(time.to_numpy() - month / 12)[yearless]
        log.note(
            N_("Dates with no year: {n}. Each was given the year of its neighbours."),
            n=yearless.sum(),
        )
    if "year" in log.answers and known.any() and yearless.sum() <= known.sum() / 2:
        _check_year({int(year[known].min()), *sorted(numbered_years)[:1]}, log)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1)
    return np.where(known & (year > 0) & (dates.astype("datetime64[M]") == months), dates, _NO_DATE)


def _weeks_over_new_years(
    written: Sequence[Written | None], codes: Array, groups: Array, log: Log
) -> tuple[Sequence[Written | None], Array]:
    """Weeks that were all given the first year move on a year where week 1 follows week 52."""
    years = {w.week.year if w.week else 0 for w in written if w}
    told = log.guesses.get("year")
    if not told or {str(year) for year in years} != {told.value}:
        return written, codes
    numbers = np.array([w.week.number if w and w.week else 0 for w in written])[codes]
    known = numbers > 0
    if (np.abs(np.diff(numbers[known])) <= 2).sum() < 0.7 * (known.sum() - 1):
        return written, codes  # The rows are in no order.
    numbers[known] += 100 * _new_years_passed(7 * numbers[known], groups[known])
    distinct, index = np.unique(numbers, return_inverse=True)
    return [of_week(min(years) + n // 100, n % 100) for n in distinct.tolist()], index


def _place_weeks(written: Sequence[Written | None], log: Log) -> Sequence[Written | None]:
    numbered = {w.week for w in written if w and w.week}
    if not numbered:
        return written
    placed = {week: of_date(day) for week, day in weeks.last_days(numbered, log).items()}
    return [placed.get(w.week) if w and w.week else w for w in written]


def _check_year(earliest: set[int], log: Log) -> None:
    # An earlier sheet may have settled it.
    settled = log.guesses.get("year")
    given = int(log.decide("year", plausible_years(), None))
    if given not in earliest and not (settled and settled.value and given < min(earliest)):
        message = _(
            "The dates have their own year, and the earliest is in {year}, not {given}.",
            year=str(min(earliest)),
            given=str(given),
        )
        raise Question(message, "year")


def _parse_day_or_range(text: str) -> Written | None:
    for pattern in _RANGES:
        span = pattern.fullmatch(text)
        # "2024 - 03 - 05" is one date.
        last = _parse_day("".join(span.groups())) if span and " - " not in span[1] else None
        if last and all(day for *_rest, day in last.readings.values()):
            return last
    return _parse_day(text)


def _parse_day(text: str) -> Written | None:
    tokens = [t for t in re.findall(r"\d+|[^\d\s\-/.,_'’()]+", text) if not _FILLER.fullmatch(t)]
    digits = [t for t in tokens if t.isascii() and t.isdigit()]
    words = [t for t in tokens if t not in digits]
    if any(len(t) not in (1, 2, 4) for t in digits) or any(word not in MONTHS for word in words):
        return None
    years, small = [int(t) for t in digits if len(t) == 4], [int(t) for t in digits if len(t) < 4]
    if len(words) == 1:
        readings = _with_month_name(MONTHS[words[0]], years, small)
    elif words or re.fullmatch(r"-?[\d,]*\.?\d*|-?[\d.]*,\d*", text):
        return None
    else:
        readings = _all_numbers(digits, years, small)
    readings = {order: parts for order, parts in readings.items() if _exists(*parts)}
    if not readings:
        return None
    if tokens[0] in words:
        return Written(readings, "mdy")
    order = "ymd" if len(tokens[0]) == 4 else "dmy" if words and len(small) == 1 else ""
    return Written(readings, order)


def _with_month_name(
    month: int, years: list[int], small: list[int]
) -> dict[str, tuple[int, int, int]]:
    if len(small) == 2 and not years:
        day_first = (_century(small[1]), month, small[0])
        return {"dmy": day_first, "mdy": day_first, "ymd": (_century(small[0]), month, small[1])}
    if len(years) > 1 or len(small) > 1 or not (years or small):
        return {}
    return dict.fromkeys(_ORDERS, (sum(years), month, sum(small)))


def _all_numbers(
    digits: list[str], years: list[int], small: list[int]
) -> dict[str, tuple[int, int, int]]:
    shape = "".join("Y" if len(part) == 4 else "n" for part in digits)
    if shape in ("Ynn", "Yn", "nY"):
        return dict.fromkeys(_ORDERS, (years[0], small[0], sum(small[1:])))
    if shape not in ("nnY", "nnn", "nn"):
        return {}
    year = years[0] if years else _century(small[2]) if shape == "nnn" else 0
    readings = {"dmy": (year, small[1], small[0]), "mdy": (year, small[0], small[1])}
    if shape == "nnn":
        readings["ymd"] = (_century(small[0]), small[1], small[2])
    return {order: parts for order, parts in readings.items() if parts[2]}


def _century(year: int) -> int:
    return year + (2000 if year < 70 else 1900)


def _exists(year: int, month: int, day: int) -> bool:
    with suppress(ValueError):
        return bool(dt.date(year or _LEAP_YEAR, month, day or 1)) and (year == 0 or year >= 1000)
    return False


def _choose_order(written: Sequence[Written | None], log: Log) -> Array:
    tables = {
        order: np.array(
            [w.readings.get(order, (0, 0, 0)) if w else (0, 0, 0) for w in written]
        ).reshape(-1, 3)
        for order in _ORDERS
    }
    # The order of the rows then settles the dates that can be read both ways.
    mixed = np.where(tables["dmy"][:, 1:2] > 0, tables["dmy"], tables["mdy"])
    if "date_order" in log.answers and log.decide("date_order", None, None) == "mixed":
        return mixed
    dated = sum(w is not None for w in written)
    whole = {order: table for order, table in tables.items() if (table[:, 1] > 0).sum() == dated}
    one_way = all(np.array_equal(table, tables["dmy"]) for table in tables.values())
    if "date_order" in log.answers:
        given = log.decide("date_order", None, None)
        spelt = {w.order for w in written if w}
        possible = list(spelt) if one_way and "" not in spelt else list(whole)
        if possible and given not in possible:
            message = _(
                "The dates cannot be read {given}. They are written {order}.",
                given=_(ANSWERS["date_order"][given]),
                order=_(ANSWERS["date_order"][min(possible)]),
            )
            raise Question(message, "date_order")
    if one_way:
        return tables["dmy"]
    if not whole and "date_order" not in log.answers:
        log.decide(
            "date_order",
            None,
            None,
            _("The dates mix day first and month first. Which are to be read?"),
        )
    years = {order: len(np.unique(table[:, 0])) for order, table in whole.items()}
    if years.get("ymd", 0) > min(years.values(), default=0):
        del whole["ymd"]  # 14-Mar-24 and 15-Mar-24 are not in 2014 and 2015.
    gaps = {order: _typical_gap(table) for order, table in whole.items()}
    likely = [
        order for order, gap in gaps.items() if gap <= max(_LONGEST_USUAL_GAP, min(gaps.values()))
    ]
    same = bool(likely) and all(
        np.array_equal(tables[order], tables[likely[0]]) for order in likely
    )
    question = _(
        "No day in the dates is above 12, so 03/04 could be 3 April or 4 March. Which comes first?"
    )
    if "ymd" in likely:
        question = _(
            "The years have two digits, so 21-03-24 could be in 2021 or 2024. Which comes first?"
        )
    return tables[log.decide("date_order", _ORDERS, likely[0] if same else None, question)]


def _typical_gap(table: Array) -> float:
    days = np.unique(table[table[:, 1] > 0] @ [365, 30.4, 1])
    return float(np.median(np.diff(days))) if len(days) > 1 else 0


def _years(month: Array, day: Array, groups: Array, log: Log) -> Array:
    """Years for dates that have none, counting each new year that the rows pass."""
    if len(month) > 6 and (np.diff(month) % 12 == 1).mean() > 0.8:
        raise too_coarse()  # "Jan-21" was a month.
    first = int(log.decide("year", plausible_years(), None, year_question()))
    return first + _new_years_passed(month * 30.4 + day, groups)


def _new_years_passed(day_of_year: Array, groups: Array) -> Array:
    in_blocks = (np.diff(groups) != 0).sum() < len(np.unique(groups))
    sequence = groups if in_blocks else np.zeros_like(groups)
    step = pd.Series(day_of_year).groupby(sequence).diff().fillna(0)
    passed = ((step < -183) * 1 - (step > 183)).groupby(sequence).cumsum()
    return (passed - passed.groupby(sequence).transform("min")).to_numpy()
