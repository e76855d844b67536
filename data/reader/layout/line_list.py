"""Files with a row for each case: how to know one, and which of its rows count."""

import re

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.guesses.options import NONE, PLUS
from prokop.data.reader.layout.cell_types import BLANK, DATE, NUMBER
from prokop.data.reader.layout.columns import Columns
from prokop.data.reader.layout.table import Table
from prokop.data.reader.shares import MOST, NEARLY_ALL
from prokop.data.reader.values import age_groups, cells, dates
from prokop.data.reader.values.headings import heading
from prokop.errors import InputError
from prokop.text import N_, _, formats

_NO_CASE = re.compile(
    r"(.*[ _-])?(discard(ed)?|negative|negativ[oa]|négatif|descartad[oa]|excluded|rejected)\b.*"
    r"|neg|-ve|no[nt]?[ _-]?(a[ _])?(case|cas|caso)|not[ _]detected|non[ -]?reactive|ruled[ _]out"
    r"|(non|not)[ _-](measles|dengue|cholera|covid).*|নেগেটিভ|বাতিল"
)
_POSITIVE = re.compile(
    r"(.* )?(positive|positiv[oa]|positif)\b.*|pos|\+ve|detected|reactive|পজিটিভ"
)
_CLASS = re.compile(r"cla[s]+i?_?f|class\b|case[ _.]?(def|status|type|categ)|শ্রেণি")
_RESULT = re.compile(r"result|pcr|ফলাফল")
_REPORT = re.compile(r"report|notif|confirm|diagnos")
_SEVERAL = re.compile(r"cases|casos|patients")
_MOST_ROWS_A_PERSON = 10  # Such as one for each sample or visit.
_NO = ("0", "no", "n", "false", "না")
_YES = ("1", "yes", "y", "true", "হ্যাঁ")
_MOST_CLASSES = 12


def is_one(columns: Columns) -> bool:
    """Rows that describe single people, with no column that plainly counts several."""
    free, identifiers = columns.free(), columns.identifiers()
    personal = [c for c in free if columns.says(c, "person")]
    traits = bool(personal) or any(heading(t).says("onset") for t in columns.titles)
    figures = [c for c in columns.count_columns() if c not in identifiers]
    exact_ages = any(columns.shares[NUMBER][c] > MOST for c in personal)
    singled_out = traits and (bool(identifiers) or exact_ages)
    if any(_counts_people(columns, c, singled_out) for c in figures):
        return False
    # A row a day, with figures for deaths or tests, is a table of counts however it is numbered.
    outcomes = any(heading(columns.titles[c]).series for c in figures)
    if outcomes and not traits and len(columns.rows) > 5 and columns.is_keyed_by([]):
        return False
    if any(columns.says(c, "cases") for c in identifiers):
        return True
    if not figures:
        return singled_out or (traits and not any(columns.says(c, "derived") for c in free))
    # A table of counts has the same mixes of place, age and sex on each date, and each once.
    mixes = [*personal, *(c for c in columns.word_columns() if c not in identifiers)]
    days, kinds, filled = (
        columns.groups(keys).max(initial=0) + 1
        for keys in (columns.dated, mixes, [*columns.dated, *mixes])
    )
    if filled < NEARLY_ALL * len(columns.rows):
        return singled_out or bool(personal)
    banded = any(age_groups.band(text) for c in personal for text in columns.values(c)[:20])
    return singled_out and (exact_ages or not banded) and bool(filled < 0.8 * days * kinds)


def _counts_people(columns: Columns, column: int, singled_out: bool) -> bool:
    title = columns.titles[column]
    said = heading(title)
    if not singled_out:
        return said.series == "cases" or said.says("amount")
    # "Platelet count" is one patient's, and "admitted" may be a yes or no.
    plain = (said.series == "cases" or said.says("amount")) and not said.rest
    plain = (plain and not said.says("date", "onset")) or bool(_SEVERAL.search(title.lower()))
    return plain and not _is_yes_or_no(columns, column)


def _is_yes_or_no(columns: Columns, column: int) -> bool:
    texts = [text for text in columns.values(column)[:9] if not cells.is_missing(text)]
    return bool(texts) and all(cells.bare(text) in _NO + _YES for text in texts)


def entries(table: Table, days: Array, log: Log) -> dict[str, pd.DataFrame]:
    """One entry for each row that is a case, and one for each death that has a date."""
    use = ~np.isnat(days)
    _name_the_date(table, days, log)
    use &= _of_wanted_classes(table.columns, use, log)
    use &= ~_repeats(table, use, log)
    found = {"": _frame(table, days, use)}
    died = _dates_of_death(table, log)
    if died is not None and use.any():
        dead = use & ~np.isnat(died)
        # A later death would add days that seem to have had no cases.
        within = dead & (died >= days[use].min()) & (died <= days[use].max())
        if (dead & ~within).any():
            log.note(
                N_("Deaths dated outside the days of the cases: {n}. They were left out."),
                n=(dead & ~within).sum(),
            )
        if within.any():
            found["deaths"] = _frame(table, died, within)
    return found


def _frame(table: Table, days: Array, use: Array) -> pd.DataFrame:
    names = pd.Categorical.from_codes(table.names.codes[use], pd.Index(table.names.texts))
    lines = table.rows[use] + 1
    return pd.DataFrame(
        {
            "day": days[use].astype(np.int32),
            "name": names,
            "part": lines,
            "line": lines,
            "value": 1.0,
        }
    )


def days_in(columns: Columns, column: int, log: Log) -> Array | None:
    distinct, index = np.unique(columns.codes(column), return_inverse=True)
    settled = {key: guess.value for key, guess in log.guesses.items() if guess.value}
    written = [columns.cell_types.date(code) for code in distinct]
    try:
        return dates.resolve(written, index, index * 0, Log(settled))
    except InputError:
        return None


def report_days(table: Table, log: Log) -> Array | None:
    """Each row's date of report, where the cases are dated by something earlier."""
    columns = table.columns
    for column in columns.date_columns():
        title = columns.titles[column]
        if _REPORT.search(title.lower()) and not _REPORT.search(table.date_heading.lower()):
            return days_in(columns, column, log)
    return None


def _name_the_date(table: Table, days: Array, log: Log) -> None:
    columns = table.columns
    for column in columns.date_columns():
        title = columns.titles[column]
        if columns.says(column, "aside", "deaths", "recovered", "person", "serial"):
            continue
        if (other := days_in(columns, column, log)) is None:
            continue
        log.roles[title] = N_("another date, not used")
        log.note(
            N_("Cases are dated by “{used}”, not by “{other}”. Rows that lack “{other}”: {n}."),
            used=table.date_heading,
            other=title,
            n=np.isnat(other).sum(),
        )
        pair, both = (title, table.date_heading), ~np.isnat(days) & ~np.isnat(other)
        rivals = any(heading(t).says("onset") for t in pair) and _REPORT.search(
            " ".join(pair).lower()
        )
        # A date that more of the cases have is the better one. Otherwise only the user knows.
        if (
            rivals
            and both.any()
            and np.isnat(other).sum() <= np.isnat(days).sum()
            and np.median(np.abs(other - days)[both].astype(int)) > 3
        ):
            log.doubt("date_column", [title], _("Are cases to be dated by onset or by report?"))


def _of_wanted_classes(columns: Columns, use: Array, log: Log) -> Array:
    classing, classes = _classes(columns)
    if not classing:
        return use
    names = list(dict.fromkeys(classes))
    flag = _is_yes_or_no(columns, classing[0])
    likely = [
        n
        for n in names
        if not (cells.bare(n) in _NO if flag else _NO_CASE.fullmatch(cells.bare(n)))
    ]
    title = PLUS.join(columns.titles[c] for c in classing)
    question = _("Which classes under “{column}” count as cases?", column=title)
    # Classes given as numbers say nothing about which are cases.
    coded = not flag and len(names) > 1 and all(n == NONE or cells.numeral(n) for n in names)
    chosen = log.decide_several("case_classes", names, None if coded else likely or None, question)
    classed = any(heading(n).says("unconfirmed") or n.lower().startswith("confirm") for n in names)
    if len(likely) < len(names) and not (
        classed or _CLASS.search(title.lower()) or _RESULT.search(title.lower())
    ):
        log.doubt("case_classes", [PLUS.join(names)], question)
    for column in classing:
        log.roles[columns.titles[column]] = N_("the class of each case")
    wanted = np.isin(classes, chosen)

    def tally(rows: Array) -> list[str]:
        sizes = pd.Series(classes[rows]).value_counts(sort=False)
        return [f"{name} ({formats.number(n)})" for name, n in sizes.items()]

    if len(chosen) > 1:
        log.note(
            N_("Counted as cases, by “{column}”: {classes}."),
            column=title,
            classes=tally(use & wanted),
        )
    if (out := use & ~wanted).any():
        log.leave_out(N_("not a case"), columns.rows[out] + 1, columns.cell_types.grid.name)
        log.note(
            N_(
                "Rows that are negative or of another class under “{column}” were left out: {classes}."
            ),
            column=title,
            classes=tally(out),
        )
    return wanted


def _classes(columns: Columns) -> tuple[list[int], Array]:
    """The final classification if there is one, or else what the tests found."""
    few = [
        c
        for c in columns.free()
        if columns.distinct(c) <= _MOST_CLASSES and not columns.shares[DATE][c]
    ]
    titles = {c: columns.titles[c].lower() for c in few}
    said = {c: [cells.bare(text) for text in columns.values(c)] for c in few}
    denying = [c for c in few if any(map(_NO_CASE.fullmatch, said[c]))]
    classing = [
        c
        for c in few
        if any(heading(t).says("unconfirmed") or t.startswith("confirm") for t in said[c])
        or (c in denying and not any(t.startswith(("neg", "pos")) for t in said[c]))
        or (_CLASS.search(titles[c]) and (c in denying or re.search("final|fin$|case", titles[c])))
    ]
    flags = [
        c
        for c in few
        if re.fullmatch(r"(is.|lab.)?(confirmed|positive|cases?|ill|sick|infected)", titles[c])
        and _is_yes_or_no(columns, c)
    ]
    classing.sort(key=lambda c: ("final" not in titles[c], c not in denying))
    tests = [c for c in denying if _RESULT.search(titles[c])] or denying
    used = classing[:1] or flags[:1] or tests
    texts = [np.array([t or NONE for t in columns.texts(c)], dtype=object) for c in used]
    if len(used) < 2:
        return used, texts[0] if texts else np.array([])
    # One positive test among several makes a case.
    found = [
        np.any(
            [np.isin(t, [v for v in set(t) if form.fullmatch(cells.bare(v))]) for t in texts],
            axis=0,
        )
        for form in (_POSITIVE, _NO_CASE)
    ]
    return used, np.select(found, ["positive", "negative"], NONE).astype(object)


def _repeats(table: Table, use: Array, log: Log) -> Array:
    """Without an identifier, two rows alike may well be two people."""
    columns, again = table.columns, np.zeros(len(use), bool)
    identifiers = columns.identifiers()
    person = _column_of_people(table, use)
    if not identifiers and person is None:
        return again
    again = use & pd.DataFrame(table.grid.codes[table.rows]).duplicated().to_numpy()
    if again.any():
        log.note(
            N_("Exact duplicates: {n} (line {lines}). Each was counted once."),
            n=again.sum(),
            lines=(table.rows[again] + 1).tolist(),
        )
    for column in identifiers:
        log.roles[columns.titles[column]] = N_("an identifier")
    if person is not None:
        rows = np.flatnonzero(use & ~again & (columns.codes(person) != 0))
        people = pd.DataFrame({"id": columns.codes(person), "place": table.names.codes}).iloc[rows]
        earlier = rows[people.duplicated(keep="last").to_numpy()]
        if len(earlier) and log.decide("duplicates", None, "last") == "last":
            title, lines = columns.titles[person], (table.rows[earlier] + 1).tolist()
            log.doubt(
                "duplicates",
                ["add"],
                _("Some rows share their “{column}”. Are they one case, or several?", column=title),
            )
            log.note(
                N_("Rows whose “{column}” comes again: {n} (line {lines}). The last was kept."),
                column=title,
                n=len(lines),
                lines=lines,
            )
            again[earlier] = True
    if again.any():
        log.leave_out(N_("a case listed twice"), table.rows[again] + 1, table.grid.name)
    return again


def _column_of_people(table: Table, use: Array) -> int | None:
    """The column whose values stand for people, however many rows each person has."""
    columns = table.columns

    def keeps_its_date(column: int) -> bool:
        """A person falls ill once. The members of a household or a ward do not."""
        rows = pd.DataFrame({"id": columns.codes(column), "day": table.days.codes})[use]
        again = rows.duplicated("id").sum()
        coded = all(re.search(r"\d", text) for text in columns.values(column)[:50])
        more_than_dates = rows["id"].nunique() > rows["day"].nunique() or columns.says(
            column, "serial"
        )
        return bool(
            coded
            and more_than_dates
            and again > 1
            and rows.duplicated().sum() >= NEARLY_ALL * again
        )

    free = [
        c for c in columns.free() if not columns.shares[DATE][c] and columns.shares[BLANK][c] < MOST
    ]
    repeating = [
        c
        for c in free
        if not columns.says(
            c, "person", "facility", "date", "week", "month", "year", "measure", "history"
        )
        and columns.distinct(c) > max(len(table.rows) / _MOST_ROWS_A_PERSON, 3)
        and ((columns.says(c, "serial") and columns.says(c, "cases")) or keeps_its_date(c))
    ]
    # A sample has a number of its own, and each place may number its cases from 1.
    own = repeating or [c for c in columns.identifiers() if not heading(columns.titles[c]).rest]
    own = [c for c in own if columns.says(c, "cases")] or own
    return max(own, key=columns.distinct, default=None)


def _dates_of_death(table: Table, log: Log) -> Array | None:
    """From a date of death, or a date of outcome beside an outcome that is death."""
    columns = table.columns
    dead = np.zeros(len(table.rows), bool)
    for column in columns.word_columns():
        if re.search("outcome|status|evolu", columns.titles[column].lower()):
            fatal = [t for t in columns.values(column)[:20] if heading(t).series == "deaths"]
            dead |= np.isin(columns.texts(column), [t for t in fatal if not heading(t).rest])
    for column in sorted(columns.date_columns(), key=lambda c: not columns.says(c, "deaths")):
        of_death = columns.says(column, "deaths") and not columns.says(column, "aside", "recovered")
        of_outcome = dead.any() and (
            "outcome" in columns.titles[column].lower() or columns.says(column, "deaths")
        )
        if (of_death or of_outcome) and (days := days_in(columns, column, log)) is not None:
            log.roles[columns.titles[column]] = N_("the date of death")
            if undated := (dead & np.isnat(days)).sum():
                log.note(N_("Deaths with no date: {n}. They were left out."), n=undated)
            return days if of_death else np.where(dead, days, np.datetime64("NaT"))
    if dead.any():
        log.note(N_("Deaths with no date: {n}. They were left out."), n=dead.sum())
    return None
