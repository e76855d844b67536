"""Which way a grid holds its table."""

from prokop.data.reader.formats.grid import Grid
from prokop.data.reader.guesses.findings import Log
from prokop.data.reader.layout import dates_in_column, dates_in_header
from prokop.data.reader.layout.cell_types import CellTypes
from prokop.data.reader.layout.table import Table
from prokop.text import N_

_ROLES = {
    "population": N_("population"),
    "measure": N_("a measurement, not a count"),
    "derived": N_("a rate or other figure, not a count"),
    "history": N_("about the patient"),
    "person": N_("about the patient"),
    "serial": N_("an identifier"),
}


def find(grid: Grid, log: Log) -> Table:
    table = _table(grid, log)
    columns = table.columns
    for column in set(columns.free()) - set(table.values):
        if roles := [role for meaning, role in _ROLES.items() if columns.says(column, meaning)]:
            log.roles.setdefault(columns.titles[column], roles[0])
    return table


def _table(grid: Grid, log: Log) -> Table:
    cell_types = CellTypes(grid)
    for numeric_dates in (False, True):
        if numeric_dates:
            cell_types.take_numbers_as_dates()
            cell_types.take_weeks_across(log)
        date_row = dates_in_header.row_of_dates(cell_types)
        if date_row is not None and log.answers.get("layout", "across") == "across":
            log.decide("layout", None, "across")
            return dates_in_header.table(cell_types, date_row, log)
        first = dates_in_column.first_dated_row(cell_types)
        if first is not None:
            return dates_in_column.table(cell_types, first, log)
    return dates_in_column.table_with_split_dates(cell_types, log)
