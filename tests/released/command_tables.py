"""Running a command, choosing what to keep of its table, and comparing a later table with that."""

import io
import json
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout

import numpy as np
import pandas as pd
import pytest

from prokop import cli


def run(line):
    """The exit code, the standard output and the standard error."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            cli.main(shlex.split(line))
        except SystemExit as stop:
            return stop.code, out.getvalue(), err.getvalue()
    raise AssertionError(line)


def output(line):
    code, text, errors = run(line)
    if code:
        raise ValueError(f"{line}: {errors}")
    return pd.read_csv(io.StringIO(text))


def flags_of(command):
    return sorted(set(re.findall(r"--[a-z-]+", run(f"{command} --help")[1])))


def pin(line, *arguments, **choices):
    """A command line, with what `summary` keeps of its table."""
    return line, summary(output(line), *arguments, **choices)


def summary(table, pinned=None, rows=4, whole=True, where=None, sums="", labels="", **more):
    """The columns, and some rows: they are spread evenly, and end with the last one.

    `pinned` names the columns to keep of those rows, and `whole` keeps the number of rows too.
    `sums` names columns whose sum and number of blanks are kept, and `labels` those whose
    distinct values are kept.
    """
    chosen = table.query(where) if where else table
    chosen = chosen[pinned.split()].drop_duplicates() if pinned else chosen
    picks = np.unique(np.linspace(len(chosen) - 1, 0, rows).astype(int))
    if sums:
        more["sums"] = {name: float(table[name].sum()) for name in sums.split()}
        more["blanks"] = {name: int(table[name].isna().sum()) for name in sums.split()}
    if labels:
        more["labels"] = {name: _distinct(table[name]) for name in labels.split()}
    return {
        "columns": ",".join(table),
        **({"length": len(table)} if whole else {}),
        **({"pinned": pinned.split()} if pinned else {}),
        **more,
        "rows": json.loads(chosen.iloc[picks].to_json(orient="values", double_precision=15)),
    }


def near(value, within=1e-5):
    return pytest.approx(value, rel=within, abs=1e-9) if isinstance(value, float) else value


def assert_matches(table, released):
    """A later table may have more columns than the released one."""
    columns, within = released["columns"].split(","), released.get("within", 1e-5)
    assert [column for column in table if column in columns] == columns
    if "length" in released:
        assert len(table) == released["length"]
    for name, total in released.get("sums", {}).items():
        assert table[name].sum() == near(total, within), name
        assert table[name].isna().sum() == released["blanks"][name], name
    for name, labels in released.get("labels", {}).items():
        assert _distinct(table[name]) == labels, name
    pinned = table[released.get("pinned", columns)].astype(object)
    rows = pinned.where(pinned.notna(), None).to_numpy().tolist()
    for row in released["rows"]:
        alike = [found for found in rows if found[0] == row[0]]
        assert [near(value, within) for value in row] in alike


def _distinct(column):
    return sorted(set(column.tolist()))
