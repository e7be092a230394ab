from seirqc.forecasting import forecast_observed
from tests.benchmarks.measuring import seconds
from tests.fitting.series import long_waves, reported


def test_a_forecast(report):
    observed = reported(long_waves(730), 0, ("confirmed", "deaths", "ward", "icu"))
    taken = seconds(lambda: forecast_observed(observed))
    report("A forecast from two years of four series", f"{taken:.2f} s", "1.5 s", taken <= 1.5)
