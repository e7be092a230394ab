"""One quantity from several scenarios, overlaid."""

from collections.abc import Sequence

import numpy as np

from layouts import figures
from layouts.palette import INK, scenario_style
from layouts.screen import Figure
from seirqc import comparison
from seirqc.i18n import _
from seirqc.model import Series
from seirqc.presets import shown_name
from seirqc.simulation import Run
from seirqc.workspace import Workspace


def offered(workspace: Workspace) -> dict[str, Series]:
    """The series that at least two scenarios share, with the baseline's first."""
    scenarios = workspace.scenarios
    found: dict[str, Series] = {}
    for scenario in (scenarios[workspace.baseline], *scenarios):
        for series in scenario.definition.series:
            if sum(comparison.having(scenarios, [series.key], workspace.baseline)) >= min(2, len(scenarios)):
                found.setdefault(series.key, series)
    return found


def draw(workspace: Workspace, runs: Sequence[Run], series: Series, height: int = 290) -> Figure:
    present = comparison.having(workspace.scenarios, [series.key], workspace.baseline)
    shown = [(run, slot) for run, slot, has in zip(runs, workspace.palette, present, strict=True) if has]
    traces, summaries = [], []
    for run, slot in shown:
        name, start, curve = shown_name(run.scenario.name), run.scenario.start, run.known(series.key)
        colour, dash = scenario_style(slot)
        traces.append(
            figures.line(
                _shortened(name), start, curve, colour, kind=series.kind, dash=dash, shape=figures.shape_of(series)
            )
            | {"uid": f"s{slot}"}
        )
        summaries.append(figures.describe(name, start, curve, series.kind))
    traces += _capacities(shown, series)
    return figures.figure(
        traces,
        height=height + 21 * len(traces),
        summary=" ".join(summaries),
        xaxis=figures.date_axis(min(run.scenario.start for run in runs), max(run.scenario.end for run in runs)),
        yaxis=figures.value_axis(traces, series.kind, workspace.log_axis),
    )


def _capacities(shown: Sequence[tuple[Run, int]], series: Series) -> list[figures.Trace]:
    """One line if every scenario has the same capacity, and otherwise a thin one for each."""
    ceilings = [
        (run, slot, chart.capacity)
        for run, slot in shown
        for chart in run.scenario.definition.charts
        if chart.capacity and chart.series[0] == series.key and np.isfinite(run.known(chart.capacity)).any()
    ]
    alike = all(
        run.scenario.start == ceilings[0][0].scenario.start and np.array_equal(run[key], ceilings[0][0][ceilings[0][2]])
        for run, _slot, key in ceilings
    )
    traces = []
    for run, slot, key in ceilings[:1] if alike else ceilings:
        name = _(run.scenario.definition.series_by_key[key].label)
        if not alike:
            name += f" · {_shortened(shown_name(run.scenario.name))}"
        colour = INK if alike else scenario_style(slot)[0]
        line = figures.line(name, run.scenario.start, run.known(key), colour, dash="3px,3px", shape="hv", width=1.2)
        traces.append(line | {"uid": f"capacity{slot}"})
    return traces


def _shortened(name: str) -> str:
    return name if len(name) <= 52 else f"{name[:36]}…{name[-15:]}"
