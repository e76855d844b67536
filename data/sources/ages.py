"""Bangladesh's ages and contacts, in five-year bands, where they have been downloaded."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from prokop.arrays import Array
from prokop.data.places.gazetteer import DIVISIONS, NATION, find_district
from prokop.data.sources import downloads

_FILES = {"home": "home", "school": "school", "work": "work", "other": "community"}


class Survey(NamedTuple):
    people: Mapping[str, Array]  # By place, in 17 bands. Only their shares are to be trusted.
    contacts: Mapping[str, Array]  # By setting, in 16 bands.


def load() -> Survey | None:
    paths = downloads.locate(downloads.AGES)
    return None if downloads.missing(downloads.AGES) else _read(tuple(paths.items()))


@lru_cache(maxsize=1)
def _read(located: tuple[tuple[str, Path], ...]) -> Survey:
    paths = dict(located)
    rows = pd.read_csv(paths["ages"], encoding="utf-8-sig")
    bands = rows.filter(regex=r"^T_\d").to_numpy(float)
    people = {
        str(find_district(name)): row for name, row in zip(rows["ADM2_NAME"], bands, strict=True)
    }
    people |= {
        name: np.sum([people[d] for d in parts], axis=0) for name, parts in DIVISIONS.items()
    }
    contacts = {
        s: np.loadtxt(paths[f"contacts_{name}"], delimiter=",") for s, name in _FILES.items()
    }
    return Survey(people | {NATION: bands.sum(axis=0)}, contacts)
