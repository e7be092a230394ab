"""The search for the SEIRCQ course that best explains the readings."""

from dataclasses import dataclass, replace

import numpy as np

from seirqc.engine.arrays import Array
from seirqc.fitting import solver
from seirqc.fitting.readings import WEEK, readings_of, spacing_for
from seirqc.fitting.seircq_guess import usual_share
from seirqc.fitting.seircq_space import MIX, SEED, SeircqSearchSpace
from seirqc.fitting.solver import GAUSSIAN, Unknowns
from seirqc.fitting.window import Window, reported_rows
from seirqc.language.refusals import refusal

_EVALUATIONS = (15, 25)
_READING_TAILS = 4
# Rt mostly drifts but sometimes jumps, so its weekly change in logarithm is a Student's t.
_RT_DRIFT, _RT_TAILS = 0.08, 2
# No later week has yet confirmed a jump in the last ones, and a late or partial report looks just like one.
_UNCONFIRMED_WEEKS = 2
# Intervals allow for a jump that the data have not yet revealed.
_RT_DRIFT_FOR_INTERVALS = 0.17
_SHARE_DRIFT_A_WEEK, _SHARE_TAILS = 0.12, 4
# Plans start from the last day, so the latest readings count for more, and the shares may bend further to meet them.
_LATEST_EMPHASIS = {"confirmed": 1.6, "admissions": 1.6, "deaths": 2.0, "ward": 2.5, "icu": 2.5}
_LATEST_TAILS = 8
_LATEST_SHARE_DRIFT = 2
_MIX_SPREAD = 0.5
_VAGUE_SPREAD = 3
_SMALLEST_R0 = 0.001


@dataclass(frozen=True)
class Calibration:
    course: SeircqSearchSpace
    unknowns: Unknowns
    covariance: Array
    spare_readings: float
    noise: dict[str, float]
    """Each series' noise, as a multiple of the usual."""


@dataclass(frozen=True)
class _Priors:
    """Residuals that are linear in the unknowns."""

    matrix: Array
    targets: Array
    tails: Array
    most_weight: Array
    """When intervals are worked out."""


def calibrate(window: Window, favour_latest: float = 1) -> Calibration:
    """With `favour_latest` at 0, the automatic fit gives the last week's counts no more weight than any other's."""
    options = window.options
    if "rt" in options.fixed:
        raise refusal("rt_is_fixed", "fixed.rt")
    if window.numbers["r0"] < _SMALLEST_R0:
        raise refusal("r0_is_zero", "fixed.r0")
    lead = window.lead
    spacing = spacing_for(window.days, 3 if options.changes is None else len(options.changes) + 5)
    # Cases or admissions that never move while others die or are in hospital were not being counted.
    keys = [key for key in window.series if key not in ("confirmed", "admissions") or window.shows_spread(key)]
    course = SeircqSearchSpace(window, {key: readings_of(key, window.series[key], spacing) for key in keys}, lead)
    start = course.start()
    if options.changes is None:
        return _robust(course, start, keys, favour_latest)
    if "r0" in options.fixed:
        start = start.holding(course.rt.start, np.log(window.numbers["r0"]))
    if lead == "confirmed":
        return _cases_then_shares(course, start)
    if options.loss == "rmse":
        raise refusal("loss_needs_cases", "loss")
    return _robust(course, start, keys)


def _cases_then_shares(course: SeircqSearchSpace, start: Unknowns) -> Calibration:
    """At chosen dates, cases alone decide Rt, as in the paper."""
    is_share = np.arange(course.size) >= course.rt.stop
    spread = _robust(course, start.holding(is_share), ["confirmed"])
    if course.window.options.loss == "rmse":
        spread = _by_running_total(spread)
    if not course.links:
        return spread
    shares = _robust(course, replace(spread.unknowns, free=is_share), list(course.links))
    unknowns = replace(shares.unknowns, free=start.free)
    return Calibration(
        course, unknowns, spread.covariance + shares.covariance, spread.spare_readings, spread.noise | shares.noise
    )


def _robust(course: SeircqSearchSpace, start: Unknowns, keys: list[str], favour_latest: float = 1) -> Calibration:
    readings = [course.readings[key] for key in keys]
    priors = _priors(course, start)
    edges = np.cumsum([0, *(len(each.values) for each in readings)])
    rows = {key: slice(edges[index], edges[index + 1]) for index, key in enumerate(keys)}
    tails = np.concatenate([np.full(edges[-1], _READING_TAILS), priors.tails])
    noise = dict.fromkeys(keys, 1.0)
    emphasis = np.ones(edges[-1])
    for key, part in rows.items():
        if course.window.options.changes is None or key != course.lead:
            emphasis[part][-1] = _LATEST_EMPHASIS[key] ** (favour_latest if course.readings[key].is_count else 1)
            tails[part][-2:] = _LATEST_TAILS if key == course.lead else GAUSSIAN

    def residuals(values: Array) -> Array:
        curves = course.curves(values)
        gaps = [each.residuals(curves[each.key]) / noise[each.key] for each in readings]
        return np.vstack([np.vstack(gaps) * emphasis[:, None], priors.matrix @ values - priors.targets[:, None]])

    # A robust loss can settle for ignoring a whole wave, so a nearly plain one goes first.
    rough = solver.solve(residuals, start, _EVALUATIONS[0], tails * 10, tolerance=1e-2)
    noise = solver.noise_factors(rough, tails, rows, noise)
    solution = solver.solve(residuals, rough.unknowns, _EVALUATIONS[1], tails, tolerance=1e-3)
    weights = np.minimum(
        solver.robust_weights(solution.residuals, tails), np.concatenate([emphasis**-2, priors.most_weight])
    )
    spare = edges[-1] if course.window.options.changes is None else edges[-1] - start.free.sum()
    return Calibration(course, solution.unknowns, solution.inverse_information(weights), float(spare), noise)


def _by_running_total(start: Calibration) -> Calibration:
    course = start.course
    totals = course.window.series["confirmed"]
    first, *later = reported_rows(totals)
    rows = np.array(later)
    gained = totals[rows] - totals[first]
    scale = max(np.abs(gained).max(), 1) / 100

    def residuals(values: Array) -> Array:
        confirmed = course.curves(values)["confirmed"]
        return np.asarray((confirmed[rows] - confirmed[first] - gained[:, None]) / scale)

    solution = solver.solve(residuals, start.unknowns.holding(MIX, 0), 30, tolerance=1e-6)
    covariance = solver.covariance_of_totals(solution, [rows], course.window.days)
    # A period's own days are all that inform its Rt.
    spare = min(len(rows), np.diff(course.rt_starts, append=course.window.days).min()) - 2
    return replace(start, unknowns=solution.unknowns, covariance=covariance, spare_readings=float(spare))


def _priors(course: SeircqSearchSpace, start: Unknowns) -> _Priors:
    unit = np.eye(course.size)
    parts: list[tuple[Array, Array]] = []

    def add(matrix: Array, spread: Array | float, target: Array | float, tails: float, most_weight: float = 1) -> None:
        spreads = np.broadcast_to(spread, len(matrix))
        details = [target / spreads, np.full(len(matrix), tails), np.full(len(matrix), most_weight)]
        parts.append((matrix / spreads[:, None], np.array(details)))

    add(unit[[SEED]], _VAGUE_SPREAD, start.values[SEED], GAUSSIAN)
    add(unit[[MIX]], _MIX_SPREAD, 0, _READING_TAILS)
    if course.window.options.changes is None:
        changes = np.diff(unit[course.rt], axis=0)
        most_weight = (_RT_DRIFT / _RT_DRIFT_FOR_INTERVALS) ** 2
        expected = _offsetting_immunity(course) if course.window.doubts_immunity else np.zeros(len(changes))
        add(changes[:-_UNCONFIRMED_WEEKS], _RT_DRIFT, expected[:-_UNCONFIRMED_WEEKS], _RT_TAILS, most_weight)
        add(changes[-_UNCONFIRMED_WEEKS:], _RT_DRIFT, expected[-_UNCONFIRMED_WEEKS:], GAUSSIAN, most_weight)
    else:
        add(unit[course.rt], _VAGUE_SPREAD, 0, GAUSSIAN)
    for key, link in course.links.items():
        drifts = _SHARE_DRIFT_A_WEEK * np.sqrt(np.diff(link.knots) / WEEK)
        drifts[-2:] *= _LATEST_SHARE_DRIFT
        add(np.diff(unit[link.unknowns], axis=0), drifts, 0, _SHARE_TAILS)
        usual = max(usual_share(key, course.window.numbers), 1e-4)
        add(unit[link.unknowns][-1:], _VAGUE_SPREAD / 2, np.log(usual), GAUSSIAN)
    return _Priors(np.vstack([matrix for matrix, _details in parts]), *np.hstack([details for _m, details in parts]))


def _offsetting_immunity(course: SeircqSearchSpace) -> Array:
    """The changes in log Rt, from each period to the next, that keep the Rt after immunity level."""
    middles = course.rt_starts + np.diff(course.rt_starts, append=course.window.days) // 2
    return np.asarray(-np.diff(np.log(course.guess.susceptible[middles])))
