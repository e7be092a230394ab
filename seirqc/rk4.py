"""Classical fixed-step Runge-Kutta for flows between compartments, on a batch of members at once.

A model hands over its equations as `Flow`s and `Term`s. Rates are constant within a period of whole
days and come as arrays of shape (periods, members) or (periods, 1). States are (compartments, members).
"""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seirqc import budget, formatting, limits
from seirqc.errors import LimitError
from seirqc.i18n import _

Array = NDArray[np.float64]
Integers = NDArray[np.int64]

# Each row weighs the slopes k1..k4 to give the next probe; the last row gives the step's result.
_TABLEAU = np.array([[1 / 2, 0, 0, 0], [0, 1 / 2, 0, 0], [0, 0, 1, 0], [1 / 6, 1 / 3, 1 / 3, 1 / 6]])

# The most that rate × step may be. docs/method.md explains each.
_CONTACT_REACH = 1 / 2
_TURNOVER_REACH = 1 / 3
_GROWTH_REACH = 1 / 7
_CORNER_ERROR_PEOPLE = 0.05
_MOST_CORNER_STEPS = 256

# Members stepped together: few enough for the buffers to stay in the processor's cache.
_BLOCK = 1100

_ON_NUMBERS: dict[object, Callable[[Any, Any], Any]] = {
    np.multiply: operator.mul,
    np.subtract: operator.sub,
    np.minimum: lambda left, right: left if left < right else right,
}

ONE = "one"


@dataclass(frozen=True)
class Flow:
    """`rate` × `driver` people a day leave `source` and join each of `targets`.

    The driver is a compartment, a `Term` or `ONE`, and is the source unless given.
    """

    name: str
    rate: Array | float
    source: str | None = None
    targets: tuple[str, ...] = ()
    driver: str | None = None


@dataclass(frozen=True)
class Term:
    """A nonlinear quantity, `function(*operands, out=...)` of compartments, earlier terms and parameters."""

    name: str
    function: Callable[..., object]
    operands: tuple[str | Array, ...]


@dataclass(frozen=True)
class Corner:
    """A compartment whose outflow rate jumps by `jump` as it passes `level`."""

    compartment: str
    level: Array
    jump: Array


@dataclass(frozen=True)
class Equations:
    """A model's equations, with the rates that decide how finely each day is cut."""

    compartments: tuple[str, ...]
    terms: Sequence[Term]
    flows: Sequence[Flow]
    contact_rate: Array
    turnover_rates: Sequence[Array]
    growth_rates: Sequence[Array]
    corners: Sequence[Corner] = ()


def steps_per_day(equations: Equations, stride: float = 1) -> Integers:
    """Sub-steps for each period: enough for the batch's fastest member."""
    wanted = [
        equations.contact_rate / _CONTACT_REACH,
        *(rate / _TURNOVER_REACH for rate in equations.turnover_rates),
        *(np.abs(rate) / _GROWTH_REACH for rate in equations.growth_rates),
    ]
    most = np.max([steps.max(axis=1) for steps in wanted], axis=0)
    return np.asarray(np.ceil(most / stride - 1e-9).clip(1, 1e12), dtype=np.int64)


def check_cost(substeps: int) -> None:
    if substeps > limits.MAX_SUBSTEPS:
        raise LimitError(
            _(
                "These rates need {needed} integration sub-steps, and the limit is {limit}. "
                "Simulate fewer days, lower the transmission or lengthen the shortest durations.",
                needed=formatting.whole(substeps),
                limit=formatting.whole(limits.MAX_SUBSTEPS),
            )
        )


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
    corners = equations.corners if members == 1 else ()
    size = math.ceil(members / math.ceil(members / _BLOCK))
    for first in range(0, members, size):
        block = slice(first, first + size)
        _fill(history[:, :, block], _Stepper(equations, initial[:, block], block), periods, corners, cost)
    return history


def _fill(
    history: Array, stepper: "_Stepper", periods: list[tuple[int, int]], corners: Sequence[Corner], cost: int
) -> None:
    day = 0
    for period, (days, substeps) in enumerate(periods):
        stepper.enter_period(period)
        watched = [(stepper.rows[each.compartment], each.level[period, 0], each.jump[period, 0]) for each in corners]
        for _day in range(days):
            stepper.advance_day(substeps)
            for row, level, jump in watched:
                before, after = history[day, row, 0], stepper.state[row, 0]
                if (before > level) != (after > level) and (
                    finer := _corner_steps(abs((after - before) * jump))
                ) > substeps:
                    check_cost(cost := cost + finer)
                    budget.spend(finer, 1)
                    stepper.restart(history[day])
                    stepper.advance_day(finer)
            day += 1
            history[day] = stepper.state


def _corner_steps(bend: float) -> int:
    """RK4 is only second order across a corner, with an error of up to bend × step² / 24."""
    return min(int(np.ceil(np.sqrt(bend / 24 / _CORNER_ERROR_PEOPLE))), _MOST_CORNER_STEPS)


def _on_numbers(function: Callable[[Any, Any], Any], *buffers: Array) -> Callable[[], None]:
    """For one member, the same arithmetic in a fifth of the time that a call into NumPy takes."""
    result, left, right = (buffer.data for buffer in buffers)

    def evaluate() -> None:
        result[0] = function(left[0], right[0])

    return evaluate


class _Stepper:
    """Takes RK4 steps in fixed buffers, because NumPy's cost per call dominates a single run.

    Every slope is one matrix times the buffer of values. A rate that all members share is part of the matrix.
    A flow whose rate differs between them is worked out first, and is one more value.
    """

    def __init__(self, equations: Equations, initial: Array, block: slice) -> None:
        size, members = initial.shape
        running = [flow for flow in equations.flows if members == 1 or np.any(flow.rate)]
        varied = [flow for flow in running if np.shape(flow.rate)[1:] > (1,)]
        shared = [flow for flow in running if np.shape(flow.rate)[1:] <= (1,)]
        names = [*equations.compartments, *(term.name for term in equations.terms), ONE]
        self.rows = {name: row for row, name in enumerate(names)}
        self._block = block
        self._by_period: list[tuple[Array, Array]] = []
        values = np.ones((len(names) + len(varied), members), initial.dtype)
        self._probe = values[:size]

        evaluate = [self._term(term, values) for term in equations.terms]
        if varied:
            flows = values[len(names) :]
            rates = np.empty_like(flows)
            for row, flow in zip(rates, varied, strict=True):
                self._bind(row, flow.rate)
            evaluate.append(partial(values[: len(names)].take, self._drivers(varied), 0, flows, "clip"))
            evaluate.append(partial(np.multiply, flows, rates, flows))
        # With no shared rate, only the flows' rows of the buffer count.
        self._shared_width = len(names) if shared else 0
        weighed = values[len(names) - self._shared_width :]
        self._matrix = np.hstack(
            [np.zeros((size, self._shared_width)), self._balance(varied, size)], dtype=initial.dtype
        )
        self._shared_balance = self._balance(shared, size)
        self._shared_drivers = np.eye(self._shared_width)[self._drivers(shared)]
        self._shared_rates = np.hstack(np.broadcast_arrays(np.zeros((1, 1)), *(flow.rate for flow in shared)))[:, 1:]

        state_and_slopes = np.zeros((1 + len(_TABLEAU), size, members), initial.dtype)
        stacked = state_and_slopes.reshape(len(state_and_slopes), -1)
        self.state = state_and_slopes[0]
        self._weights = np.ones((len(_TABLEAU), 1 + len(_TABLEAU)), initial.dtype)
        self._substeps = 0
        self._step: list[Callable[[], object]] = []
        for stage, weights in enumerate(self._weights, start=1):
            self._step += evaluate
            self._step.append(partial(self._matrix.dot, weighed, state_and_slopes[stage]))
            self._step.append(partial(weights[: stage + 1].dot, stacked[: stage + 1], self._probe.reshape(-1)))
        self._step.append(partial(self.state.__setitem__, Ellipsis, self._probe))
        self.restart(initial)

    def restart(self, state: Array) -> None:
        self.state[...] = self._probe[...] = state

    def enter_period(self, period: int) -> None:
        for buffer, by_period in self._by_period:
            buffer[...] = by_period[period]
        rates = self._shared_rates[min(period, len(self._shared_rates) - 1)]
        self._matrix[:, : self._shared_width] = (self._shared_balance * rates) @ self._shared_drivers

    def advance_day(self, substeps: int) -> None:
        if substeps != self._substeps:
            self._weights[:, 1:] = _TABLEAU / substeps
            self._substeps = substeps
        for _substep in range(substeps):
            for operation in self._step:
                operation()

    def _term(self, term: Term, values: Array) -> Callable[[], object]:
        operands = [
            values[self.rows[each]] if isinstance(each, str) else self._bind(np.empty_like(values[0]), each)
            for each in term.operands
        ]
        result = values[self.rows[term.name]]
        if len(result) == 1 and term.function in _ON_NUMBERS:
            return _on_numbers(_ON_NUMBERS[term.function], result, *operands)
        return partial(term.function, *operands, out=result)

    def _bind(self, buffer: Array, by_period: Array | float) -> Array:
        table = np.asarray(by_period)
        self._by_period.append((buffer, table if table.shape[1] == 1 else table[:, self._block]))
        return buffer

    def _drivers(self, flows: Sequence[Flow]) -> Integers:
        return np.array([self.rows[flow.driver or flow.source or ONE] for flow in flows], dtype=np.int64)

    def _balance(self, flows: Sequence[Flow], size: int) -> Array:
        """Multiplying the flows by this gives each compartment's slope."""
        balance = np.zeros((size, len(flows)))
        for column, flow in enumerate(flows):
            if flow.source:
                balance[self.rows[flow.source], column] -= 1
            for target in flow.targets:
                balance[self.rows[target], column] += 1
        return balance
