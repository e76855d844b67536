"""Print the table in docs/speed.md. Name some parts to run only those."""

import sys

from alert_speed import alerts
from by_age import ages
from crowd import crowd
from loading import loading
from numerics import estimators, scaling, scenarios
from page import page
from planning import plans
from start_up import start_up

PARTS = {
    part.__name__: part
    for part in (
        page,
        loading,
        scenarios,
        ages,
        plans,
        estimators,
        scaling,
        alerts,
        start_up,
        crowd,
    )
}

if __name__ == "__main__":
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for name in sys.argv[1:] or PARTS:
        for row in PARTS[name]():
            print(
                f"| {row.work} | {row.measured} | {row.target} | {'yes' if row.met else 'no'} |",
                flush=True,
            )
