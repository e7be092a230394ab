"""The views, in the order of their tabs."""

from collections.abc import Callable
from dataclasses import dataclass

from layouts import compare, decide, plan, report
from layouts.bands import Bands
from seirqc.documents.workspace import Workspace
from seirqc.language.i18n import N_


@dataclass(frozen=True)
class View:
    label: str
    has_controls: bool = True
    bands: Callable[[Workspace], Bands] | None = None


VIEWS = {
    "plan": View(N_("Plan"), bands=plan.with_bands),
    "compare": View(N_("Compare"), bands=compare.with_bands),
    "data": View(N_("Data"), has_controls=False),
    "decide": View(N_("Decide"), bands=decide.with_bands),
    "report": View(N_("Report"), has_controls=False, bands=report.with_bands),
    "method": View(N_("Method")),
}
