import json

import pytest

import seirqc
from seirqc.planning import example
from tests.command import seirqc_command
from tests.shared_data import DATA, needs_data


@needs_data
def test_manaus_at_the_papers_dates():
    dates = "--from", "2020-03-21", "--until", "2020-04-12", "--changes", "2020-04-05"
    result = seirqc_command("fit", DATA / "series" / "manaus.csv", *dates, "--set", "icu_beds=148")
    scenario = seirqc.load(json.loads(result.stdout))
    assert 3.1 <= scenario.values["r0"] <= 3.5
    assert seirqc.simulate(scenario).loc["2020-04-12", "confirmed"] == pytest.approx(1053, rel=0.05)
    assert "The data say little about the spread from 5 April" in result.stderr


def test_a_missing_population_is_named(tmp_path):
    example.simulated().to_frame()[["confirmed"]].to_csv(tmp_path / "cases.csv")
    result = seirqc_command("fit", tmp_path / "cases.csv")
    assert (result.returncode, "population" in result.stderr.splitlines()[-1]) == (2, True)


def test_a_fit_passes_its_uncertainty_to_the_bands():
    fit = seirqc.fit(example.simulated().to_frame())
    bands = seirqc.simulate_bands(fit.scenario)["ward"]
    width = bands[0.975] / bands[0.025]
    assert width["2021-02-01":"2021-08-15"].max() < 1.5 < 2 < width["2021-09-15"]
