"""The right-hand side of a model's equations: each compartment's slope, for a block of members at once."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from seirqc.engine.arrays import Array, Integers
from seirqc.engine.equations import ONE, Equations, Flow, Term

_ON_NUMBERS: dict[object, Callable[[Any, Any], Any]] = {
    np.multiply: operator.mul,
    np.subtract: operator.sub,
    np.minimum: lambda left, right: left if left < right else right,
}


class Slopes:
    """Works in fixed buffers, because NumPy's cost per call dominates a single run.

    The slopes are one matrix times a buffer of values: the compartments, the terms, and a row of ones. A rate that
    all members share is part of the matrix. A flow whose rate differs between them is one more value.
    """

    def __init__(self, equations: Equations, initial: Array, block: slice) -> None:
        size, members = initial.shape
        running = [flow for flow in equations.flows if members == 1 or np.any(flow.rate)]
        varied = [flow for flow in running if np.shape(flow.rate)[1:] > (1,)]
        shared = [flow for flow in running if np.shape(flow.rate)[1:] <= (1,)]
        names = [*equations.compartments, *(term.name for term in equations.terms), ONE]
        self._rows = {name: row for row, name in enumerate(names)}
        self._block = block
        self._by_period: list[tuple[Array, Array]] = []
        values = np.ones((len(names) + len(varied), members), initial.dtype)
        self.probe = values[:size]
        """The state at which `at_probe` takes the slopes, as (compartments, members)."""

        self._updates = [self._term(term, values) for term in equations.terms]
        if varied:
            flows = values[len(names) :]
            rates = np.empty_like(flows)
            for row, flow in zip(rates, varied, strict=True):
                self._bind(row, flow.rate)
            self._updates.append(partial(values[: len(names)].take, self._drivers(varied), 0, flows, "clip"))
            self._updates.append(partial(np.multiply, flows, rates, flows))
        # With no shared rate, only the flows' rows of the buffer count.
        self._shared_width = len(names) if shared else 0
        self._values = values[len(names) - self._shared_width :]
        self._matrix = np.hstack([np.zeros((size, self._shared_width)), self._balance(varied)], dtype=initial.dtype)
        self._shared_balance = self._balance(shared)
        self._shared_drivers = np.eye(self._shared_width)[self._drivers(shared)]
        self._shared_rates = np.hstack(np.broadcast_arrays(np.zeros((1, 1)), *(flow.rate for flow in shared)))[:, 1:]

    def at_probe(self, out: Array) -> None:
        for update in self._updates:
            update()
        self._matrix.dot(self._values, out)

    def enter_period(self, period: int) -> None:
        for buffer, by_period in self._by_period:
            buffer[...] = by_period[period]
        rates = self._shared_rates[min(period, len(self._shared_rates) - 1)]
        self._matrix[:, : self._shared_width] = (self._shared_balance * rates) @ self._shared_drivers

    def _term(self, term: Term, values: Array) -> Callable[[], object]:
        operands = [
            values[self._rows[each]] if isinstance(each, str) else self._bind(np.empty_like(values[0]), each)
            for each in term.operands
        ]
        result = values[self._rows[term.name]]
        if len(result) == 1 and term.function in _ON_NUMBERS:
            return _on_numbers(_ON_NUMBERS[term.function], result, *operands)
        return partial(term.function, *operands, out=result)

    def _bind(self, buffer: Array, by_period: Array | float) -> Array:
        table = np.asarray(by_period)
        self._by_period.append((buffer, table if table.shape[1] == 1 else table[:, self._block]))
        return buffer

    def _drivers(self, flows: Sequence[Flow]) -> Integers:
        return np.array([self._rows[flow.driver or flow.source or ONE] for flow in flows], dtype=np.int64)

    def _balance(self, flows: Sequence[Flow]) -> Array:
        """Multiplying the flows by this gives each compartment's slope."""
        balance = np.zeros((len(self.probe), len(flows)))
        for column, flow in enumerate(flows):
            if flow.source:
                balance[self._rows[flow.source], column] -= 1
            for target in flow.targets:
                balance[self._rows[target], column] += 1
        return balance


def _on_numbers(function: Callable[[Any, Any], Any], *buffers: Array) -> Callable[[], None]:
    """For one member, the same arithmetic in a fifth of the time that a call into NumPy takes."""
    result, left, right = (buffer.data for buffer in buffers)

    def evaluate() -> None:
        result[0] = function(left[0], right[0])

    return evaluate
