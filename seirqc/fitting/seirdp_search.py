"""Least squares for SEIRDP on active cases, recovered and deaths, as its paper does."""

from dataclasses import dataclass

import numpy as np

from seirqc.engine.arrays import Array
from seirqc.fitting import batch, solver
from seirqc.fitting.solver import Optimum, Unknowns
from seirqc.fitting.window import Window, reported_rows

_USUAL_ILLNESS_DAYS = 14
_SCREENED = 400
_DEATHS_LEEWAY = 0.1
# Residuals are in hundredths of the largest figure.
_LEANING_WEIGHT, _DEATHS_WEIGHT = 5, 200


@dataclass(frozen=True)
class Axis:
    key: str
    low: float
    high: float
    likely: tuple[float, float]
    """Where starting points are drawn."""
    unit: float | None = None
    """A large change, or None for a logarithmic scale."""

    def scaled(self, value: float) -> float:
        return value / self.unit if self.unit else float(np.log(max(value, 1e-12)))

    def natural(self, scaled: Array) -> Array:
        return scaled * self.unit if self.unit else np.exp(scaled)


PROTECTION = 0


class Search:
    """The problem for the rows up to `days`."""

    def __init__(self, window: Window, days: int) -> None:
        self.window, self.days = window, days
        self.known = _known_start(window)
        self.axes = _axes(window, self.known["infectious"])
        self.targets = _targets(window, days)
        self.rows = [reported_rows(values) for values in self.targets.values()]
        self.count = sum(map(len, self.rows))
        self.scale = max(np.nanmax(np.abs(np.concatenate(list(self.targets.values())))), 1) / 100
        fixed = window.options.fixed
        low, high = np.array([[axis.scaled(axis.low), axis.scaled(axis.high)] for axis in self.axes]).T
        self._likely = np.array([[axis.scaled(end) for end in axis.likely] for axis in self.axes])
        values = [
            a.scaled(fixed[a.key]) if a.key in fixed else np.mean(e)
            for a, e in zip(self.axes, self._likely, strict=True)
        ]
        self.middle = Unknowns(np.array(values), low, high, np.array([axis.key not in fixed for axis in self.axes]))
        # Without recovered counts almost any cure rate fits, so those three lean on usual values.
        self._leaning = [
            i for i, a in enumerate(self.axes) if a.key.startswith("cure") and "recovered" not in self.targets
        ]

    def starts(self, count: int) -> list[Unknowns]:
        """The best of many seeded trials, run as one batch."""
        low, high = self._likely.T
        draws = np.random.default_rng(0).uniform(low, high, size=(_SCREENED, len(self.axes)))
        trials = [self.middle.at(draw) for draw in draws]
        costs = (self.residuals(np.column_stack([trial.values for trial in trials])) ** 2).sum(axis=0)
        return [trials[index] for index in np.argsort(costs)[:count]]

    def solve(self, start: Unknowns, evaluations: float) -> Optimum:
        return solver.solve(self.residuals, start, round(evaluations), tolerance=2e-4)

    def residuals(self, values: Array) -> Array:
        parameters, initial = self.natural(values)
        by_period = {key: value[None] for key, value in parameters.items()}
        curves = batch.curves(self.window, by_period, initial, np.array([self.days]))
        curves["confirmed"] = curves["infectious"] + curves["recovered"] + curves["deaths"]
        gaps = [
            (curves[key][rows] - target[rows, None]) / self.scale
            for (key, target), rows in zip(self.targets.items(), self.rows, strict=True)
        ]
        leaning = _LEANING_WEIGHT * (values - self.middle.values[:, None])[self._leaning]
        return np.vstack([*gaps, leaning, self._missed_deaths(curves["deaths"])])

    def _missed_deaths(self, modelled: Array) -> Array:
        """Deaths are the smallest series, so plain least squares would give them up to follow the recovered."""
        reported = self.window.series["deaths"]
        rows = reported_rows(reported[: self.days + 1])[-1:]
        total = np.maximum(reported[rows, None], 1)
        allowed = np.maximum(_DEATHS_LEEWAY, 2 / np.sqrt(total))
        return np.asarray(_DEATHS_WEIGHT * (np.abs(modelled[rows] / total - 1) - allowed).clip(0))

    def natural(self, values: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        """The parameters and the initial values, for each member."""
        parameters = {axis.key: axis.natural(row) for axis, row in zip(self.axes, values, strict=True)}
        exposed = parameters.pop("exposed")
        return parameters, {"exposed": exposed} | {key: np.full_like(exposed, n) for key, n in self.known.items()}

    def rmse(self, solution: Optimum) -> float:
        return float(self.scale * np.sqrt(np.mean(solution.residuals[: self.count] ** 2)))


def _axes(window: Window, active: float) -> list[Axis]:
    days, seed = window.days, max(active, 1)
    room = max(window.base.population - sum(_known_start(window).values()), 0) / 2 + 1e-9
    pace = 1 / max(days, 50)
    return [
        Axis("protection_rate", 0, 0.5, (0, 2.5 * pace), pace),
        Axis("infection_rate", 0.01, 3, (0.08, 1)),
        Axis("latent_days", 1, 14, (3, 14)),
        Axis("cure_rate", 1e-4, 0.5, (0.03, 0.15)),
        Axis("cure_steepness", 0.005, 2, (0.05, 0.5)),
        Axis("cure_midpoint_day", -60, min(2 * days + 30, 1800), (-10, min(days / 2, 30)), 20),
        Axis("mortality_rate", 1e-6, 0.3, (0.001, 0.03)),
        Axis("mortality_decay", 0, 0.3, (0, 2.5 * pace), 2 * pace),
        Axis("exposed", min(seed / 100, room / 100), room, (min(seed / 3, room), min(30 * seed, room))),
    ]


def _known_start(window: Window) -> dict[str, float]:
    def first_figure(key: str) -> float:
        return float(window.series[key][reported_rows(window.series[key])[0]])

    confirmed = window.latest("confirmed", 0) or 0
    deaths = min(window.latest("deaths", 0) or 0, confirmed)
    recovered = window.latest("recovered", 0) if window.shows_spread("recovered") else None
    if recovered is None:
        recovered = max((window.latest("confirmed", -_USUAL_ILLNESS_DAYS) or 0) - deaths, 0)
        if window.shows_spread("recovered"):
            recovered = min(recovered, first_figure("recovered"))
    recovered = min(recovered, confirmed - deaths)
    return {"infectious": confirmed - deaths - recovered, "recovered": recovered, "deaths": deaths}


def _targets(window: Window, days: int) -> dict[str, Array]:
    confirmed, deaths = window.series["confirmed"], window.series["deaths"]
    recovered = window.series["recovered"] if window.shows_spread("recovered") else np.full_like(deaths, np.nan)
    active = confirmed - recovered - deaths
    targets = {
        "infectious": active,
        "recovered": recovered,
        "deaths": deaths,
        "confirmed": np.where(np.isnan(active), confirmed, np.nan),
    }
    return {key: values[: days + 1] for key, values in targets.items() if len(reported_rows(values[: days + 1]))}
