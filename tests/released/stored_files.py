"""What a host of f55a336 has on disk, and the invented counts that it came from."""

import datetime as dt
import math
import shutil

from released.recorded import FIXTURES

OWNER = "invented-owner"  # The cookie of the browser that made the uploads.
UPLOAD, LINE_LIST = "b" * 32, "c" * 32
FEED = "cholera"
SCENARIO_FILE = FIXTURES / "scenario-v2.json"
# Each fixture, by its place under PROKOP_HOME.
STORED = {
    f"uploads/{UPLOAD}.zip": "upload-v2.zip",
    f"uploads/{LINE_LIST}.zip": "upload-v2-line-list.zip",
    f"feeds/{FEED}.zip": "feed-v1.zip",
    f"feeds/{FEED}.json": "feed-v1-status.json",
    "feeds.toml": "feed-v1-list.toml",
}
DISEASE_VALUES = {
    "si_mean": "7",
    "si_sd": "2",
    "fatality": "0.04",
    "hospital_share": "0.3",
    "hospital_days": "9",
}
POPULATIONS = {"North": 90_000, "South": 40_000}
UPLOAD_PLACES, FEED_PLACES = tuple(POPULATIONS), ("Feni", "Rongpur")
# The first version of the counts has 49 days, and each later one has a day more.
FIRST_DAYS, STORED_DAYS = 49, 56
_SHARE_REPORTED = (0.6, 0.8, 0.9)  # Of the last day's cases, the day before's, and so on.


def place_under(home):
    for name, fixture in STORED.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(FIXTURES / fixture, home / name)


def counts_file(places, days):
    """Reports come late, so each version revises the one before.

    The reader takes the column "cases", unless a stored answer tells it to take "ill".
    """
    rows = ["date,region,cases,ill"]
    for number, place in enumerate(places, 1):
        for day in range(days):
            age = days - 1 - day
            share = _SHARE_REPORTED[age] if age < len(_SHARE_REPORTED) else 1
            ill = round(share * (200 / number * math.exp(0.02 * day) + day * 7 % 11))
            rows.append(f"{dt.date(2024, 1, 7) + dt.timedelta(day)},{place},{day % 5},{ill}")
    return "\n".join(rows).encode()
