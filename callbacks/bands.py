"""The callback for bands, and the actions that give inputs a range."""

from typing import Any

from callbacks.session import Session, action
from callbacks.turns import Crowded, turns
from callbacks.wire import Request, endpoint
from layouts.bands import Bands
from layouts.controls import field_id
from layouts.views import VIEWS
from seirqc.engine import ranges

_FIRST_RANGE = 0.2


@endpoint
def respond(request: Request) -> dict[str, Any]:
    try:
        with turns.take(deferrable=True):
            workspace = Session.of(request).workspace
            compute = VIEWS[workspace.view].bands
            return vars(compute(workspace) if compute else Bands())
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
