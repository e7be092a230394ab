import numpy as np
import pytest
from hypothesis import given

import seirqc
from seirqc.engine import simulation
from seirqc.wording.summaries import summary_of
from tests.cases import measure, reference, scenarios


@given(scenarios("siqr", births_per_person_year=0, deaths_per_person_year=0, imported_per_day=0))
def test_a_closed_siqr_population_is_conserved(scenario):
    total = seirqc.simulate(scenario).drop(columns="deaths").sum(axis=1)
    np.testing.assert_allclose(total, scenario["population"] * scenario["parameters"]["reachable_share"], rtol=1e-10)


@given(scenarios("seirdp"))
def test_the_seirdp_population_is_conserved(scenario):
    np.testing.assert_allclose(seirqc.simulate(scenario).sum(axis=1), scenario["population"], rtol=1e-10)


def test_reported_and_unreported_cases_add_up():
    run = simulation.run(seirqc.load(reference("codo", parameters={"deaths_per_person_year": 0})))
    infected = run["susceptible"][0] - run["susceptible"]
    np.testing.assert_allclose(run["confirmed"], 30 + 0.2 * infected)
    np.testing.assert_allclose(run["unreported"], 120 + 0.8 * infected)


def test_isolation_cannot_fall_below_reporting_on_any_day():
    with pytest.raises(seirqc.InputError, match=r"measures\[0\].set.isolation_share: Every reported case isolates"):
        seirqc.load(reference("codo", measures=[measure("2020-06-01", isolation_share=0.1)]))


def test_the_siqr_table_and_threshold():
    scenario = seirqc.load(reference("manaus-siqr-lockdown", parameters={"active_threshold": 9000}))
    summary = scenario.definition.summarise(simulation.run(scenario))
    assert [row[1] for row in summary.tables[0].rows] == ["5,131", "8,983", "26,105"]
    assert "pass 9,000 on 7 May 2020" in summary.sentence


def test_the_seirdp_rates_follow_their_formulas():
    run, t = simulation.run(seirqc.load(reference("brazil-seirdp"))), np.arange(134)
    np.testing.assert_allclose(run.curve("cure"), 0.053 / (1 + np.exp(-0.5 * (t - 1))))
    np.testing.assert_allclose(run.curve("mortality"), 0.0153 * np.exp(-0.0261 * t))


def test_a_fitted_seirdp_conclusion_counts_the_same_deaths_as_its_card():
    scenario = seirqc.load("brazil-seirdp-sp")
    summary, deaths = summary_of(simulation.run(scenario)), seirqc.simulate(scenario)["deaths"]
    to_come = f"{deaths.iloc[-1] - deaths[str(scenario.fitted_until)]:,.0f}"
    assert summary.cards[-1].value == to_come
    assert f"{to_come} more deaths" in summary.sentence
