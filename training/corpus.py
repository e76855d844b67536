"""The outbreaks to learn from."""

import gzip
import io
import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from prokop.data import reader
from prokop.data.counts import Counts
from prokop.errors import InputError

_TABLES = (".csv", ".tsv", ".gz", ".xlsx", ".xls", ".ods")
_FEWEST_DAYS = 20 * 7
# These are kept for judging: the nation itself, and the sum of the US states.
_LEFT_OUT_COUNTRIES = ["Bangladesh", "US"]
_FEWEST_CASES = 20_000


def from_folder(folder: Path) -> dict[str, Counts]:
    """Every file that holds cases, by name. The others are named on stderr."""
    found = {}
    for path in sorted(path for path in folder.iterdir() if path.suffix in _TABLES):
        try:
            found[path.name] = from_file(path)
        except InputError as error:
            print(f"Left out {path.name}: {error}", file=sys.stderr)
    return found


def from_file(path: Path) -> Counts:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    headings = content.partition(b"\n")[0].strip().split(b",")
    if b"horizon" in headings or (b"admissions" in headings and b"cases" not in headings):
        raise InputError("it holds no reported cases.")
    if b"as_of" in headings:
        versions = pd.read_csv(io.BytesIO(content))
        last = versions[versions["as_of"] == versions["as_of"].max()]
        content = last.drop(columns="as_of").to_csv(index=False).encode()
    counts = reader.read(content).counts
    if len(counts) < _FEWEST_DAYS:
        raise InputError(f"it has fewer than {_FEWEST_DAYS // 7} weeks.")
    return counts


def countries(sources: Mapping[str, Path]) -> dict[str, Counts]:
    """COVID-19 by country, where the Johns Hopkins files have been downloaded."""
    if not {"cases", "deaths"} <= set(sources):
        print("Left out the countries: start Prokop once, to download them.", file=sys.stderr)
        return {}
    tables = {}
    for name in ("cases", "deaths"):
        table = pd.read_csv(sources[name])
        tables[name] = table.iloc[:, 4:].groupby(table["Country"]).sum()
    totals = tables["cases"].iloc[:, -1].drop(_LEFT_OUT_COUNTRIES)
    kept = totals.index[totals >= _FEWEST_CASES]
    series = {name: np.diff(t.loc[kept].to_numpy(float), prepend=0).T for name, t in tables.items()}
    start = pd.Timestamp(tables["cases"].columns[0]).date()
    return {"countries": Counts(start, tuple(kept), series)}
