"""From reported figures to a forecast."""

from datetime import date

import numpy as np
from scipy.special import ndtri

from seirqc.fitting import batch, checks
from seirqc.fitting.seircq_search import calibrate
from seirqc.forecast_result import HORIZONS, QUANTILES, Forecast
from seirqc.forecasting.recent import known_by, recent_window
from seirqc.forecasting.targets import SERIES
from seirqc.observed import CUMULATIVE, Observed


def forecast_observed(observed: Observed, population: int | None = None, last: date | None = None) -> Forecast:
    window = recent_window(known_by(observed, last), population)
    calibration = calibrate(window)
    course, values = calibration.course, calibration.unknowns.values[:, None]
    past = course.parameters(values)
    level = window.base.population / course.curves(values)["susceptible"][-1]
    parameters = {key: np.vstack([each, each[[-1] * 4]]) for key, each in past.items()}
    parameters["rt"][-4:] = np.minimum(level * (past["rt"][-1] / level) ** (0.6 ** np.arange(1, 5)[:, None]), 15)
    for key, value in (("icu_beds", np.inf), ("underreporting", course.guess.underreporting)):
        parameters[key] = np.full_like(parameters["rt"], value)
    curves = batch.curves(window, parameters, course.initial(values, past), np.append(course.period_days, [7] * 4))
    rows = window.days + np.array(HORIZONS)
    spread = np.exp(np.outer([0.2, 0.33, 0.46, 0.6], ndtri(QUANTILES)))
    targets = {
        target: ((curves[key][rows] - curves[key][rows - 7] * (key in CUMULATIVE)).clip(0) * spread).round().tolist()
        for target, key in SERIES.items()
        if key in course.readings
    }
    return Forecast.parse({"last": window.last, "targets": targets, "cautions": list(checks.of_data(window))})
