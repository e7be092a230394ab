"""Numbers as a fit reports them: short enough for a link, and with their intervals."""

import math
from collections.abc import Iterator, Mapping

from seirqc import limits
from seirqc.documents.fit_result import Caution, Estimate

_WIDEST_LOG = 7


def rounded(value: float, digits: int = 4) -> float:
    short = float(f"{value:.{digits}g}")
    return int(short) if short.is_integer() else short


def all_rounded(values: Mapping[str, float], digits: int = 4) -> dict[str, float]:
    return {key: rounded(value, digits) for key, value in values.items()}


def interval(value: float, low: float, high: float) -> dict[str, float]:
    return {"value": value, "low": min(rounded(low, 3), value), "high": max(rounded(high, 3), value)}


def log_estimate(path: str, value: float, half_width: float, most: float) -> Estimate:
    factor = math.exp(min(half_width, _WIDEST_LOG))
    return Estimate(path=path, **interval(value, value / factor, min(value * factor, most)))


def rt_interval(value: float, log_half_width: float) -> dict[str, float]:
    """Even on a square-root scale, on which growth is nearly linear."""
    low, high = max(1 - log_half_width / 2, 0) ** 2, (1 + log_half_width / 2) ** 2
    return interval(value, value * low, min(value * high, limits.MAX_REPRODUCTION_NUMBER))


def doubts(model: str, undetermined: list[str], at_bound: list[str]) -> Iterator[Caution]:
    """Each list holds keys of the model's parameters or initial values."""
    for code, keys in (("undetermined", undetermined), ("at_bound", at_bound)):
        if keys:
            yield Caution(code=code, figures={"model": model, "parameters": ",".join(keys)})
