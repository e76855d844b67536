"""Picks one disease, target or version from a file with several, which must never be added."""

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.reader.guesses.findings import Log, parts_of
from prokop.data.reader.guesses.options import EVERY
from prokop.data.reader.layout import line_list, row_parts
from prokop.data.reader.layout.cell_types import DATE
from prokop.data.reader.layout.columns import Columns
from prokop.data.reader.layout.table import holds_labels
from prokop.data.reader.shares import MOST
from prokop.data.reader.values import dates
from prokop.data.reader.values.headings import heading, names_sorts
from prokop.text import N_, _, formats

_ROLE = N_("the disease or target")
_OTHER = N_("another disease or target")
_FLAG = {"0", "1"}
_SPLITS = 1.2  # A column that tells a fifth more rows apart says what they count.


def of_short_periods(columns: Columns, log: Log) -> Columns:
    """Where rows say when they start and end, months and years may stand among the weeks."""
    starts = [c for c in columns.date_columns() if columns.says(c, "start")]
    if columns.lists_cases or not starts or len(columns.dated) > 1:
        return columns
    first, last = (line_list.days_in(columns, c, log) for c in (starts[0], *columns.dated))
    if first is None or last is None:
        return columns
    long = last - first >= np.timedelta64(13, "D")
    if not long.any() or len(np.unique(first[last - first <= np.timedelta64(7, "D")])) < 3:
        return columns
    log.note(
        N_("Rows for two weeks or more, such as a month or a year: {n}. They were left out."),
        n=long.sum(),
    )
    return columns.only(~long, N_("a longer period"), log)


def of_one_kind(columns: Columns, log: Log) -> Columns:
    naming, asked = _kind_columns(columns, log), log.answers.get("rows_of")
    kinds = _kinds(columns, naming)
    if asked and asked != EVERY and asked.casefold() not in {k.casefold() for k in set(kinds)}:
        # The answer may name rows by any column of words.
        for column in columns.word_columns():
            if asked.strip().casefold() in map(str.casefold, columns.values(column)):
                texts = np.array(columns.texts(column), dtype=object)
                narrower = _chosen(columns, [column], texts, log)
                if not _kind_columns(narrower, log):
                    return narrower
                log.left_out.pop((columns.cell_types.grid.name, _OTHER), None)
        if not naming:  # The refusal then names the one disease that the file does hold.
            naming = [c for c in columns.word_columns() if columns.says(c, "kind")][:1]
            kinds = _kinds(columns, naming)
    return _chosen(columns, naming, kinds, log) if naming else columns


def _chosen(columns: Columns, naming: list[int], kinds: Array, log: Log) -> Columns:
    names = [name for name in dict.fromkeys(kinds) if name]
    # PER and MA are the codes of places, not rates.
    others = ("derived", "measure", "population")
    counts = [name for name in names if name.isupper() or not heading(name).says(*others)]
    diseases = {heading(name).disease for name in names} - {""}
    if len(diseases) > 1:
        question = _(
            "The file has several diseases: {names}. Which is meant?", names=formats.listing(names)
        )
    else:
        question = _(
            "The rows under “{column}” may count different things: {names}. Which is meant? * adds "
            "them all.",
            column=columns.titles[naming[0]],
            names=formats.listing(names),
        )
    guess = counts[0] if len(counts) == 1 and len(diseases) < 2 else None
    chosen = log.decide("rows_of", [*names, EVERY], guess, question)
    if chosen == EVERY:
        return columns
    log.note(N_("Only the rows of {name} were read."), name=chosen)
    columns = columns.only(kinds == chosen, _OTHER, log)
    for column in naming:
        if not holds_labels(columns, column) and not columns.holds_places(column):
            columns.take(column, _ROLE, log)
    return columns


def _kinds(columns: Columns, naming: list[int]) -> Array:
    """What each row counts, in words."""
    group = columns.groups(naming)
    first = np.unique(group, return_index=True)[1]
    texts = [_subjects(columns, column) for column in naming]
    names = [
        " / ".join(
            filter(
                None,
                (
                    t[columns.cell_types.grid.codes[row, c]]
                    for c, t in zip(naming, texts, strict=True)
                ),
            )
        )
        for row in columns.rows[first]
    ]
    return np.array(names, dtype=object)[group]


def _subjects(columns: Columns, column: int) -> dict[int, str]:
    """ "Dengue cases" and "Dengue deaths" stay together, as the rows of dengue."""
    grid = columns.cell_types.grid
    texts = {code: grid.text(code) for code in pd.unique(columns.codes(column))}
    if set(texts.values()) == _FLAG:
        return {code: f"{columns.titles[column]} {text}" for code, text in texts.items()}
    said = [heading(text) for text in texts.values() if text]
    diseases = {h.disease for h in said}
    if all(h.disease and h.series and not h.rest for h in said) and 1 < len(diseases) < len(said):
        return {code: heading(text).disease.capitalize() for code, text in texts.items()}
    return texts


def _kind_columns(columns: Columns, log: Log) -> list[int]:
    """Columns that name diseases, or set rows apart by something other than place, age or sex."""
    words = columns.word_columns()
    varied = [c for c in words if len(columns.values(c)) > 1]
    place = log.answers.get("region_column", "").casefold()
    places = [c for c in varied if columns.holds_places(c) or columns.titles[c].casefold() == place]
    diseases = [c for c in varied if c not in places and _names_diseases(columns, c)]
    if columns.lists_cases:
        return [c for c in diseases if columns.says(c, "kind")][:1]
    dates_in = set() if columns.across else columns.dated
    numbered = [c for c in columns.free() if c not in words and _numbers_rows(columns, c)]
    settled = [*dates_in, *numbered, *places]
    settled += [c for c in varied if c not in diseases and row_parts.divides_people(columns, c)]
    settled += [c for c in varied if c not in diseases and holds_labels(columns, c)][:1]
    # With no other column of places, one of unknown meaning is taken for them.
    placed = bool(places) or any(columns.holds_places(c) for c in words)
    open_columns = [
        c
        for c in varied
        if c not in settled
        and not row_parts.is_remark(columns, c)
        and (
            c in diseases
            or columns.says(c, "kind")
            or names_sorts(columns.titles[c])
            or _names_counts(columns, c)
            or (placed and not columns.says(c, "serial", "date", "week", "month"))
        )
    ]
    found: list[int] = []
    for column in sorted(
        open_columns, key=lambda c: (c not in diseases, columns.says(c, "serial"))
    ):
        if column in diseases and not found:
            found.append(column)
            continue
        before, after = (
            columns.groups([*settled, *found, *more]).max() + 1 for more in ([], [column])
        )
        recurs = columns.across or columns.distinct(column) <= len(columns.rows) / 2
        if after > before if columns.says(column, "kind") else recurs and after > _SPLITS * before:
            found.append(column)
    return [*found, *_flags(columns, [*settled, *found, *varied])]


def _flags(columns: Columns, others: list[int]) -> list[int]:
    """Columns of 0 and 1 that are all that tells rows apart, such as "is a death"."""
    rows = len(columns.rows)
    if columns.across or rows < 20 or columns.groups(others).max() > 0.8 * rows:
        return []
    flags = [
        c
        for c in columns.count_columns()
        if columns.distinct(c) == 2 and set(columns.values(c)) == _FLAG
    ]
    settles = flags and columns.is_keyed_by([*others, *flags])
    return flags if settles and len(flags) < len(columns.count_columns()) else []


def _numbers_rows(columns: Columns, column: int) -> bool:
    said = heading(columns.titles[column])
    return said.says("person", "facility", "version") or (said.names_places and not said.series)


def _names_diseases(columns: Columns, column: int) -> bool:
    title = columns.titles[column].lower()
    if row_parts.is_remark(columns, column) or columns.distinct(column) > 2000:
        return False
    if columns.says(column, "kind") and any(
        word in title for word in ("disease", "diagnosis", "pathogen", "রোগ")
    ):
        return not heading(title).rest and not _labels_one_disease(columns, column)
    return len({heading(text).disease for text in columns.values(column)} - {""}) > 1


def _labels_one_disease(columns: Columns, column: int) -> bool:
    """As "Dengue cases" and "Dengue deaths" do."""
    said = [heading(text) for text in columns.values(column)]
    return len({h.disease for h in said}) == 1 and holds_labels(columns, column)


def _names_counts(columns: Columns, column: int) -> bool:
    """Places are not called "cases per million" or "dengue"."""
    said = [heading(text) for text in columns.values(column)[:50]]
    counts = sum(
        bool(
            h.series
            or h.disease
            or h.says("derived", "measure")
            or (h.says("new", "cumulative", "amount") and not h.rest)
        )
        for h in said
    )
    return counts > len(said) / 2 and (columns.across or bool(columns.count_columns()))


def columns_of_one_disease(columns: Columns, values: list[int], log: Log) -> list[int]:
    """Where diseases have columns of their own, deaths must be of the same one as cases."""
    titles = [columns.titles[c] for c in values]
    of = {c: heading(columns.titles[c]).disease.capitalize() for c in values}
    names = [name for name in dict.fromkeys(of.values()) if name]
    if len(names) == 1 and "cases_column" not in log.answers:
        # Beside one disease's cases, "total patients" may be everyone who was seen.
        cases = [c for c in values if heading(columns.titles[c]).series == "cases"]
        own = [columns.titles[c] for c in cases if of[c]]
        if own and any(not of[c] and "patients" in columns.titles[c].lower() for c in cases):
            question = _(
                "Which column holds the cases? The file has: {columns}.",
                columns=", ".join(columns.titles[c] for c in cases),
            )
            log.doubt("cases_column", own, question)
    if len(names) < 2 or "rows_of" in log.guesses:
        return values
    picked = parts_of("cases_column", log.answers.get("cases_column", ""), titles)
    told = {heading(title).disease.capitalize() for title in picked if title}
    guess = None if not told else told.pop() if len(told) == 1 and told <= set(names) else EVERY
    question = _(
        "The file has several diseases: {names}. Which is meant?", names=formats.listing(names)
    )
    chosen = log.decide("rows_of", [*names, *[EVERY] * (guess == EVERY)], guess, question)
    others = [c for c in values if of[c] not in ("", chosen) and chosen != EVERY]
    for column in others:
        columns.take(column, _OTHER, log)
    return [c for c in values if c not in others]


def latest_version(columns: Columns, log: Log) -> Columns:
    """A file may hold every past version of its counts. Each count is read as it last stood."""
    column = next(
        (
            c
            for c in columns.free()
            if columns.says(c, "version") and columns.shares[DATE][c] > MOST
        ),
        None,
    )
    if column is None:
        return columns
    cell_types = columns.cell_types
    distinct, index = np.unique(columns.codes(column), return_inverse=True)
    written = [cell_types.date(code) for code in distinct]
    issued = dates.resolve(written, index, index * 0, Log(log.answers))
    versions = [str(day) for day in np.unique(issued[~np.isnat(issued)])]
    chosen = log.decide("as_of", versions[::-1], versions[-1])
    columns.take(column, N_("the version of the counts"), log)
    words = columns.word_columns()
    keys = [
        c
        for c in columns.free()
        if (c in words or _numbers_rows(columns, c) or columns.says(c, "serial"))
        and not row_parts.is_remark(columns, c)
        and columns.distinct(c) < len(columns.rows)
    ]
    # A row with no version is the oldest.
    age = np.where(issued > np.datetime64(chosen), np.nan, issued.astype(np.int64).clip(0))
    latest = pd.Series(age).groupby(columns.groups([*columns.dated, *keys])).transform("max")
    keep = age == latest.to_numpy()
    if keep.all():
        return columns
    log.note(
        N_("The file holds {n} versions of its counts. They were read as of {date}."),
        n=len(versions),
        date=np.datetime64(chosen).item(),
    )
    latest_only = columns.only(keep, N_("another version"), log)
    latest_only.versions = columns, np.where(np.isnan(age), np.datetime64("NaT"), issued)
    return latest_only
