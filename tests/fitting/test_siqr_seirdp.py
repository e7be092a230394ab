import numpy as np
import pytest

import seirqc
from seirqc.engine import simulation
from seirqc.fitting import compared
from tests.cases import reference
from tests.fitting.series import START, codes, estimate, fit, observed_of, reported


def siqr(**parameters):
    scenario = {"model": "siqr", "start": START, "days": 70, "population": 2_000_000, "initial": {"infectious": 300}}
    return simulation.run(seirqc.load(scenario | {"parameters": parameters}))


@pytest.fixture(scope="module")
def seirdp():
    parameters = {"latent_days": 7, "cure_midpoint_day": 10, "cure_steepness": 0.2}
    return simulation.run(seirqc.load(reference("brazil-seirdp", start=str(START), days=60, parameters=parameters)))


@pytest.mark.parametrize(("key", "truth"), [("r0", 2.4), ("stay_home_share", 0.5)])
def test_siqr_finds_the_spread_and_the_first_infections(key, truth):
    run = siqr(**{key: truth})
    fits = [fit(reported(run, seed), model="siqr", vary=key) for seed in range(20)]
    for path, value in ((f"parameters.{key}", truth), ("initial.infectious", 300)):
        found = [estimate(each, path) for each in fits]
        assert np.median([each.value for each in found]) == pytest.approx(value, rel=0.05)
        assert np.mean([each.low <= value <= each.high for each in found]) >= 0.85


def test_siqr_says_when_staying_at_home_cannot_explain_the_growth():
    assert "at_bound" in codes(fit(reported(siqr(r0=5), 0), model="siqr", vary="stay_home_share"))


def test_seirdp_finds_all_eight_parameters_in_exact_data(seirdp):
    series = {key: seirdp.curve(key).round().tolist() for key in ("confirmed", "deaths", "recovered")}
    result = fit(observed_of(series, seirdp.scenario.population), model="seirdp")
    assert result.scenario.parameters == pytest.approx(seirdp.scenario.parameters, rel=0.05)
    assert "peak_undetermined" not in codes(result)


def test_seirdp_intervals_cover_the_truth(seirdp):
    fits = [fit(reported(seirdp, seed, ("confirmed", "deaths", "recovered")), model="seirdp") for seed in range(6)]
    truths = [(estimate(f, f"parameters.{k}"), v) for f in fits for k, v in seirdp.scenario.parameters.items()]
    assert np.mean([found.low <= truth <= found.high for found, truth in truths]) >= 0.9


def test_seirdp_fits_without_recovered_and_says_so(seirdp):
    observed = reported(seirdp, 0)
    result = fit(observed, model="seirdp")
    assert {each.key: each.typical_error < 0.05 for each in compared(observed, result)} == {
        "confirmed": True,
        "deaths": True,
    }
    assert "no_recovered" in codes(result)
    assert [each.last for each in result.earlier] == sorted({each.last for each in result.earlier})
    assert len(result.earlier) == 3
    assert result.earlier[-1].last < result.last
