"""Series to fit: simulated ones whose truth is known, and the real ones."""

from datetime import date, timedelta
from functools import cache

import numpy as np
import pandas as pd

import seirqc
from seirqc.documents.fit_result import FitOptions
from seirqc.documents.observed import Observed
from seirqc.engine import simulation
from seirqc.fitting import fit_observed
from tests.shared_data import DATA

START = date(2021, 1, 4)
WEEKDAYS = np.array([1.15, 1.25, 1.2, 1.15, 1.1, 0.65, 0.5])


def day(row):
    return START + timedelta(int(row))


def fit(observed, **options):
    return fit_observed(observed, FitOptions.parse(options))


def codes(result):
    return {caution.code for caution in result.cautions}


def estimate(result, path):
    return next(each for each in result.estimates if each.path == path)


def stepped(steps, days=120, exposed=600, population=5_000_000, **parameters):
    """A SEIRCQ run in which `steps` gives Rt from each row on."""
    scenario = {
        "model": "seircq",
        "start": START,
        "days": days,
        "population": population,
        "initial": {"exposed": exposed, "infectious": exposed / 2},
        "parameters": {"icu_beds": population} | parameters,
        "measures": [{"start": day(row), "set": {"rt": rt}} for row, rt in steps.items()],
    }
    return simulation.run(seirqc.load(scenario))


def long_waves(days):
    return stepped({row: (1.3, 0.8)[row // 60 % 2] for row in range(0, days, 60)}, days, 3000, 200_000_000)


def reported(run, seed, keys=("confirmed", "deaths"), noise=0.15):
    """As an agency would publish it: overdispersed counts that dip at weekends."""
    random, series = np.random.default_rng(seed), {}
    for key in keys:
        curve = run.curve(key)
        if key in ("ward", "icu"):
            series[key] = random.poisson(curve).tolist()
            continue
        expected = np.diff(curve).clip(0) * np.resize(WEEKDAYS, len(curve) - 1)
        daily = random.poisson(expected * random.gamma(noise**-2, noise**2, len(expected)))
        series[key] = (round(curve[0]) + np.cumsum([0, *daily])).tolist()
    return observed_of(series, run.scenario.population)


def observed_of(series, population=1_000_000):
    return Observed.parse({"region": "Testville", "population": population, "start": START, "series": series})


@cache
def real_regions():
    frames = (pd.read_csv(path) for path in sorted((DATA / "series").glob("*.csv")))
    return {name: Observed.from_frame(rows, region=name) for frame in frames for name, rows in frame.groupby("region")}
