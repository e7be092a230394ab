"""Epidemic planning: scenarios in, daily tables out. Importing this does not import Dash."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seirqc import links, simulation
from seirqc.errors import InputError, LimitError, LinkError
from seirqc.scenario import Measure, Scenario
from seirqc.sources import Source, load, load_workspace
from seirqc.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "InputError",
    "LimitError",
    "LinkError",
    "Measure",
    "Scenario",
    "Workspace",
    "link",
    "load",
    "load_workspace",
    "simulate",
]


def simulate(scenario: Source) -> pd.DataFrame:
    """The daily table, indexed by date, of a scenario or of anything that `load` takes."""
    return simulation.run(scenario if isinstance(scenario, Scenario) else load(scenario)).to_frame()


def link(*sources: Source, base: str = links.DEFAULT_BASE) -> str:
    """A link that opens the scenarios of all the sources in the dashboard at `base`."""
    workspaces = [load_workspace(source) for source in sources]
    if len(workspaces) == 1:
        return links.url(workspaces[0], base)
    scenarios = [scenario for workspace in workspaces for scenario in workspace.scenarios]
    return links.url(Workspace.parse({"scenarios": scenarios, "view": "compare"}), base)
