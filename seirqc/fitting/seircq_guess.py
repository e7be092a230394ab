"""A first guess at the course of a SEIRCQ epidemic, straight from the readings."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from seirqc.engine.arrays import Array
from seirqc.fitting.estimates import rounded
from seirqc.fitting.readings import Readings
from seirqc.fitting.window import Window

_SMOOTHING_DAYS = 5
_TOTALS = ("confirmed", "admissions", "deaths")
_TREND_DAYS = 14
_FEWEST_SUSCEPTIBLE = 0.03
_UNQUESTIONED_SUSCEPTIBLE = 0.5


@dataclass(frozen=True)
class Guess:
    """Each array has one entry for each row of the window."""

    cases: Array
    """Confirmed a day."""
    cases_before: float
    underreporting: float
    rt: Array
    susceptible: Array
    """As a share of everyone."""


def usual_share(key: str, p: dict[str, float]) -> float:
    """Of confirmed cases, with the parameters as given."""
    if key == "deaths":
        return p["icu_share"] * p["icu_fatality"] + p["ward_share"] * p["ward_fatality"]
    if key == "admissions":
        return p["ward_share"] + p["icu_share"]
    return 1 if key == "confirmed" else p[f"{key}_share"]


def daily_flow(readings: Readings, window: Window) -> Array:
    """Smoothed cases, deaths or admissions a day."""
    per_day = (readings.values + 0.5) / (
        readings.lengths if readings.is_count else window.numbers[f"{readings.key}_days"]
    )
    logs = np.interp(np.arange(window.days + 1), readings.middles, np.log(per_day))
    return np.exp(_smoothed(logs, _SMOOTHING_DAYS))


def first_guess(lead: Readings, window: Window) -> Guess:
    p, population = window.numbers, window.base.population
    share = max(usual_share(lead.key, p), 1e-4)
    cases = daily_flow(lead, window) / share
    so_far_by = (window.counted_before(key) / max(usual_share(key, p), 1e-4) for key in _TOTALS)
    before = next(filter(None, so_far_by), 0.0)
    not_immune = 1 - window.immune_share
    so_far = (before + np.cumsum(cases)) / (population * not_immune)
    growth = np.gradient(np.log(cases))
    underreporting = p["underreporting"]
    if "underreporting" not in window.options.fixed:
        underreporting = _tenable_underreporting(so_far, _effective_rt(_smoothed(growth, _TREND_DAYS), p), p)
    susceptible = not_immune * np.maximum(1 - underreporting * so_far, _FEWEST_SUSCEPTIBLE)
    # Cases answer to the spread some days later.
    ahead = np.minimum(np.arange(window.days + 1) + round(p["incubation_days"] / 2), window.days)
    return Guess(cases, before, underreporting, (_effective_rt(growth, p) / susceptible)[ahead], susceptible[ahead])


def _tenable_underreporting(confirmed_share: Array, effective_rt: Array, p: dict[str, float]) -> float:
    """The usual factor, unless it leaves so few susceptible that later waves need more contact than ever before."""
    highest_rt = max(effective_rt.max(), p["r0"])
    needed = np.clip(effective_rt / highest_rt, _FEWEST_SUSCEPTIBLE, _UNQUESTIONED_SUSCEPTIBLE)
    return rounded(np.clip(((1 - needed) / confirmed_share).min(), 1, p["underreporting"]), 3)


def _effective_rt(growth: Array, p: dict[str, float]) -> Array:
    leaving = 1 / p["infectious_days"] + p["quarantine_share"] / p["quarantine_delay_days"]
    return np.asarray(
        np.maximum(1 + growth * p["incubation_days"], 0.2)
        * np.maximum(growth + leaving, 0.2 * leaving)
        * p["infectious_days"]
    )


def _smoothed(values: Array, days: float) -> Array:
    return np.asarray(gaussian_filter1d(values, days, mode="nearest"))
