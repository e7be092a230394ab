"""Fitting SIQR: R0 or the share at home, and the infectious at the start."""

import numpy as np

from seirqc.documents.fit_result import Estimate, Fit, RtEstimate
from seirqc.documents.scenario import Scenario
from seirqc.engine import simulation
from seirqc.engine.arrays import Array
from seirqc.fitting import batch, solver
from seirqc.fitting.estimates import all_rounded, doubts, interval, log_estimate, rounded
from seirqc.fitting.readings import readings_of, spacing_for
from seirqc.fitting.solver import Unknowns
from seirqc.fitting.window import Window, reported_rows
from seirqc.language.refusals import refusal
from seirqc.models.siqr.equations import distanced_r

_RANGES = {"r0": (0.0, 20.0), "stay_home_share": (0.0, 1.0)}
_GRID = 16
_TAILS = 4
_EVALUATIONS = 20
_FATALITIES = ("documented_fatality", "undocumented_fatality")


def fit_siqr(window: Window) -> Fit:
    key = window.options.vary
    if key in window.options.fixed:
        raise refusal("estimate_is_fixed", f"fixed.{key}")
    # The model counts a death on the day of infection, so deaths are followed only when there are no cases.
    lead = next(series for series in window.series if window.shows_spread(series))
    readings = readings_of(lead, window.series[lead], spacing_for(window.days, 5))
    fatalities = _fatalities(window) if lead == "confirmed" else {}
    tails, noise = np.full(len(readings.values), float(_TAILS)), {lead: 1.0}

    def residuals(values: Array) -> Array:
        parameters = {name: np.array([[value]]) for name, value in fatalities.items()} | {key: values[:1]}
        curves = batch.curves(window, parameters, _initial(window, np.exp(values[1])), np.array([window.days]))
        return readings.residuals(curves[lead]) / noise[lead]

    low, high = np.array([_RANGES[key], np.log([1e-3, window.base.reachable / 2 + 2e-3])]).T
    axes = low[0] + (high[0] - low[0]) * np.linspace(0, 1, _GRID) ** 2, np.linspace(low[1], high[1], _GRID)
    grid = np.array(np.meshgrid(*axes)).reshape(2, -1)
    start = Unknowns(grid[:, (residuals(grid) ** 2).sum(axis=0).argmin()], low, high, np.ones(2, dtype=bool))
    solution = solver.solve(residuals, start, _EVALUATIONS)
    noise = solver.noise_factors(solution, tails * 10, {lead: slice(None)}, noise)
    solution = solver.solve(residuals, solution.unknowns, _EVALUATIONS, tails)
    weights = np.minimum(solver.robust_weights(solution.residuals, tails), 1)
    width, seed_width = solver.half_widths(solution.inverse_information(weights), len(tails) - 2)

    value = rounded(round(solution.values[0], 4))
    initial = all_rounded({name: people[0] for name, people in _initial(window, np.exp(solution.values[1:])).items()})
    scenario = window.base.replace(
        parameters=window.options.fixed | fatalities | {key: value},
        initial=initial | {"deaths": rounded(window.latest("deaths", 0) or 0, 12)},
    )
    spread = Estimate(
        path=f"parameters.{key}", **interval(value, max(value - width, low[0]), min(value + width, high[0]))
    )
    seed = log_estimate("initial.infectious", initial["infectious"], seed_width, scenario.reachable)
    is_vague = {
        key: spread.high - spread.low > (value if key == "r0" else 0.5),
        "infectious": seed.high > 10 * seed.low,
    }
    bounded = [name for name, stuck in zip(is_vague, solution.unknowns.at_bound, strict=True) if stuck]
    rt, effective_rt = _reproduction(window, scenario, spread)
    return Fit(
        options=window.options,
        first=window.first,
        last=window.last,
        scenario=scenario,
        estimates=[spread, seed],
        rt=[rt],
        effective_rt=effective_rt,
        cautions=list(doubts("siqr", [name for name, vague in is_vague.items() if vague], bounded)),
    )


def _initial(window: Window, infectious: Array) -> dict[str, Array]:
    p = window.numbers
    confirmed = window.latest("confirmed", 0) or 0
    recent = max(confirmed - (window.latest("confirmed", -round(p["recovery_days"])) or 0), 0)
    removed = np.maximum(confirmed / p["documented_share"] - recent - infectious, 0)
    room = np.minimum(0.99 * window.base.reachable / (infectious + recent + removed), 1)
    return {"infectious": infectious * room, "quarantined": recent * room, "removed": removed * room}


def _fatalities(window: Window) -> dict[str, float]:
    """Both, scaled alike so that the model has as many deaths for each case as were reported."""
    if "deaths" not in window.series or set(_FATALITIES) & set(window.options.fixed):
        return {}
    rows = reported_rows(window.series["confirmed"] + window.series["deaths"])
    if len(rows) < 2:
        return {}
    cases, deaths = (window.series[key][rows[-1]] - window.series[key][rows[0]] for key in ("confirmed", "deaths"))
    if min(cases, deaths) < 1:
        return {}
    p = window.numbers
    usual = p["documented_fatality"] + p["undocumented_fatality"] * (1 / p["documented_share"] - 1)
    factor = min(deaths / cases / usual, 1 / p["documented_fatality"])
    return {key: rounded(p[key] * factor, 3) for key in _FATALITIES}


def _reproduction(window: Window, scenario: Scenario, spread: Estimate) -> tuple[RtEstimate, list[RtEstimate]]:
    """Rt as set by distancing, and week by week after isolation and immunity."""
    value, *ends = (
        distanced_r(window.numbers | {window.options.vary: each}) for each in (spread.value, spread.low, spread.high)
    )
    whole = RtEstimate(start=window.first, end=window.last, **interval(rounded(value), min(ends), max(ends)))
    left = simulation.run(scenario).curve("effective_rt") / max(value, 1e-12)
    weeks = []
    for rows in np.split(np.arange(window.days + 1), np.arange(7, window.days, 7)):
        share = float(left[rows].mean())
        figures = interval(rounded(value * share, 3), whole.low * share, whole.high * share)
        weeks.append(RtEstimate(start=scenario.date_of(rows[0]), end=scenario.date_of(rows[-1]), **figures))
    return whole, weeks
