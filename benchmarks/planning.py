"""A plan for every district, beside a plan for one."""

from collections.abc import Iterator

from measuring import Row, seconds

from prokop.analysis import datasets
from prokop.analysis.plan import outlook
from prokop.analysis.plan.data_plan import DataPlan
from prokop.data.learned import forecast_networks

_SETTINGS = {"plan_date": "2021-03-27", "lockdown_days": "30"}


def plans() -> Iterator[Row]:
    dataset = datasets.bundled()

    def cost(places, networks):
        def work():
            outlook.table(DataPlan.read(dataset, places, _SETTINGS, networks), "likely")

        return seconds(work, 5)

    # Naming the networks passes the cache by.
    for name, networks in (
        ("from the counts", forecast_networks.load()),
        ("from a kept start", ()),
    ):
        one, every = cost(["Dhaka"], networks), cost(dataset.districts, networks)
        measured = f"{every / one:.1f} times ({every * 1000:.0f} ms against {one * 1000:.0f} ms)"
        yield Row(
            f"A plan for 64 districts, beside one, {name}", measured, "10 times", every <= 10 * one
        )
