"""Epidemic planning: scenarios in, daily tables out. Importing this does not import Dash."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seirqc import ensemble, links, simulation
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
    "simulate_bands",
]


def simulate(scenario: Source) -> pd.DataFrame:
    """The daily table, indexed by date, of a scenario or of anything that `load` takes."""
    return simulation.run(scenario if isinstance(scenario, Scenario) else load(scenario)).to_frame()


def simulate_bands(scenario: Source) -> pd.DataFrame:
    """The daily table's 2.5, 25, 50, 75 and 97.5% points across the ensemble. Columns are (series, quantile)."""
    import pandas as pd

    central = simulation.run(load(scenario))
    runs, table = ensemble.run(central), central.to_frame()
    bands = {
        key: pd.DataFrame(runs.band(key, central).T, table.index, list(ensemble.QUANTILES)) for key in table.columns
    }
    return pd.concat(bands, axis="columns", names=["series", "quantile"])


def link(*sources: Source, base: str = links.DEFAULT_BASE) -> str:
    """A link that opens the scenarios of all the sources in the dashboard at `base`."""
    workspaces = [load_workspace(source) for source in sources]
    if len(workspaces) == 1:
        return links.url(workspaces[0], base)
    scenarios = [scenario for workspace in workspaces for scenario in workspace.scenarios]
    return links.url(Workspace.parse({"scenarios": scenarios, "view": "compare"}), base)
