"""The figures that a run comes down to. Arrays are (rows, members), and each member gets its own answer."""

from dataclasses import dataclass

import numpy as np

from seirqc.rk4 import Array, Integers

NEVER = -1


@dataclass(frozen=True)
class Load:
    """Demand set against a capacity."""

    peak: Array
    peak_row: Integers
    full_row: Integers
    """The first row on which demand reaches capacity, or NEVER."""
    shortfall: Array
    days_over: Integers
    bed_days_short: Array


def load(demand: Array, capacity: Array) -> Load:
    excess = np.maximum(demand - capacity, 0)
    full = (demand >= capacity) & (demand > 0)
    return Load(
        peak=demand.max(axis=0),
        peak_row=demand.argmax(axis=0),
        full_row=np.where(full.any(axis=0), full.argmax(axis=0), NEVER),
        shortfall=excess.max(axis=0),
        days_over=(excess > 0).sum(axis=0),
        bed_days_short=excess.sum(axis=0),
    )


def still_rising(curve: Array) -> bool:
    """Whether a single curve is climbing on its last day, so that a peak may lie beyond the horizon."""
    return bool(curve[-1] > curve[-2] * (1 + 1e-6) and curve[-1] >= 0.5)


def ratio(part: Array, whole: Array) -> Array:
    """part / whole, with 0 / 0 read as 0."""
    result = np.zeros(np.broadcast_shapes(part.shape, whole.shape))
    np.divide(part, whole, out=result, where=whole != 0)
    return result
