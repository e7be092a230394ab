"""A simulated series to try fitting with, and a template for one's own figures."""

from datetime import date, timedelta

import numpy as np

from seirqc import simulation
from seirqc.export import csv_bytes
from seirqc.i18n import N_, _
from seirqc.observed import Observed
from seirqc.paths import DATA
from seirqc.sources import load

_SEED = 2021
# Monday first: fewer reports at the weekend, and a catch-up after it.
_WEEKDAY_EFFECT = np.array([0.95, 1.25, 1.2, 1.15, 1.1, 0.8, 0.55])
_DISPERSION = 40
_HEADERS = {
    "confirmed": N_("Total confirmed cases"),
    "deaths": N_("Total deaths"),
    "recovered": N_("Total recovered"),
    "ward": N_("Patients on wards"),
    "icu": N_("Patients in the ICU"),
}


def simulated() -> Observed:
    """Noisy reports of the scenario in data/simulated-town.json."""
    run, random = simulation.run(load(DATA / "simulated-town.json")), np.random.default_rng(_SEED)
    scenario = run.scenario
    weekdays = _WEEKDAY_EFFECT[(scenario.start.weekday() + np.arange(scenario.days + 1)) % 7]
    series = {}
    for key in ("confirmed", "deaths"):
        expected = np.diff(run.curve(key), prepend=0) * weekdays
        series[key] = random.poisson(random.gamma(_DISPERSION, expected / _DISPERSION)).cumsum().tolist()
    for key in ("ward", "icu"):
        series[key] = (
            np.round(run.curve(key) + 0.4 * (random.poisson(run.curve(key)) - run.curve(key))).astype(int).tolist()
        )
        series[f"{key}_beds"] = run.curve(f"{key}_beds").astype(int).tolist()
    details = {"region": _("Simulated town"), "population": scenario.population, "simulated": True}
    return Observed.parse({"start": scenario.start, "series": series, **details})


def template(today: date) -> bytes:
    """A CSV with the last four weeks' dates and empty cells, in the current language."""
    header = [_("Date"), _("Region"), _("Population"), *map(_, _HEADERS.values())]
    days = (today - timedelta(days=back) for back in range(27, -1, -1))
    return csv_bytes([header, *([day.isoformat(), *[""] * (len(header) - 1)] for day in days)])
