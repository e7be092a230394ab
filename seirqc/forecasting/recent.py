"""The weeks and the series that a forecast rests on."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from seirqc.errors import InputError
from seirqc.fit_result import Caution, FitOptions
from seirqc.fitting.readings import WEEK
from seirqc.fitting.window import Window, reported_rows, select
from seirqc.forecasting.targets import SERIES, rows_with_figures
from seirqc.i18n import _
from seirqc.observed import Observed

FITTED_DAYS = 8 * WEEK
_LONGEST_SILENCE = 2 * WEEK
_IN_ORDER_OF_LEAD = ("confirmed", "ward", "icu", "deaths")


def known_by(observed: Observed, last: date | None) -> Observed:
    """The targets' series up to their last figure on or before `last`. All that follows sees only this."""
    rows = rows_with_figures(observed)
    rows = rows[rows <= ((last or observed.end) - observed.start).days]
    if not len(rows):
        raise InputError(_("There are no cases, deaths or patients on these dates."))
    series = {key: observed.series[key][: rows[-1] + 1] for key in SERIES.values() if key in observed.series}
    kept = {key: values for key, values in series.items() if any(value is not None for value in values)}
    return observed.model_copy(update={"series": kept})


def recent_window(known: Observed, population: int | None) -> Window:
    """The last eight weeks, or the outbreak so far, of the series that are still reported."""
    current = [key for key in _IN_ORDER_OF_LEAD if key in known.series and not _has_stopped(known, key)]
    begun = np.any([known.values(key) > 0 for key in current], axis=0).argmax()
    first = max(known.end - timedelta(FITTED_DAYS), known.date_of(int(begun)))
    return select(known, FitOptions.parse({"population": population, "first": first}), current)


def left_out(known: Observed, forecast: list[str]) -> Iterator[Caution]:
    for key in known.series:
        if _has_stopped(known, key):
            last = known.date_of(_last_row(known, key))
            yield Caution(code="stopped_so_not_forecast", figures={"series": key, "date": last.isoformat()})
        elif key not in forecast:
            yield Caution(code="not_forecast", figures={"series": key})


def _has_stopped(known: Observed, key: str) -> bool:
    return known.length - 1 - _last_row(known, key) > _LONGEST_SILENCE


def _last_row(known: Observed, key: str) -> int:
    return int(reported_rows(known.values(key))[-1])
