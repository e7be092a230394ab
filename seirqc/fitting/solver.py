"""Least squares with the whole Jacobian from one batch, and the uncertainty of what it finds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import stdtrit

from seirqc.engine.arrays import Array, Integers

Residuals = Callable[[Array], Array]
"""From (unknowns, members) to (residuals, members)."""
Mask = NDArray[np.bool_]

GAUSSIAN = 1e9
_NUDGE = 1e-6
# Keeps the variance of an unknown that the data say nothing about huge but finite.
_LEAST_INFORMATION = 1e-4
_PRIOR_READINGS = 2
_NOISE_RANGE = (0.4, 30)


@dataclass(frozen=True)
class Unknowns:
    """Values on a scale where a change of 1 is large, with their bounds."""

    values: Array
    low: Array
    high: Array
    free: Mask

    def at(self, values: Array) -> Self:
        return replace(self, values=np.where(self.free, np.clip(values, self.low, self.high), self.values))

    def holding(self, index: int | slice | Mask, value: float | None = None) -> Self:
        values, free = self.values.copy(), self.free.copy()
        free[index] = False
        if value is not None:
            values[index] = value
        return replace(self, values=values, free=free)

    @property
    def at_bound(self) -> Mask:
        return self.free & (np.minimum(self.values - self.low, self.high - self.values) < 0.01)


@dataclass(frozen=True)
class Optimum:
    unknowns: Unknowns
    residuals: Array
    jacobian: Array
    """With a column of zeros for each unknown that was held."""

    @property
    def values(self) -> Array:
        return self.unknowns.values

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)

    def inverse_information(self, weights: Array | float = 1.0) -> Array:
        information = (self.jacobian.T * weights) @ self.jacobian
        ridge = _LEAST_INFORMATION + 1e-12 * np.diag(information)
        free = self.unknowns.free
        return np.asarray(np.linalg.inv(information + np.diag(ridge)) * np.outer(free, free))


def solve(
    residuals: Residuals, start: Unknowns, evaluations: int, tails: Array | None = None, tolerance: float = 1e-4
) -> Optimum:
    """`tails` makes the loss robust: it gives each residual the degrees of freedom of a Student's t."""
    free = np.flatnonzero(start.free)
    latest: dict[bytes, Optimum] = {}

    def linearised(moves: Array) -> Optimum:
        if moves.tobytes() not in latest:
            values = start.values.copy()
            values[free] += moves
            batch = np.repeat(values[:, None], len(free) + 1, axis=1)
            batch[free, 1 + np.arange(len(free))] += _NUDGE
            results = residuals(batch)
            jacobian = np.zeros((len(results), len(values)))
            jacobian[:, free] = (results[:, 1:] - results[:, :1]) / _NUDGE
            latest.clear()
            latest[moves.tobytes()] = Optimum(replace(start, values=values), results[:, 0].copy(), jacobian)
        return latest[moves.tobytes()]

    def student(squares: Array) -> Array:
        assert tails is not None
        # With no curvature term this is reweighted least squares, which is steadier far from the answer.
        return np.array([(tails + 1) * np.log1p(squares / tails), (tails + 1) / (tails + squares), 0 * squares])

    # Solving for the move from a point inside the bounds makes SciPy's first trust region 1 wide.
    margin = 1e-3 * np.minimum(start.high - start.low, 1)
    start = start.at(np.clip(start.values, start.low + margin, start.high - margin))
    moves = np.zeros(len(free))
    if len(free):
        # SciPy divides by zero, harmlessly, when a direction has no effect at all.
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            moves = least_squares(
                lambda moves: linearised(moves).residuals.copy(),
                moves,
                lambda moves: linearised(moves).jacobian[:, free],
                bounds=((start.low - start.values)[free], (start.high - start.values)[free]),
                loss="linear" if tails is None else student,
                ftol=tolerance,
                max_nfev=evaluations,
            ).x
    return linearised(moves)


def robust_weights(residuals: Array, tails: Array) -> Array:
    return (tails + 1) / (tails + residuals**2)


def noise_factors(
    solution: Optimum, tails: Array, rows: Mapping[str, slice], assumed: Mapping[str, float]
) -> dict[str, float]:
    """How much noisier than usual each series is, allowing for what the fit has absorbed."""
    weights = robust_weights(solution.residuals, tails)
    leverage = weights * ((solution.jacobian @ solution.inverse_information(weights)) * solution.jacobian).sum(axis=1)
    factors = {}
    for key, part in rows.items():
        squares = assumed[key] ** 2 * (weights * solution.residuals**2)[part].sum()
        spare = max((1 - leverage[part]).sum(), 0)
        factors[key] = float(np.clip(np.sqrt((_PRIOR_READINGS + squares) / (_PRIOR_READINGS + spare)), *_NOISE_RANGE))
    return factors


def covariance_of_totals(solution: Optimum, series_rows: Sequence[Integers], days: int) -> Array:
    """For a fit to running totals, in which one day's error stays in every later figure.

    The residuals begin with each series in turn, on the rows given. Any that follow are priors.
    """
    scores = np.zeros((days + 1, len(solution.values)))
    used = 0
    for rows in series_rows:
        part = slice(used, used + len(rows))
        onward = np.cumsum(solution.jacobian[part][::-1], axis=0)[::-1]
        scores[rows] += onward * np.diff(solution.residuals[part], prepend=0)[:, None]
        used += len(rows)
    reports = max(map(len, series_rows))
    spare = max(reports - solution.unknowns.free.sum() / len(series_rows), 1)
    inverse = solution.inverse_information()
    # Where the data are silent the scores are too, so the ridge's own variance is added back.
    return np.asarray(
        inverse @ (scores.T @ scores * reports / spare + _LEAST_INFORMATION * np.eye(len(inverse))) @ inverse
    )


def half_widths(covariance: Array, spare_readings: float) -> Array:
    """Of each unknown's 95% interval."""
    quantile = stdtrit(max(spare_readings, 0) + _PRIOR_READINGS + 1, 0.975)
    return np.asarray(quantile * np.sqrt(np.diag(covariance).clip(0)))
