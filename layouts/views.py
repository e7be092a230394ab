"""The views, in the order of their tabs."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from layouts import compare, method, plan
from layouts.screen import Screen
from seirqc.i18n import N_


@dataclass(frozen=True)
class View:
    label: str
    draw: Callable[[Screen], list[Component]]


VIEWS = {
    "plan": View(N_("Plan"), plan.view),
    "compare": View(N_("Compare"), compare.view),
    "method": View(N_("Method"), method.view),
}
