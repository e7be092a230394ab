"""The Plan view. Its inputs are the controls."""

from dash import Input, Output, callback
from dash.development.base_component import Component

from callbacks.queue import after_edits
from layouts import plan
from layouts.screen import Screen


@callback(
    Output("main", "children", allow_duplicate=True),
    Output("receipt", "data", allow_duplicate=True),
    Input("plan-request", "data"),
    prevent_initial_call=True,
)
@after_edits
def draw_plan(screen: Screen) -> list[Component]:
    return plan.view(screen)
