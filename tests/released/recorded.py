"""The fixtures that hold what the released code answered. record.py wrote them."""

import json
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parent.parent / "fixtures"
PLAN_FILE = FIXTURES / "released-plan.prokop.json"

# The fixtures of the first release have no commit in their names.
FIRST, SECOND = "f9e26f0", "f55a336"


def load(name, release=FIRST):
    return json.loads(_path(name, release).read_text("utf-8"))


def each(name, section, releases=(FIRST, SECOND)):
    """Run a test for every entry of a fixture's section, as its arguments `name` and `released`."""
    cases = [
        pytest.param(key, entry, id=f"{release} {key}")
        for release in releases
        for key, entry in load(name, release)[section].items()
    ]
    return pytest.mark.parametrize(("name", "released"), cases)


def save(name, release, sections):
    """One entry a line."""

    def lines(entries):
        return ",\n".join(
            f"  {json.dumps(key, ensure_ascii=False)}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in entries.items()
        )

    body = ",\n".join(f'"{title}": {{\n{lines(entries)}\n}}' for title, entries in sections.items())
    _path(name, release).write_text(f"{{\n{body}\n}}\n", "utf-8")


def _path(name, release):
    prefix = "released" if release == FIRST else f"released-{release}"
    return FIXTURES / f"{prefix}-{name}.json"
