"""Classical fixed-step Runge-Kutta, on a batch of members at once. States are (compartments, members)."""

import math
from collections.abc import Sequence

import numpy as np

from seirqc import limits
from seirqc.engine import budget
from seirqc.engine.arrays import Array, Integers
from seirqc.engine.equations import Corner, Equations
from seirqc.engine.slopes import Slopes
from seirqc.errors import LimitError
from seirqc.language.refusals import refusal

# The most that rate × step may be. docs/method.md explains each.
_CONTACT_REACH = 1 / 2
_TURNOVER_REACH = 1 / 3
_GROWTH_REACH = 1 / 7
_CORNER_ERROR_PEOPLE = 0.05
_MOST_CORNER_STEPS = 256

# Members stepped together: few enough for the buffers to stay in the processor's cache.
_BLOCK = 1100


class _Stepper:
    """y and k1 to k4 are the rows of one buffer, so that each weighted sum of them is a single call into NumPy."""

    def __init__(self, slopes: Slopes) -> None:
        self.slopes = slopes
        buffer = np.zeros((5, *slopes.probe.shape), slopes.probe.dtype)
        self._rows, stacked = tuple(buffer), buffer.reshape(5, -1)
        self._sums = stacked[:2], stacked[:3], stacked[:4], stacked
        self._substeps = 0

    def advance_day(self, midnight: Array, substeps: int) -> Array:
        """The state a day after `midnight`. The next call writes over it."""
        if substeps != self._substeps:
            self._set_step(substeps)
        y, k1, k2, k3, k4 = self._rows
        y_k1, y_k1_k2, y_k1_k2_k3, y_k1_k2_k3_k4 = self._sums
        half_k1, half_k2, whole_k3, average = self._weights
        slope, probe, into_probe = self.slopes.at_probe, self.slopes.probe, self.slopes.probe.ravel()
        probe[...] = midnight
        for _substep in range(substeps):
            y[...] = probe
            slope(k1)  # k1 = f(y)
            half_k1.dot(y_k1, into_probe)
            slope(k2)  # k2 = f(y + h/2 k1)
            half_k2.dot(y_k1_k2, into_probe)
            slope(k3)  # k3 = f(y + h/2 k2)
            whole_k3.dot(y_k1_k2_k3, into_probe)
            slope(k4)  # k4 = f(y + h k3)
            average.dot(y_k1_k2_k3_k4, into_probe)  # y + h/6 (k1 + 2 k2 + 2 k3 + k4)
        return probe

    def _set_step(self, substeps: int) -> None:
        h, self._substeps = 1 / substeps, substeps
        weights = (1, h / 2), (1, 0, h / 2), (1, 0, 0, h), (1, h / 6, h / 3, h / 3, h / 6)
        self._weights = [np.array(each, self.slopes.probe.dtype) for each in weights]


def integrate(equations: Equations, initial: Array, period_days: Integers, steps: Integers) -> Array:
    """The state at every midnight, as (days + 1, compartments, members), in the precision of `initial`."""
    cost = int(period_days @ steps)
    check_cost(cost)
    members = initial.shape[1]
    budget.spend(cost, members)
    history = np.empty((int(period_days.sum()) + 1, *initial.shape), initial.dtype)
    history[0] = initial
    periods = list(zip(period_days.tolist(), steps.tolist(), strict=True))
    # In a batch some member passes a corner on most days, and bands and fits do not need the last digit.
    corners = [(equations.compartments.index(each.compartment), each) for each in equations.corners if members == 1]
    size = math.ceil(members / math.ceil(members / _BLOCK))
    for first in range(0, members, size):
        block = slice(first, first + size)
        _fill(history[:, :, block], _Stepper(Slopes(equations, initial[:, block], block)), periods, corners, cost)
    return history


def _fill(
    history: Array, stepper: _Stepper, periods: list[tuple[int, int]], corners: Sequence[tuple[int, Corner]], cost: int
) -> None:
    """Day by day, so that rates change only at midnight. A day that passes a corner is taken again, more finely."""
    day = 0
    for period, (days, substeps) in enumerate(periods):
        stepper.slopes.enter_period(period)
        watched = [(row, corner.level[period, 0], corner.jump[period, 0]) for row, corner in corners]
        for _day in range(days):
            state = stepper.advance_day(history[day], substeps)
            for row, level, jump in watched:
                before, after = history[day, row, 0], state[row, 0]
                passed = (before > level) != (after > level)
                if passed and (finer := _corner_steps(abs((after - before) * jump))) > substeps:
                    check_cost(cost := cost + finer)
                    budget.spend(finer, 1)
                    state = stepper.advance_day(history[day], finer)
            day += 1
            history[day] = state


def steps_per_day(equations: Equations, stride: float = 1) -> Integers:
    """Sub-steps for each period: enough for the batch's fastest member."""
    wanted = [
        equations.contact_rate / _CONTACT_REACH,
        *(rate / _TURNOVER_REACH for rate in equations.turnover_rates),
        *(np.abs(rate) / _GROWTH_REACH for rate in equations.growth_rates),
    ]
    most = np.max([steps.max(axis=1) for steps in wanted], axis=0)
    return np.asarray(np.ceil(most / stride - 1e-9).clip(1, 1e12), dtype=np.int64)


def _corner_steps(bend: float) -> int:
    """RK4 is only second order across a corner, with an error of up to bend × step² / 24."""
    return min(int(np.ceil(np.sqrt(bend / 24 / _CORNER_ERROR_PEOPLE))), _MOST_CORNER_STEPS)


def check_cost(substeps: int) -> None:
    if substeps > limits.MAX_SUBSTEPS:
        raise refusal("too_many_substeps", kind=LimitError, needed=substeps, limit=limits.MAX_SUBSTEPS)
