"""What became of each column and row of the file, and of each answer that was given."""

import numpy as np
import pandas as pd

from prokop.data.counts import Counts
from prokop.data.reader.guesses.findings import Findings, Log, Note, Sample
from prokop.data.reader.guesses.options import COLUMN_ROLES, NONE, OPTIONS
from prokop.data.reader.layout.entries import Entries
from prokop.data.reader.layout.table import Table
from prokop.errors import InputError
from prokop.text import N_

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_CHARACTERS = 6, 40, 40
_UNUSED = N_("unused")
_BY_PLACE, _BY_DAY, _BY_KIND = N_("a place's counts"), N_("a day's counts"), N_("counts")
# Ignoring one of these would read other numbers than the user asked for.
_CHOOSE_NUMBERS = ("rows_of", "as_of", "case_classes", "unused_columns", *COLUMN_ROLES)


def sample(table: Table, findings: Findings) -> Sample:
    """The first rows, under each column's role as far as that has been decided."""
    roles = dict(list(_roles(table, findings).items())[:_SHOWN_COLUMNS])
    codes = table.grid.codes[table.rows[:_SHOWN_ROWS, None], list(roles)]
    rows = [[text[:_SHOWN_CHARACTERS] for text in table.grid.texts(row)] for row in codes]
    return Sample([table.columns.titles[c] for c in roles], list(roles.values()), rows)


def of(tables: list[Table], found: Entries, counts: Counts, findings: Findings) -> list[Note]:
    by_role: dict[str, dict[str, None]] = {}
    for table in tables:
        for column, role in _roles(table, findings).items():
            by_role.setdefault(role, {})[table.columns.titles[column]] = None
    columns = [
        Note(
            N_("Columns left unused: {names}.")
            if role == _UNUSED
            else N_("Read as {role}: {names}."),
            {"role": Note(role, {}), "names": [f"“{title}”" for title in titles]},
        )
        for role, titles in sorted(by_role.items(), key=lambda item: item[0] == _UNUSED)
    ]
    return [*columns, *_rows(tables, found, findings), _closing_line(counts, findings)]


def check_answers(log: Log) -> None:
    """An answer that nothing asked for is refused, unless it cannot bear on the numbers."""
    for key, answer in log.answers.items():
        if key not in OPTIONS or key in log.guesses or answer == NONE:
            continue
        fields = {"option": Note(OPTIONS[key], {}), "answer": answer}
        if key in _CHOOSE_NUMBERS:
            message = N_(
                "{option} cannot be “{answer}”: as this file is laid out, it has no such choice. "
                "Leave that out, or change the layout."
            )
            raise InputError(str(Note(message, fields)), key)
        log.note(N_("{option}: “{answer}” had nothing to act on in this file."), **fields)


def _roles(table: Table, findings: Findings) -> dict[int, str]:
    columns = table.columns
    named = {
        title: COLUMN_ROLES[key] for key in reversed(COLUMN_ROLES) for title in findings.chosen(key)
    }
    named |= {
        table.name_heading: COLUMN_ROLES["region_column"],
        table.date_heading: COLUMN_ROLES["date_column"],
    }
    # Here a column of counts is not one series, so no guess names it.
    shared = _BY_DAY if not table.days.by_row else _BY_PLACE if not table.names.by_row else ""
    shared = shared or (_BY_KIND if table.labels.by_row else "")
    filled = table.grid.codes[[*columns.head_rows, *table.rows[:5000]]].any(axis=0)
    values, roles = set(table.values), {}
    for column in np.flatnonzero(filled).tolist():
        title = columns.titles[column]
        other = shared if column in values else N_("describes the row") * (column in columns.taken)
        roles[column] = named.get(title) or findings.roles.get(title) or other or _UNUSED
    return roles


def _rows(tables: list[Table], found: Entries, findings: Findings) -> list[Note]:
    reasons: dict[str, list[int]] = {}
    dropped: set[tuple[str, int]] = set()
    for (sheet, reason), lines in findings.left_out.items():
        new = {(sheet * (len(tables) > 1), line) for line in lines} - dropped
        reasons.setdefault(reason, []).extend(sorted(line for _sheet, line in new))
        dropped |= new
    gone = {
        sheet: [line for s, line in dropped if s == sheet] for sheet in {s for s, _line in dropped}
    }
    kept = sum(
        (~np.isin(t.rows + 1, gone.get(t.grid.name * (len(tables) > 1), []))).sum() for t in tables
    )
    kept -= len(gone.get("", [])) * (len(tables) > 1)
    merged = 0
    if tables[0].days.by_row and tables[0].names.by_row:
        frame = _cases(found, findings)[0]
        frame = frame[~frame["line"].isin(gone.get("", []))] if len(tables) == 1 else frame
        merged = min(frame.duplicated(["day", "name"]).sum(), kept)
    message = N_(
        "Rows: {all}. Counted: {kept}, of which {merged} were merged with another of the same place "
        "and date. Left out: {dropped}."
    )
    fields = {"all": kept + len(dropped), "kept": kept, "merged": merged, "dropped": len(dropped)}
    why = N_("Left out, {reason}: {n} (line {lines}).")
    return [
        Note(message, fields),
        *(
            Note(why, {"reason": Note(reason, {}), "n": len(lines), "lines": lines})
            for reason, lines in reasons.items()
            if lines
        ),
    ]


def _closing_line(counts: Counts, findings: Findings) -> Note:
    """Only a figure that the counts were not read from can confirm them."""
    against = [what for what, agrees in findings.agrees.items() if not agrees]
    fields = {
        "n": np.nansum(counts.cases),
        "figures": [
            what if what.startswith("“") else Note(what, {}) for what in against or findings.agrees
        ],
    }
    if against:
        return Note(N_("{n} cases were read. That disagrees with {figures} in the file."), fields)
    if findings.agrees:
        return Note(N_("{n} cases were read. That agrees with {figures} in the file."), fields)
    return Note(
        N_(
            "{n} cases were read. The file has nothing to check that by, so compare it with your own total."
        ),
        fields,
    )


def _cases(found: Entries, findings: Findings) -> list[pd.DataFrame]:
    chosen = [label for label in findings.chosen("cases_column") if label in found.counts]
    return [found.counts[label] for label in chosen or list(found.counts)[:1]]
