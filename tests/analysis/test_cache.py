from prokop.analysis.cache import cached
from prokop.data.sources.simulated import outbreak


def test_results_are_kept_by_content_and_settings():
    calls = []

    @cached
    def total(counts, factor):
        calls.append(factor)
        return factor * counts.cases[100].sum()

    regions = outbreak().dataset.regions
    first = total(regions.select(["Dhaka"]), 1)
    assert total(regions.select(["Dhaka"]), 1) == first
    assert total(regions.select(["Dhaka"]), 2) == 2 * first
    assert total(regions.select(["Feni"]), 1) != first
    assert calls == [1, 2, 1]
