"""Bands, which follow the central curves, and the actions that give inputs a range."""

from typing import Any

from dash import ClientsideFunction, Input, Output, callback, clientside_callback

from callbacks.server.priority import Crowded
from callbacks.session import Session, action
from callbacks.stores import Request
from layouts.bands import Bands
from layouts.controls import field_id
from layouts.views import VIEWS
from seirqc.engine import ranges
from seirqc.errors import InputError

_FIRST_RANGE = 0.2


clientside_callback(ClientsideFunction("bands", "show"), Input("bands", "data"), prevent_initial_call=True)


@callback(Output("bands", "data"), Input("bands-request", "data"), prevent_initial_call=True)
def draw_bands(data: object) -> dict[str, Any]:
    try:
        request = Request.parse(data)
        with request.served(deferrable=True):
            workspace = request.workspace()
            compute = VIEWS[workspace.view].bands
            return vars(compute(workspace) if compute else Bands())
    except InputError as fault:
        return {"refused": str(fault)}
    except Crowded:
        return {"later": True}


@action
def add_range(session: Session, value: str) -> None:
    assumption = ranges.find(session.scenario, value)
    low, high = assumption.around(_FIRST_RANGE)
    bounds = min(low, assumption.value), max(high, assumption.value)
    session.edit(ranges.with_range(session.scenario, assumption, bounds))
    session.focus = field_id(f"low.{value}")


@action
def remove_range(session: Session, path: str) -> None:
    session.edit(ranges.with_range(session.scenario, ranges.find(session.scenario, path), None))
    session.focus = "fold-ranges"
