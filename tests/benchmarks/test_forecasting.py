"""`pytest tests/benchmarks/test_forecasting.py`. Budgets are in CPU seconds, so a busy machine does not fail them."""

import time

import pytest

from seirqc import limits
from seirqc.forecasting import forecast_observed, origins, score
from tests.fitting.series import long_waves, observed_of, reported

KEYS = ("confirmed", "deaths", "ward", "icu")


@pytest.mark.benchmark(timer=time.process_time)
@pytest.mark.parametrize("days", [120, limits.MAX_OBSERVED_DAYS])
def test_a_forecast_is_quick(benchmark, days):
    series = reported(long_waves(119), 0, KEYS).series
    observed = observed_of({key: [0] * (days - 120) + values for key, values in series.items()}, 200_000_000)
    benchmark.pedantic(forecast_observed, (observed,), rounds=3)
    assert benchmark.stats["max"] < 1.5


@pytest.mark.benchmark(timer=time.process_time)
def test_two_years_of_forecasts_are_scored_within_a_redraw(benchmark):
    observed = reported(long_waves(730), 0, KEYS)
    forecasts = [forecast_observed(observed, last=origin) for origin in origins(observed)]
    benchmark.pedantic(score, (observed, forecasts), rounds=5)
    assert benchmark.stats["median"] < 0.03
