"""Data beside the model, on the scale by which a fit should be judged."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seirqc import simulation
from seirqc.fit_result import Fit
from seirqc.fitting.estimates import rounded
from seirqc.fitting.readings import WEEK
from seirqc.fitting.window import Window, reported_rows
from seirqc.i18n import N_, _
from seirqc.observed import CUMULATIVE, Observed
from seirqc.rk4 import Array
from seirqc.simulation import Run

_WEEKLY_LABELS = {
    "confirmed": N_("Confirmed cases a week"),
    "deaths": N_("Deaths a week"),
    "ward": N_("Patients on wards"),
    "icu": N_("Patients in the ICU"),
}
_TOTAL_LABELS = {
    "infectious": N_("Active confirmed cases"),
    "confirmed": N_("Confirmed cases"),
    "recovered": N_("Recovered"),
    "deaths": N_("Deaths"),
}


@dataclass(frozen=True)
class Compared:
    """Each array has one entry a day from the fit's first day to its last, with NaN where there is no figure."""

    key: str
    label: str
    data: Array
    model: Array

    @property
    def relative_errors(self) -> Array:
        """Model less data, as a share of the data where that is above zero."""
        return self.model / np.where(self.data > 0, self.data, np.nan) - 1

    @property
    def typical_error(self) -> float:
        """The median size of the relative errors, or 0 if there are none."""
        errors = np.abs(self.relative_errors)
        return float(np.nanmedian(errors)) if len(reported_rows(errors)) else 0.0


def compared(observed: Observed, fit: Fit) -> list[Compared]:
    """Each series that was fitted: weekly counts and beds occupied, or for SEIRDP active cases and running totals."""
    return against(observed, fit, simulation.run(fit.scenario), list(fit.errors))


def against(observed: Observed, fit: Fit, run: Run, keys: Sequence[str]) -> list[Compared]:
    def days_of(values: Array, first_row: int) -> Array:
        rows = first_row + np.arange(min((fit.last - fit.first).days, fit.scenario.days) + 1)
        return np.where((rows >= 0) & (rows < len(values)), values[rows.clip(0, len(values) - 1)], np.nan)

    data = {key: days_of(observed.values(key), (fit.first - observed.start).days) for key in keys}
    labels = _TOTAL_LABELS if fit.scenario.model == "seirdp" else _WEEKLY_LABELS
    if labels is _TOTAL_LABELS and {"confirmed", "recovered", "deaths"} <= set(data):
        if (data["recovered"] > 0).any():
            data["infectious"] = data.pop("confirmed") - data["recovered"] - data["deaths"]
        else:
            del data["recovered"]
    result = []
    for key, label in labels.items():
        if key in data and key in fit.scenario.definition.series_by_key:
            pair = data[key], days_of(run.curve(key), (fit.first - fit.scenario.start).days)
            weekly = labels is _WEEKLY_LABELS and key in CUMULATIVE
            result.append(Compared(key, _(label), *(map(_weekly, pair) if weekly else pair)))
    return result


def errors(window: Window, series: list[Compared], run: Run) -> dict[str, float]:
    """By reported quantity, so confirmed cases stand in for SEIRDP's active ones."""
    confirmed = run.curve("confirmed")[: window.days + 1]
    reported = [
        Compared("confirmed", "", window.series["confirmed"], confirmed) if each.key == "infectious" else each
        for each in series
    ]
    return {each.key: rounded(each.typical_error, 3) for each in reported}


def _weekly(totals: Array) -> Array:
    """What a running total gained in the seven days to each date on which it is known."""
    rows = reported_rows(totals)
    if not len(rows):
        return totals
    return np.asarray(totals - np.interp(np.arange(len(totals)) - WEEK, rows, totals[rows], left=np.nan))
