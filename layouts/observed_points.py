"""Reported figures as points on a chart."""

from datetime import date

import numpy as np

from layouts import figures
from layouts.palette import colour_of, tint
from seirqc.i18n import _
from seirqc.model import Series
from seirqc.observed import Observed
from seirqc.rk4 import Array
from seirqc.scenario import Scenario
from seirqc.workspace import Workspace


def points(name: str, start: date, values: Array, colour: str) -> figures.Trace:
    marker = {"color": tint(colour, 0.5), "size": 5 if np.isfinite(values).sum() < 200 else 3.5}
    return figures.line(name, start, values, colour) | {"mode": "markers", "marker": marker}


def about(workspace: Workspace, scenario: Scenario) -> Observed | None:
    """The workspace's data, if they are about this scenario's place."""
    observed = workspace.observed
    if observed is None:
        return None
    populations = {observed.population, workspace.fit.scenario.population if workspace.fit else None}
    return observed if scenario.population in populations else None


def on_chart(observed: Observed | None, scenario: Scenario, series: Series, label: str) -> list[figures.Trace]:
    if observed is None:
        return []
    skipped = max((scenario.start - observed.start).days, 0)
    values = observed.reported(series.reported_as or series.key)[
        skipped : max((scenario.end - observed.start).days + 1, 0)
    ]
    if not np.isfinite(values).any():
        return []
    name = _("Simulated data") if observed.simulated else _("Reported")
    trace = points(
        f"{name}: {label}" if label else name, max(scenario.start, observed.start), values, colour_of(series.key)
    )
    return [trace | {"uid": f"reported-{series.key}"}]
