"""Fitting SEIRDP, with the other fits that are about as good and those that fewer days would have given."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seirqc.documents.fit_result import Caution, Estimate, Fit, Variant
from seirqc.engine import simulation
from seirqc.fitting import solver
from seirqc.fitting.estimates import all_rounded, doubts, interval, rounded
from seirqc.fitting.seirdp_search import PROTECTION, Search
from seirqc.fitting.solver import Optimum
from seirqc.fitting.window import FEWEST_DAYS, Window, reported_rows
from seirqc.language.refusals import refusal

ABOUT_AS_GOOD = 1.15
"""The most that another fit's RMSE may be, as a multiple of the best."""
_STARTS = 3
_PROBES_A_SIDE = 3
_EARLIER_SHARES = (0.85, 0.7, 0.5)
_WIDE_PEAKS = 1.5


def fit_seirdp(window: Window) -> Fit:
    if not window.shows_spread("confirmed") or "deaths" not in window.series:
        raise refusal("needs_cases_and_deaths")
    search = Search(window, window.days)
    # An evaluation costs in proportion to the days, so short series can afford more.
    effort = float(np.clip(150 / window.days, 0.7, 4))
    best = min((search.solve(start, 16 * effort) for start in search.starts(_STARTS)), key=lambda found: found.cost)
    best = _settled_on_bounds(search, search.solve(best.unknowns, 30 * effort), effort)
    best, *others = sorted([best, *_other_protection_rates(search, best, effort)], key=lambda found: found.cost)
    others = [other for other in others if search.rmse(other) <= ABOUT_AS_GOOD * search.rmse(best)]
    others.sort(key=lambda other: other.values[PROTECTION])
    chosen, alternatives = _variant(search, best), [_variant(search, other) for other in others]
    estimates, cautions = _estimates(search, best, others, chosen)
    fit = Fit(
        options=window.options,
        first=window.first,
        last=window.last,
        scenario=window.base.replace(parameters=chosen.parameters, initial=chosen.initial),
        estimates=estimates,
        alternatives=alternatives,
        earlier=list(_earlier(search, best, effort))[::-1],
        rmse=chosen.rmse,
    )
    if "recovered" not in search.targets:
        cautions.append(Caution(code="no_recovered"))
    return fit.replace(cautions=[*_peak_cautions(fit), *cautions])


def _settled_on_bounds(search: Search, best: Optimum, effort: float) -> Optimum:
    """The solver only ever nears a bound, and a rate of 0.00001 would read as a finding where 0 is meant."""
    unknowns = best.unknowns
    stuck = unknowns.at_bound
    nearer = np.where(unknowns.values - unknowns.low < unknowns.high - unknowns.values, unknowns.low, unknowns.high)
    settled = search.solve(unknowns.at(np.where(stuck, nearer, unknowns.values)).holding(stuck), 3 * effort)
    if settled.cost > 1.001 * best.cost:
        return best
    return replace(settled, unknowns=unknowns.at(settled.values))


def _other_protection_rates(search: Search, best: Optimum, effort: float) -> Iterator[Optimum]:
    """Refits with the rate held ever further to each side, feeling for where the fit stops being about as good."""
    if not best.unknowns.free[PROTECTION]:
        return
    centre = best.values[PROTECTION]
    allowed = (1 + 0.9 * (ABOUT_AS_GOOD - 1)) ** 2 - 1
    for side, bound in ((1, best.unknowns.high[PROTECTION]), (-1, best.unknowns.low[PROTECTION])):
        room, nearest = abs(bound - centre), best
        reached, step = 0.0, min(0.5, room)
        for _probe in range(_PROBES_A_SIDE):
            if abs(step - reached) < 0.02 * step or room < 0.02:
                break
            found = search.solve(nearest.unknowns.holding(PROTECTION, centre + side * step), 10 * effort)
            yield found
            excess = found.cost / max(best.cost, 1e-12) - 1
            if excess < ABOUT_AS_GOOD**2 - 1:
                nearest, reached = found, step
            step = min(step * float(np.clip((allowed / max(excess, 1e-6)) ** 0.6, 0.1, 2.5)), room)


def _earlier(search: Search, best: Optimum, effort: float) -> Iterator[Variant]:
    """Longest first, each starting from the last."""
    reported = reported_rows(search.window.series["confirmed"])
    cuts = {int(reported[int(share * (len(reported) - 1))]) for share in _EARLIER_SHARES}
    values = best.values
    for days in sorted((cut for cut in cuts if cut >= FEWEST_DAYS), reverse=True):
        shorter = Search(search.window, days)
        found = shorter.solve(shorter.middle.at(values), 16 * effort)
        values = found.values
        yield _variant(shorter, found)


def _variant(search: Search, solution: Optimum) -> Variant:
    parameters, initial = search.natural(solution.values[:, None])
    return Variant(
        last=search.window.base.date_of(search.days),
        rmse=rounded(search.rmse(solution)),
        parameters=all_rounded({key: round(value[0], 8) for key, value in parameters.items()}, 5)
        | search.window.options.fixed,
        initial=all_rounded(search.known, 12) | {"exposed": rounded(round(initial["exposed"][0], 6))},
    )


def _estimates(
    search: Search, best: Optimum, others: list[Optimum], chosen: Variant
) -> tuple[list[Estimate], list[Caution]]:
    unknowns = search.middle.at(best.values)
    linearised = search.solve(unknowns, 1)
    covariance = solver.covariance_of_totals(linearised, search.rows, search.days)
    widths = solver.half_widths(covariance, max(map(len, search.rows)) - len(search.axes))
    # The valley of good fits is curved, so the intervals also span every fit found along it.
    seen = np.array([best.values - widths, best.values + widths, *(other.values for other in others)])
    lows, highs = np.clip([seen.min(axis=0), seen.max(axis=0)], unknowns.low, unknowns.high)
    estimates, vague, bounded = [], [], []
    for index in np.flatnonzero(unknowns.free):
        axis = search.axes[index]
        low, high = axis.natural(np.array([lows[index], highs[index]]))
        part, values = ("initial", chosen.initial) if axis.key == "exposed" else ("parameters", chosen.parameters)
        estimates.append(Estimate(path=f"{part}.{axis.key}", **interval(values[axis.key], low, high)))
        if highs[index] - lows[index] > (1 if axis.unit else np.log(4)):
            vague.append(axis.key)
        if unknowns.at_bound[index]:
            bounded.append(axis.key)
    return estimates, list(doubts("seirdp", vague, bounded))


def _peak_cautions(fit: Fit) -> Iterator[Caution]:
    scenarios = [fit.scenario, *map(fit.scenario_of, fit.alternatives)]
    varied = simulation.Variations(
        parameters={
            key: np.array([s.parameters[key] for s in scenarios], dtype=float) for key in fit.scenario.parameters
        },
        initial={"exposed": np.array([s.initial["exposed"] for s in scenarios], dtype=float)},
    )
    peaks = simulation.run(fit.scenario, varied)["infectious"].max(axis=0)
    if peaks.max() > _WIDE_PEAKS * peaks.min():
        yield Caution(
            code="peak_undetermined", figures={"low": rounded(peaks.min(), 2), "high": rounded(peaks.max(), 2)}
        )
