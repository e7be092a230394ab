"""The views, in the order of their tabs."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from layouts import compare, data, decide, method, plan, report
from layouts.bands import Bands
from layouts.screen import Screen
from seirqc.documents.workspace import Workspace
from seirqc.language.i18n import N_


@dataclass(frozen=True)
class View:
    label: str
    draw: Callable[[Screen], list[Component]]
    has_controls: bool = True
    bands: Callable[[Workspace], Bands] | None = None


VIEWS = {
    "plan": View(N_("Plan"), plan.view, bands=plan.with_bands),
    "compare": View(N_("Compare"), compare.view, bands=compare.with_bands),
    "data": View(N_("Data"), data.view, has_controls=False),
    "decide": View(N_("Decide"), decide.view, bands=decide.with_bands),
    "report": View(N_("Report"), report.view, has_controls=False, bands=report.with_bands),
    "method": View(N_("Method"), method.view),
}
