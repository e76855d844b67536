"""What must not wait for pandas and scipy, beside importing them."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measuring import Row, seconds

MOST_SHARE = 0.25


def start_up() -> Iterator[Row]:
    peer = _seconds(sys.executable, "-c", "import pandas, scipy.special")
    for work, ours in {
        "`prokop --help`": _seconds(Path(sys.executable).with_name("prokop"), "--help"),
        "`import prokop`": _seconds(sys.executable, "-c", "import prokop"),
    }.items():
        yield Row(
            f"{work}, beside importing pandas and scipy",
            f"{ours / peer:.2f} of the time ({ours * 1000:.0f} ms against {peer * 1000:.0f} ms)",
            str(MOST_SHARE),
            ours <= MOST_SHARE * peer,
        )


def _seconds(*command: str | Path) -> float:
    return seconds(lambda: subprocess.run(command, capture_output=True, check=True), repeats=5)
