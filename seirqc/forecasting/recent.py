"""The weeks and the series that a forecast rests on."""

from datetime import date, timedelta

import numpy as np

from seirqc.errors import InputError
from seirqc.fit_result import FitOptions
from seirqc.fitting.window import Window, select
from seirqc.forecasting.targets import SERIES, rows_with_figures
from seirqc.i18n import _
from seirqc.observed import Observed

FITTED_DAYS = 56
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
    begun = np.any([known.values(key) > 0 for key in known.series], axis=0).argmax()
    first = max(known.end - timedelta(FITTED_DAYS), known.date_of(int(begun)))
    return select(known, FitOptions.parse({"population": population, "first": first}), _IN_ORDER_OF_LEAD)
