from datetime import timedelta

import numpy as np
import pytest

import seirqc
from seirqc.documents.fit_result import Fit
from seirqc.engine import simulation
from seirqc.fitting import compared
from tests.fitting.series import START, codes, day, estimate, fit, long_waves, observed_of, reported, stepped

EVERYTHING = ("confirmed", "deaths", "ward", "icu")
LOCKDOWN = {0: 2.5, 35: 0.8, 80: 1.3}
PATTERNS = [LOCKDOWN, {0: 1.1, 40: 1.8, 75: 0.7}, {0: 1.8, 30: 1.2, 60: 0.9, 90: 1.5}, {0: 3, 28: 0.6, 70: 1.6}]


def away_from_steps(result, steps):
    """Each week that is at least a week from any step, with its true Rt."""
    for period in result.rt:
        if all(not period.start - timedelta(7) < day(row) < period.end + timedelta(7) for row in steps if row):
            yield period, [rt for row, rt in steps.items() if day(row) <= period.start][-1]


def with_series(observed, **series):
    return observed.replace(series=observed.series | {key: list(values) for key, values in series.items()})


@pytest.fixture(scope="module")
def hospital():
    run = stepped(LOCKDOWN, ward_share=0.06, icu_share=0.02, ward_fatality=0.1)
    observed = reported(run, 1, EVERYTHING).between(day(20))
    return observed, fit(observed)


@pytest.mark.parametrize("steps", PATTERNS)
@pytest.mark.parametrize(("exposed", "keys"), [(400, ("confirmed",)), (600, EVERYTHING), (6000, EVERYTHING[:2])])
def test_a_stepped_rt_is_recovered_within_15_percent(steps, exposed, keys):
    run = stepped(steps, exposed=exposed)
    weeks = [pair for seed in range(5) for pair in away_from_steps(fit(reported(run, seed, keys)), steps)]
    assert len(weeks) > 30
    assert [period.value for period, _truth in weeks] == pytest.approx([truth for _period, truth in weeks], rel=0.15)
    assert np.mean([period.low <= truth <= period.high for period, truth in weeks]) >= 0.95


@pytest.mark.parametrize("loss", ["robust", "rmse"])
def test_intervals_at_chosen_dates_cover_the_truth_without_being_idle(loss):
    run = stepped({0: 2.5, 30: 1.2}, 60, 300)
    fits = [fit(reported(run, seed, ("confirmed",)), changes=[day(30)], loss=loss) for seed in range(30)]
    for path, truth in (("parameters.r0", 2.5), ("parameters.rt", 1.2), ("initial.exposed", 300)):
        assert np.mean([estimate(each, path).low <= truth <= estimate(each, path).high for each in fits]) >= 0.9
    assert np.median([each.rt[1].high - each.rt[1].low for each in fits]) < 0.4


def test_a_backlog_and_a_revision_do_not_steer_rt_but_reach_the_totals():
    clean = reported(stepped(LOCKDOWN), 0)
    cases = clean.values("confirmed")
    cases[55:] += 25_000
    cases[100:] -= 5_000
    messy = fit(with_series(clean, confirmed=cases.tolist()))
    assert [week.value for week in messy.rt] == pytest.approx([week.value for week in fit(clean).rt], rel=0.04)
    assert simulation.run(messy.scenario).curve("confirmed")[120] == pytest.approx(cases[-1], rel=0.01)


def test_last_days_that_were_not_updated_are_not_taken_for_a_fall():
    clean = reported(stepped(LOCKDOWN), 0, ("confirmed",))
    cases = clean.values("confirmed")
    cases[-4:] = cases[-5]
    assert fit(with_series(clean, confirmed=cases.tolist())).rt[-1].value == pytest.approx(1.3, rel=0.15)


def test_a_jump_in_the_last_week_is_set_aside_aloud():
    clean = reported(stepped(LOCKDOWN), 0)
    cases = clean.values("confirmed")
    cases[-2:] += 20_000
    assert "recent_backlog" in codes(fit(with_series(clean, confirmed=cases.tolist())))


def test_the_return_from_a_reporting_outage_is_not_taken_for_a_surge():
    clean = reported(stepped(LOCKDOWN), 0)
    daily = np.diff(clean.values("confirmed"), prepend=0)
    daily[-21:-7] //= 30
    result = fit(with_series(clean, confirmed=daily.cumsum().tolist()))
    assert result.rt[-1].low < 1.3 < result.rt[-1].high < 3
    assert "erratic_lately" in codes(result)


@pytest.mark.parametrize("keys", [("confirmed",), ("deaths",), ("ward", "icu")])
def test_weekly_rows_of_any_series_give_rt(keys):
    steps = {0: 1.6, 56: 0.8}
    daily = reported(stepped(steps, 119, 20_000, 100_000_000), 0, keys)
    weekly = {key: [None if row % 7 else n for row, n in enumerate(values)] for key, values in daily.series.items()}
    result = fit(with_series(daily, **weekly))
    assert [result.rt[3].value, result.rt[-3].value] == pytest.approx([1.6, 0.8], rel=0.15)
    assert "not_observed" in codes(result)


def test_the_scenario_starts_and_ends_on_the_reported_figures(hospital):
    observed, result = hospital
    scenario, run = result.scenario, simulation.run(result.scenario)
    assert (scenario.name, scenario.start, scenario.fitted_until) == ("Testville", day(20), day(120))
    assert scenario.end == day(240)
    assert all(measure.fitted and not measure.label for measure in scenario.measures)
    assert not {"icu_beds", "ward_beds"} & set(scenario.parameters)
    for key in EVERYTHING:
        assert run.curve(key)[0] == observed.values(key)[0]
        assert run.curve(key)[100] == pytest.approx(observed.values(key)[-1], rel=0.05)
    for key, truth in (("ward_share", 0.06), ("icu_share", 0.02)):
        assert estimate(result, f"parameters.{key}").low < truth < estimate(result, f"parameters.{key}").high
    assert scenario.parameters["r0"] == pytest.approx(2.5, rel=0.1)
    assert codes(result) == set()


def test_beds_typed_later_leave_the_history_alone(hospital):
    scenario = hospital[1].scenario
    before, after = (
        seirqc.simulate(scenario.replace(parameters=scenario.parameters | b)) for b in ({}, {"icu_beds": 1})
    )
    assert after["deaths"].iloc[:101].tolist() == before["deaths"].iloc[:101].tolist()
    assert after["overflow_deaths"].iloc[100] == 0 < after["overflow_deaths"].iloc[101]


def test_the_last_rt_holds_until_a_measure_takes_over(hospital):
    result = hospital[1]
    assert set(seirqc.simulate(result.scenario)["rt"].iloc[100:]) == {result.rt[-1].value}
    planned = result.scenario.replace(measures=[{"start": result.last, "set": {"rt": 0.5}}, *result.scenario.measures])
    assert set(seirqc.simulate(planned)["rt"].iloc[100:]) == {0.5}


def test_capacity_and_fixed_values_reach_the_scenario(hospital):
    observed = with_series(hospital[0], icu_beds=[40] * 100 + [55])
    result = fit(observed, fixed={"ward_beds": 900, "ward_share": 0.05, "incubation_days": 4})
    run = simulation.run(result.scenario)
    assert (run.curve("icu_beds")[-1], run.curve("ward_beds")[-1]) == (55, 900)
    assert set(run.curve("ward_share")) == {0.05}
    assert run.curve("overflow_deaths")[100] == 0


def test_a_fit_is_repeatable_and_survives_a_file(hospital):
    observed, result = hospital
    assert fit(observed) == result == Fit.parse(result.to_dict())


def test_compared_gives_weekly_counts_and_beds(hospital):
    observed, result = hospital
    series = {each.key: each for each in compared(observed, result)}
    assert tuple(series) == EVERYTHING
    cases = observed.values("confirmed")
    assert np.isnan(series["confirmed"].data[:7]).all()
    assert series["confirmed"].data[7:].tolist() == (cases[7:] - cases[:-7]).tolist()
    assert series["icu"].data.tolist() == observed.series["icu"]
    assert all(len(each.model) == 101 and each.typical_error < 0.1 for each in series.values())


def test_two_years_replay_to_the_latest_figures():
    observed = reported(long_waves(730), 0, EVERYTHING)
    result = fit(observed)
    for each in compared(observed, result):
        assert each.model[-1] == pytest.approx(each.data[-1], rel=0.15)
    assert len(seirqc.link(result.scenario)) < 4000


def test_more_cases_than_seven_infections_each_allow():
    result = fit(observed_of({"confirmed": [1000 * row for row in range(1, 301)]}))
    assert result.scenario.parameters["underreporting"] < 1 / 0.3
    assert result.effective_rt[-1].value == pytest.approx(1, abs=0.05)
    assert {"underreporting_lowered", "much_immunity"} <= codes(result)


def test_warnings_of_too_little_data_and_of_a_poor_fit():
    assert {"few_days", "few_cases"} <= codes(fit(observed_of({"confirmed": list(range(1, 15))})))
    assert "poor_fit" in codes(fit(reported(stepped(LOCKDOWN), 0), changes=[]))
    assert "rt_undetermined" in codes(fit(reported(stepped(LOCKDOWN), 0), changes=[day(35), day(80), day(118)]))


def test_zeros_before_the_outbreak_are_left_out_unless_asked_for():
    observed = observed_of({"confirmed": [0] * 30 + [row**2 for row in range(1, 40)]})
    assert (fit(observed).first, fit(observed, first=START).first) == (day(30), START)
