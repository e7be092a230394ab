"""Passes a fit's uncertainty and warnings on to its scenario, which may outlive the fit."""

import math

import numpy as np

from seirqc.documents.caution import LASTING
from seirqc.documents.fit_result import Fit
from seirqc.engine import ranges
from seirqc.fitting.estimates import rounded

_SMALLEST_SPREAD, _LARGEST_SPREAD = 0.03, 0.4
# Half of all normal errors are within this many standard deviations.
_MEDIAN_ERROR = 0.6745


def with_uncertainty(fit: Fit) -> Fit:
    """Members set out from where the data end, so these ranges act on the future alone."""
    scenario = fit.scenario
    assumptions = {each.path: each for each in ranges.assumptions(scenario)}
    for path, (low, high) in _intervals(fit).items():
        if (assumption := assumptions.get(path)) and low < high:
            low, high = (assumption.allowed(rounded(edge, 3)) for edge in (low, high))
            scenario = ranges.with_range(
                scenario, assumption, (min(low, assumption.value), max(high, assumption.value))
            )
    lasting = [caution for caution in fit.cautions if caution.code in LASTING]
    return fit.replace(scenario=scenario.replace(fit_spread=_level_spread(fit), fit_cautions=lasting))


def _intervals(fit: Fit) -> dict[str, tuple[float, float]]:
    if fit.alternatives:
        # The eight estimates offset one another, so drawing each alone would leave the data far behind.
        rates = [
            float(each.values["protection_rate"]) for each in (fit.scenario, *map(fit.scenario_of, fit.alternatives))
        ]
        return {"parameters.protection_rate": (min(rates), max(rates))}
    if fit.scenario.model == "seirdp":
        return {}
    # Once Rt has its own value, R0 is only the yardstick for distancing.
    idle = {"parameters.r0"} if "rt" in fit.scenario.parameters else set()
    return {each.path: (each.low, each.high) for each in fit.estimates if each.path not in idle}


def _level_spread(fit: Fit) -> float:
    """How well the data fix the number ill: about as well as the model follows them."""
    typical = float(np.median(list(fit.errors.values()))) if fit.errors else _LARGEST_SPREAD
    return rounded(min(max(math.log1p(typical) / _MEDIAN_ERROR, _SMALLEST_SPREAD), _LARGEST_SPREAD), 2)
