"""Long work, in bounded requests behind a progress bar. Between requests, the browser holds the state."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any, Self

from dash import ClientsideFunction, Input, Output, callback, clientside_callback

from callbacks.server import side_process
from callbacks.session import Registry, Session, not_understood
from callbacks.stores import Request
from seirqc.errors import InputError
from seirqc.language.i18n import _, best_language, current_language, using_language


@dataclass(frozen=True)
class Step:
    progress: float = 1
    next: dict[str, Any] | None = None
    """The arguments with which to call this job again."""
    result: dict[str, Any] | None = None
    """The page action that delivers the finished work."""

    @classmethod
    def done(cls, action: str, /, **arguments: object) -> Self:
        return cls(result={"do": action, **arguments})


registry: Registry[Step] = Registry()
job: Callable[[Callable[..., Step]], Callable[..., Step]] = registry.register


clientside_callback(ClientsideFunction("jobs", "advance"), Input("job-reply", "data"), prevent_initial_call=True)


@callback(Output("job-reply", "data"), Input("job-request", "data"), prevent_initial_call=True)
def take_step(data: object) -> dict[str, Any]:
    try:
        request = Request.parse(data)
    except InputError as fault:
        return {"refused": str(fault)}
    with using_language(best_language(request.languages)):
        if len(request.actions) != 1:
            return {"refused": str(not_understood())}
        try:
            *_progress, (_finished, reply) = side_process.steps(perform, request, current_language())
        except side_process.Abandoned:
            return {"refused": _("The server could not do that. Your work is unchanged.")}
    return dict(reply)


def perform(request: Request, language: str, _report: object) -> dict[str, Any]:
    with using_language(language):
        try:
            return asdict(registry.perform(Session.of(request), request.actions[0]))
        except InputError as fault:
            return {"refused": str(fault)}
