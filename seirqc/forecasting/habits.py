"""What a series' own past says about how far to trust its latest turn. Both measures take a target's daily values."""

import numpy as np

from seirqc.fitting.readings import WEEK
from seirqc.fitting.window import reported_rows
from seirqc.rk4 import Array

_WEEKS_REMEMBERED = 26
_LARGEST_GROWTH = 0.5
# With few or tiny changes to go by, persistence stays near a half.
_PRIOR_SQUARES = 0.05
_ROUGHNESS_DAYS = 6 * WEEK
_FEWEST_DAILY_BENDS = 10
# In series that have both, bends from week to week are about four times those from day to day.
_WEEKLY_TO_DAILY = 1 / 4
_USUAL_ROUGHNESS = 0.07


def logged(values: Array) -> Array:
    return np.log1p(np.maximum(values, 0))


def persistence(past: Array) -> float:
    """Near 1 if one week's growth has tended to go on in the next, and near 0 if it has tended to be undone."""
    growth = np.diff(logged(_weekly(past)[-_WEEKS_REMEMBERED - 1 :]))
    growth = np.nan_to_num(growth).clip(-_LARGEST_GROWTH, _LARGEST_GROWTH)
    return float(1 + growth[1:] @ growth[:-1] / (growth @ growth + _PRIOR_SQUARES)) / 2


def roughness(past: Array) -> float:
    """The series' reporting noise: how much its logarithm has lately bent from one day to the next."""
    daily = _bends(past[-_ROUGHNESS_DAYS - 1 :])
    if len(daily) >= _FEWEST_DAILY_BENDS:
        return float(daily.mean())
    weekly = _bends(_weekly(past)[-_WEEKS_REMEMBERED // 2 :])
    return float(weekly.mean() * _WEEKLY_TO_DAILY) if len(weekly) else _USUAL_ROUGHNESS


def _weekly(past: Array) -> Array:
    known = reported_rows(past)
    return past[known[-1] % WEEK : known[-1] + 1 : WEEK] if len(known) else past[:0]


def _bends(values: Array) -> Array:
    bends = np.abs(np.diff(logged(values), 2))
    return bends[reported_rows(bends)]
