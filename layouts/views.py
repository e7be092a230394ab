"""The views, in the order of their tabs."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from layouts import compare, data, method, plan
from layouts.screen import Screen
from seirqc.i18n import N_


@dataclass(frozen=True)
class View:
    label: str
    draw: Callable[[Screen], list[Component]]
    has_controls: bool = True


VIEWS = {
    "plan": View(N_("Plan"), plan.view),
    "compare": View(N_("Compare"), compare.view),
    "data": View(N_("Data"), data.view, has_controls=False),
    "method": View(N_("Method"), method.view),
}
