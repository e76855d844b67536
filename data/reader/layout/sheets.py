"""Which sheets of a workbook hold the counts, and how they fit together."""

import re
from contextlib import suppress
from itertools import pairwise

import numpy as np

from prokop.data.places.gazetteer import find_district
from prokop.data.reader.formats.grid import Grid
from prokop.data.reader.guesses.findings import Log, Question
from prokop.data.reader.guesses.options import EVERY
from prokop.data.reader.layout import orientation
from prokop.data.reader.layout.table import Table
from prokop.data.reader.values import dates
from prokop.data.reader.values.cells import bare
from prokop.data.reader.values.headings import heading
from prokop.errors import InputError
from prokop.text import N_, _


def tables(grids: list[Grid], log: Log) -> list[Table]:
    if len(grids) == 1:
        return [orientation.find(grids[0], log)]
    trials: dict[str, Table | None] = {}
    errors = []
    for grid in grids:
        try:
            trials[grid.name] = orientation.find(grid, Log(log.answers))
        except Question:
            trials[grid.name] = None
        except InputError as error:
            errors.append((grid.codes.size, error))
    if not trials and "sheet" not in log.answers:
        raise max(errors, key=lambda pair: pair[0])[1]
    usable = list(trials)
    in_sequence = len(usable) > 1 and _follow_each_other(list(trials.values()), log)
    chosen = log.decide(
        "sheet",
        [*(grid.name for grid in grids), EVERY],
        usable[0] if len(usable) == 1 else EVERY if in_sequence else None,
        _(
            "Several sheets hold counts: {sheets}. Which is meant? * joins them all.",
            sheets=", ".join(usable),
        ),
    )
    wanted = (usable or [grids[0].name]) if chosen == EVERY else [chosen]
    found = [orientation.find(grid, log) for grid in grids if grid.name in wanted]
    if unread := [grid.name for grid in grids if grid.name not in wanted]:
        log.note(N_("Sheets that were not read: {names}."), names=unread)
    if len(found) > 1:
        _join(found, in_sequence, log)
    return found


def _join(found: list[Table], in_sequence: bool, log: Log) -> None:
    names = [table.grid.name for table in found]
    for table, name in zip(found, names, strict=True):
        if table.labels.texts == [""] and table.values and heading(name).series:
            table.labels = table.labels._replace(texts=[name])
    if len({heading(name).disease for name in names} - {""}) > 1:
        raise InputError(_("The sheets hold different diseases. Choose one sheet."), "sheet")
    unnamed = [table for table in found if table.names.texts == [""]]
    one = in_sequence or not unnamed or all(_names_no_place(t.grid.name) for t in unnamed)
    if log.decide("sheets_are", None, "one" if one else "places") == "places":
        for table in unnamed:
            table.names = table.names._replace(texts=[table.grid.name])
    else:
        log.note(N_("Sheets that were joined as one table: {names}."), names=names)
    _share_labels(found)


def _names_no_place(name: str) -> bool:
    """As "2023", "March 23", "Week 4" or "Deaths" do not."""
    words = re.findall(r"[^\d\s_\-.,']+", bare(name))
    return all(word in dates.MONTHS or not heading(word).rest for word in words)


def _follow_each_other(trials: list[Table | None], log: Log) -> bool:
    """Whether the sheets hold the same kind of table, for times that do not overlap."""
    found = [table for table in trials if table]
    if len(found) < len(trials) or any(find_district(table.grid.name) for table in found):
        return False
    shapes = {
        (heading(table.grid.name).disease, table.names.texts == [""], bool(table.values))
        for table in found
    }
    cases = [{kind for kind in _kinds(t) if kind[0] in ("cases", None)} for t in found]
    if len(shapes) > 1 or (any(cases) and not set.intersection(*cases)):
        return False
    spans = []
    for table in found:
        with suppress(InputError):
            codes = table.days.codes
            days = dates.resolve(table.written, codes, codes * 0, Log(log.answers))
            if len(days := days[~np.isnat(days)]):
                spans.append((days.min(), days.max()))
    return len(spans) == len(found) and all(a[1] < b[0] for a, b in pairwise(sorted(spans)))


def _kinds(table: Table) -> dict[tuple[object, ...], list[str]]:
    """Labels by what they mean, so that "Cases" on one sheet meets "New cases" on the next."""
    kinds: dict[tuple[object, ...], list[str]] = {}
    for label in table.labels.texts:
        said = heading(label)
        own = bare(label) if said.says("subgroup") or not said.series else said.rest.lower()
        kind = (said.series, said.special_series, said.says("cumulative"), own)
        kinds.setdefault(kind, []).append(label)
    return kinds


def _share_labels(found: list[Table]) -> None:
    shared: dict[tuple[object, ...], str] = {}
    for table in found:
        renamed = {
            labels[0]: shared.setdefault(kind, labels[0])
            for kind, labels in _kinds(table).items()
            if len(labels) == 1
        }
        table.labels = table.labels._replace(texts=[renamed.get(t, t) for t in table.labels.texts])
