"""A warning about the data, and the dates that it holds for."""

import datetime as dt
from typing import NamedTuple


class Caution(NamedTuple):
    first: dt.date
    last: dt.date
    text: str
