"""Whether a new version of an upload or a feed may take the old one's place unasked."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from prokop.data.counts import Counts
from prokop.data.reader.shares import FEW_CASES
from prokop.data.storage import changes
from prokop.text import N_

Guesses = Mapping[str, str]


class Verdict(NamedTuple):
    changes: changes.Changes
    objections: list[str]  # Each is a message.
    # Old and new counts differ by more than late reports, so they are no history of revisions.
    rewritten: bool


def judge(before: Counts, after: Counts, guessed_before: Guesses, guessed: Guesses) -> Verdict:
    found, total = changes.compare(before, after), max(np.nansum(before.cases), FEW_CASES)
    doubled = found.revised_cases > total
    read_otherwise = any(guessed.get(key, was) != was for key, was in guessed_before.items())
    objections = {
        N_("The new data lacks much of the old."): found.lost_much,
        N_("The new data more than doubles the cases of earlier dates."): doubled,
        N_("The new data has dates that are yet to come."): found.enters_the_future,
        N_("The new data is not laid out as the old was."): read_otherwise,
    }
    rewritten = bool(read_otherwise or doubled or found.revised_cases < -total / 2)
    return Verdict(found, [message for message, holds in objections.items() if holds], rewritten)
