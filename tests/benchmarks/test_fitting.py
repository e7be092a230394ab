"""`pytest tests/benchmarks/test_fitting.py`. Budgets are in CPU seconds, so a busy machine does not fail them."""

import time

import pytest

from tests.fitting.series import fit, long_waves, reported


@pytest.mark.benchmark(timer=time.process_time)
@pytest.mark.parametrize("model", ["seircq", "siqr", "seirdp"])
@pytest.mark.parametrize(("days", "budget"), [(120, 2), (730, 10), (1829, 15)])
def test_a_fit_is_quick(benchmark, model, days, budget):
    observed = reported(long_waves(days), 0, ("confirmed", "deaths", "ward", "icu"))
    benchmark.pedantic(fit, (observed,), {"model": model}, rounds=1)
    assert benchmark.stats["max"] < budget
