"""COVID-19 in Bangladesh, read from the source files."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from prokop.data.counts import Counts
from prokop.data.dataset import Dataset, Phase
from prokop.data.places.gazetteer import NATION, find_district
from prokop.text import N_

FIRST_CASE = dt.date(2020, 3, 8)
# As in Table 2 of Hridoy et al. (2020).
PHASES = (
    Phase(N_("Before lockdown"), dt.date(2020, 3, 14), dt.date(2020, 3, 25), False),
    Phase(N_("Lockdown 1"), dt.date(2020, 3, 26), dt.date(2020, 4, 25), True),
    Phase(N_("Lockdown 2"), dt.date(2020, 4, 26), dt.date(2020, 5, 30), True),
    Phase(N_("After lockdown"), dt.date(2020, 5, 31), dt.date(2020, 7, 21), False),
)
# What each source file holds.
PARTS = {
    "districts": N_("district counts"),
    "cases": N_("national cases"),
    "deaths": N_("national deaths"),
    "recovered": N_("national recoveries"),
    "tests": N_("national tests"),
}


def load(paths: Mapping[str, Path]) -> Dataset | None:
    """From whichever files are here. Without cases from either source, there is nothing to show."""
    if "cases" in paths:
        nation = _nation(paths)
        regions = _districts(paths["districts"]) if "districts" in paths else nation
    elif "districts" in paths:
        regions = _districts(paths["districts"])
        nation = _nation_from_districts(regions, paths)
    else:
        return None
    lacking = tuple(part for part in PARTS if part not in paths)
    return Dataset("bangladesh", regions, reported_nation=nation, phases=PHASES, lacking=lacking)


def _districts(path: Path) -> Counts:
    rows = pd.read_csv(path, parse_dates=["test_date"])
    names = {name: find_district(name) for name in rows["district"].unique()}
    counts = Counts.from_frame(
        pd.DataFrame(
            {
                "date": rows["test_date"],
                "region": rows["district"].map(names),
                "cases": rows["cases_combined"],
                "tests": rows["tests_combined"],
            }
        )
    )
    # The few rows from before the country's first case can only be misdated.
    return counts.between(FIRST_CASE, counts.end)


def _nation(paths: Mapping[str, Path]) -> Counts:
    names = [name for name in ("cases", "deaths", "recovered") if name in paths]
    totals = pd.DataFrame({name: _total(paths[name]) for name in names})
    # The source writes 0 once it has stopped counting recoveries.
    frame = totals.mask((totals == 0) & (totals.cummax() > 0)).diff()
    if "tests" in paths:
        rows = pd.read_csv(paths["tests"], parse_dates=["date"], index_col="date")
        frame["tests"] = rows["new_tests"]
    counts = Counts.from_frame(frame.assign(region=NATION).reset_index(names="date"))
    return counts.between(FIRST_CASE, counts.end)


def _nation_from_districts(districts: Counts, paths: Mapping[str, Path]) -> Counts:
    """The districts miss some cases, so national recoveries and tests cannot be set against them."""
    nation = districts.summed({NATION: districts.regions})
    if "deaths" not in paths:
        return nation
    deaths = _total(paths["deaths"]).diff().reindex(nation.dates).to_numpy()[:, None]
    return replace(nation, series={**nation.series, "deaths": deaths})


def _total(path: Path) -> pd.Series:
    rows = pd.read_csv(path)
    total = rows[rows["Country"] == NATION].iloc[0, 4:].astype(float)
    return total.set_axis(pd.to_datetime(total.index, format="%m/%d/%Y"))
